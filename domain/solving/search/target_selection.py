"""What the next beam should try for, and how hard.

The odds and exponents here are rules of thumb that mix bold tries with safe ones. They cost or
save time and nothing else: judge a change with `benchmarks.optimizer`.
"""

from random import Random

from ...constraints.requirements import Parallel
from .incumbent import Incumbent, Score
from .spaces import is_plant

_MOST_EFFORT = 1000
"""It bounds the memory of a beam."""


class TargetSelector:
    def __init__(self, incumbent: Incumbent, random: Random) -> None:
        self._incumbent, self._random = incumbent, random
        self._is_plant = is_plant(incumbent.instance)
        self._missed = 0
        """A cycle time or load that a beam has failed to reach, while bisecting for one."""
        self.failures = 0
        """How many beams have failed to make even a small improvement."""

    def next(self) -> Score:
        incumbent = self._incumbent
        if incumbent.best is None:
            return self._first()
        if incumbent.timed:
            return Score(self._time(incumbent.best.first - 1), incumbent.upper.second)
        if Parallel in incumbent.instance.rules.features:
            # Here the second count is far harder than the first, and says little about it.
            return incumbent.targets[0]
        target = incumbent.targets[-1 if self.failures and self._random.random() < 0.3 else 0]
        if incumbent.objective == "stations" and incumbent.instance.sides == 2:
            # Hoping for full positions saves trying the ones with a single worker.
            hope = Score(target.first, -(-target.first // 2))
            if incumbent.is_open(hope) and (not self.failures or self._random.random() < 0.4):
                return hope
        return target

    def shape(self) -> tuple[int, int]:
        """A width and a number of tries. Where good loads are rare, tries count for more."""
        if not self.failures:
            return 1, 2 if self._incumbent.instance.sides == 2 else 4
        effort = min(self.failures, _MOST_EFFORT)
        width = round(effort ** self._random.uniform(0.4, 0.9))
        return width, 8 * effort // width

    def retreats(self) -> tuple[int, ...]:
        """Equipment kills a beam at one spot, often after a start that is worth keeping."""
        return (2, 3, 5, 8) if self._is_plant and self.failures else ()

    def position_cost(self) -> float:
        """A time objective does not count positions, but a long thin line is no use to anyone."""
        wanted = self._incumbent.timed and not self._incumbent.instance.rules.sources
        return 0.1 if wanted and self._random.random() < 0.8 else 0

    def missed(self, target: Score) -> None:
        incumbent = self._incumbent
        if incumbent.best and incumbent.timed:
            self._missed = max(self._missed, target.first)
            if self._missed < incumbent.best.first - 1:
                return
        self.failures += 1

    def _first(self) -> Score:
        """With no line yet. Far from the bound, a beam spends workers to save positions."""
        upper, lower = self._incumbent.upper, self._incumbent.lower
        if self._is_plant and self._incumbent.objective != "positions" and self.failures % 4 < 3:
            # A beam takes as few workers as it can, but all the time that it is given.
            percent = (106, 120, 150)[self.failures % 4] if self._incumbent.timed else 150
            return upper._replace(first=min(upper.first, lower.first * percent // 100 + 2))
        return upper

    def _time(self, highest: int) -> int:
        """Bisect, from near the bound. Once that is over, try for a little less than the best."""
        bound = self._incumbent.lower.first
        lowest = max(bound, self._missed + 1)
        if lowest <= highest:
            return min((lowest + highest) // 2, lowest + lowest // 40 + (lowest - bound))
        if self._is_plant and highest > bound * 1.03 and self._random.random() < 0.5:
            # A narrow beam often misses here by chance, and a shorter cycle has other copies.
            return bound + int((highest - bound) * self._random.random() ** 2)
        return highest - int((highest - bound) * self._random.random() ** 3 * 0.5)
