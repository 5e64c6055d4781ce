"""One search for the fewest moves within a size, against the clock. It can be taken up again."""

import sys
from collections.abc import Callable
from functools import partial
from time import monotonic

from attrs import evolve

from ...domain.model.assignment import Assignment
from ...domain.model.product import Product
from ...domain.projection.balance import Balance
from ...domain.solving.goal import Budget, Goal, Progress
from ...domain.solving.infeasibility import proofs_about
from ...domain.solving.instance.compile import compile_instance
from ...domain.solving.instance.question import ENDLESS
from ...domain.solving.rebalancing.staffing import Size
from ...domain.solving.rebalancing.strategy import Rebalancer
from ...domain.solving.repair.seats import compile_for_repair
from ...domain.solving.repair.strategy import Repairer
from ...domain.solving.search.homes import Homes
from ...domain.solving.search.incumbent import Incumbent
from ...domain.solving.search.strategy import search
from .move_prover import MoveProver
from .second_core import WORTH_STARTING, cp_sat_can_take

_ALONE = 0.6
"""The seconds that the annealing runs alone. What it has found by then keeps the model small."""
_BUILDING_PER_TASK = 0.004
"""The seconds that must be left to build a model, which cannot be interrupted."""
_FIRST_LOOK = 40_000
"""The annealing's effort before the others are asked. It mostly has a line by then."""
_FAR, _REPAIR_SHARE = 40, 0.5
"""The moves beyond which the repair may do better, and the most of the time that it gets."""
_TURN = 0.02
"""In seconds, for each of the two searches while there is no line."""


class FewestMoves:
    def __init__(self, product: Product, today: Balance, size: Size, seed: int) -> None:
        self._instance = compile_instance(product)
        caps = (None if most == ENDLESS else most for most in size[:2])
        self._any = Incumbent(self._instance, Goal("stations", *caps))
        self._seed, self._is_level = seed, size.load < ENDLESS
        instance = compile_for_repair(evolve(product, homes={}), today, {})
        self._rebalancer = (
            None if proofs_about(instance) else Rebalancer(instance, today, size, seed)
        )
        self._prover: MoveProver | None = None
        workers = self._any.widest.stations if size.workers < ENDLESS else 0
        self._repairer: Callable[[], Repairer] | None = partial(
            Repairer, instance, today, seed, workers
        )
        if self._rebalancer:
            self._beats = self._rebalancer.run()
            if cp_sat_can_take(self._instance):
                load = min(size.load // self._instance.step, self._any.widest.load)
                question, homes = self._any.widest._replace(load=load), Homes(self._instance, today)
                self._prover = MoveProver(self._instance, question, homes, self._rebalancer, seed)

    @property
    def schedule(self) -> tuple[Assignment, ...] | None:
        return self._rebalancer.schedule if self._rebalancer else None

    @property
    def progress(self) -> Progress:
        """A bound above the number of tasks says that there is no line."""
        if self._rebalancer is None or self._any.impossible:
            return Progress(None, ENDLESS)
        return Progress(self._rebalancer.moves, self._rebalancer.bound)

    @property
    def impossible(self) -> bool:
        return self.progress.lower_bound > len(self._instance.ids)

    def adopt(self, schedule: tuple[Assignment, ...]) -> None:
        if self._rebalancer:
            self._rebalancer.adopt(schedule)

    def minimize(self, deadline: float, budget: Budget, most: int) -> None:
        """Until the fewest moves are proven, or proven to be more than `most`."""
        self._run(deadline, budget, lambda: self.progress.lower_bound > most, most)

    def improve(self, deadline: float, budget: Budget) -> None:
        """Until the annealing has stopped finding anything. Nothing is proven."""
        self._run(deadline, budget, self._is_stale, None)

    def reach(self, most: int, deadline: float, budget: Budget) -> bool:
        """Until there is a line of at most so many moves, or a proof that there is none."""

        def is_reached() -> bool:
            return (best := self.progress.best) is not None and best <= most

        self._run(deadline, budget, lambda: is_reached() or self.progress.lower_bound > most, most)
        return is_reached()

    def _is_young(self) -> bool:
        return bool(self._rebalancer and self._rebalancer.work < _FIRST_LOOK)

    def _is_stale(self) -> bool:
        return not self._rebalancer or self._rebalancer.is_stale

    def _run(
        self, deadline: float, budget: Budget, is_enough: Callable[[], bool], most: int | None
    ) -> None:
        """CP-SAT is asked about lines of at `most` so many moves; with None, not at all."""
        due, reported = monotonic() + _ALONE, None
        prover = self._prover if most is not None else None

        def is_over() -> bool:
            nonlocal reported
            best, bound = progress = self.progress
            if progress != reported and not self.impossible:
                budget.report(reported := progress)
            is_settled = self.impossible or (best is not None and best <= bound)
            return is_settled or is_enough() or monotonic() > deadline or budget.stopped()

        def beat() -> None:
            nonlocal due
            next(self._beats)
            if prover and ((now := monotonic()) > due or self._is_stale()) and not is_over():
                best, due = self.progress.best, 0
                ceiling = min(most or 0, len(self._instance.ids) if best is None else best - 1)
                prover.exchange(ceiling, may_begin=deadline - now > self._seconds_to_begin())

        try:
            look = monotonic() + (deadline - monotonic()) * _REPAIR_SHARE
            while not (is_over() or monotonic() > look) and self._is_young():
                beat()
            if not is_over():
                self._repair(monotonic() + (deadline - monotonic()) * _REPAIR_SHARE, budget)
            if self.schedule is None and not (self._is_level or is_over()):
                self._find_any_line(beat, is_over)
            while not is_over():
                beat()
        finally:
            if prover:
                prover.pause()
        is_over()

    def _repair(self, deadline: float, budget: Budget) -> None:
        """Where work must be handed along a long line, the repair's refill does in one pass what
        annealing never gets through. It is tried once."""
        best = self.progress.best
        if self._repairer and not self._is_level and (best is None or best > _FAR):
            repairer, self._repairer = self._repairer(), None
            repairer.mend(lambda: monotonic() > deadline or budget.stopped())
            if schedule := repairer.schedule():
                self.adopt(schedule)

    def _seconds_to_begin(self) -> float:
        loading = 0 if "ortools.sat.python.cp_model" in sys.modules else WORTH_STARTING
        return loading + _BUILDING_PER_TASK * len(self._instance.ids)

    def _find_any_line(self, beat: Callable[[], None], is_over: Callable[[], bool]) -> None:
        """The ordinary search finds a tight line sooner than annealing, or proves there is none."""
        turn = 0.0

        def stop() -> bool:
            nonlocal turn
            if monotonic() > turn and not self._any.line:
                turn = monotonic() + _TURN
                while monotonic() < turn and not (self.schedule or is_over()):
                    beat()
                turn = monotonic() + _TURN
            return bool(self._any.line or self.schedule) or is_over()

        search(self._any, self._seed, stop)
        self._seed += 1
        if self._any.line:
            self.adopt(self._instance.schedule_of(self._any.line))
