"""The line at a glance."""

from ...domain.hints import Message, Remedy
from ...domain.model.amounts import spell_share
from ...domain.model.station import Station
from ...domain.projection.balance import Balance
from ...domain.wording import count
from ..terminal import say, say_table
from ..wording import word

_BAR = 20
"""Cells of 5% each, so that the two bars of a position fit in 80 columns."""
_MODELS_SHOWN = 8
"""As many columns as fit there."""


def show_balance(title: str, line: Balance, status: str | None = None, tasks: bool = False) -> None:
    """`status` says how the line stands against its bound, where a search knows better."""
    product = line.product
    cycle = f", cycle time {product.spell(product.cycle)}" if product.cycle else ""
    method = "manual" if product.manual else "planned" if product.homes else "First Fit"
    models = f", {count(len(product.models), 'model')}" if product.models else ""
    title += f" ({product.title})" if product.title else ""
    say(f"{title}: {count(len(product.tasks), 'task')}{models}{cycle}, {method}", bold=True)
    if line.stations:
        say()
        _show_loads(line)
        if line.heaviest > (product.cycle or 0):
            say("A bar that ends in an arrow runs past the cycle time.")
        if product.varies:
            say()
            _show_models(line)
        if tasks:
            say()
            ids = (", ".join(each.task for each in done) for done in line.schedules.values())
            say_table(
                ("Station", "Tasks"), zip(map(product.label, line.schedules), ids, strict=True)
            )
        say()
        _show_figures(line, status)
    for problem in line.problems:
        say(f"Problem: {word(problem.message)}", colour="red")


def too_long(line: Balance) -> list[str]:
    return [problem.tasks[0] for problem in line.problems if problem.kind == "too-long"]


def remedies_for(long_task: str) -> str:
    parallel, split = Remedy.GO_PARALLEL(), Remedy.SPLIT_TASK(long_task)
    return word(Message("You can ", parallel, ", ", split, ", or lengthen the cycle time."))


def _show_loads(line: Balance) -> None:
    positions = sorted({station.position for station in line.schedules})
    names = line.product.station_names
    if line.product.sides == 1:
        rows = [
            (at, names.get(Station(at)), *_cells(line, Station(at)), _copies(line, at))
            for at in positions
        ]
        say_table(("Station", "Name", "Utilisation", "", "Load", "Workers"), rows, ">  >>>")
        return
    pairs = []
    for at in positions:
        bar, share, load = _cells(line, Station(at, "L"))
        mirrored = load, share, bar[::-1].replace(">", "<") if share else bar
        left, right = (names.get(Station(at, side)) for side in "LR")
        position = f"{at} ×{line.copies[at]}" if at in line.copies else at
        pairs.append((left, *mirrored, f"{position:^8}", *_cells(line, Station(at, "R")), right))
    say_table(("", "Load", "", "Left", "Position", "Right", "", "Load", ""), pairs, " >>>  >>")


def _copies(line: Balance, position: int) -> int | None:
    return line.copies.get(position, 1) if line.copies else None


def _show_models(line: Balance) -> None:
    """When each model is done at each station, or just the slowest where there are many."""
    product, mix = line.product, line.product.mix
    shown = mix.names if len(mix.names) <= _MODELS_SHOWN else ()
    rows = []
    for station, work in line.workloads.items():
        window = work.copies * (product.cycle or 1)
        latest, slowest = max(zip(work.finishes, mix.names, strict=True))
        each = (f"{finish / window:.0%}" for finish in work.finishes[: len(shown)])
        rows.append(
            (product.label(station), *(each if shown else (f"{latest / window:.0%}", slowest)))
        )
    say(f"Cycles used by a unit with every option, against a peak of {spell_share(product.peak)}.")
    header = [name or "Unit" for name in shown] or ["Slowest", "Model"]
    say_table(("Station", *header), rows, " " + ">" * max(len(shown), 1))


def _cells(line: Balance, station: Station) -> tuple[str, str, str]:
    product, load = line.product, line.loads.get(station)
    if load is None:
        return "closed" if product.limits.get(station) == 0 else "no worker", "", ""
    share = load / ((product.cycle or 1) * line.copies_at(station))
    bar = "█" * (_BAR - 2) + ">>" if share > 1 else ("█" * round(share * _BAR)).ljust(_BAR, "░")
    return bar, f"{share:.0%}", product.format(load)


def _show_figures(line: Balance, status: str | None) -> None:
    product = line.product
    size = count(line.stations, "station")
    if line.copies:
        size = f"{count(line.workers, 'worker')} in {size}"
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
