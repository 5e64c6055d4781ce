"""Start times within one position, where each worker may have to wait for the other."""

from collections.abc import Mapping, Sequence
from random import Random
from typing import NamedTuple

from .rules import Rules, members

_ROUNDS = 2
_ROUNDS_WITH_LOCKS = 8


class Timing(NamedTuple):
    overrun: tuple[int, int]
    """How late the left and the right worker are, for the cycle or for a timed lock."""
    starts: Mapping[int, int]


def time_position(rules: Rules, left: int, right: int) -> Timing:
    """Keep the old order of two crews (bit masks) if it fits, or else look for one that does."""
    position = _Position(rules, left, right)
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
            priority = {task: random.randrange(rules.cycle) for task in position.sides}
        else:
            # Packing towards the end of the cycle and back again closes gaps.
            backwards = position.dispatch(position.mirrored(found.starts), forwards=False)
            priority = position.mirrored(backwards.starts)
    return best


class _Position:
    def __init__(self, rules: Rules, left: int, right: int) -> None:
        self.rules = rules
        self.sides = {
            task: (left >> task & 1) | (right >> task & 1) << 1 for task in members(left | right)
        }
        """1 for the left worker, 2 for the right and 3 for both."""
        self.locked = {task: start for task, start in rules.starts.items() if task in self.sides}

    def in_old_order(self) -> Timing:
        if self.locked:
            return self.dispatch({task: task for task in self.sides}, forwards=True)
        time, predecessors = self.rules.time, self.rules.predecessors
        starts: dict[int, int] = {}
        left = right = 0
        for task, side in self.sides.items():
            start = left if side == 1 else right if side == 2 else max(left, right)
            for before in predecessors[task]:
                if before in starts and starts[before] + time[before] > start:
                    start = starts[before] + time[before]
            starts[task] = start
            if side & 1:
                left = start + time[task]
            if side & 2:
                right = start + time[task]
        cycle = self.rules.cycle
        return Timing((max(left - cycle, 0), max(right - cycle, 0)), starts)

    def urgency(self) -> dict[int, int]:
        """Latest starts, for the tasks that a timed lock or the other worker is waiting for."""
        rules, sides = self.rules, self.sides
        latest: dict[int, int] = {}
        chain: dict[int, int] = {}
        for task in reversed(sides):
            due, tail = 2 * rules.cycle, 0
            for after in rules.successors[task]:
                if after in sides:
                    tail = max(tail, chain[after])
                    if sides[after] != sides[task]:
                        due = min(due, rules.cycle - chain[after])
                    due = min(due, latest[after])
            chain[task] = tail + rules.time[task]
            latest[task] = self.locked.get(task, due - rules.time[task])
        return latest

    def mirrored(self, starts: Mapping[int, int]) -> dict[int, int]:
        """The same times, counted from the other end of the cycle."""
        cycle, time = self.rules.cycle, self.rules.time
        return {task: cycle - start - time[task] for task, start in starts.items()}

    def dispatch(self, priority: Mapping[int, int], *, forwards: bool) -> Timing:
        """Always start the task that can start soonest; of several, the lowest in `priority`."""
        rules, sides, time = self.rules, self.sides, self.rules.time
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
        free, late = [0, 0, 0, 0], [0, 0, 0, 0]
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
                late[side] += max(ready[task] - locked[task], 0)
            elif side == 3:
                free[1] = free[2] = free[3] = finish
            else:
                free[side], free[3] = finish, max(free[3], finish)
            for other in followers[task]:
                if other in sides:
                    if finish > ready[other]:
                        ready[other] = finish
                    waiting[other] -= 1
                    if not waiting[other]:
                        available.append(other)
        left, right = (max(free[side] - rules.cycle, 0) + late[side] + late[3] for side in (1, 2))
        return Timing((left, right), starts)


def _clear(reserved: Sequence[tuple[int, int, int]], start: int, time: int, side: int) -> int:
    """The first start from `start` on that keeps clear of the timed locks."""
    for opens, closes, taken in reserved:
        if side & taken and start < closes and opens < start + time:
            start = closes
    return start
