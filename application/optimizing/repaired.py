"""The line that a repair gives, as the one to beat in a search for the fewest moves.

A manual line's owner can set the two side by side. And where positions are parallel the repair is
often the better, since the annealing holds every long task at its position during a run.
"""

from time import monotonic

from ...domain.model.product import Product
from ...domain.projection.balance import Balance
from ...domain.projection.plan import checked_plan, with_plan
from ...domain.solving.goal import Budget, Goal, Optimizer, Progress, Solution, meets_caps

_SHARE = 0.6
"""The most of the time that the repair gets. It mostly ends far sooner."""


def repaired_line(
    before: Balance, product: Product, budget: Budget, optimizer: Optimizer
) -> Balance | None:
    """For `product`, which has the stations of `before` as its homes. None if it is not wanted."""
    from ..editing.repair import repair

    if not (product.manual or product.parallel):
        return None
    deadline = monotonic() + budget.time_limit * _SHARE
    # An edit's own limit and seed, so that it takes the same path.
    allowed = Budget(stopped=lambda: monotonic() > deadline or budget.stopped())
    planned = with_plan(product, before.assignments.values()) if product.manual else product
    schedule = repair(planned, before, {}, optimizer, allowed, has_last_try=False).schedule
    return checked_plan(product, schedule) if schedule else None


def starting_from_repair(before: Balance, optimizer: Optimizer) -> Optimizer:
    """An optimiser of moves that looks only for fewer than the repair's."""

    def search(product: Product, goal: Goal, budget: Budget) -> Solution:
        began = monotonic()
        # A repair makes no move to save a station.
        may_do = meets_caps(goal, before.stations, before.positions, 0)
        line = repaired_line(before, product, budget, optimizer) if may_do else None
        budget = budget._replace(time_limit=max(budget.time_limit - (monotonic() - began), 1e-3))
        moves = len(line.moves_since(before)) if line else 0
        if not (line and meets_caps(goal, line.workers, line.positions, moves)):
            return optimizer(product, goal, budget)

        def report(progress: Progress) -> None:
            best = moves if progress.best is None else min(progress.best, moves)
            budget.report(Progress(best, min(progress.lower_bound, best)))

        report(Progress(moves, 0))
        found = Solution(None, impossible=True)
        if moves:
            fewer = goal._replace(max_moves=moves - 1)
            found = optimizer(product, fewer, budget._replace(report=report))
        other = checked_plan(product, found.schedule) if found.schedule else None
        if found.schedule and not (other and len(other.moves_since(before)) >= moves):
            return found
        least = moves if found.impossible else found.least_moves
        return Solution(tuple(line.assignments.values()), least_moves=least)

    return search
