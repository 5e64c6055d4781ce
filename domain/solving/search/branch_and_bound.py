"""Exact search: branch, bound and remember (Sewell and Jacobson, 2012)."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from heapq import heappop, heappush
from itertools import count, islice
from typing import NamedTuple

from ..instance.question import Search
from .loads.position import PositionLoads
from .loads.station import StationLoads
from .priority_rules import Taste
from .space import Space, State

_MEMORY = 70_000_000
"""In bytes, roughly. Two processes may each search from both ends."""
_BEATS_PER_VISIT = 100


class OutOfRoomError(Exception):
    """The search has more states to remember than it may."""


class _Waiting(NamedTuple):
    """A state whose children have not all been seen. The least is the most promising."""

    cost: float
    serial: int
    state: State
    children: Iterator[State | None] | None = None
    beats: int = 0
    """Spent on `children` so far."""


def exact_search(space: Space, taste: Taste, memory: int = _MEMORY) -> Search:
    """A line that answers the question, or None as proof that there is none.

    It visits the depths in rotation and takes the best state at each, so that it comes upon whole
    lines early, and is not trapped under one bad first position.
    """
    instance = space.instance
    loads: PositionLoads | StationLoads = PositionLoads(space)
    if instance.simple:
        loads = StationLoads(space, taste.priority(0.1), 0.5)

    def children_of(state: State) -> Iterator[State | None]:
        for opening in space.openings(state):
            for load in loads(state, opening):
                yield load and space.after(state, opening, load)

    seen: dict[Hashable, tuple[int, int]] = {}
    serial = count(1)
    waiting = defaultdict(list, {space.root.stations: [_Waiting(0.0, 0, space.root)]})
    while waiting:
        for stations in range(max(waiting), -1, -1):
            if stations not in waiting:
                continue
            cost, _, state, children, beats = heappop(waiting[stations])
            if children:
                memory += loads.footprint(state, beats)
            children, pause = children or children_of(state), beats + _BEATS_PER_VISIT
            for child in islice(children, _BEATS_PER_VISIT):
                beats += 1
                if child is None:
                    yield
                    continue
                if not child.ready:
                    return space.line(child)
                key = space.key(child)
                known = seen.get(key)
                # The same tasks, done with no more stations and positions, are at least as good.
                if not known or known[0] < child.stations or known[1] < child.positions:
                    seen[key] = child.stations, child.positions
                    memory -= 600 + 70 * len(child.steps) + len(instance.ids) // 3
                    entry = _Waiting(cost - taste.gain(child), next(serial), child)
                    heappush(waiting[child.stations], entry)
            if beats == pause:
                memory -= loads.footprint(state, beats)
                heappush(waiting[stations], _Waiting(cost, next(serial), state, children, beats))
            elif not waiting[stations]:
                del waiting[stations]
            if memory < 0:
                raise OutOfRoomError
            yield
    return None
