"""When a search gets help, and from whom. A quick one never pays for any."""

import os
from time import monotonic
from typing import Protocol

from ...domain.constraints.requirements import FloorLength, TwoSides
from ...domain.solving.goal import Budget, Goal
from ...domain.solving.instance.instance import Instance
from ...domain.solving.instance.support import ONE_CLOCK, Support
from ...domain.solving.search.incumbent import Incumbent
from ...domain.solving.search.spaces import is_plant

_PATIENCE = 0.5
"""The seconds that a search runs alone. Most end within them."""
WORTH_STARTING = 1.5
"""The seconds that must be left, since loading CP-SAT or a second process takes about one."""
_BETWEEN_EXCHANGES = 0.01
"""In seconds. Asking at every beat would cost more than the beat."""
# The tasks up to which CP-SAT gets the second core. It can finish a proof on a small line, and it
# reasons about constraints that the beams only stumble on. Elsewhere a second search finds more.
_SMALL_LINE = 40
_LONGEST_RULED_LINE = 300
_LONGEST_DOUBTFUL_LINE = 100
"""For a line with models, copies or equipment that no beam has built yet: there may be none."""
_MOST_MODELS = 12
_PLAIN = Support(TwoSides, FloorLength)


class Partner(Protocol):
    def exchange(self) -> None:
        """Bring the incumbent and the partner up to date with each other."""

    def close(self) -> None: ...


class SecondCore:
    def __init__(self, incumbent: Incumbent, goal: Goal, budget: Budget, deadline: float) -> None:
        self._incumbent, self._goal = incumbent, goal
        self._budget, self._deadline = budget, deadline
        self._due = monotonic() + _PATIENCE
        self._partner: Partner | None = None

    def exchange(self) -> None:
        now = monotonic()
        if now < self._due or self._incumbent.settled:
            return
        self._due = now + _BETWEEN_EXCHANGES
        if self._partner is None and self._deadline - now > WORTH_STARTING:
            self._partner = self._start(self._deadline - now)
        if self._partner:
            self._partner.exchange()
        else:
            self._due = float("inf")

    def close(self) -> None:
        if self._partner:
            self._partner.close()

    def _start(self, seconds: float) -> Partner | None:
        if self.uses_cp_sat():
            from .prover import Prover

            return Prover(self._incumbent, self._budget, self._deadline)
        if _cores() > 1:
            from .second_process import SecondSearch, start_second_process

            job = SecondSearch(
                self._incumbent.instance.product, self._goal, self._budget.seed + 1, seconds
            )
            return start_second_process(self._incumbent, job)
        return None

    def uses_cp_sat(self) -> bool:
        instance = self._incumbent.instance
        return len(instance.ids) <= self._most_for_cp_sat() and cp_sat_can_take(instance)

    def _most_for_cp_sat(self) -> int:
        instance = self._incumbent.instance
        if not is_plant(instance):
            return _SMALL_LINE if _PLAIN(instance) else _LONGEST_RULED_LINE
        if not ONE_CLOCK(instance) and (instance.sides == 2 or instance.rules.starts):
            return _SMALL_LINE
        return _SMALL_LINE if self._incumbent.line else _LONGEST_DOUBTFUL_LINE


def cp_sat_can_take(instance: Instance) -> bool:
    if not ONE_CLOCK(instance):
        models = instance.models
        # Its integers have 64 bits, and each model adds a constraint for every pair of tasks.
        if models.never * models.scale >= 2**55 or len(models.mix.names) > _MOST_MODELS:
            return False
    from .prover import SUPPORTS

    return SUPPORTS(instance)


def _cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1
