"""What stands between some tasks and each station, as the line is now."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..errors import RefusedError
from ..model.assignment import Assignment
from ..model.places import place, stations_at
from ..model.precedence import Neighbours, reachable
from ..model.product import Product
from ..model.station import Station
from ..model.task import Task
from ..projection.balance import Balance
from ..wording import count, listing, name_tasks
from .arguments import known_tasks
from .plan import destination


class Obstacle(NamedTuple):
    message: str
    yields: bool
    """Whether moving other tasks could clear it, as it can with precedence."""
    rule: str = "Precedence"
    """What it comes from, if it yields, as the subject of a sentence."""


def floor_stations(line: Balance) -> list[Station]:
    """Every station up to the last that has work or a limit, and an empty position to grow into."""
    if not line.schedules:
        return []
    product = line.product
    last = max([max(line.schedules).position + 1, *(at.position for at in product.limits)])
    return [at for position in range(1, last + 1) for at in stations_at(product, position)]


def find_obstacles(
    line: Balance, ids: Sequence[str], stations: Iterable[Station]
) -> dict[Station, Obstacle]:
    """Lack of room is no obstacle: a move makes room. On a manual line, every rule yields."""
    product = line.product
    tasks = known_tasks(product, ids)
    before = _placed_relatives(line, product.predecessors, ids)
    after = _placed_relatives(line, product.successors, ids)
    found = {}
    for station in stations:
        if refusal := _refusal(product, tasks, station):
            found[station] = Obstacle(refusal, yields=False)
        elif clashes := [*_clashes(line, tasks, station)]:
            clash = min(clashes, key=lambda each: each.yields)
            found[station] = clash._replace(yields=clash.yields or product.manual)
        elif late := [at for at in reversed(before) if at.position > station.position]:
            found[station] = _out_of_order(product, ids, "follow", late)
        elif early := [at for at in after if at.position < station.position]:
            found[station] = _out_of_order(product, ids, "precede", early)
    return found


def _placed_relatives(
    line: Balance, neighbours: Neighbours, ids: Sequence[str]
) -> list[Assignment]:
    relatives = (reachable(neighbours, ids) - set(ids)) & line.assignments.keys()
    placed = (line.assignments[task] for task in relatives)
    return sorted(placed, key=lambda at: (at.position, at.start, at.task))


def _refusal(product: Product, tasks: Sequence[Task], station: Station) -> str | None:
    if product.limits.get(station) == 0 and any(task.time for task in tasks):
        return f"Station {product.label(station)} is closed."
    try:
        for task in tasks:
            destination(product, task, place(product, str(station)))
    except RefusedError as error:
        return error.message
    return None


def _clashes(line: Balance, tasks: Sequence[Task], station: Station) -> Iterator[Obstacle]:
    """With the rules on equipment, and with the tasks there that these must be kept apart from."""
    product, ids = line.product, {task.id for task in tasks}
    for task in tasks if product.apart or product.needing else ():
        at = destination(product, task, station)
        choices = [at] if at.side else stations_at(product, at.position)
        found = [[*_clashes_at(line, task, ids, each)] for each in choices]
        # A B task takes both stations of a position. Any other needs only one of them.
        if task.side == "B" or all(found):
            yield from (clash for clashes in found for clash in clashes)


def _clashes_at(line: Balance, task: Task, moving: set[str], at: Station) -> Iterator[Obstacle]:
    product = line.product
    for need in task.needs:
        equipped = product.equipment[need].stations if need in product.equipment else ()
        if equipped and at not in equipped:
            where = listing(map(product.label, equipped))
            yield Obstacle(
                f"Task {task.id} needs {need}, which is only at {where}.", False, "Equipment"
            )
    for group, scope in product.apart.items():
        for other in group if task.id in group else ():
            there = line.assignments[other]
            meets = there.position == at.position if scope == "position" else there.is_at(at)
            if meets and other not in moving:
                is_locked, where = other in product.locks, product.label(there.station)
                held = f"locked to {where}" if is_locked else f"at {where}"
                message = f"Task {task.id} is kept apart from task {other}, which is {held}."
                yield Obstacle(message, not is_locked, "Keeping apart")
    if product.most_equipment and task.needs:
        crew = moving.union(here.task for here in line.schedules.get(at, ()))
        kinds = sorted({need for each in crew for need in product.tasks[each].needs})
        if len(kinds) > product.most_equipment and not line.assignments[task.id].is_at(at):
            most, name = count(product.most_equipment, "kind"), product.label(at)
            message = f"Station {name} would need {listing(kinds)}, and may have only {most}."
            yield Obstacle(message, True, "Equipment")


def _out_of_order(
    product: Product, ids: Sequence[str], verb: str, others: Sequence[Assignment]
) -> Obstacle:
    furthest = others[0]
    more = f" In all, {len(others):,} tasks are in the way." if len(others) > 1 else ""
    subject = name_tasks(ids).replace("t", "T", 1)
    where = product.label(furthest.station)
    message = f"{subject} must {verb} task {furthest.task}, at {where}.{more}"
    return Obstacle(message, yields=True)
