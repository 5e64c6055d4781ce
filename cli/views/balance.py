"""The line at a glance, and one station in full."""

from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.projection.balance import Balance
from ...domain.projection.schedule import Schedule
from ...domain.wording import count, listing
from ..terminal import say, say_table
from ..wording import word

_BAR = 20
"""Cells of 5% each, so that the two bars of a position fit in 80 columns."""


def show_balance(title: str, line: Balance, status: str | None = None, tasks: bool = False) -> None:
    """`status` says how the line stands against its bound, where a search knows better."""
    product = line.product
    cycle = f", cycle time {product.spell(product.cycle)}" if product.cycle else ""
    method = "planned" if product.homes else "First Fit"
    say(f"{title}: {count(len(product.tasks), 'task')}{cycle}, {method}", bold=True)
    if line.stations:
        say()
        _show_loads(line)
        if line.heaviest > (product.cycle or 0):
            say("A bar that ends in an arrow runs past the cycle time.")
        if tasks:
            say()
            ids = (", ".join(each.task for each in done) for done in line.schedules.values())
            say_table(("Station", "Tasks"), zip(line.schedules, ids, strict=True))
        say()
        _show_figures(line, status)
    for problem in line.problems:
        say(f"Problem: {word(problem.message)}", colour="red")


def show_schedule(title: str, schedule: Schedule, product: Product) -> None:
    limit = "" if schedule.limit is None else f", limit {product.spell(schedule.limit)}"
    say(f"Station {schedule.station} of {title}", bold=True)
    say(
        f"Work {product.spell(schedule.work)}, utilisation {schedule.utilisation:.1%}, "
        f"waiting {product.spell(schedule.waiting)}{limit}"
    )
    if not schedule.steps:
        say("It has no tasks, so no worker.")
        return
    rows = []
    for task, start, finish, wait, after in schedule.steps:
        notes = [
            "with the opposite worker" if task.side == "B" and product.sides == 2 else "",
            f"after {listing(after)} on the other side" if after else "",
            "locked" if task.id in product.locks else "",
        ]
        times = [
            (wait and product.format(wait)) or "",
            *map(product.format, (start, finish, task.time)),
        ]
        rows.append((task.id, task.name, *times, "; ".join(filter(None, notes))))
    say()
    say_table(("Task", "Name", "Wait", "Start", "Finish", "Time", "Note"), rows, "  >>>>")
    if schedule.parts:
        say()
        parts = ((f"{part.quantity:f}", part.name, part.number) for part in schedule.parts)
        say_table(("Quantity", "Part", "Stock number"), parts, ">")


def _show_loads(line: Balance) -> None:
    positions = sorted({station.position for station in line.schedules})
    if line.product.sides == 1:
        rows = [(at, *_cells(line, Station(at))) for at in positions]
        say_table(("Station", "Utilisation", "", "Load"), rows, "> >>")
        return
    pairs = []
    for at in positions:
        bar, share, load = _cells(line, Station(at, "L"))
        mirrored = load, share, bar[::-1].replace(">", "<") if share else bar
        pairs.append((*mirrored, f"{at:^8}", *_cells(line, Station(at, "R"))))
    say_table(("Load", "", "Left", "Position", "Right", "", "Load"), pairs, ">>>  >>")


def _cells(line: Balance, station: Station) -> tuple[str, str, str]:
    product, load = line.product, line.loads.get(station)
    if load is None:
        return "closed" if product.limits.get(station) == 0 else "no worker", "", ""
    share = load / (product.cycle or 1)
    bar = "█" * (_BAR - 2) + ">>" if share > 1 else ("█" * round(share * _BAR)).ljust(_BAR, "░")
    return bar, f"{share:.0%}", product.format(load)


def _show_figures(line: Balance, status: str | None) -> None:
    product = line.product
    size = count(line.stations, "station")
    if product.sides == 2:
        size += f" at {count(line.positions, 'position')}"
    if status is None:
        status = "Optimal." if line.optimal else ""
        status = f"Lower bound {line.lower_bound}. {status}".rstrip()
    say(f"{size}. {status}", bold=True)
    unit = f" {product.unit}" if product.unit else ""
    say(
        f"Efficiency {line.efficiency:.1%}, idle time {product.format(line.idle)}{unit}, "
        f"smoothness {product.format(line.smoothness)}{unit}"
    )
    if line.overrun:
        say(line.overrun_note)
