"""Beam search: keep only the most promising part-built lines. It finds, but never proves."""

from collections import defaultdict
from collections.abc import Generator, Hashable, Sequence
from heapq import nlargest
from operator import itemgetter

from ..instance.question import Search
from .priority_rules import PriorityRule
from .space import Node, Space
from .spaces import sampler_of


def beam_search(
    space: Space, rule: PriorityRule, width: int, tries: int = 8, retreats: Sequence[int] = ()
) -> Search:
    """`tries` is how many loads each node is given, or more while the beam is not full.

    A beam that dies goes back by each number of positions in `retreats`, and tries again from
    there. Whenever that gets further, it has all of its retreats anew.
    """
    furthest, failed = (yield from _beam(space, rule, space.root, width, tries)), 0
    while furthest.ready and failed < len(retreats):
        start = furthest
        for _ in range(retreats[failed]):
            start = start.parent or start
        if start is space.root:
            break
        node = yield from _beam(space, rule, start, width, tries)
        is_further = not node.ready or _rest(space, node) < _rest(space, furthest)
        furthest, failed = (node, 0) if is_further else (furthest, failed + 1)
    return None if furthest.ready else space.line(furthest)


def _beam(
    space: Space, rule: PriorityRule, start: Node, width: int, tries: int
) -> Generator[None, None, Node]:
    """A finished node, or else the best of the last beam."""
    sampler = sampler_of(space, rule)
    # Nodes compete with those that have as many stations left.
    layers: dict[int, dict[Hashable, tuple[float, Node]]] = defaultdict(dict)
    layers[start.stations][None] = 0.0, start
    while layers:
        beam = nlargest(width, layers.pop(max(layers)).values(), key=itemgetter(0))
        for merit, node in beam:
            if not node.ready:
                return node
            for opening in space.openings(node):
                for load in sampler.loads(node, opening, tries * width // len(beam)):
                    if load is None:
                        yield
                    elif child := space.after(node, opening, load):
                        layer, key = layers[child.stations], space.key(child)
                        rank, known = merit + sampler.gain(child), layer.get(key)
                        if not known or (known[1].positions, known[0]) < (child.positions, rank):
                            layer[key] = rank, child
            yield
    return beam[0][1]


def _rest(space: Space, node: Node) -> int:
    return space.packing.work(node.weight)
