"""Carrying a search's line over the edits that were made while it ran."""

from attrs import evolve

from ...domain.commands.base import Decision
from ...domain.errors import RefusedError
from ...domain.events import differences
from ...domain.model.product import Product
from ...domain.projection.balance import Balance
from ...domain.solving.goal import Optimizer, meets_caps
from ..editing.settling import settle
from ..errors import StaleError
from ..history.timeline import State
from .optimum import Optimum
from .work_bound import quick_bound


def carried_over(optimum: Optimum, searched: Balance, head: State, optimizer: Optimizer) -> Optimum:
    """The optimum for the product as it is now. `StaleError` if that would be no gain."""
    old, new, goal = searched.product, head.product, optimum.goal
    if old == new:
        return optimum
    edit = f"{head.change.author} made revision {head.revision} ({head.change.summary})"
    line = _repaired(optimum.balance, old, new, optimizer)
    moves = len(line.moves_since(head.balance)) if line else 0
    if line and meets_caps(goal, line.workers, line.positions, moves):
        bound = quick_bound(line.product, goal)
        if unarranged(old) == unarranged(new) and not goal.counts_moves:
            bound = optimum.lower_bound
        note = f"While the search ran, {edit}. Its line was fitted to that, and replaces the plan."
        found = Optimum(goal, line, bound, (*optimum.notices, note), moves)
        if not _is_worse(found, head.balance):
            return found
    raise StaleError(
        f"{head.name} has changed since the search began: {edit}. The line that was found cannot "
        "be fitted to that, so nothing was stored. Search again."
    )


def _repaired(found: Balance, old: Product, new: Product, optimizer: Optimizer) -> Balance | None:
    """The line that the edits would have led to, had they come after the search."""
    planned = found.product
    cycles = {planned.cycle, new.cycle} - {old.cycle}
    if found.problems or len(cycles) > 1 or new.manual > old.manual:
        return None
    if new.sides != old.sides or new.unit != old.unit:
        return None
    kept = [task for task in planned.order if task in new.tasks]
    wanted = evolve(
        new,
        cycle=cycles.pop() if cycles else old.cycle,
        order=(*kept, *(task for task in new.order if task not in planned.tasks)),
        homes={task: planned.homes[task] for task in kept},
        manual=False,
    )
    try:
        line = settle(found, Decision("Optimise", differences(planned, wanted)), "edit", optimizer)
    except RefusedError:
        return None
    return None if line.after.problems else line.after


def _is_worse(found: Optimum, present: Balance) -> bool:
    """Than a present line that meets the goal as well."""
    is_rival = (
        found.goal.minimize == "cycle" or present.product.cycle == found.balance.product.cycle
    )
    fits = meets_caps(found.goal, present.workers, present.positions, 0)
    if present.problems or not (is_rival and fits):
        return False
    return found.value > Optimum(found.goal, present, 0).value


def unarranged(product: Product) -> Product:
    """All that a bound depends on, unless it counts moves."""
    return evolve(product, order=(), homes={}, manual=False)
