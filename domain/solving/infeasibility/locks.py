"""Locks that their own station cannot keep."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from ...constraints.base import Problem
from ...model.product import Product
from ...model.station import Station
from ...model.task import SIDE_NAMES
from ...wording import name_tasks
from ..instance.ties import Tie, Ties
from .anchors import Anchor, conflict


def lock_conflicts(product: Product, locks: Sequence[Anchor]) -> Iterator[Problem]:
    first_of: dict[str, Anchor] = {}
    for lock in locks:
        if reason := _fault(product, lock):
            yield conflict("lock", [lock], reason)
        other = first_of.setdefault(lock.task, lock)
        if not set(_choices(product, lock)) & set(_choices(product, other)):
            yield conflict("lock", [other, lock], "a task has only one station")


def station_conflicts(ties: Ties, locks: Sequence[Anchor]) -> Iterator[Problem]:
    """Locks, with the groups that they bring along, that ask too much of one worker."""
    product = ties.product
    bundles = {task: bundle for bundle in ties.bundles for task in bundle.tasks}
    held: dict[Station, list[Anchor]] = {}
    for lock in locks:
        stations = _choices(product, lock)
        if len(stations) == 1 or product.tasks[lock.task].side == "B":
            for station in stations:
                held.setdefault(station, []).append(lock)

    for station, here in held.items():
        yield from _overlaps(product, station, here)
        causes: list[Anchor | Tie] = [*here]
        for lock in here:
            if lock.task in bundles and product.tasks[lock.task].side != "B":
                causes += bundles[lock.task].ties
        tasks = dict.fromkeys(task for cause in causes for task in cause.tasks)
        work = sum(product.tasks[task].time for task in tasks)
        load = f"{name_tasks(tasks)} would give station {station} {product.spell(work)} of work"
        limit, cycle = product.limits.get(station), product.cycle
        if limit == 0:
            yield conflict("lock", here, f"station {station} is closed")
        elif limit is not None and work > limit:
            yield conflict("lock", causes, f"{load}, over its limit of {product.spell(limit)}")
        elif cycle is not None and work > cycle:
            yield conflict("lock", causes, f"{load}, in a cycle of {product.spell(cycle)}")


def _fault(product: Product, lock: Anchor) -> str | None:
    task = product.tasks[lock.task]
    if product.sides == 1:
        if lock.side:
            return "the line has only one side"
    elif task.side != "B" and not lock.side and not lock.either_side:
        return "the line has two sides, and it names neither"
    elif task.side in "LR" and lock.side not in ("", task.side):
        return f"task {task.id} is done on the {SIDE_NAMES[task.side]}"
    if lock.start is not None and product.cycle and lock.start + task.time > product.cycle:
        finish, cycle = product.spell(lock.start + task.time), product.spell(product.cycle)
        return f"the task would finish at {finish}, past the cycle time of {cycle}"
    return None


def _choices(product: Product, lock: Anchor) -> list[Station]:
    """The stations that the task might keep busy."""
    if product.sides == 1:
        return [Station(lock.position)]
    side = product.tasks[lock.task].side
    sides = "LR" if side == "B" else lock.side or side.replace("E", "LR")
    return [Station(lock.position, each) for each in sides]


def _overlaps(product: Product, station: Station, locks: Sequence[Anchor]) -> Iterator[Problem]:
    spans = [
        (lock.start, lock.start + product.tasks[lock.task].time, lock)
        for lock in locks
        if lock.start is not None
    ]
    for (_, finish, first), (start, _, second) in combinations(sorted(spans), 2):
        if start < finish:
            reason = (
                f"task {first.task} runs until {product.spell(finish)}, "
                f"so it overlaps task {second.task} at {station}"
            )
            yield conflict("lock", [first, second], reason)
