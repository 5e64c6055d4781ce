"""The exact search: branch, bound and remember (Sewell and Jacobson, 2012)."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator
from heapq import heappop, heappush
from itertools import count, islice
from typing import NamedTuple

from ..instance.question import Search
from .priority_rules import PriorityRule
from .space import Node, Space
from .spaces import every_load

_MEMORY = 70_000_000
"""In bytes, roughly. Two processes may each search from both ends."""
_BEATS_PER_VISIT = 100
"""A node with very many children is put back after so long, so that it starves no other."""


class OutOfRoomError(Exception):
    """The search has more nodes to remember than it may."""


class _Waiting(NamedTuple):
    """A node whose children have not all been seen. The least is the most promising."""

    cost: float
    serial: int
    node: Node
    children: Iterator[Node | None] | None = None
    beats: int = 0
    """Spent on `children` so far."""


def branch_and_bound(space: Space, rule: PriorityRule, memory: int = _MEMORY) -> Search:
    """A line that answers the question, or None as proof that there is none.

    It visits the depths in rotation and takes the best node at each, so that it comes upon whole
    lines early, and is not trapped under one bad first position.
    """
    instance, loads = space.instance, every_load(space, rule)

    def children_of(node: Node) -> Iterator[Node | None]:
        for opening in space.openings(node):
            for load in loads(node, opening):
                yield load and space.after(node, opening, load)

    seen: dict[Hashable, tuple[int, int]] = {}
    serial = count(1)
    waiting = defaultdict(list, {space.root.stations: [_Waiting(0.0, 0, space.root)]})
    while waiting:
        for stations in _downwards(waiting):
            cost, _, node, children, beats = heappop(waiting[stations])
            if children:
                memory += loads.footprint(node, beats)
            children, pause = children or children_of(node), beats + _BEATS_PER_VISIT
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
                    memory -= 600 + 70 * len(child.bookings) + len(instance.ids) // 3
                    entry = _Waiting(cost - rule.gain(child), next(serial), child)
                    heappush(waiting[child.stations], entry)
            if beats == pause:
                memory -= loads.footprint(node, beats)
                heappush(waiting[stations], _Waiting(cost, next(serial), node, children, beats))
            elif not waiting[stations]:
                del waiting[stations]
            if memory < 0:
                raise OutOfRoomError
            yield
    return None


def _downwards(depths: Collection[int]) -> Iterator[int]:
    """From the greatest to the least, with those that are added on the way."""
    depth: int | None = max(depths)
    while depth is not None:
        yield depth
        below = depth - 1
        depth = below if below in depths else max(filter(below.__gt__, depths), default=None)
