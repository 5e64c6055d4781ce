"""Asking an optimiser for a better line, and checking its answer."""

from typing import NamedTuple

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.events import differences
from ...domain.model.product import Product
from ...domain.projection.balance import Balance, balance
from ...domain.projection.plan import with_plan
from ...domain.projection.problems import NO_CYCLE
from ...domain.solving.goal import Budget, Goal, Optimizer, Solution
from ...domain.wording import count, listing
from ..editing.proposal import Proposal

_OBJECTIVES = {
    "stations": "the fewest stations",
    "positions": "the fewest positions",
    "cycle": "the shortest cycle time",
    "load": "level loads",
}


class Optimum(NamedTuple):
    """The best line found. If it has problems, none was found, and `notices` says why."""

    goal: Goal
    balance: Balance
    lower_bound: int
    """On the first objective: a count, or ticks for a cycle time or a load."""
    notices: tuple[str, ...] = ()

    @property
    def value(self) -> int:
        line = self.balance
        return {
            "stations": line.stations,
            "positions": line.positions,
            "cycle": line.product.cycle or 0,
            "load": line.heaviest,
        }[self.goal.minimize]

    @property
    def optimal(self) -> bool:
        """True only with a proof."""
        return not self.balance.problems and self.value <= self.lower_bound

    @property
    def gap(self) -> float:
        """The most that the first objective could still improve, as a share of its value."""
        return max(1 - self.lower_bound / self.value, 0.0) if self.value else 0.0

    @property
    def verdict(self) -> str:
        return "Proven optimal." if self.optimal else f"Gap {self.gap:.1%}; not proven."


def find_optimum(product: Product, goal: Goal, budget: Budget, optimizer: Optimizer) -> Optimum:
    from ...domain.solving.infeasibility import find_conflicts

    _check_request(product, goal, budget)
    cycle_is_free = goal.minimize == "cycle"
    conflicts = find_conflicts(evolve(product, cycle=None) if cycle_is_free else product)
    solution = Solution(None, impossible=True) if conflicts else optimizer(product, goal, budget)
    if solution.schedule is not None:
        line = _adopt(product, goal, solution)
        return Optimum(goal, line, max(solution.lower_bound, _known_bound(line, goal)))

    caps = listing(
        count(most, what)
        for most, what in ((goal.stations, "station"), (goal.positions, "position"))
        if most
    )
    line_with = f"line with at most {caps}" if caps else "line"
    if solution.impossible:
        cause = f"No {line_with} can meet the constraints."
    else:
        cause = f"No {line_with} was found in the time allowed; there may still be one."
    current = balance(product)
    reasons = [each.message for each in conflicts if caps or each not in current.problems]
    if caps and goal.minimize == "stations" and solution.impossible and not conflicts:
        least = max(solution.lower_bound, current.lower_bound)
        if least > (goal.stations or least):
            reasons.append(f"At this cycle time the work needs at least {count(least, 'station')}.")
    if caps or not current.problems:
        raise RefusedError(" ".join([cause, *reasons]))
    return Optimum(goal, current, _known_bound(current, goal), (" ".join([cause, *reasons]),))


def level_goal(line: Balance) -> Goal:
    if line.problems:
        raise RefusedError(f"Cannot level a line that has problems. {line.problems[0].message}")
    return Goal("load", line.stations or None, line.positions or None)


def propose(before: Balance, optimum: Optimum) -> Proposal:
    line = optimum.balance
    status = "proven" if optimum.optimal else "not proven"
    summary = f"Optimise for {_OBJECTIVES[optimum.goal.minimize]} ({status})"
    events = differences(before.product, line.product)
    return Proposal("optimize", summary, events, line, optimum.notices)


def _check_request(product: Product, goal: Goal, budget: Budget) -> None:
    if goal.minimize not in _OBJECTIVES:
        raise RefusedError(f"Cannot minimize {goal.minimize!r}. Use stations, positions or cycle.")
    if not product.tasks:
        raise RefusedError("There are no tasks to balance.")
    if any(most is not None and most < 1 for most in (goal.stations, goal.positions)):
        raise RefusedError("A line needs at least one station and one position.")
    if not 0 < budget.time_limit < 10**6:
        raise RefusedError("The time limit must be a number of seconds above 0.")
    if goal.minimize == "cycle" and not (goal.stations or goal.positions):
        raise RefusedError("The shortest cycle time needs a number of --stations or --positions.")
    if goal.minimize != "cycle" and product.cycle is None:
        raise RefusedError(NO_CYCLE.message)


def _adopt(product: Product, goal: Goal, solution: Solution) -> Balance:
    """Project the answer as a plan. The optimiser may be a plug-in, so it is not taken on trust."""
    schedule = solution.schedule or ()
    if sorted(assignment.task for assignment in schedule) != sorted(product.tasks):
        raise RefusedError("The optimiser did not place every task exactly once.")
    if goal.minimize == "cycle":
        product = evolve(product, cycle=max(max(a.finish for a in schedule), 1))
    line = balance(with_plan(product, schedule))
    too_long = line.stations > (goal.stations or line.stations) or line.positions > (
        goal.positions or line.positions
    )
    if line.problems or line.displaced or too_long:
        raise RefusedError("The optimiser returned a line that breaks the constraints.")
    if line.product.homes == product.homes:
        # The plan stands, so the list need not be shuffled.
        kept = balance(product)
        return line if kept.problems or kept.displaced else kept
    return line


def _known_bound(line: Balance, goal: Goal) -> int:
    return line.lower_bound if goal.minimize == "stations" else 0
