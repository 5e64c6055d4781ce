"""Mend a plan that an edit has broken, moving as few tasks as possible."""

from collections.abc import Iterator, Mapping
from itertools import product as combinations
from math import inf
from time import monotonic
from typing import NamedTuple

from attrs import evolve

from ...domain.constraints.base import Constraint, Problem
from ...domain.constraints.lock import Pin, pins_of
from ...domain.constraints.registry import constraints_of, with_constraints
from ...domain.model.assignment import Assignment
from ...domain.model.product import Product
from ...domain.model.station import Lock, Station
from ...domain.projection.balance import Balance
from ...domain.projection.plan import checked_plan
from ...domain.solving.goal import Budget, Goal, Optimizer, Progress, Solution, may_ask_about_moves
from ...domain.solving.infeasibility import proofs_about, why_infeasible
from ...domain.solving.infeasibility.proof import cannot_hold
from ...domain.solving.rebalancing.mending import anneal, is_short
from ...domain.solving.repair.seats import compile_for_repair
from ...domain.solving.repair.strategy import HUGE_LINE, SUPPORTS, Repairer

# A person is waiting, and a question that the optimiser settles at all it mostly settles at once.
_SECONDS_TO_SAVE_A_WORKER = 1.0
_SECONDS_TO_CLEAR_A_CONSTRAINT = 1.0
_SECONDS_TO_SAVE_MOVES = 3.0
_MANY_MOVES = 8
"""A short line of which a quarter has to move is a puzzle, and CP-SAT is better at those."""
_MOST_TASKS_TO_REPLAN = 300
"""On a longer line, the optimiser's answer cannot be pulled back: nearly every task would move."""


class Repair(NamedTuple):
    schedule: tuple[Assignment, ...] | None
    causes: tuple[Problem, ...] = ()
    """Why no line exists. With no schedule and no causes, none was found in the time allowed."""
    core: tuple[Constraint, ...] = ()
    """Constraints that the optimiser has proven to be enough to make the line impossible."""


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
    fallback = _Fallback(optimizer, budget)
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


class _Fallback:
    """The optimiser, on whatever is left of the budget."""

    def __init__(self, optimizer: Optimizer, budget: Budget) -> None:
        self._optimizer, self._budget = optimizer, budget
        self._deadline = monotonic() + budget.time_limit

    def seconds_left(self) -> float:
        return 0 if self._budget.stopped() else max(self._deadline - monotonic(), 0)

    def is_spent(self) -> bool:
        return not self.seconds_left()

    def solve(
        self,
        product: Product,
        pinned: Mapping[str, Station],
        seconds: float,
        goal: Goal = Goal(),
        enough: float = inf,
    ) -> Solution:
        """The search ends at the first line that has no more than `enough` workers."""
        reserve = max(self.seconds_left() - seconds, 0)
        content = False

        def report(progress: Progress) -> None:
            nonlocal content
            content = progress.best is not None and progress.best <= enough

        budget = self._budget._replace(
            stopped=lambda: content or self._budget.stopped(), report=report
        )
        impossible = True
        for variant in _with_pins_locked(product, pinned):
            if (left := self.seconds_left() - reserve) <= 0:
                return Solution(None)
            if not why_infeasible(variant):
                found = self._optimizer(variant, goal, budget._replace(time_limit=left))
                if found.schedule is not None:
                    line = checked_plan(variant, found.schedule)
                    return Solution(tuple(line.assignments.values()) if line else None)
                impossible &= found.impossible
        return Solution(None, impossible=impossible)

    def any_line(self, product: Product, pinned: Mapping[str, Station]) -> Repair:
        found = self.solve(product, pinned, self._budget.time_limit)
        needed = [*constraints_of(product), *pins_of(pinned)]
        if not (found.impossible and needed):
            return Repair(found.schedule)
        core = self._core(product, needed)
        reason = f"no line allows it at a cycle time of {product.spell(product.cycle or 0)}"
        return Repair(None, (cannot_hold(product, core, reason).problem,), tuple(core))

    def _core(self, product: Product, needed: list[Constraint]) -> list[Constraint]:
        """Drop the constraints of an impossible line for as long as it provably stays so."""
        size = len(needed)
        while size > 1:
            size = (size + 1) // 2
            for batch in [needed[start : start + size] for start in range(0, len(needed), size)]:
                rest = [each for each in needed if each not in batch]
                pinned = {each.task: each.station for each in rest if isinstance(each, Pin)}
                relaxed = with_constraints(product, rest)
                if rest and self.solve(relaxed, pinned, _SECONDS_TO_CLEAR_A_CONSTRAINT).impossible:
                    needed = rest
        return needed


def _with_pins_locked(product: Product, pinned: Mapping[str, Station]) -> Iterator[Product]:
    """The optimiser knows only locks, and a lock names a side: one product for each choice."""
    choices = []
    for task, station in pinned.items():
        side = product.tasks[task].side
        if task in product.locks:
            continue
        if product.sides == 1 or station.side or side == "B":
            choices.append([(task, Lock(station))])
        else:
            sides = side.replace("E", "LR")
            choices.append([(task, Lock(Station(station.position, each))) for each in sides])
    for locks in combinations(*choices):
        yield evolve(product, locks={**product.locks, **dict(locks)})
