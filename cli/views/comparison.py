"""Two states and their differences, or several side by side."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...domain.model.task import retimed_tasks
from ...domain.projection.balance import Balance
from ...domain.wording import count
from ..terminal import one_line, say, say_table
from ..wording import word
from .outcome import routes

if TYPE_CHECKING:
    from ...application.optimizing.comparing import Candidate
    from ...domain.history.diff import Diff


def show_diff(diff: "Diff", old_label: str, new_label: str) -> None:
    if not (diff.events or diff.rearranged):
        say("No differences.")
        return
    say("Differences", bold=True)
    for words in diff.details + (diff.arrangement if diff.events else []):
        say(f"  {one_line(words)}")
    say()
    old, new = _figures(diff.old, diff.new), _figures(diff.new, diff.old)
    rows = [(name, old[name], new[name]) for name in old]
    for station, *loads in diff.loads:
        pairs = zip(loads, (diff.old.product, diff.new.product), strict=True)
        before, after = ("–" if load is None else product.format(load) for load, product in pairs)
        named = diff.new if station in diff.new.product.station_names else diff.old
        rows.append(
            (
                f"Load of {named.product.label(station)}",
                before,
                after if loads[0] != loads[1] else "same",
            )
        )
    say_table(("Line", old_label, new_label), rows, " >>")
    say(f"\n{count(len(diff.moves), 'task')} moved", bold=True)
    for route in routes(diff.moves, diff.new.product.label):
        say(route)
    if reordered := diff.reordered:
        say("\nSteps in a new order", bold=True)
        for station in reordered:
            steps = ", ".join(each.task for each in diff.new.schedules[station])
            say(one_line(f"  {diff.new.product.label(station)}: {steps}"))
    if retimed := retimed_tasks(diff.old.product.tasks, diff.new.product.tasks):
        say(f"\n{count(len(retimed), 'task')} retimed", bold=True)
        say(one_line(f"  {', '.join(retimed)}"))
    if diff.part_moves:
        say("\nParts that move", bold=True)
        for part, source, target in diff.part_moves:
            route = f"{diff.old.product.label(source)} → {diff.new.product.label(target)}"
            say(one_line(f"  {route}: {part}"))
    if diff.equipment_moves:
        say("\nEquipment and skills", bold=True)
        for move in diff.equipment_moves:
            say(one_line(f"  {diff.spell_move(move)}"))
    for problem in diff.new.problems:
        say(f"Problem in {new_label}: {word(problem.message)}", colour="red")


def show_comparison(candidates: Sequence["Candidate"]) -> None:
    first = candidates[0].balance
    stations = sorted({station for each in candidates for station in each.balance.loads})
    retimed = [retimed_tasks(first.product.tasks, c.balance.product.tasks) for c in candidates]
    columns = []
    for each, tasks in zip(candidates, retimed, strict=True):
        line = each.balance
        column = {"Revision": f"{each.state.name}@{each.state.revision}"}
        column |= _figures(line, *(other.balance for other in candidates))
        column["Lower bound"] = str(each.lower_bound)
        column["Proven optimal"] = "yes" if each.optimal else "no"
        column["Tasks moved"] = "" if line is first else str(len(line.moves_since(first)))
        if any(retimed):
            column["Tasks retimed"] = "" if line is first else str(len(tasks))
        for at in stations:
            column[f"Load of {first.product.label(at)}"] = (
                line.product.format(line.loads[at]) if at in line.loads else "–"
            )
        columns.append(column)
    rows = ([name, *(column[name] for column in columns)] for name in columns[0])
    say_table(("", *(each.label for each in candidates)), rows, " " + ">" * len(candidates))
    for each in candidates:
        for problem in each.balance.problems:
            say(f"Problem in {each.label}: {word(problem.message)}", colour="red")


def _figures(line: Balance, *others: Balance) -> dict[str, str]:
    product, cycles = line.product, (other.product.cycle for other in others)
    return {
        "Tasks": str(len(product.tasks)),
        "Work": product.spell(product.work, *(other.product.work for other in others)),
        "Cycle time": product.spell(product.cycle, *cycles) if product.cycle else "–",
        **({"Workers": str(line.workers)} if any(each.copies for each in (line, *others)) else {}),
        "Stations": str(line.stations),
        "Positions": str(line.positions),
        "Efficiency": f"{line.efficiency:.1%}",
        **(
            {"Overrun": product.spell(line.overrun)}
            if any(each.overrun for each in (line, *others))
            else {}
        ),
        "Problems": str(len(line.problems)),
    }
