"""Asking the optimiser what local search cannot say: any line, or why there is none."""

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
from ...domain.projection.plan import checked_plan
from ...domain.solving.goal import Budget, Goal, Optimizer, Progress, Solution
from ...domain.solving.infeasibility import why_infeasible
from ...domain.solving.infeasibility.proof import cannot_hold

_SECONDS_TO_CLEAR_A_CONSTRAINT = 1.0
"""A person is waiting, and what the optimiser proves at all it mostly proves at once."""


class Repair(NamedTuple):
    schedule: tuple[Assignment, ...] | None
    causes: tuple[Problem, ...] = ()
    """Why no line exists. With no schedule and no causes, none was found in the time allowed."""
    core: tuple[Constraint, ...] = ()
    """Constraints that the optimiser has proven to be enough to make the line impossible."""


class Fallback:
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
        return self.why_none(product, pinned) if found.impossible else Repair(found.schedule)

    def why_none(self, product: Product, pinned: Mapping[str, Station]) -> Repair:
        """Of a product that has been proven to have no line."""
        if not (needed := [*constraints_of(product), *pins_of(pinned)]):
            return Repair(None)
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
