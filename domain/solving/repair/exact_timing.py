"""A depth-first search for an order in which a position fits, where dispatching found none."""

from collections.abc import Sequence
from itertools import count

from .seats import Seats
from .timing import Position, PositionTiming

MOST_NODES = 400
"""A position that is nearly full leaves few orders open, so this settles most of up to 15 tasks."""


def time_exactly(rules: Seats, crews: Sequence[int], window: int) -> PositionTiming | None:
    """Only for two workers, and one time for each task. It gives up on locked starts."""
    position = Position(rules, crews, rules.time, window)
    sides, time, predecessors = position.sides, rules.time, rules.predecessors
    urgency, nodes = position.urgency(), count()
    starts: dict[int, int] = {}

    def extend(latest: int, free: tuple[int, ...], idle: tuple[int, ...]) -> bool:
        """Tasks are added in the order of their starts. `idle` is what each worker has to spare."""
        options = []
        for task, team in sides.items():
            before = [each for each in predecessors[task] if each in sides]
            if task not in starts and all(each in starts for each in before):
                ready = [starts[each] + time[each] for each in before]
                start = max(ready + [at for worker, at in enumerate(free) if team >> worker & 1])
                options.append((start, urgency[task], task))
        for start, _, task in sorted(options):
            busy = [sides[task] >> worker & 1 for worker in range(len(free))]
            left = tuple(
                spare - (start - at) * b for spare, at, b in zip(idle, free, busy, strict=True)
            )
            if start >= latest and min(left) >= 0 and next(nodes) < MOST_NODES:
                starts[task] = start
                after = tuple(
                    start + time[task] if b else at for at, b in zip(free, busy, strict=True)
                )
                if extend(start, after, left):
                    return True
                del starts[task]
        return not options

    loads = (sum(time[task] for task in sides if crew >> task & 1) for crew in crews)
    idle = tuple(window - load for load in loads)
    if position.locked or not extend(0, (0,) * len(crews), idle):
        return None
    return PositionTiming([0] * len(crews), starts)
