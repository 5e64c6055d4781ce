"""Guesses at which tasks should go early. They steer a search, and never rule anything out.

The ranges from which weights are drawn are rules of thumb, wide enough that some blend suits each
line. Any weights give valid lines: judge a change with `benchmarks.optimizer`.
"""

from collections.abc import Sequence
from math import tanh
from random import Random

from ..instance.bitset import Ranking
from ..instance.question import LEFT, RIGHT
from .loads.greedy import Dispatch
from .loads.station import JACKSON
from .space import Node, Opening, Space

_PRIORITIES_KEPT = 64
"""Enough rankings that greedy loads seldom repeat."""


class PriorityRule:
    """One random blend of the classic priority rules. No single blend suits every line."""

    def __init__(self, space: Space, random: Random, position_cost: float = 0) -> None:
        """`position_cost` is charged for each position, in stations, so that workers pair up."""
        instance, load = space.instance, space.question.load or 1
        self._instance, self._load, self.random = instance, load, random
        self._position_cost = position_cost
        self._priorities: list[Ranking] = []
        self._credit = 0
        self._noise = random.choice((0.5, 0.5, 1.5))
        self.lists_loads = JACKSON(instance) and random.random() < 0.85
        """Whether a beam takes the first few of all loads, in place of greedy ones."""

        # A bonus is for doing hard tasks early. On two sides, idle time often has to outweigh it.
        scale, for_size = (0.05 ** random.random(), 2) if instance.sides == 2 else (1, 0.5)
        if JACKSON(instance):
            # So it has where the whole line has only a sliver of a station to spare.
            spare = space.root.stations - space.packing.work(space.root.weight) / load
            scale = min(max(spare, 0.001), 1) ** max(random.uniform(-0.75, 1.5), 0)
        for_order = 0.5 * scale * space.has_direction
        bonuses = self._blend(for_size * scale, for_order, for_order, 0.25 * scale)
        half = scale * random.choice((0, 0.2, 0.4)) if 2 * max(instance.times) > load else 0
        half *= max(instance.times) <= load
        self._worth = [
            workers * (time / load * (1 + bonus) + half * _over_half(time / load))
            for time, bonus, workers in zip(instance.times, bonuses, instance.workers, strict=True)
        ]

    def gain(self, node: Node) -> float:
        """How much easier the rest of the line is for the work of the last position."""
        return sum([self._worth[task] for task, _, _ in node.bookings]) - self._position_cost

    def priority(self, noise: float) -> Ranking:
        random = self.random.random
        noise *= random()
        return Ranking([-urge - noise * random() for urge in self._blend(1, 1.5, 1.5, 0.5)])

    def dispatch(self, node: Node, opening: Opening) -> Dispatch:
        instance, random = self._instance, self.random
        urgent = 0
        if instance.rules.held and random.random() < 0.5:
            ahead = [tasks for at, tasks in instance.rules.locked.items() if at > opening.position]
            ahead[1:] = instance.fixtures[node.fixture : node.fixture + 1]
            urgent = instance.needed_by(random.choice(ahead)) if ahead else 0
        side = LEFT if random.random() < 0.5 else RIGHT
        ending = int(self._load * random.random())
        return Dispatch(self._pooled_priority(), side, ending, (urgent, urgent))

    def _pooled_priority(self) -> Ranking:
        """Making one takes time and memory for every task, so a long line renews them slowly."""
        tasks = len(self._instance.ids)
        self._credit -= 1
        if self._credit < 0:
            self._credit = tasks // 10 if len(self._priorities) > 2 else tasks // 200
            self._priorities.append(self.priority(self._noise))
            del self._priorities[: -min(_PRIORITIES_KEPT, 1 + 20_000 // tasks)]
        return self.random.choice(self._priorities)

    def _blend(self, *most: float) -> Sequence[float]:
        """Each task's traits, with a random weight for each trait of up to `most`."""
        a, b, c, d = (weight * self.random.random() for weight in most)
        return [
            a * size + b * chain + c * work_after + d * one_side
            for size, chain, work_after, one_side in self._instance.traits
        ]


def _over_half(share: float) -> float:
    """Tasks of over half a cycle cannot pair up, so each costs more than its time."""
    return tanh(30 * (share - 0.5)) + 1 - 2 * share
