"""Sides, limits, locks, groups and fixtures, in the form that the search needs."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from attrs import evolve, frozen

from ...model.places import side_at
from ...model.product import Product
from ...model.station import MAX_POSITION
from .bitset import mask_of, members, union
from .network import Network

CLOSED = -1
"""The limit of a station that takes nothing, not even a task of zero time."""

SIDE_NAMES = {1: ("",), 2: ("L", "R", "B")}
"""By the number of sides that the line has, then by side."""


@frozen(eq=False)
class Rules:
    suits: tuple[int, int]
    """The tasks that each side may take. A B task suits both, unless the line has one side."""
    both: int
    """The B tasks."""
    limits: Mapping[tuple[int, int], int]
    """By position and side."""
    locked: Mapping[int, int]
    """Position → the tasks locked there, along the line."""
    starts: Mapping[int, int]
    """Task → its locked start."""
    mates: Mapping[int, int]
    """Task → the tasks that share its station, itself included. B tasks are left out."""
    bundles: Mapping[int, int]
    """Task → the tasks that share its position, for each task that is not free."""
    fixtures: Sequence[int]
    """The tasks at each floor location, along the floor."""
    gaps: Sequence[int]
    """The most staffed positions before each fixture, since the last one; then after them all."""

    @cached_property
    def bundled(self) -> int:
        """The tasks that a lock, group or fixture has a hold on. The others are *free*."""
        return mask_of(self.bundles)

    @cached_property
    def marked(self) -> frozenset[int]:
        """The positions with a lock or a limit. The others are all alike."""
        return frozenset([*self.locked, *(position for position, _ in self.limits)])

    @cached_property
    def horizon(self) -> int:
        return max(self.marked, default=0)

    @property
    def plain(self) -> bool:
        return not (self.bundles or self.limits)

    def worth_using(self, staffed: int) -> list[int]:
        """The positions to choose from, for a line with so many staffed ones."""
        runs = (range(max(mark, 1), mark + staffed + 1) for mark in (0, *self.marked))
        return sorted({position for run in runs for position in run})

    def reversed(self) -> "Rules":
        return evolve(self, fixtures=self.fixtures[::-1], gaps=self.gaps[::-1])


def rules_of(product: Product, number: Mapping[str, int], network: Network) -> Rules:
    def mask(tasks: Iterable[str]) -> int:
        return mask_of(number[task] for task in tasks)

    step, names = product.time_step, SIDE_NAMES[product.sides][:2]
    both = mask(task.id for task in product.tasks.values() if task.side == "B")
    groups = [mask(group) for group in (*product.groups, *product.fixtures.values())]
    mates = _merged(group & ~both for group in groups)
    locked = _collected((lock.station.position, mask([t])) for t, lock in product.locks.items())
    located = _collected((at.position, mask(group)) for at, group in product.fixtures.items())

    suits = [0, 0]
    for side, name in enumerate(names):
        barred = mask(_barred(product, name))
        barred |= union(mates.get(task, 0) for task in members(barred))
        suits[side] = (1 << len(number)) - 1 & ~barred

    end = product.floor + 1 if product.floor else 2 * MAX_POSITION + max(located, default=0)
    return Rules(
        suits=(suits[0], suits[1]),
        both=both,
        limits={
            (station.position, names.index(station.side)): limit // step if limit else CLOSED
            for station, limit in product.limits.items()
            if station.side in names
        },
        locked=locked,
        starts={
            number[task]: lock.start // step
            for task, lock in product.locks.items()
            if lock.start is not None
        },
        mates=mates,
        bundles=_closed(_merged([*groups, *locked.values(), *located.values()]), network),
        fixtures=tuple(located.values()),
        gaps=tuple(after - before - 1 for before, after in pairwise([0, *located, end])),
    )


def with_ancestors(tasks: int, bundles: Mapping[int, int], network: Network) -> int:
    """The tasks, and all that cannot be at a later position than the last of them."""
    fresh, bundled = tasks, mask_of(bundles)
    while fresh:
        reached = fresh | network.before(fresh)
        fresh = union(bundles[task] for task in members(reached & bundled)) & ~(tasks | reached)
        tasks |= reached
    return tasks


def _barred(product: Product, side: str) -> Iterable[str]:
    """The tasks that their own side, a lock or a fixture keeps off one side of the line."""
    for task in product.tasks.values():
        if task.side not in (("E", "B", side) if side else "ELR"):
            yield task.id
    for task_id, lock in product.locks.items():
        if side_at(product, product.tasks[task_id], lock.station) not in (side, "B"):
            yield task_id
    for location, group in product.fixtures.items():
        if location.side not in ("", side):
            yield from (task for task in group if product.tasks[task].side != "B")


def _collected(pairs: Iterable[tuple[int, int]]) -> dict[int, int]:
    found: dict[int, int] = {}
    for key, tasks in sorted(pairs):
        found[key] = found.get(key, 0) | tasks
    return found


def _merged(sets: Iterable[int]) -> dict[int, int]:
    """Each task's set, once sets that overlap have been joined."""
    found: dict[int, int] = {}
    for tasks in sorted(sets):
        joined = tasks | union(found.get(task, 0) for task in members(tasks))
        found.update(dict.fromkeys(members(joined), joined))
    return found


def _closed(bundles: Mapping[int, int], network: Network) -> dict[int, int]:
    """A task that can be neither later nor earlier than a bundle belongs to it."""
    backward = network.reversed()
    return _merged(
        with_ancestors(bundle, bundles, network) & with_ancestors(bundle, bundles, backward)
        for bundle in set(bundles.values())
    )
