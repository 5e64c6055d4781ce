"""Every load worth trying at the next position, on any line and under any rules."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...instance.bitset import members
from ...instance.question import BOTH, LEFT, RIGHT, WORKERS
from ..space import Booking, Load, Node, Opening, Space

_MOST_REMEMBERED = 200_000
"""The partial loads that one listing remembers, in about 80 MB. Past that it repeats work."""


class _PartLoad(NamedTuple):
    """A load whose tasks are added in order of their start, so that only one is still running."""

    tasks: tuple[int, int]
    free: tuple[int, int]
    blocked: int
    """The tasks that must wait until both workers are free."""
    work: tuple[int, int]
    ready: int
    bookings: tuple[Booking, ...]


class PositionLoads:
    """A load is left out if a staffed side could add a free task: moving it up never hurts."""

    def __init__(self, space: Space) -> None:
        self._instance, self._question = space.instance, space.question

    def footprint(self, node: Node, beats: int) -> int:
        """The bytes, roughly, that a listing holds after so many beats."""
        return 2000 + min(beats, _MOST_REMEMBERED) * (400 + len(self._instance.ids) // 2)

    def __call__(self, node: Node, opening: Opening) -> Iterator[Load | None]:
        sharing, held = self._instance.rules.position_masks, self._instance.rules.held
        stack = [_PartLoad((0, 0), (0, 0), 0, (0, 0), node.ready, ())]
        seen: set[object] = set()
        while stack:
            partial = stack.pop()
            left, right = partial.tasks
            here, full = left | right, True
            for task in members(partial.ready & opening.allowed):
                for side in self._sides(partial, task):
                    longer = self._with(partial, task, side, node.done | here, opening)
                    if longer is None:
                        continue
                    if task not in sharing and all(partial.tasks[w] for w in WORKERS[side]):
                        full = False
                    if longer[:3] not in seen and self._waiting(longer) <= opening.idle:
                        stack.append(longer)
                        if len(seen) < _MOST_REMEMBERED:
                            seen.add(longer[:3])
                    yield None
            if here and full and not any(sharing[t] & ~here for t in members(here & held)):
                yield Load(
                    partial.bookings, bool(left) + bool(right), node.done | here, partial.ready
                )

    def _sides(self, partial: _PartLoad, task: int) -> Sequence[int]:
        rules = self._instance.rules
        if mates := rules.station_masks.get(task):
            return [
                side for side in rules.allowed_sides[task] if not mates & partial.tasks[1 - side]
            ]
        return rules.allowed_sides[task]

    def _with(
        self, partial: _PartLoad, task: int, side: int, done: int, opening: Opening
    ) -> _PartLoad | None:
        instance, bit = self._instance, 1 << task
        earliest = (
            max(partial.free) if side == BOTH or partial.blocked & bit else partial.free[side]
        )
        start = instance.rules.starts.get(task, earliest)
        finish = start + instance.times[task]
        if start < earliest or finish > self._question.cycle:
            return None
        resources = instance.rules.resources
        if resources.users & bit and not resources.admit(bit, WORKERS[side], partial.tasks):
            return None
        tasks, work = list(partial.tasks), list(partial.work)
        free = [max(time, start) for time in partial.free]
        for worker in WORKERS[side]:
            tasks[worker] |= bit
            work[worker] += instance.times[task]
            free[worker] = finish
            if work[worker] > opening.limits[worker]:
                return None
        blocked = (
            instance.network.descendants[task] if finish > max(partial.free) else partial.blocked
        )
        return _PartLoad(
            (tasks[LEFT], tasks[RIGHT]),
            (free[LEFT], free[RIGHT]),
            blocked if free[LEFT] != free[RIGHT] else 0,
            (work[LEFT], work[RIGHT]),
            partial.ready ^ bit | instance.network.released(task, done | bit),
            (*partial.bookings, (task, side, start)),
        )

    def _waiting(self, partial: _PartLoad) -> int:
        """The idle time that the staffed sides can no longer avoid."""
        spare = self._question.cycle - self._question.load
        sides = zip(partial.tasks, partial.free, partial.work, strict=True)
        return sum([max(free - work - spare, 0) for tasks, free, work in sides if tasks])
