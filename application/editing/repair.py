"""Mend a plan that an edit has broken, moving as few tasks as possible."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product as combinations
from math import inf
from time import monotonic
from typing import NamedTuple

from attrs import evolve

from ...domain.model.assignment import Assignment
from ...domain.model.product import Product
from ...domain.model.station import Lock, Station
from ...domain.projection.balance import Balance, balance
from ...domain.projection.plan import with_plan
from ...domain.projection.problems import NO_CYCLE
from ...domain.solving.goal import Budget, Goal, Optimizer, Progress, Solution
from ...domain.solving.infeasibility import find_conflicts
from ...domain.solving.infeasibility.anchors import cannot_hold
from ...domain.solving.infeasibility.constraints import constraints_of, with_only
from ...domain.solving.repair.strategy import Mender

_SECONDS_TO_SAVE_A_STATION = 1.0
_SECONDS_TO_CLEAR_A_CONSTRAINT = 1.0
_MOST_TASKS_TO_REPLAN = 300
"""On a longer line, the optimiser's answer cannot be pulled back: nearly every task would move."""


class Repair(NamedTuple):
    schedule: tuple[Assignment, ...] | None
    conflicts: tuple[str, ...] = ()
    """Why no line exists. With no schedule and no conflicts, none was found in the time allowed."""


def repair(
    product: Product,
    before: Balance,
    pinned: Mapping[str, Station],
    optimizer: Optimizer,
    budget: Budget,
) -> Repair:
    """A feasible line for the edited `product`, as close to its plan or to `before` as was found.

    `pinned` tasks end at their stations; at either side of one that names none.
    """
    if conflicts := find_conflicts(product, pinned):
        return Repair(None, tuple(conflict.message for conflict in conflicts))
    if product.cycle is None:
        return Repair(None, (NO_CYCLE.message,))
    if not product.tasks:
        return Repair(())

    fallback = _Fallback(optimizer, budget)
    mender = Mender(product, before, pinned, budget.seed)
    mender.mend(lambda: fallback.seconds_left() <= budget.time_limit / 2)
    own = mender.stations
    if own is None:
        found = fallback.solve(product, pinned, budget.time_limit)
        if found.schedule is None:
            return Repair(None, (fallback.explain(product, pinned),) if found.impossible else ())
        mender.adopt(found.schedule)
    may_replan = len(product.tasks) <= _MOST_TASKS_TO_REPLAN
    if may_replan and mender.stations and mender.stations > mender.enough:
        goal = Goal(stations=mender.stations - 1)
        found = fallback.solve(product, pinned, _SECONDS_TO_SAVE_A_STATION, goal, mender.enough)
        if found.schedule:
            mender.adopt(found.schedule)
    if mender.stations != own:
        mender.rival(lambda: fallback.seconds_left() <= budget.time_limit / 4)
    mender.pull_back(lambda: not fallback.seconds_left())
    return Repair(mender.schedule())


class _Fallback:
    """The optimiser, on whatever is left of the budget."""

    def __init__(self, optimizer: Optimizer, budget: Budget) -> None:
        self._optimizer, self._budget = optimizer, budget
        self._deadline = monotonic() + budget.time_limit

    def seconds_left(self) -> float:
        return 0 if self._budget.stopped() else max(self._deadline - monotonic(), 0)

    def solve(
        self,
        product: Product,
        pinned: Mapping[str, Station],
        seconds: float,
        goal: Goal = Goal(),
        enough: float = inf,
    ) -> Solution:
        """The search ends at the first line that has no more than `enough` stations."""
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
            if not find_conflicts(variant):
                found = self._optimizer(variant, goal, budget._replace(time_limit=left))
                if found.schedule is not None:
                    return Solution(_checked(variant, found.schedule))
                impossible &= found.impossible
        return Solution(None, impossible=impossible)

    def explain(self, product: Product, pinned: Mapping[str, Station]) -> str:
        """Drop the constraints of an impossible line for as long as it provably stays so."""
        needed = constraints_of(product, pinned)
        size = len(needed)
        while size > 1:
            size = (size + 1) // 2
            for batch in [needed[start : start + size] for start in range(0, len(needed), size)]:
                rest = [each for each in needed if each not in batch]
                relaxed = with_only(product, rest)
                if rest and self.solve(*relaxed, _SECONDS_TO_CLEAR_A_CONSTRAINT).impossible:
                    needed = rest
        reason = f"no line allows it at a cycle time of {product.spell(product.cycle or 0)}"
        return cannot_hold([each.name for each in needed], reason)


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


def _checked(product: Product, schedule: Sequence[Assignment]) -> tuple[Assignment, ...] | None:
    """The schedule as First Fit times it, or None if it is wrong: it may come from a plug-in."""
    if sorted(assignment.task for assignment in schedule) != sorted(product.tasks):
        return None
    line = balance(with_plan(product, schedule))
    return None if line.problems or line.displaced else tuple(line.assignments.values())
