"""What a schedule fails to satisfy."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from math import inf
from typing import NamedTuple

from ..events.line import spell_lock
from ..model.assignment import Assignment
from ..model.product import Group, Product
from ..model.station import Station
from ..wording import count, listing, name_tasks


class Problem(NamedTuple):
    kind: str
    """`no-cycle`, `too-long`, `both-sides`, `lock`, `group`, `fixture` or `floor`."""
    tasks: tuple[str, ...]
    message: str


NO_CYCLE = Problem("no-cycle", (), "The line has no cycle time. Set one with `line set --cycle T`.")


def find_problems(product: Product, placed: Mapping[str, Assignment]) -> Iterator[Problem]:
    """The problems of a First Fit schedule, which by construction has no overlaps or overloads."""
    yield from task_problems(product)
    yield from _lock_problems(product, placed)
    for group in sorted(product.groups):
        if not _shared_stations(group, placed):
            message = f"The group of {name_tasks(group)} is split over {_where(group, placed)}."
            yield Problem("group", group, message)
    if product.fixtures or product.floor:
        yield from _floor_problems(product, placed)


def task_problems(product: Product) -> Iterator[Problem]:
    """Tasks that no arrangement of this line can take."""
    cycle = product.cycle
    for task in map(product.tasks.__getitem__, product.order):
        if cycle is not None and task.time > cycle:
            yield Problem(
                "too-long",
                (task.id,),
                f"Task {task.id} takes {product.spell(task.time)}, "
                f"longer than the cycle time of {product.spell(cycle)}.",
            )
        if task.side == "B" and product.sides == 1:
            message = f"Task {task.id} needs both sides at once, but the line has one side."
            yield Problem("both-sides", (task.id,), message)


def _lock_problems(product: Product, placed: Mapping[str, Assignment]) -> Iterator[Problem]:
    for task in sorted(product.locks, key=product.rank.__getitem__):
        lock, here = product.locks[task], placed[task]
        locked = f"Task {task} is locked to {spell_lock(lock, product.unit)}"
        latest = lock.station.position, inf if lock.start is None else lock.start
        late = [
            before
            for before in product.predecessors[task]
            if (placed[before].position, placed[before].finish) > latest
        ]
        if late:
            message = f"{locked}, but {name_tasks(late)} must finish first and cannot by then."
            yield Problem("lock", (task,), message)
        elif not here.is_at(lock.station) or lock.start not in (None, here.start):
            message = f"{locked}, but it does not fit there and runs at {here.station} instead."
            yield Problem("lock", (task,), message)


def _floor_problems(product: Product, placed: Mapping[str, Assignment]) -> Iterator[Problem]:
    staffed = sorted({assignment.position for assignment in placed.values()})
    if product.floor and len(staffed) > product.floor:
        message = f"The line has {len(staffed)} positions, but the floor holds {product.floor}."
        yield Problem("floor", (), message)

    marks: list[tuple[int, int, str, Group]] = [(0, 0, "the start of the floor", ())]
    for location, group in sorted(product.fixtures.items()):
        shared = _shared_stations(group, placed)
        if any(location.side in ("", station.side) for station in shared):
            rank = staffed.index(placed[group[0]].position) + 1
            marks.append((location.position, rank, f"the fixture at {location}", group))
        else:
            message = (
                f"The fixture at {location} has {name_tasks(group)} at {_where(group, placed)}."
            )
            yield Problem("fixture", group, message)
    if product.floor and len(marks) > 1:
        marks.append((product.floor + 1, len(staffed) + 1, "the end of the floor", ()))

    for (i, rank_i, first, tasks_i), (j, rank_j, second, tasks_j) in pairwise(marks):
        if i == j and rank_i != rank_j and tasks_j:
            fault = f"{first} and {second} are not at the same position"
        elif i != j and rank_j <= rank_i:
            fault = f"{second} does not come after {first}"
        elif rank_j - rank_i > j - i:
            between, room = count(rank_j - rank_i - 1, "position"), max(j - i - 1, 0)
            fault = f"{first} and {second} have {between} between them, and room for {room}"
        else:
            continue
        yield Problem("fixture", tasks_i + tasks_j, f"On the floor, {fault}.")


def _shared_stations(group: Group, placed: Mapping[str, Assignment]) -> set[Station]:
    return set.intersection(*(set(placed[task].stations) for task in group))


def _where(group: Group, placed: Mapping[str, Assignment]) -> str:
    return listing(sorted({placed[task].station for task in group}))
