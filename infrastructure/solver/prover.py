"""CP-SAT on a thread beside the search. It releases the interpreter while it solves."""

from concurrent.futures import Future, ThreadPoolExecutor, wait
from importlib import import_module
from time import monotonic
from typing import TYPE_CHECKING

from ...domain.constraints.requirements import (
    Allowance,
    Anchor,
    Confinement,
    FloorLength,
    Mixed,
    Parallel,
    Resource,
    Scarcity,
    Tie,
    TwoSides,
    Variety,
)
from ...domain.solving.bounds.precedence import positions_worth_using
from ...domain.solving.goal import Budget
from ...domain.solving.instance.support import Support
from ...domain.solving.search.incumbent import Incumbent, Score

if TYPE_CHECKING:
    from .cp_sat import Model, Verdict

_RULES = Anchor, Tie, Allowance, FloorLength, Resource, Confinement, Scarcity, Variety
SUPPORTS = Support(TwoSides, Mixed, Parallel, *_RULES)
"""What the models cover. It stands here so that asking does not load CP-SAT."""

LARGEST_MODEL = 25_000
"""In tasks times positions. Building a larger one holds up the search for seconds."""
_POLL = 0.01
"""In seconds: too short for a person to notice after Ctrl-C."""


def stop_solving(model: "Model", answer: "Future[Verdict]") -> None:
    # A request to stop is lost if it comes before the solver has started.
    while not answer.done():
        model.stop()
        wait([answer], _POLL)


class Prover:
    """Works on the least improvement that is still open, and moves on when that is settled."""

    def __init__(self, incumbent: Incumbent, budget: Budget, deadline: float) -> None:
        self._incumbent, self._seed = incumbent, budget.seed
        self._thread = ThreadPoolExecutor(1)
        self._running: tuple[Score, Model, Future[Verdict]] | None = None
        self._tried: set[Score] = set()
        # An import cannot be interrupted, and crawls if it has to share the interpreter with the
        # search. So it gets the thread, and the search waits.
        loading = self._thread.submit(import_module, ".cp_sat", __package__)
        while not (loading.done() or budget.stopped() or monotonic() > deadline):
            wait([loading], _POLL)
        self._usable = loading.done() and not loading.exception()

    def exchange(self) -> None:
        if self._running:
            target, model, answer = self._running
            if answer.done():
                self._running = None
                # If CP-SAT fails, the search goes on alone.
                line, refuted = (None, False) if answer.exception() else answer.result()
                if line:
                    self._incumbent.offer(line)
                elif refuted:
                    self._incumbent.refute(target)
            elif not self._incumbent.is_open(target):
                model.stop()
        elif self._usable:
            targets = map(self._incumbent.provable, self._incumbent.targets)
            untried = [target for target in targets if target not in self._tried]
            if untried:
                self._begin(untried[0])

    def close(self) -> None:
        if self._running:
            _, model, answer = self._running
            stop_solving(model, answer)
        self._thread.shutdown(wait=False)

    def _begin(self, target: Score) -> None:
        from .cp_sat_plant import model_of

        self._tried.add(target)
        instance, question = self._incumbent.instance, self._incumbent.question(target)
        positions = positions_worth_using(instance, question)
        if len(instance.ids) * len(positions) <= LARGEST_MODEL:
            model = model_of(instance, question, self._seed)
            self._running = target, model, self._thread.submit(model.solve)
