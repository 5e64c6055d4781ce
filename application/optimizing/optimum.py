"""Asking an optimiser for a better line, and checking its answer."""

from collections.abc import Sequence
from time import monotonic
from typing import NamedTuple

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.events import differences
from ...domain.hints import joined
from ...domain.model.assignment import Assignment
from ...domain.model.precedence import unordered_warning
from ...domain.model.product import Product
from ...domain.projection.balance import Balance, balance
from ...domain.projection.plan import checked_plan
from ...domain.projection.problems import task_problems
from ...domain.solving.goal import Budget, Goal, Optimizer, Progress, Solution, meets_caps
from ...domain.wording import count
from ..editing.proposal import Proposal
from .repaired import starting_from_repair
from .request import check_request, starting_from
from .wording import OBJECTIVES, spell_scope, staff_word, why_no_line
from .work_bound import quick_bound, rounded_up


class Optimum(NamedTuple):
    """What a search came to: the best line found for `goal`, and how good a line could be.

    If `balance` has problems then no line was found, it is the present one, and `notices` says why.
    """

    goal: Goal
    balance: Balance
    lower_bound: int
    """No line within the goal's stations and positions is better on the first objective. It is a
    count, or ticks for a cycle time or a load."""
    notices: tuple[str, ...] = ()
    moves: int = 0
    """The tasks that leave their homes."""

    @property
    def value(self) -> int:
        """The line's first objective, in the unit of `lower_bound`."""
        line = self.balance
        return {
            "stations": line.workers,
            "positions": line.positions,
            "cycle": line.product.cycle or 0,
            "load": line.heaviest,
            "moves": self.moves,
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
        """`optimal` and `gap` as a sentence."""
        return "Proven optimal." if self.optimal else f"Gap {self.gap:.1%}; not proven."


def improve_on(
    before: Balance, goal: Goal, cycle: int | None, budget: Budget, optimizer: Optimizer
) -> Optimum:
    """A new cycle time comes only with a line that runs at it."""
    if goal.minimize == "moves":
        optimizer = starting_from_repair(before, optimizer)
    optimum = find_optimum(starting_from(before, goal, cycle), goal, budget, optimizer)
    if optimum.balance.problems and cycle not in (None, before.product.cycle):
        raise RefusedError(joined(" ", optimum.notices))
    return optimum._replace(balance=before) if optimum.balance.problems else optimum


def find_optimum(product: Product, goal: Goal, budget: Budget, optimizer: Optimizer) -> Optimum:
    from ...domain.solving.infeasibility import why_infeasible

    check_request(product, goal, budget)
    if goal.counts_moves and len(product.homes) < len(product.tasks):
        product = starting_from(balance(product), goal, None)
    known, deadline = quick_bound(product, goal), monotonic() + budget.time_limit

    def report(progress: Progress) -> None:
        budget.report(progress._replace(lower_bound=max(progress.lower_bound, known)))

    asked = evolve(product, cycle=None) if goal.minimize == "cycle" else product
    causes = [*task_problems(asked)] or why_infeasible(asked)
    solution = Solution(None, impossible=True)
    if not causes:
        solution = optimizer(product, goal, budget._replace(report=report))
    if solution.schedule is not None:
        line = _adopt(product, goal, solution)
        found = Optimum(goal, line, known, unordered_warning(product), _moves(product, line))
        claimed = rounded_up(product, goal, solution.lower_bound)
        claimed = solution.least_moves if goal.minimize == "moves" else claimed
        # A bound that the line itself beats is wrong, and proves nothing.
        return found._replace(lower_bound=claimed) if known < claimed <= found.value else found

    is_capped = goal.stations or goal.positions or goal.max_moves is not None
    if solution.impossible and not (causes or is_capped):
        from ..editing.fallback import Fallback

        rest = budget._replace(time_limit=deadline - monotonic())
        causes = [*Fallback(optimizer, rest).why_none(product, {}).causes]
    why, current = why_no_line(product, goal, solution, causes, known), balance(product)
    if is_capped or not current.problems:
        raise RefusedError(why)
    bound = current.lower_bound if goal.minimize == "stations" else known
    return Optimum(goal, current, bound, (why,))


def propose(before: Balance, optimum: Optimum) -> Proposal:
    line, goal = optimum.balance, optimum.goal
    status = "proven" if optimum.optimal else "not proven"
    objective = OBJECTIVES[goal.minimize].replace("station", staff_word(line.product))
    summary = f"Optimise for {objective}{spell_scope(goal, line.product)} ({status})"
    if goal.minimize != "cycle" and line.product.cycle != before.product.cycle:
        cycle = line.product.spell(line.product.cycle or 0)
        summary = f"Set the cycle time to {cycle}, and {summary[0].lower()}{summary[1:]}"
    events = differences(before.product, line.product)
    return Proposal("optimize", summary, events, line, optimum.notices)


def _adopt(product: Product, goal: Goal, solution: Solution) -> Balance:
    """Project the answer as a plan. The optimiser may be a plug-in, so it is not taken on trust."""
    schedule = solution.schedule or ()
    if goal.minimize == "cycle":
        product = evolve(product, cycle=_shortest_cycle(product, goal, schedule))
    line = checked_plan(product, schedule)
    if not (line and meets_caps(goal, line.workers, line.positions, 0)):
        raise RefusedError(
            "The optimiser returned a line that breaks the constraints, "
            "or did not place every task exactly once."
        )
    if not meets_caps(goal, line.workers, line.positions, moves := _moves(product, line)):
        raise RefusedError(
            f"The optimiser returned a line that moves {count(moves, 'task')}, "
            f"and at most {goal.max_moves} may move."
        )
    if line.product.homes == product.homes and not product.manual:
        # The plan stands, so the list need not be shuffled.
        kept = balance(product)
        return line if kept.problems or kept.displaced else kept
    return line


def _moves(product: Product, line: Balance) -> int:
    return sum(not line.assignments[task].is_at(home) for task, home in product.homes.items())


def _shortest_cycle(product: Product, goal: Goal, schedule: Sequence[Assignment]) -> int:
    """At which the schedule runs, if it does at any."""
    from ...domain.solving.instance.compile import compile_instance
    from ...domain.solving.search.incumbent import Incumbent

    placed = {each.task: each for each in schedule}
    letters = {"L", "R", "B"} if product.sides == 2 else {""}
    is_whole = placed.keys() == product.tasks.keys() and {e.side for e in schedule} <= letters
    if is_whole and (product.varies or product.parallel):
        instance = compile_instance(product)
        if sizes := Incumbent(instance, goal).sizes(instance.line_of(placed)):
            return sizes.cycle
    return max([1, *(each.finish for each in schedule)])
