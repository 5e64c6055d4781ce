"""Every load worth trying at the next station of a plain one-sided line."""

from collections.abc import Iterator

from .masks import Ranking
from .question import LEFT
from .space import Load, Opening, Space, State, Step

_NODES_PER_BEAT = 25


class StationLoads:
    """Two rules leave out loads that another is at least as good as (Jackson, 1956).

    A load with room for a ready task is no better than the load with that task added. Nor is it
    better than the load that swaps a task for a rival: one that is no shorter, and that has all of
    its descendants.
    """

    def __init__(self, space: Space, priority: Ranking) -> None:
        self._space, self._priority = space, priority
        self._rivals = space.instance.rivals

    def __call__(self, state: State, opening: Opening) -> Iterator[Load | None]:
        instance, limit = self._space.instance, opening.limits[LEFT]
        times, rivals, released = instance.times, self._rivals, instance.network.released
        fitting, first = instance.by_time.up_to, self._priority.first
        required, idle = opening.required, opening.idle
        steps: list[Step] = []
        stack: list[tuple[int, int, int, int]] = []
        done, ready, untried, room, nodes = state.done, state.ready, state.ready, limit, 0
        while untried or stack:
            if not untried:
                done, ready, untried, room = stack.pop()
                steps.pop()
                continue
            nodes += 1
            if not nodes % _NODES_PER_BEAT:
                yield None
            task = first(untried & required or untried)
            bit, time = 1 << task, times[task]
            untried ^= bit
            others = 0 if bit & required else untried
            if rivals[task] & (ready ^ untried) & fitting(time):
                untried = others
                continue
            stack.append((done, ready, others, room))
            steps.append((task, LEFT, limit - room))
            done |= bit
            fresh = released(task, done)
            ready ^= bit | fresh
            room -= time
            fits = fitting(room)
            untried = (untried | fresh) & fits
            if room <= idle and not ready & fits:
                for task, _, _ in steps:
                    if rivals[task] & ready & fitting(room + times[task]):
                        break
                else:
                    yield Load(tuple(steps), 1, done, ready)
