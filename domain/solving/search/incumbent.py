"""What is known so far: the best line, and how good a line could be."""

from collections import Counter
from typing import NamedTuple

from ..goal import Goal
from ..instance.instance import Instance
from ..instance.question import WORKERS, Line, Question
from ..instance.timing import without_slack


class Score(NamedTuple):
    """Less is better. `second` breaks ties, and is 0 for a goal with only one objective."""

    first: int
    second: int


class Incumbent:
    def __init__(self, instance: Instance, goal: Goal) -> None:
        self.instance = instance
        self.objective = goal.minimize
        self.timed = goal.minimize in ("cycle", "load")
        """Whether the objective is a time, and not a count."""
        self.widest = _widest(instance, goal)
        self.upper = self._score(self.widest)
        """No line that meets the goal is worse on either objective."""
        self.lower = Score(0, 0)
        """No line is better on the first objective; none as good as the best, on the second."""
        self.line: Line | None = None
        self.best: Score | None = None

    @property
    def targets(self) -> list[Score]:
        """The least improvements that are not ruled out, the more important first."""
        if self.best is None:
            wanted = [self.upper]
        else:
            first, second = self.best
            wanted = [Score(first - 1, self.upper.second), Score(first, second - 1)]
        return [target for target in wanted if self.is_open(target)]

    @property
    def settled(self) -> bool:
        """Whether the best line is proven on both objectives, or there can be none."""
        if self.best is None:
            return self.impossible
        return self.best.first <= self.lower.first and self.best.second <= self.lower.second

    @property
    def impossible(self) -> bool:
        return self.lower.first > self.upper.first

    def is_open(self, target: Score) -> bool:
        """Whether a line within the target would be an improvement, and might exist."""
        if self.best is not None and target >= self.best:
            return False
        return target.first >= self.lower.first and target.second >= self.lower.second

    def question(self, target: Score) -> Question:
        asked = self.widest._replace(**{self.objective: target.first})
        if self._tie_break:
            asked = asked._replace(**{self._tie_break: target.second})
        stations = min(asked.stations, asked.positions * self.instance.sides)
        load, positions = min(asked.load, asked.cycle), min(asked.positions, stations)
        return Question(asked.cycle, load, stations, positions)

    def offer(self, line: Line, *, even_if_equal: bool = False) -> None:
        """Keep a line if it meets the goal and is the best yet."""
        line = without_slack(self.instance, line)
        sizes = sizes_of(self.instance, line)
        if all(size <= most for size, most in zip(sizes, self.widest, strict=True)):
            score = self._score(sizes)
            if self.best is None or score < self.best or (even_if_equal and score == self.best):
                self.line, self.best = line, score

    def refute(self, target: Score) -> None:
        """Take note of a proof that no line is within the target."""
        first, second = self.lower
        if target.second >= self.upper.second:
            self.lower = Score(max(first, target.first + 1), second)
        elif self.best is not None and target.first >= self.best.first:
            self.lower = Score(first, max(second, target.second + 1))

    def learn(self, line: Line | None, lower: Score) -> None:
        """Take over the line and the bound of another incumbent of the same goal."""
        if line:
            self.offer(line)
        self.lower = Score(*map(max, self.lower, lower))

    @property
    def _tie_break(self) -> str | None:
        other = {"stations": "positions", "positions": "stations"}
        return other.get(self.objective) if self.instance.sides == 2 else None

    def _score(self, sizes: Question) -> Score:
        second = getattr(sizes, self._tie_break) if self._tie_break else 0
        return Score(getattr(sizes, self.objective), second)


def _widest(instance: Instance, goal: Goal) -> Question:
    """The question that every line that meets the goal answers."""
    product = instance.product
    if goal.minimize == "cycle" or product.cycle is None:
        cycle = sum(instance.times) + max(instance.rules.starts.values(), default=0)
    else:
        cycle = product.cycle // instance.step
    caps = len(instance.ids), goal.positions, goal.stations, product.floor or None
    positions = min(cap for cap in caps if cap is not None)
    stations = min(cap for cap in (positions * instance.sides, goal.stations) if cap is not None)
    return Question(cycle, cycle, stations, positions)


def sizes_of(instance: Instance, line: Line) -> Question:
    """The tightest question that the line answers."""
    loads: Counter[tuple[int, int]] = Counter()
    latest = 0
    for time, (position, side, start) in zip(instance.times, line, strict=True):
        latest = max(latest, start + time)
        for worker in WORKERS[side]:
            loads[position, worker] += time
    return Question(latest, max(loads.values()), len(loads), len({at for at, _ in loads}))
