"""What the use cases share that run many searches within one time limit."""

from collections.abc import Iterable
from math import inf
from time import monotonic

from ...domain.model.product import Product
from ...domain.projection.balance import Balance
from ...domain.solving.goal import Budget, Goal, Optimizer, Progress, Solution

SHORTEST_SEARCH = 0.05
"""Seconds: enough to settle a small line on both objectives, and too little to notice."""


def share_of(budget: Budget, seconds: float, most: float = 0) -> Budget:
    """For a search that begins now, and ends once its workers are proven, whatever its positions.

    It has `seconds`, or up to `most` while it has found no line at all.
    """
    began, stop_at = monotonic(), inf

    def note(progress: Progress) -> None:
        nonlocal stop_at
        if progress.best is not None:
            stop_at = began + seconds * (progress.best > progress.lower_bound)
        budget.report(progress)

    def stopped() -> bool:
        return monotonic() > stop_at or budget.stopped()

    return Budget(max(seconds, most, SHORTEST_SEARCH), budget.seed, stopped, note)


def best_of(lines: Iterable[Balance]) -> Balance:
    """A sound one if there is any, with the fewest workers. Of equals, the first."""
    return min(lines, key=lambda line: (bool(line.problems), line.workers))


def keeping(start: Balance, optimizer: Optimizer) -> Optimizer:
    """An optimiser that falls back on a sound line if it finds none."""

    def search(product: Product, goal: Goal, budget: Budget) -> Solution:
        solution = optimizer(product, goal, budget)
        if solution.schedule or start.problems:
            return solution
        return Solution(tuple(start.assignments.values()))

    return search
