"""Beam search: keep only the most promising part-built lines. It finds, but never proves."""

from collections import defaultdict
from collections.abc import Callable, Generator, Hashable, Iterator
from heapq import nlargest
from itertools import islice
from operator import itemgetter
from random import Random
from typing import TypeAlias

from .greedy_load import GreedyLoad
from .question import LEFT, RIGHT, Line
from .rules import CLOSED
from .space import Load, Opening, Space, State
from .station_loads import StationLoads
from .taste import Taste

Search: TypeAlias = Generator[None, None, Line | None]
"""It yields a *beat* after each small piece of work, so that searches can take turns."""

Loads: TypeAlias = Callable[[State, Opening], Iterator[Load | None]]
"""The loads to try at an opening. None stands for a beat."""


def beam_search(space: Space, width: int, random: Random) -> Search:
    taste = Taste(space, random)
    loads, worth = _some_loads(space, taste, width, random), taste.worth
    # States compete with those that have as many stations left.
    layers: dict[int, dict[Hashable, tuple[float, State]]] = defaultdict(dict)
    layers[space.root.stations][None] = 0.0, space.root
    while layers:
        for merit, state in nlargest(width, layers.pop(max(layers)).values(), key=itemgetter(0)):
            if not state.ready:
                return space.line(state)
            for opening in space.openings(state):
                for load in loads(state, opening):
                    if load is None:
                        yield
                    elif child := space.after(state, opening, load):
                        layer, key = layers[child.stations], space.key(child)
                        if key not in layer or layer[key][1].positions < child.positions:
                            layer[key] = merit + sum([worth[s[0]] for s in load.steps]), child
            yield
    return None


def _some_loads(space: Space, taste: Taste, width: int, random: Random) -> Loads:
    instance = space.instance
    if instance.sides == 1 and instance.rules.plain:
        every = StationLoads(space, taste.priority())
        return lambda state, opening: islice(every(state, opening), 20)
    priorities = [
        taste.priority() for _ in range(min(4 + 2 * width, 64, 1 + 20_000 // len(instance.ids)))
    ]

    def greedy_loads(state: State, opening: Opening) -> Iterator[Load | None]:
        left, right = opening.limits
        shapes = [opening] * 8
        if instance.sides == 2 and (state.stations < 2 * state.positions):
            shapes += [opening._replace(limits=l) for l in ((left, CLOSED), (CLOSED, right))] * 2
        rules = instance.rules
        ahead = [tasks for at, tasks in rules.locked.items() if at > opening.position][:1]
        ahead += rules.fixtures[state.fixture : state.fixture + 1]
        for shape in shapes:
            urgent = (
                instance.needed_by(random.choice(ahead)) if ahead and random.random() < 0.5 else 0
            )
            side = random.choice((LEFT, RIGHT))
            load = GreedyLoad(space, state, shape).fill(random.choice(priorities), side, urgent)
            if load is None and rules.bundled:
                shape = shape._replace(allowed=shape.allowed & (shape.required | ~rules.bundled))
                load = GreedyLoad(space, state, shape).fill(random.choice(priorities), side, urgent)
            if load:
                yield load
            yield None

    return greedy_loads
