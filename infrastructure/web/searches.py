"""Running the optimiser beside the server, one search at a time."""

import logging
import secrets
from collections.abc import Callable
from threading import Event, Lock, Thread
from time import monotonic
from typing import TypeAlias

from ...application.editing.proposal import Outcome
from ...application.history.timeline import State
from ...application.optimizing.optimum import Optimum
from ...domain.errors import LinewrightError, RefusedError
from ...domain.solving.goal import Budget, Objective, Progress
from ..documents import Document
from .replies import optimum_reply, spell_standing
from .wording import reword

Work: TypeAlias = Callable[[Budget], tuple[Outcome, Optimum]]


class Search:
    def __init__(self, state: State, objective: Objective, budget: Budget, work: Work) -> None:
        self.id = secrets.token_hex(4)
        self.state = state
        self.stopped = Event()
        self.reply: Document | None = None
        self._objective: Objective = objective
        self._time_limit = budget.time_limit
        self._standing = "Searching…"
        self._started = monotonic()
        budget = budget._replace(stopped=self.stopped.is_set, report=self._note)
        self.thread = Thread(target=self._run, args=(work, budget), daemon=True)

    def document(self) -> Document:
        return {
            "id": self.id,
            "revision": self.state.revision,
            "title": "Levelling" if self._objective == "load" else "Optimising",
            "standing": self._standing,
            "elapsed": monotonic() - self._started,
            "limit": self._time_limit,
            "reply": self.reply,
        }

    def _note(self, progress: Progress) -> None:
        best, bound = progress
        if best is not None:
            self._standing = spell_standing(self.state.product, self._objective, best, bound)

    def _run(self, work: Work, budget: Budget) -> None:
        try:
            self.reply = optimum_reply(*work(budget))
        except LinewrightError as error:
            self.reply = {"error": reword(str(error))}
        except Exception:
            # Or the page would wait for ever.
            logging.getLogger(__name__).exception("The search failed.")
            self.reply = {"error": "The search failed. The workbench's terminal says why."}


class Searches:
    def __init__(self) -> None:
        self._latest: Search | None = None
        self._starting = Lock()

    def start(self, search: Search) -> None:
        with self._starting:
            if self._latest and self._latest.reply is None:
                raise RefusedError(
                    f"A search on {self._latest.state.name} is still running. Stop it, or wait."
                )
            self._latest = search
            search.thread.start()

    def latest(self, product: str) -> Search | None:
        return self._latest if self._latest and self._latest.state.name == product else None

    def finish(self) -> None:
        if self._latest:
            self._latest.stopped.set()
            self._latest.thread.join()
