"""What is known so far: the best line, and how good a line could be."""

from typing import NamedTuple

from ...constraints.requirements import Mixed, Parallel
from ..goal import Goal, Progress
from ..instance.instance import Instance
from ..instance.question import ENDLESS, Line, Question
from ..instance.sizes import sizes_within
from ..instance.support import ONE_CLOCK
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
        self.tie_break = _tie_break(instance, goal)
        """The size that is the second objective, if there is one."""
        self._least_cycle = 1 if goal.minimize == "cycle" else self.widest.cycle
        self.upper = self._score(self.widest)
        """No line that meets the goal is worse on either objective."""
        self.lower = Score(int(goal.minimize == "cycle" and not ONE_CLOCK(instance)), 0)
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

    def provable(self, target: Score) -> Score:
        """As much of a target as a proof about one question can refute."""
        return target._replace(first=min(target.first, self._steady))

    @property
    def settled(self) -> bool:
        """Whether the best line is proven on both objectives, or there can be none."""
        if self.best is None:
            return self.impossible
        return self.best.first <= self.lower.first and self.best.second <= self.lower.second

    @property
    def impossible(self) -> bool:
        return self.lower.first > self.upper.first

    @property
    def progress(self) -> Progress:
        """The first objective, with a time in ticks."""
        unit = self.instance.step if self.timed else 1
        return Progress(self.best and self.best.first * unit, self.lower.first * unit)

    def is_open(self, target: Score) -> bool:
        """Whether a line within the target would be an improvement, and might exist."""
        if self.best is not None and target >= self.best:
            return False
        return target.first >= self.lower.first and target.second >= self.lower.second

    def question(self, target: Score) -> Question:
        asked = self.widest._replace(**{self.objective: target.first})
        if self.tie_break:
            asked = asked._replace(**{self.tie_break: target.second})
        stations = min(asked.stations, asked.positions * _crew(self.instance, self._least_cycle))
        load, positions = min(asked.load, asked.cycle), min(asked.positions, stations)
        return Question(asked.cycle, load, stations, positions, asked.peak)

    def sizes(self, line: Line) -> Question | None:
        """The tightest question that a line answers, if it meets the goal."""
        return sizes_within(self.instance, line, self.widest, self._least_cycle)

    def offer(self, line: Line, *, even_if_equal: bool = False) -> None:
        """Keep a line if it meets the goal and is the best yet."""
        line = without_slack(self.instance, line)
        if sizes := self.sizes(line):
            score = self._score(sizes)
            if self.best is None or score < self.best or (even_if_equal and score == self.best):
                self.line, self.best = line, score

    def refute(self, target: Score, *, at_any_cycle: bool = False) -> None:
        """Take note of a proof that no line answers the target's question.

        A shorter cycle gives long tasks more copies, and may do where a longer one does not. So
        unless the proof holds `at_any_cycle`, it only counts down to where the copies change.
        """
        first, second = self.lower
        if target.first > self._steady and not at_any_cycle:
            return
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
    def _steady(self) -> int:
        """The greatest first objective at which every task has the copies of the lower bound."""
        if self.objective == "cycle" and Parallel in self.instance.rules.features:
            return self.instance.models.steady_until(self.lower.first) or ENDLESS
        return ENDLESS

    def _score(self, sizes: Question) -> Score:
        second = getattr(sizes, self.tie_break) if self.tie_break else 0
        return Score(getattr(sizes, self.objective), second)


def _widest(instance: Instance, goal: Goal) -> Question:
    """The question that every line that meets the goal answers."""
    product = instance.product
    if goal.minimize == "cycle" or product.cycle is None:
        work = sum(instance.times)
        if not ONE_CLOCK(instance):
            work = max(sum(map(max, instance.models.times)) * instance.models.grain, 1)
        cycle = work + max(instance.rules.starts.values(), default=0)
    else:
        cycle = product.cycle // instance.step
    caps = len(instance.ids), goal.positions, goal.stations, product.floor or None
    positions = min(cap for cap in caps if cap is not None)
    crew = _crew(instance, 1 if goal.minimize == "cycle" else cycle)
    stations = min(cap for cap in (positions * crew, goal.stations) if cap is not None)
    return Question(cycle, cycle, stations, positions)


def _crew(instance: Instance, cycle: int) -> int:
    """The most workers at one position."""
    is_parallel = Parallel in instance.rules.features
    return instance.sides * (instance.models.most_copies(cycle) if is_parallel else 1)


def _tie_break(instance: Instance, goal: Goal) -> str | None:
    features = instance.rules.features
    if goal.minimize == "load":
        return "peak" if Mixed in features else None
    other = {"stations": "positions", "positions": "stations"}
    return other.get(goal.minimize) if instance.sides == 2 or Parallel in features else None
