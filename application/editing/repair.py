"""Mend a plan that an edit has broken, moving as few tasks as possible."""

from collections.abc import Mapping

from attrs import evolve

from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.projection.balance import Balance
from ...domain.solving.goal import Budget, Goal, Optimizer, may_ask_about_moves
from ...domain.solving.infeasibility import proofs_about
from ...domain.solving.rebalancing.mending import anneal, is_short
from ...domain.solving.repair.seats import compile_for_repair
from ...domain.solving.repair.strategy import HUGE_LINE, SUPPORTS, Repairer
from .fallback import Fallback, Repair

# A person is waiting, and a question that the optimiser settles at all it mostly settles at once.
_SECONDS_TO_SAVE_A_WORKER = 1.0
_SECONDS_TO_SAVE_MOVES = 3.0
_MANY_MOVES = 8
"""A short line of which a quarter has to move is a puzzle, and CP-SAT is better at those."""
_MOST_TASKS_TO_REPLAN = 300
"""On a longer line, the optimiser's answer cannot be pulled back: nearly every task would move."""


def repair(
    product: Product,
    before: Balance,
    pinned: Mapping[str, Station],
    optimizer: Optimizer,
    budget: Budget,
    *,
    has_last_try: bool = True,
) -> Repair:
    """A feasible line for the edited `product`, as close to its plan or to `before` as was found.

    It has a cycle time. `pinned` tasks end at their stations; at either side if it names none.
    The last try is a search for the fewest moves, which a caller may be about to make itself.
    """
    instance = compile_for_repair(product, before, pinned)
    if proofs := proofs_about(instance):
        return Repair(None, tuple(proof.problem for proof in proofs))
    if not product.tasks:
        return Repair(())
    fallback = Fallback(optimizer, budget)
    if not SUPPORTS(instance):
        return fallback.any_line(product, pinned)

    repairer = Repairer(instance, before, budget.seed)
    repairer.mend(lambda: fallback.seconds_left() <= budget.time_limit / 2)
    own = repairer.workers
    if own is None:
        is_huge = len(product.tasks) > HUGE_LINE
        first = Repair(None) if is_huge else fallback.any_line(product, pinned)
        if first.schedule is None:
            return first
        repairer.adopt(first.schedule)
    may_replan = len(product.tasks) <= _MOST_TASKS_TO_REPLAN
    if may_replan and repairer.workers and repairer.workers > repairer.expected:
        goal = Goal(stations=repairer.workers - 1)
        found = fallback.solve(product, pinned, _SECONDS_TO_SAVE_A_WORKER, goal, repairer.expected)
        if found.schedule:
            repairer.adopt(found.schedule)
    if repairer.workers != own:
        repairer.try_harder(lambda: fallback.seconds_left() <= budget.time_limit / 4)
    repairer.pull_back(fallback.is_spent)
    anneal(repairer, instance, before, budget.seed, fallback.is_spent, by_hand=bool(pinned))
    is_puzzle = is_short(instance) and repairer.moves > max(_MANY_MOVES, len(product.tasks) / 4)
    may_ask = has_last_try and may_ask_about_moves(optimizer)
    if is_puzzle and may_ask and before.product.sides == product.sides:
        # A new task is at home where the repair has put it.
        placed = (*(repairer.schedule() or ()), *before.assignments.values())
        homes = {at.task: at.station for at in placed if at.task in product.tasks}
        goal = Goal("moves", repairer.workers, max_moves=repairer.moves - 1)
        asked = evolve(product, homes=homes | dict(product.homes))
        if nearer := fallback.solve(asked, pinned, _SECONDS_TO_SAVE_MOVES, goal, 0).schedule:
            repairer.adopt(nearer)
    return Repair(repairer.schedule())
