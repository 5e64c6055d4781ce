"""Fitting the line to an edit: reflow it, repair its plan, or refuse."""

from ...domain.commands.base import Decision
from ...domain.constraints.base import Constraint, Problem
from ...domain.constraints.registry import constraints_of
from ...domain.errors import RefusedError
from ...domain.events import differences, evolve
from ...domain.history.change import Kind
from ...domain.model.product import Product
from ...domain.model.soundness import contradictions
from ...domain.projection.balance import Balance, balance
from ...domain.projection.plan import with_plan
from ...domain.solving.goal import Budget, Optimizer
from .notices import is_eased, plan_notices
from .proposal import Proposal

_NONE_FOUND = "No line that allows it was found in the time allowed; there may still be one."


def settle(before: Balance, decision: Decision, kind: Kind, optimizer: Optimizer) -> Proposal:
    """The decision's events, followed by those of any plan that it takes to honour them."""
    if not (decision.events or decision.pinned):
        return Proposal(kind, decision.summary, (), before, decision.notices)
    product = evolve(before.product, decision.events)
    if faults := [*contradictions(product)]:
        raise RefusedError(" ".join(faults))
    reflowed = after = balance(product) if decision.events else before
    notices = list(decision.notices)
    if product.manual:
        return _by_hand(before, reflowed, decision, kind)
    is_settled = True
    if _is_broken(before, reflowed, decision):
        repaired, notes = _repaired(before, reflowed, decision, optimizer)
        after, is_settled, notices = repaired or reflowed, bool(repaired), notices + notes
    elif decision.demand == "plan" and reflowed.assignments:
        after = balance(with_plan(reflowed.product, reflowed.assignments.values()))
    if decision.demand != "exact" and after.product.homes and is_settled:
        notices += plan_notices(before, after, decision.pinned)
    plan = differences(reflowed.product, after.product) if after is not reflowed else ()
    events = (*decision.events, *plan)
    return Proposal(kind, decision.summary, events, after, notices, decision.critical)


def _by_hand(before: Balance, after: Balance, decision: Decision, kind: Kind) -> Proposal:
    """Nothing moves on a manual line. A new task is given a home, and a rule must be possible."""
    from ...domain.commands.placing import put_at

    product, events = after.product, tuple(decision.events)
    if decision.demand in ("constraint", "plan"):
        from .standing import why_impossible

        if causes := why_impossible(before, after, _new_constraints(before, after)):
            raise _refusal(decision, " ".join(causes))
    placed = after.assignments.items()
    if homeless := {task: at.station for task, at in placed if task not in product.homes}:
        after = balance(put_at(product, homeless))
        events += differences(product, after.product)
    return Proposal(kind, decision.summary, events, after, decision.notices, decision.critical)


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
    if after.copies and after.workers > before.workers and product.homes == before.product.homes:
        return True
    is_same = after.assignments == before.assignments and not before.product.manual
    if is_same and not _new_problems(before, after):
        return bool(after.problems) and _may_be_solvable(before.product, product)
    return bool(after.problems or after.displaced) or len(product.homes) < len(product.tasks)


def _may_be_solvable(old: Product, new: Product) -> bool:
    """Whether an edit that moves nothing by itself may have made a standing problem go away."""
    return old.parallel != new.parallel or old.needing != new.needing or is_eased(old, new)


def _repaired(
    before: Balance, reflowed: Balance, decision: Decision, optimizer: Optimizer
) -> tuple[Balance | None, list[str]]:
    """The line that the edit leads to, or None if none was found; and what to tell the user."""
    from ...domain.solving.infeasibility import why_infeasible
    from .standing import replan

    product, is_fact = reflowed.product, decision.demand == "fact"
    if product.cycle is None:
        if causes := why_infeasible(product):
            raise _refusal(decision, " ".join(each.message for each in causes))
        return reflowed, []
    asked = [] if is_fact else _new_constraints(before, reflowed)
    line, reasons = replan(before, reflowed, asked, decision.pinned, optimizer, Budget())
    if line is None:
        cause = " ".join(reasons) or _NONE_FOUND
        if not is_fact and (reasons or decision.pinned or _new_problems(before, reflowed)):
            raise _refusal(decision, cause)
        return None, [f"The plan could not be repaired. {cause}"]
    if is_fact and line.problems and len(product.homes) == len(product.tasks):
        # Where the repair gains nothing, the plan is best left for when the problem is gone.
        line = min(reflowed, line, key=lambda each: _harm(before, each))
    shown = {problem.message for problem in line.problems}
    return line, [reason for reason in reasons if reason not in shown]


def _refusal(decision: Decision, cause: str) -> RefusedError:
    return RefusedError(f"Cannot {decision.summary[0].lower()}{decision.summary[1:]}. {cause}")


def _harm(before: Balance, after: Balance) -> tuple[int, ...]:
    return len(after.problems), max(after.workers, before.workers), len(after.moves_since(before))


def _new_constraints(before: Balance, after: Balance) -> list[Constraint]:
    known = set(constraints_of(before.product))
    return [each for each in constraints_of(after.product) if each not in known]


def _new_problems(before: Balance, after: Balance) -> list[Problem]:
    known = {(problem.kind, problem.tasks) for problem in before.problems}
    return [problem for problem in after.problems if (problem.kind, problem.tasks) not in known]
