"""Other lines for an edit that has been decided: for each number of workers, the fewest moves."""

from collections.abc import Callable, Collection

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.events import differences
from ...domain.model.station import Lock
from ...domain.projection.balance import Balance
from ...domain.projection.plan import checked_plan
from ...domain.solving.goal import Budget, Optimizer
from ..editing.notices import plan_notices
from ..editing.proposal import Proposal
from .alternatives import Alternative, find_alternatives


def find_other_ways(
    before: Balance,
    edit: Proposal,
    pinned: Collection[str],
    budget: Budget,
    optimizer: Optimizer,
    found: Callable[[list[Alternative]], None],
) -> list[Alternative]:
    """For an edit that adds and removes no task. The `pinned` stay where it has put them."""
    product, placed = edit.after.product, edit.after.assignments
    locks = {task: Lock(placed[task].station) for task in pinned} | dict(product.locks)
    edited = evolve(before, product=evolve(product, locks=locks))
    return find_alternatives(edited, None, budget, optimizer, found)


def made_by_way_of(
    before: Balance, edit: Proposal, pinned: Collection[str], way: Alternative
) -> Proposal:
    """The same edit with that line, and without the locks that held the search."""
    line = checked_plan(edit.after.product, list(way.balance.assignments.values()))
    if line is None:
        raise RefusedError("That line cannot be kept as a plan. Choose another.")
    events = differences(before.product, line.product)
    return edit._replace(events=events, after=line, notices=plan_notices(before, line, pinned))
