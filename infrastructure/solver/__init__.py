"""The built-in optimiser. Importing it is cheap: the searches load on first use."""

from ...domain.model.product import Product
from ...domain.solving.goal import Budget, Goal, Solution, knows_moves


@knows_moves
def optimize(product: Product, goal: Goal, budget: Budget) -> Solution:
    """The best line that can be found within the budget, and a bound on how good one could be."""
    from .portfolio import solve

    return solve(product, goal, budget)
