"""What stands between some tasks and each station, as the line is now."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..errors import RefusedError
from ..model.assignment import Assignment
from ..model.places import place, stations_at
from ..model.precedence import Neighbours, reachable
from ..model.product import Product
from ..model.station import Station
from ..model.task import Task
from ..projection.balance import Balance
from ..wording import name_tasks
from .arguments import known_tasks
from .plan import destination


class Obstacle(NamedTuple):
    message: str
    yields: bool
    """Whether moving other tasks could clear it, as it can with precedence."""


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
    """Lack of room is no obstacle: a move makes room."""
    product = line.product
    tasks = known_tasks(product, ids)
    before = _placed_relatives(line, product.predecessors, ids)
    after = _placed_relatives(line, product.successors, ids)
    found = {}
    for station in stations:
        if refusal := _refusal(product, tasks, station):
            found[station] = Obstacle(refusal, yields=False)
        elif late := [at for at in reversed(before) if at.position > station.position]:
            found[station] = _out_of_order(ids, "follow", late)
        elif early := [at for at in after if at.position < station.position]:
            found[station] = _out_of_order(ids, "precede", early)
    return found


def _placed_relatives(
    line: Balance, neighbours: Neighbours, ids: Sequence[str]
) -> list[Assignment]:
    relatives = (reachable(neighbours, ids) - set(ids)) & line.assignments.keys()
    placed = (line.assignments[task] for task in relatives)
    return sorted(placed, key=lambda at: (at.position, at.start, at.task))


def _refusal(product: Product, tasks: Sequence[Task], station: Station) -> str | None:
    if product.limits.get(station) == 0 and any(task.time for task in tasks):
        return f"Station {station} is closed."
    try:
        for task in tasks:
            destination(product, task, place(product, str(station)))
    except RefusedError as error:
        return error.message
    return None


def _out_of_order(ids: Sequence[str], verb: str, others: Sequence[Assignment]) -> Obstacle:
    furthest = others[0]
    more = f" In all, {len(others):,} tasks are in the way." if len(others) > 1 else ""
    subject = name_tasks(ids).replace("t", "T", 1)
    message = f"{subject} must {verb} task {furthest.task}, at {furthest.station}.{more}"
    return Obstacle(message, yields=True)
