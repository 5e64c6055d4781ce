"""The optimiser in a process of its own, so that a search never holds a server's interpreter."""

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Event, Thread
from typing import IO, Any

from ...domain.errors import LinewrightError, RefusedError
from ...domain.model.product import Product
from ...domain.solving.goal import Budget, Goal, Progress, Solution, knows_moves
from . import optimize

_POLL_SECONDS = 0.02
"""A stop is felt at once, and the waiting costs the server nothing that shows."""
_NICENESS = 5
"""A busy server keeps three quarters of a core that it shares with a search."""
_STOP, _ENDED = "stop", "ended"


@knows_moves
class DetachedOptimizer:
    """An `Optimizer` for one thread. Its process serves every search, until it is closed."""

    def __init__(self) -> None:
        # With -P, and away from the user's folder, no file of theirs is taken for a module.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"import {__name__} as it; it.serve()"],
            cwd=Path(sys.executable).parent,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # Ctrl-C is for the server, which then stops the search and keeps its best.
            process_group=0,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0)
            | getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
        )
        self._answers: SimpleQueue[object] = SimpleQueue()
        self._reader = _reading(self.process.stdout, self._answers.put)
        # Or its start would count against the first search's time.
        self._answers.put(self._answers.get())

    def __call__(self, product: Product, goal: Goal, budget: Budget) -> Solution:
        self._ask((product, goal, budget.time_limit, budget.seed))
        is_stopping = False
        while True:
            if not is_stopping and (is_stopping := budget.stopped()):
                self._ask(_STOP)
            with suppress(Empty):
                answer = self._answers.get(timeout=_POLL_SECONDS)
                if isinstance(answer, Solution):
                    return answer
                if isinstance(answer, Progress):
                    budget.report(answer)
                elif answer == _ENDED:
                    self._answers.put(_ENDED)
                    raise LinewrightError("The search's process ended early. Nothing was stored.")
                elif isinstance(answer, str):
                    raise RefusedError(answer)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self._reader.join()
        assert self.process.stdin
        with suppress(OSError):
            self.process.stdin.close()

    def _ask(self, message: object) -> None:
        assert self.process.stdin
        with suppress(OSError):  # The reader says that the process has ended.
            _send(self.process.stdin, message)


def serve() -> None:
    """The process. It ends when its parent does, however that comes about."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    questions: SimpleQueue[Any] = SimpleQueue()
    stop, sink = Event(), sys.stdout.buffer

    def hear(message: object) -> None:
        if message == _ENDED:
            os._exit(0)
        if message == _STOP:
            stop.set()
        else:
            stop.clear()
            questions.put(message)

    _reading(sys.stdin.buffer, hear)
    _send(sink, None)
    while True:
        product, goal, seconds, seed = questions.get()
        budget = Budget(seconds, seed, stop.is_set, lambda progress: _send(sink, progress))
        try:
            _send(sink, optimize(product, goal, budget))
        except RefusedError as error:
            _send(sink, str(error.message))


def _send(sink: IO[bytes], message: object) -> None:
    sink.write(pickle.dumps(message))
    sink.flush()


def _reading(source: IO[bytes] | None, hear: Callable[[object], None]) -> Thread:
    def read() -> None:
        assert source
        with suppress(Exception), source:
            while True:
                hear(pickle.load(source))
        hear(_ENDED)

    thread = Thread(target=read, daemon=True)
    thread.start()
    return thread
