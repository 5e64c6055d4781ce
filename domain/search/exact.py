"""Exact search: branch, bound and remember (Sewell and Jacobson, 2012)."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from heapq import heappop, heappush
from itertools import count, islice
from random import Random

from .beam import Loads, Search
from .position_loads import PositionLoads
from .space import Space, State
from .station_loads import StationLoads
from .taste import Taste

_MEMORY = 150_000_000
"""In bytes, roughly."""
_CHILDREN_PER_TURN = 100


class OutOfRoomError(Exception):
    """The search has more states to remember than it may."""


def exact_search(space: Space, random: Random) -> Search:
    """A line that answers the question, or None as proof that there is none.

    It visits the depths in rotation and takes the best state at each, so that it comes upon whole
    lines early, and is not trapped under one bad first position.
    """
    instance, taste = space.instance, Taste(space, random)
    loads: Loads = PositionLoads(space)
    if instance.sides == 1 and instance.rules.plain:
        loads = StationLoads(space, taste.priority())

    def children(state: State) -> Iterator[State | None]:
        for opening in space.openings(state):
            for load in loads(state, opening):
                yield load and space.after(state, opening, load)

    room = _MEMORY // (1000 + len(instance.ids))
    seen: dict[Hashable, tuple[int, int]] = {}
    serial = count()
    waiting: dict[int, list[tuple[float, int, State, Iterator[State | None] | None]]]
    waiting = defaultdict(list, {space.root.stations: [(0.0, 0, space.root, None)]})
    while waiting:
        for stations in range(max(waiting), -1, -1):
            if stations not in waiting:
                continue
            cost, _, state, rest = heappop(waiting[stations])
            rest, taken = rest or children(state), 0
            for child in islice(rest, _CHILDREN_PER_TURN):
                taken += 1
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
                    gain = sum([taste.worth[step[0]] for step in child.steps])
                    heappush(waiting[child.stations], (cost - gain, next(serial), child, None))
            if taken == _CHILDREN_PER_TURN:
                heappush(waiting[stations], (cost, next(serial), state, rest))
            elif not waiting[stations]:
                del waiting[stations]
            if len(seen) > room:
                raise OutOfRoomError
            yield
    return None
