"""Running the optimiser beside the server, one search at a time."""

import logging
import secrets
from abc import ABC, abstractmethod
from collections.abc import Callable
from threading import Event, Lock, Thread
from time import monotonic
from typing import TypeAlias

from ...application.editing.proposal import Outcome
from ...application.history.timeline import State
from ...application.optimizing.optimum import Optimum
from ...application.optimizing.overtaken import unarranged
from ...domain.errors import LinewrightError, RefusedError
from ...domain.projection.balance import Balance
from ...domain.solving.goal import Budget, Goal, Progress
from ..documents import Document
from .replies import bounds_stations, optimum_reply, spell_standing
from .wording import word

Work: TypeAlias = Callable[[Budget], tuple[Outcome, Optimum]]


class BackgroundSearch(ABC):
    def __init__(self, state: State, budget: Budget) -> None:
        self.id = secrets.token_hex(4)
        self.state = state
        self.stopped = Event()
        self.reply: Document | None = None
        """None for as long as it runs."""
        self.lower_bound = 0
        """On the workers of every line for this state, from this search and earlier ones."""
        self.time_limit = budget.time_limit
        self._started = monotonic()
        budget = budget._replace(stopped=self.stopped.is_set)
        self.thread = Thread(target=self._run, args=(budget,), daemon=True)

    @property
    def elapsed(self) -> float:
        return monotonic() - self._started

    def finish(self) -> None:
        self.stopped.set()
        self.thread.join()

    @abstractmethod
    def _search(self, budget: Budget) -> Document: ...

    def _run(self, budget: Budget) -> None:
        try:
            self.reply = self._search(budget)
        except LinewrightError as error:
            self.reply = {"error": word(error.message)}
        except Exception:
            # Or the page would wait for ever.
            logging.getLogger(__name__).exception("The search failed.")
            self.reply = {"error": "The search failed. The workbench's terminal says why."}


class LineSearch(BackgroundSearch):
    """It ends by storing the best line that it has found."""

    def __init__(
        self, state: State, goal: Goal, budget: Budget, work: Work, is_at_own_cycle: bool = True
    ) -> None:
        """At another cycle time, its bound says nothing of the line that the page shows."""
        super().__init__(state, budget)
        self._goal, self._work = goal, work
        self._standing = "Searching…"
        self._bounds_line = is_at_own_cycle and bounds_stations(goal)

    def document(self) -> Document:
        return {
            "id": self.id,
            "revision": self.state.revision,
            "title": "Levelling" if self._goal.minimize == "load" else "Optimising",
            "standing": self._standing,
            "lower_bound": self.lower_bound,
            "elapsed": self.elapsed,
            "limit": self.time_limit,
            "reply": self.reply,
        }

    def _note(self, progress: Progress) -> None:
        best, bound = progress.best, self._best_bound(progress.lower_bound)
        if best is not None:
            self._standing = spell_standing(self.state.product, self._goal, best, bound)

    def _best_bound(self, bound: int) -> int:
        if self._bounds_line:
            bound = self.lower_bound = max(self.lower_bound, bound)
        return bound

    def _search(self, budget: Budget) -> Document:
        earlier = self.lower_bound
        outcome, optimum = self._work(budget._replace(report=self._note))
        # Only the answer's bound has been checked against a line.
        self.lower_bound = earlier
        optimum = optimum._replace(lower_bound=self._best_bound(optimum.lower_bound))
        return optimum_reply(outcome, optimum)


class SearchRunner:
    def __init__(self) -> None:
        self._latest: BackgroundSearch | None = None
        self._by_product: dict[str, BackgroundSearch] = {}
        self._starting = Lock()

    @property
    def is_running(self) -> bool:
        return self._latest is not None and self._latest.reply is None

    def start(self, search: BackgroundSearch) -> None:
        with self._starting:
            # One that stores nothing loses nothing by making way.
            if self._latest and not isinstance(self._latest, LineSearch):
                self._latest.finish()
            if self._latest and self.is_running:
                raise RefusedError(
                    f"A search on {self._latest.state.name} is still running. Stop it, or wait."
                )
            search.lower_bound = self.lower_bound(search.state.name, search.state.balance)
            self._latest = self._by_product[search.state.name] = search
            search.thread.start()

    def latest(self, product: str) -> BackgroundSearch | None:
        return self._latest if self._latest and self._latest.state.name == product else None

    def lower_bound(self, product: str, line: Balance) -> int:
        """The best that is known. A search's holds for as long as only the plan or list changes."""
        search = self._by_product.get(product)
        if search and unarranged(search.state.product) == unarranged(line.product):
            return max(search.lower_bound, line.lower_bound)
        return line.lower_bound

    def finish(self) -> None:
        if self._latest:
            self._latest.finish()
