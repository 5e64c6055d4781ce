"""Start times within one position, where workers may have to wait for each other."""

from collections.abc import Mapping, Sequence
from functools import cache
from random import Random
from typing import NamedTuple

from ..instance.bitset import ascending, union
from .seats import Seats

# Orders tried for a position. It is timed at nearly every move, so they are few; but a locked start
# leaves few orders that fit, and no other move can make up for missing them.
_ROUNDS = 2
_ROUNDS_WITH_LOCKS = 8


class PositionTiming(NamedTuple):
    overrun: Sequence[int]
    """How late each worker is, for the cycle or for a timed lock."""
    starts: Mapping[int, int]


def time_position(rules: Seats, crews: Sequence[int], window: int) -> PositionTiming:
    """Keep the old order of the crews (bit masks) if it fits, or else look for one that does."""
    position = Position(rules, crews, rules.time, window)
    best = position.in_old_order()
    if not any(best.overrun):
        return best
    priority = position.urgency()
    for attempt in range(_ROUNDS_WITH_LOCKS if position.locked else _ROUNDS):
        found = position.dispatch(priority, forwards=True)
        best = min(best, found, key=lambda timing: sum(timing.overrun))
        if not any(best.overrun):
            break
        if attempt % 2:
            random = Random(attempt)
            priority = {task: random.randrange(window) for task in position.sides}
        else:
            # Packing towards the end of the cycle and back again closes gaps.
            backwards = position.dispatch(position.mirrored(found.starts), forwards=False)
            priority = position.mirrored(backwards.starts)
    return best


class Position:
    """Its tasks with one time each. The `cycle` is the line's, times the position's copies."""

    def __init__(
        self,
        rules: Seats,
        crews: Sequence[int],
        time: Sequence[int] | Mapping[int, int],
        cycle: int,
    ) -> None:
        self.rules, self.time, self.cycle = rules, time, cycle
        sides = dict.fromkeys(ascending(union(crews)), 0)
        for worker, crew in enumerate(crews):
            for task in ascending(crew):
                sides[task] |= 1 << worker
        self.sides = sides
        """Task → the workers that it takes, a bit for each."""
        self._meeting = _meeting(len(crews))
        self.locked = {task: start for task, start in rules.starts.items() if task in self.sides}

    def in_old_order(self) -> PositionTiming:
        if self.locked:
            return self.dispatch({task: task for task in self.sides}, forwards=True)
        time, predecessors = self.time, self.rules.predecessors
        starts: dict[int, int] = {}
        free, meeting = [0] * len(self._meeting), self._meeting
        for task, side in self.sides.items():
            start = free[side]
            for before in predecessors[task]:
                if before in starts and starts[before] + time[before] > start:
                    start = starts[before] + time[before]
            starts[task] = start
            finish = start + time[task]
            for team in meeting[side]:
                if finish > free[team]:
                    free[team] = finish
        return PositionTiming(self._overrun(free, {}), starts)

    def urgency(self) -> dict[int, int]:
        """Latest starts, for the tasks that a timed lock or another worker is waiting for."""
        rules, sides = self.rules, self.sides
        latest: dict[int, int] = {}
        chain: dict[int, int] = {}
        for task in reversed(sides):
            due, tail = 2 * self.cycle, 0
            for after in rules.successors[task]:
                if after in sides:
                    tail = max(tail, chain[after])
                    if sides[after] != sides[task]:
                        due = min(due, self.cycle - chain[after])
                    due = min(due, latest[after])
            chain[task] = tail + self.time[task]
            latest[task] = self.locked.get(task, due - self.time[task])
        return latest

    def mirrored(self, starts: Mapping[int, int]) -> dict[int, int]:
        """The same times, counted from the other end of the cycle."""
        cycle, time = self.cycle, self.time
        return {task: cycle - start - time[task] for task, start in starts.items()}

    def dispatch(self, priority: Mapping[int, int], *, forwards: bool) -> PositionTiming:
        """Always start the task that can start soonest; of several, the lowest in `priority`."""
        rules, sides, time = self.rules, self.sides, self.time
        followers = rules.successors if forwards else rules.predecessors
        locked = self.locked if forwards else self.mirrored(self.locked)
        reserved = sorted(
            (start, start + time[task], sides[task]) for task, start in locked.items()
        )
        waiting, ready = dict.fromkeys(sides, 0), dict.fromkeys(sides, 0)
        for task in sides:
            for other in followers[task]:
                if other in sides:
                    waiting[other] += 1
        available = [task for task in sides if not waiting[task]]
        free, late = [0] * len(self._meeting), dict[int, int]()
        starts: dict[int, int] = {}

        while available:
            task = soonest = -1
            for each in available:
                start = free[sides[each]]
                if ready[each] > start:
                    start = ready[each]
                if reserved:
                    start = (
                        0 if each in locked else _clear(reserved, start, time[each], sides[each])
                    )
                if (
                    task < 0
                    or start < soonest
                    or (start == soonest and priority[each] < priority[task])
                ):
                    task, soonest = each, start
            available.remove(task)
            side = sides[task]
            starts[task] = locked.get(task, soonest)
            finish = starts[task] + time[task]
            if task in locked:
                late[side] = late.get(side, 0) + max(ready[task] - locked[task], 0)
            else:
                for team in self._meeting[side]:
                    if finish > free[team]:
                        free[team] = finish
            for other in followers[task]:
                if other in sides:
                    if finish > ready[other]:
                        ready[other] = finish
                    waiting[other] -= 1
                    if not waiting[other]:
                        available.append(other)
        return PositionTiming(self._overrun(free, late), starts)

    def _overrun(self, free: Sequence[int], late: Mapping[int, int]) -> list[int]:
        """From when each team is free, and by how much it misses its locked starts."""
        workers = range(self.rules.width)
        overrun = [max(free[1 << worker] - self.cycle, 0) for worker in workers]
        for team, time in late.items():
            overrun = [over + time * (team >> worker & 1) for worker, over in enumerate(overrun)]
        return overrun


@cache
def _meeting(workers: int) -> list[list[int]]:
    """For each team of workers, the teams that have a worker in common with it."""
    return [
        [other for other in range(1 << workers) if other & team] for team in range(1 << workers)
    ]


def _clear(reserved: Sequence[tuple[int, int, int]], start: int, time: int, side: int) -> int:
    """The first start from `start` on that keeps clear of the timed locks."""
    for opens, closes, taken in reserved:
        if side & taken and start < closes and opens < start + time:
            start = closes
    return start
