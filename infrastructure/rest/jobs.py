"""Searches that outlive their requests. They run one at a time, since each takes two cores."""

import logging
import secrets
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event, Lock
from time import monotonic
from typing import Literal, TypeAlias

from werkzeug.exceptions import NotFound, TooManyRequests

from ...application.errors import KeyReusedError
from ...application.store import Store
from ...domain.errors import LinewrightError
from ...domain.solving.goal import Budget, Progress
from ..documents import Document
from ..solver.detached import DetachedOptimizer
from .problems import FAILED, problem_document, refusal_document

MOST_UNFINISHED = 10
MOST_KEPT = 100
LONGEST_SECONDS = 600

JobStatus: TypeAlias = Literal["waiting", "running", "done", "failed", "cancelled"]
JobWork: TypeAlias = Callable[[Store, "SearchJob"], object]


class SearchJob:
    def __init__(
        self, store: Store, product: str, search: str, budget: Budget, work: JobWork
    ) -> None:
        self.id = secrets.token_hex(8)
        self.author = store.services.author
        self.status: JobStatus = "waiting"
        self._store, self._product, self._search, self._work = store, product, search, work
        self._stop, self._lock = Event(), Lock()
        self.budget = budget._replace(stopped=self._stop.is_set)
        self._progress: Document | None = None
        self._ending: Document = {}
        self._began: float | None = None
        self._ended: float | None = None

    @property
    def is_finished(self) -> bool:
        return self.status not in ("waiting", "running")

    def watched(self, number: Callable[[int], float]) -> Budget:
        """The budget, with its progress shown. `number` turns a value of the objective to JSON."""

        def note(progress: Progress) -> None:
            best, bound = progress
            self._progress = {"best": best and number(best), "lower_bound": number(bound)}

        return self.budget._replace(report=note)

    def document(self) -> Document:
        with self._lock:
            return {
                "id": self.id,
                "search": self._search,
                "product": self._product,
                "author": self.author,
                "status": self.status,
                "stopped": self._stop.is_set(),
                "time_limit": self.budget.time_limit,
                "elapsed": (self._ended or monotonic()) - self._began if self._began else 0.0,
                "progress": self._progress,
                **self._ending,
            }

    def stop(self) -> None:
        with self._lock:
            if not self.is_finished:
                self._stop.set()
            if self.status == "waiting":
                self.status = "cancelled"

    def run(self) -> None:
        with self._lock:
            if self.status == "cancelled":
                return
            self.status, self._began = "running", monotonic()
        ending: Document
        try:
            with closing(DetachedOptimizer()) as optimizer:
                store = Store(self._store.services._replace(optimizer=optimizer))
                ending = {"result": self._work(store, self)}
        except LinewrightError as error:
            ending = {"error": refusal_document(error)}
        except Exception:
            logging.getLogger(__name__).exception("A search failed.")
            ending = {"error": problem_document(500, "failed", FAILED)}
        with self._lock:
            self.status = "done" if "result" in ending else "failed"
            self._ending, self._ended = ending, monotonic()


class JobQueue:
    def __init__(self) -> None:
        self._jobs: dict[str, SearchJob] = {}
        self._keys: dict[tuple[str, str], tuple[bytes, str]] = {}
        """User and idempotency key → what was asked, and its job's id."""
        self._lock = Lock()
        self._runner = ThreadPoolExecutor(1, "search")

    def add(
        self, author: str, key: str | None, asked: bytes, make: Callable[[], SearchJob]
    ) -> SearchJob:
        """A new job, unless one that is still kept was started with that idempotency key."""
        with self._lock:
            if earlier := self._keys.get((author, key or "")):
                if earlier[0] != asked:
                    raise KeyReusedError(f"The idempotency key {key!r} started another job.")
                return self._jobs[earlier[1]]
            job = make()
            finished = [each.id for each in self._jobs.values() if each.is_finished]
            if len(self._jobs) - len(finished) >= MOST_UNFINISHED:
                raise TooManyRequests(
                    f"{MOST_UNFINISHED} searches are running or waiting. Stop one, or wait.",
                    retry_after=round(Budget().time_limit),
                )
            for old in finished[:-MOST_KEPT]:
                del self._jobs[old]
            self._jobs[job.id] = job
            self._keys = {name: it for name, it in self._keys.items() if it[1] in self._jobs}
            if key:
                self._keys[author, key] = asked, job.id
            self._runner.submit(job.run)
            return job

    def find(self, job: str) -> SearchJob:
        if found := self._jobs.get(job):
            return found
        raise NotFound(
            f"This server has no such job. It keeps the last {MOST_KEPT}, until it restarts."
        )

    def oldest_first(self) -> list[SearchJob]:
        with self._lock:
            return [*self._jobs.values()]

    def close(self) -> None:
        # The waiting ones first, or one would start in place of the one that is running.
        for job in reversed(self.oldest_first()):
            job.stop()
        self._runner.shutdown()
