"""Guesses at which tasks should go early. They steer a search, and never rule anything out."""

from collections.abc import Sequence
from random import Random

from .masks import Ranking
from .space import Space


class Taste:
    """One random blend of the classic priority rules. No single blend suits every line."""

    def __init__(self, space: Space, random: Random) -> None:
        instance, self._random = space.instance, random
        load = space.question.load or 1
        self._long = [time / load for time in instance.times]
        self._heavy = _shares(instance.work_after)
        self._deep = _shares(instance.chains)
        bound = instance.bound_to[0] | instance.bound_to[1] if instance.sides == 2 else 0
        self._bound = [bound >> task & 1 for task in range(len(instance.times))]
        size = list(self._long)
        for task, mates in instance.rules.mates.items():
            size[task] = instance.time_of(mates) / load
        long, deep, heavy, side = (random.random() * most for most in (0.3, 0.3, 0.1, 0.1))
        self.worth = [
            time
            * (1 + long * a + deep * b + heavy * c + side * d)
            * (1 + (instance.rules.both >> task & 1))
            for task, (time, a, b, c, d) in enumerate(
                zip(self._long, size, self._deep, self._heavy, self._bound, strict=True)
            )
        ]
        """How much easier the rest of the line is once a task is done."""

    def priority(self) -> Ranking:
        random = self._random.random
        long, deep, heavy, side, noise = (
            random() * 2,
            random(),
            random(),
            random() * 0.5,
            random() * 0.5,
        )
        return Ranking(
            [
                -(long * a + deep * b + heavy * c + side * d + noise * random())
                for a, b, c, d in zip(self._long, self._deep, self._heavy, self._bound, strict=True)
            ]
        )


def _shares(numbers: Sequence[int]) -> list[float]:
    most = max(numbers) or 1
    return [number / most for number in numbers]
