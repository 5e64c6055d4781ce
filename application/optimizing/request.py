"""What a search is asked, checked and made ready before any time is spent on it."""

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.hints import Option, joined
from ...domain.model.product import Product
from ...domain.projection.balance import Balance
from ...domain.projection.problems import NO_CYCLE
from ...domain.solving.goal import Budget, Goal
from .wording import OBJECTIVES, explain


def check_request(product: Product, goal: Goal, budget: Budget) -> None:
    if goal.minimize not in OBJECTIVES:
        raise RefusedError(
            f"Cannot minimize {goal.minimize!r}. Use stations, positions, cycle or moves."
        )
    if not product.tasks:
        raise RefusedError("There are no tasks to balance.")
    if any(most is not None and most < 1 for most in (goal.stations, goal.positions)):
        raise RefusedError("A line needs at least one station and one position.")
    if goal.max_moves is not None and goal.max_moves < 0:
        raise RefusedError("The most moves must be 0 or more.")
    if not 0 < budget.time_limit < 10**6:
        raise RefusedError("The time limit must be a number of seconds above 0.")
    if goal.minimize == "cycle" and not (goal.stations or goal.positions):
        raise RefusedError(
            "The shortest cycle time needs a number of ",
            Option("stations"),
            " or ",
            Option("positions"),
            ".",
        )
    if goal.minimize != "cycle" and product.cycle is None:
        raise RefusedError(NO_CYCLE.message)


def starting_from(before: Balance, goal: Goal, cycle: int | None) -> Product:
    """The product to search: at any new cycle time, and with its tasks' stations as their homes."""
    if cycle is not None and goal.minimize == "cycle":
        raise RefusedError("Give a cycle time or seek the shortest one, but not both.")
    product = before.product if cycle is None else evolve(before.product, cycle=cycle)
    if before.assignments and (product.homes or goal.counts_moves):
        return evolve(product, homes={task: at.station for task, at in before.assignments.items()})
    if goal.counts_moves and product.tasks:
        raise RefusedError("There is no line yet to count moves from. ", NO_CYCLE.message)
    return product


def level_goal(line: Balance) -> Goal:
    if line.problems:
        causes = joined(" ", explain(line.product, line.problems))
        raise RefusedError("Cannot level a line that has problems. ", causes)
    return Goal("load", line.workers or None, line.positions or None)
