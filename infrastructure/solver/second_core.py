"""When a search gets help, and from whom. A quick one never pays for any."""

import os
from time import monotonic
from typing import Protocol

from ...domain.model.product import Product
from ...domain.solving.goal import Budget, Goal
from ...domain.solving.search.incumbent import Record

_PATIENCE = 0.5
"""The seconds that a search runs alone."""
_WORTH_STARTING = 1.5
"""The seconds that must be left."""
_BETWEEN_EXCHANGES = 0.01
_SMALL_LINE = 40
_LONGEST_RULED_LINE = 300


class Partner(Protocol):
    def exchange(self) -> None:
        """Bring the record and the partner up to date with each other."""

    def close(self) -> None: ...


class SecondCore:
    def __init__(
        self, record: Record, product: Product, goal: Goal, budget: Budget, deadline: float
    ) -> None:
        self._record, self._product, self._goal = record, product, goal
        self._budget, self._deadline = budget, deadline
        self._due = monotonic() + _PATIENCE
        self._partner: Partner | None = None

    def exchange(self) -> None:
        now = monotonic()
        if now < self._due or self._record.settled:
            return
        self._due = now + _BETWEEN_EXCHANGES
        if self._partner is None and self._deadline - now > _WORTH_STARTING:
            self._partner = self._start(self._deadline - now)
        if self._partner:
            self._partner.exchange()
        else:
            self._due = float("inf")

    def close(self) -> None:
        if self._partner:
            self._partner.close()

    def _start(self, seconds: float) -> Partner | None:
        if self._suits_cp_sat():
            from .prover import Prover

            return Prover(self._record, self._budget, self._deadline)
        if _cores() > 1:
            from .second_process import Job, start_second_process

            job = Job(self._product, self._goal, self._budget.seed + 1, seconds)
            return start_second_process(self._record, job)
        return None

    def _suits_cp_sat(self) -> bool:
        instance = self._record.instance
        tasks = len(instance.ids)
        return tasks <= _SMALL_LINE or (not instance.rules.plain and tasks <= _LONGEST_RULED_LINE)


def _cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1
