"""Fitting the line to an edit: reflow it, repair its plan, or refuse."""

from collections.abc import Sequence

from ...domain.commands.base import Decision
from ...domain.constraints.base import Problem
from ...domain.constraints.registry import constraints_of
from ...domain.errors import RefusedError
from ...domain.events import differences, evolve
from ...domain.history.change import Kind
from ...domain.projection.balance import Balance, balance
from ...domain.projection.plan import with_plan
from ...domain.solving.goal import Budget, Optimizer
from ...domain.wording import count, listing
from .proposal import Proposal


def settle(before: Balance, decision: Decision, kind: Kind, optimizer: Optimizer) -> Proposal:
    """The decision's events, followed by those of any plan that it takes to honour them."""
    if not (decision.events or decision.pinned):
        return Proposal(kind, decision.summary, (), before, decision.notices)
    reflowed = after = balance(evolve(before.product, decision.events))
    notices = list(decision.notices)
    if _is_broken(before, reflowed, decision):
        after, notes = _repaired(before, reflowed, decision, optimizer)
        notices += notes
    elif decision.demand == "plan" and reflowed.assignments:
        after = balance(with_plan(reflowed.product, reflowed.assignments.values()))
    if decision.demand != "exact" and after.product.homes:
        notices += _plan_notices(before, after, decision)
    plan = differences(reflowed.product, after.product) if after is not reflowed else ()
    events = (*decision.events, *plan)
    return Proposal(kind, decision.summary, events, after, notices, decision.critical)


def _is_broken(before: Balance, after: Balance, decision: Decision) -> bool:
    product = after.product
    if decision.demand == "exact":
        return False
    if product.cycle is None:
        return decision.demand != "fact"
    if decision.pinned:
        return True
    if not product.homes:
        return decision.demand != "fact" and bool(_new_problems(before, after))
    if after.assignments == before.assignments and not _new_problems(before, after):
        return False
    return bool(after.problems or after.displaced) or len(product.homes) < len(product.tasks)


def _repaired(
    before: Balance, reflowed: Balance, decision: Decision, optimizer: Optimizer
) -> tuple[Balance, Sequence[str]]:
    from ...domain.solving.infeasibility import find_conflicts
    from .repair import repair

    product = reflowed.product
    if product.cycle is None:
        schedule, conflicts = None, tuple(found.message for found in find_conflicts(product))
        if not conflicts:
            return reflowed, ()
    else:
        schedule, conflicts = repair(product, before, decision.pinned, optimizer, Budget())
    if schedule is not None:
        return balance(with_plan(product, schedule)), ()

    if conflicts:
        cause = " ".join(conflicts)
    else:
        cause = "No line that allows it was found in the time allowed; there may still be one."
    is_to_blame = decision.pinned or product.cycle is None or _new_problems(before, reflowed)
    if decision.demand != "fact" and is_to_blame:
        raise RefusedError(f"Cannot {decision.summary[0].lower()}{decision.summary[1:]}. {cause}")
    if all(any(problem.message == each for problem in reflowed.problems) for each in conflicts):
        cause = "" if conflicts else cause
    return reflowed, [f"The plan could not be repaired. {cause}".strip()]


def _new_problems(before: Balance, after: Balance) -> list[Problem]:
    known = {(problem.kind, problem.tasks) for problem in before.problems}
    return [problem for problem in after.problems if (problem.kind, problem.tasks) not in known]


def _plan_notices(before: Balance, after: Balance, decision: Decision) -> list[str]:
    notices = []
    if not before.product.homes:
        notices.append("The line is now kept as a plan. `plan clear` lets it reflow again.")
    elif after.stations > before.stations:
        opened = [station for station in after.schedules if station not in before.schedules]
        held = {*decision.pinned, *after.product.locks}
        asked = {station for task in held for station in after.assignments[task].stations}
        why = "as asked" if asked >= set(opened) else "as no other way was found to fit the work"
        notices.append(f"Opened {listing(opened)}, {why}.")
    if not after.problems and after.lower_bound < after.stations and _is_eased(before, after):
        fewer = count(after.lower_bound, "station")
        notices.append(f"There may now be room for as few as {fewer}: try `optimize`.")
    return notices


def _is_eased(before: Balance, after: Balance) -> bool:
    old, new = before.product, after.product
    return (
        new.work < old.work
        or (new.cycle or 0) > (old.cycle or 0)
        or len(new.precedences) < len(old.precedences)
        or len(constraints_of(new)) < len(constraints_of(old))
    )
