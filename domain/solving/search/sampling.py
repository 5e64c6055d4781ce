"""A few promising loads for a position, out of the many that it could take."""

from collections.abc import Iterator
from itertools import islice

from ..instance.rules import CLOSED
from .loads.greedy import GreedyLoad
from .loads.station import StationLoads
from .priority_rules import PriorityRule
from .space import Load, Node, Opening, Space

_MOST_READY = 250
"""With more tasks than this to choose from, listing loads is slow and a greedy one is as good."""
_BEATS_PER_LOAD = 6
"""A listing that takes longer than this for each load gives way to greedy loads."""


class Sampler:
    def __init__(self, space: Space, rule: PriorityRule) -> None:
        self._space, self._rule = space, rule
        self.gain = rule.gain
        self._listed = None
        if rule.lists_loads:
            tolerance = rule.random.choice((0.3, 1, 2))
            self._listed = StationLoads(space, rule.priority(0.1), tolerance)

    def loads(self, node: Node, opening: Opening, tries: int) -> Iterator[Load | None]:
        """None stands for a beat."""
        if self._listed and node.ready.bit_count() <= _MOST_READY:
            listed, found = self._listed(node, opening), 0
            for load in islice(listed, _BEATS_PER_LOAD * tries):
                yield load
                found += load is not None
                if found == tries:
                    return
            # Greedy loads step in only where the listing is too slow to come up with any.
            if found or next(listed, False) is False:
                return
        shapes = [opening]
        if self._space.instance.sides == 2 and node.stations < 2 * node.positions:
            left, right = opening.limits
            shapes += [opening._replace(limits=only) for only in ((left, CLOSED), (CLOSED, right))]
            shapes.append(opening)
        for attempt in range(tries):
            if load := self._greedy(node, shapes[attempt % len(shapes)]):
                yield load
            yield None

    def _greedy(self, node: Node, opening: Opening) -> Load | None:
        held = self._space.instance.rules.held
        load = GreedyLoad(self._space, node, opening).fill(self._rule.dispatch(node, opening))
        if load is None and held & opening.allowed & ~opening.required:
            # A block was begun and not finished. Leave them all for later.
            opening = opening._replace(allowed=opening.allowed & (opening.required | ~held))
            load = GreedyLoad(self._space, node, opening).fill(self._rule.dispatch(node, opening))
        return load
