"""What each task asks of a worker, given the models, their demands, the take rates and the peak.

Everything here is exact. A *weighted* time is in ticks × `Mix.scale`, which makes any mean whole.
"""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from math import gcd, lcm
from operator import mul
from typing import NamedTuple

from ..text import natural
from .task import Task


class Mix(NamedTuple):
    """A product with no models has one, whose name is empty."""

    names: tuple[str, ...]
    weights: tuple[int, ...]
    """The demands, as the least whole numbers in their proportion."""
    rate_scale: int
    """The least number that makes every take rate whole."""
    peak: tuple[int, int]
    """As a numerator and a denominator."""

    @property
    def scale(self) -> int:
        return sum(self.weights) * self.rate_scale

    @property
    def shares(self) -> dict[str, float]:
        total = sum(self.weights)
        return {name: each / total for name, each in zip(self.names, self.weights, strict=True)}

    @property
    def skips(self) -> bool:
        """Whether a time of 0 means that the task is skipped, and so keeps no worker waiting."""
        return self.names != ("",)

    def times(self, task: Task) -> tuple[int, ...]:
        """In each model, with the option fitted."""
        if not task.times:
            return (task.time,) * len(self.names)
        return tuple([task.times.get(name, task.time) for name in self.names])

    def weighted(self, times: Iterable[int]) -> int:
        """The weighted mean of one time for each model."""
        return sum(map(mul, self.weights, times)) * self.rate_scale

    def weighted_load(self, task: Task) -> int:
        """Σ share × rate × time."""
        taken, units = task.rate.as_integer_ratio()
        return self.weighted(self.times(task)) * taken // units

    def ticks(self, weighted: int) -> int:
        """To the nearest."""
        return (2 * weighted + self.scale) // (2 * self.scale)

    def load(self, task: Task) -> int:
        """Σ share × rate × time, to the nearest tick."""
        return self.ticks(self.weighted_load(task))

    def deadline(self, window: int) -> int:
        """By when every model must finish, at a station that has so long for the average unit."""
        return window * self.peak[0] // self.peak[1]

    def least_window(self, weighted_busy: int, latest: int) -> int:
        """The least time in which a station meets both the mean rule and the peak rule."""
        return max(-(-weighted_busy // self.scale), -(-latest * self.peak[1] // self.peak[0]))

    def span(self, task: Task) -> int:
        """The shortest cycle time in which one worker can do the task alone."""
        return self.least_window(self.weighted_load(task), max(self.times(task)))

    def copies(self, task: Task, cycle: int) -> int:
        """How many times over its position has to be built."""
        return max(-(-self.span(task) // cycle), 1)


def mix_of(demands: Mapping[str, Decimal], rates: Iterable[Decimal], peak: Decimal) -> Mix:
    names = tuple(sorted(demands, key=natural)) or ("",)
    whole = lcm(*(demand.as_integer_ratio()[1] for demand in demands.values()))
    # No edit leaves every demand at 0, but a projection must give a line for any state.
    weights = [int(demands[n] * whole) if any(demands.values()) else 1 for n in names]
    common = gcd(*weights)
    rate_scale = lcm(*(rate.as_integer_ratio()[1] for rate in rates))
    return Mix(names, tuple(w // common for w in weights), rate_scale, peak.as_integer_ratio())
