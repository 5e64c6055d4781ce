"""What the use cases share that run many searches within one time limit."""

from ...domain.model.product import Product
from ...domain.projection.balance import Balance
from ...domain.solving.goal import Budget, Goal, Optimizer, Solution

SHORTEST_SEARCH = 0.05
"""Seconds: enough to settle a small line on both objectives, and too little to notice."""


def keeping(start: Balance, optimizer: Optimizer) -> Optimizer:
    """An optimiser that falls back on a sound line if it finds none."""

    def search(product: Product, goal: Goal, budget: Budget) -> Solution:
        solution = optimizer(product, goal, budget)
        if solution.schedule or start.problems:
            return solution
        return Solution(tuple(start.assignments.values()))

    return search
