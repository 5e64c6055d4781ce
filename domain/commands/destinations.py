"""What stands between some tasks and each station, as the line is now."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..errors import RefusedError
from ..hints import Message, Remedy
from ..model.assignment import Assignment
from ..model.places import place, station_for
from ..model.precedence import Neighbours, reachable
from ..model.product import Product
from ..model.station import Station
from ..model.task import Task
from ..projection.balance import Balance
from ..wording import name_tasks
from .arguments import known_tasks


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
    sides = ("L", "R") if product.sides == 2 else ("",)
    return [Station(position, side) for position in range(1, last + 1) for side in sides]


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
    for task in tasks:
        try:
            wanted = station_for(product, task, place(product, str(station)))
        except RefusedError as error:
            return error.message
        lock = product.locks.get(task.id)
        if lock and wanted not in (lock.station, Station(lock.station.position)):
            return Message(f"Task {task.id} is locked to {lock.station}. ", Remedy.UNLOCK(task.id))
    return None


def _out_of_order(ids: Sequence[str], verb: str, others: Sequence[Assignment]) -> Obstacle:
    furthest = others[0]
    more = f" In all, {len(others):,} tasks are in the way." if len(others) > 1 else ""
    subject = name_tasks(ids).replace("t", "T", 1)
    message = f"{subject} must {verb} task {furthest.task}, at {furthest.station}.{more}"
    return Obstacle(message, yields=True)
