"""Beam search: keep only the most promising part-built lines. It finds, but never proves."""

from collections import defaultdict
from collections.abc import Hashable
from heapq import nlargest
from operator import itemgetter

from ..instance.question import Search
from .priority_rules import PriorityRule
from .space import Node, Space
from .spaces import sampler_of


def beam_search(space: Space, rule: PriorityRule, width: int, tries: int = 8) -> Search:
    """`tries` is how many loads each node is given, or more while the beam is not full."""
    sampler = sampler_of(space, rule)
    # Nodes compete with those that have as many stations left.
    layers: dict[int, dict[Hashable, tuple[float, Node]]] = defaultdict(dict)
    layers[space.root.stations][None] = 0.0, space.root
    while layers:
        beam = nlargest(width, layers.pop(max(layers)).values(), key=itemgetter(0))
        for merit, node in beam:
            if not node.ready:
                return space.line(node)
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
    return None
