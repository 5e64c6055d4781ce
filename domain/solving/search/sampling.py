"""A few promising loads for a position, out of the many that it could take."""

from collections.abc import Iterator
from itertools import islice

from ..instance.rules import CLOSED
from .loads.greedy import GreedyLoad
from .loads.station import StationLoads
from .priority_rules import Taste
from .space import Load, Opening, Space, State

_MOST_READY = 250
"""With more tasks than this to choose from, listing loads is slow and a greedy one is as good."""
_BEATS_PER_LOAD = 6


class Sampler:
    def __init__(self, space: Space, taste: Taste) -> None:
        self._space, self._taste = space, taste
        self._listed = None
        if taste.lists_loads:
            tolerance = taste.random.choice((0.3, 1, 2))
            self._listed = StationLoads(space, taste.priority(0.1), tolerance)

    def loads(self, state: State, opening: Opening, tries: int) -> Iterator[Load | None]:
        """None stands for a beat."""
        if self._listed and state.ready.bit_count() <= _MOST_READY:
            listed, found = self._listed(state, opening), 0
            for load in islice(listed, _BEATS_PER_LOAD * tries):
                yield load
                found += load is not None
                if found == tries:
                    return
            # Greedy loads step in only where the listing is too slow to come up with any.
            if found or next(listed, False) is False:
                return
        shapes = [opening]
        if self._space.instance.sides == 2 and state.stations < 2 * state.positions:
            left, right = opening.limits
            shapes += [opening._replace(limits=only) for only in ((left, CLOSED), (CLOSED, right))]
            shapes.append(opening)
        for attempt in range(tries):
            if load := self._greedy(state, shapes[attempt % len(shapes)]):
                yield load
            yield None

    def _greedy(self, state: State, opening: Opening) -> Load | None:
        bundled = self._space.instance.rules.bundled
        load = GreedyLoad(self._space, state, opening).fill(self._taste.habit(state, opening))
        if load is None and bundled & opening.allowed & ~opening.required:
            # A bundle was begun and not finished. Leave them all for later.
            opening = opening._replace(allowed=opening.allowed & (opening.required | ~bundled))
            load = GreedyLoad(self._space, state, opening).fill(self._taste.habit(state, opening))
        return load
