"""Mend a plan that an edit has broken, moving as few tasks as possible."""

from collections.abc import Callable, Iterator, Mapping
from itertools import product as combinations
from time import monotonic
from typing import NamedTuple

from attrs import evolve

from ..domain.assignment import Assignment
from ..domain.balance import Balance
from ..domain.conflicts import find_conflicts
from ..domain.conflicts.anchors import cannot_hold
from ..domain.conflicts.constraints import constraints_of, with_only
from ..domain.goal import Budget, Goal, Optimizer, Progress, Solution
from ..domain.line import Lock, Station
from ..domain.problems import NO_CYCLE
from ..domain.product import Product
from ..domain.repair.mender import Mender

_SECONDS_TO_SAVE_A_STATION = 1.0
_SECONDS_TO_CLEAR_A_CONSTRAINT = 1.0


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
    mender = Mender(product, before, pinned, budget.seed, fallback.expired)
    if not mender.mend(mender.enough, rounds=3):
        if not mender.mend(mender.enough + 1):
            mender.mend_freely(rounds=2)
            mender.economise()
        if mender.stations is None:
            found = fallback.solve(product, pinned, budget.time_limit, lambda stations: True)
            if found.schedule is None:
                return Repair(
                    None, (fallback.explain(product, pinned),) if found.impossible else ()
                )
            mender.adopt(found.schedule)
        if (stations := mender.stations or 0) > mender.enough:
            found = fallback.solve(
                product, pinned, _SECONDS_TO_SAVE_A_STATION, mender.enough.__ge__, stations - 1
            )
            if found.schedule:
                mender.adopt(found.schedule)
    mender.pull_back()
    return Repair(mender.schedule())


class _Fallback:
    """The optimiser, on whatever is left of the budget."""

    def __init__(self, optimizer: Optimizer, budget: Budget) -> None:
        self._optimizer, self._budget = optimizer, budget
        self._deadline = monotonic() + budget.time_limit

    def expired(self) -> bool:
        return monotonic() >= self._deadline or self._budget.stopped()

    def solve(
        self,
        product: Product,
        pinned: Mapping[str, Station],
        seconds: float,
        content: Callable[[int], bool],
        stations: int | None = None,
    ) -> Solution:
        """A line of at most `stations`. The search ends once `content` with its count."""
        deadline = min(monotonic() + seconds, self._deadline)
        counts: list[int] = []

        def report(progress: Progress) -> None:
            if progress.best is not None and content(progress.best):
                counts.append(progress.best)

        def stopped() -> bool:
            return bool(counts) or self._budget.stopped()

        impossible = True
        for variant in _with_pins_locked(product, pinned):
            if (left := deadline - monotonic()) <= 0 or stopped():
                return Solution(None)
            budget = Budget(left, self._budget.seed, stopped, report)
            found = self._optimizer(variant, Goal(stations=stations), budget)
            if found.schedule is not None:
                return found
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
                if rest and not self.expired() and self._is_impossible(*with_only(product, rest)):
                    needed = rest
        reason = f"no line allows it at a cycle time of {product.spell(product.cycle or 0)}"
        return cannot_hold([each.name for each in needed], reason)

    def _is_impossible(self, product: Product, pinned: Mapping[str, Station]) -> bool:
        if find_conflicts(product, pinned):
            return True
        seconds = _SECONDS_TO_CLEAR_A_CONSTRAINT
        return self.solve(product, pinned, seconds, lambda stations: True).impossible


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
        variant = evolve(product, locks={**product.locks, **dict(locks)})
        if not find_conflicts(variant):
            yield variant
