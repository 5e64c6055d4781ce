"""Keeps the incumbents of two processes in step, over a pair of pipes."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import IO

from ...domain.solving.instance.question import Line
from ...domain.solving.search.incumbent import Incumbent, Score


class Channel:
    """Threads do the reading and writing, so a slow or dead process never holds up the search."""

    def __init__(
        self,
        incumbent: Incumbent,
        source: IO[bytes],
        sink: IO[bytes],
        on_end: Callable[[], object] = lambda: None,
    ) -> None:
        self._incumbent, self._source, self._sink, self._on_end = incumbent, source, sink, on_end
        self._shared: object = None
        self._inbox: SimpleQueue[tuple[Line | None, Score]] = SimpleQueue()
        self._outbox: SimpleQueue[bytes] = SimpleQueue()
        self._threads = [Thread(target=work, daemon=True) for work in (self._write, self._read)]
        for thread in self._threads:
            thread.start()

    def send(self, message: object) -> None:
        self._outbox.put(pickle.dumps(message))

    def exchange(self) -> None:
        incumbent = self._incumbent
        if self._shared != (incumbent.best, incumbent.lower):
            self.send((incumbent.line, incumbent.lower))
        while not self._inbox.empty():
            incumbent.learn(*self._inbox.get())
        self._shared = incumbent.best, incumbent.lower

    def close(self) -> None:
        """Send what is left, and wait for the other process to end."""
        self._outbox.put(b"")
        for thread in self._threads:
            thread.join()

    def _write(self) -> None:
        with suppress(OSError), self._sink:
            while message := self._outbox.get():
                self._sink.write(message)
                self._sink.flush()

    def _read(self) -> None:
        # Whatever breaks the stream, the search can go on alone.
        with suppress(Exception), self._source:
            while True:
                self._inbox.put(pickle.load(self._source))
        self._on_end()
