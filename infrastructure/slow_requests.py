"""Keeping reports, exports, imports and verifications from taking all of a server's threads."""

from collections import Counter
from threading import Lock

from werkzeug.exceptions import TooManyRequests

MOST_SLOW, MOST_SLOW_EACH = 8, 2
"""A third of the threads, so most stay free. A user may print while a page loads."""
_RETRY_SECONDS = 1


class SlowRequests:
    """One for each server, shared by its workbench and its API."""

    def __init__(self) -> None:
        self._running = Counter[str]()
        self._lock = Lock()

    def enter(self, name: str) -> None:
        with self._lock:
            if self._running[name] >= MOST_SLOW_EACH or self._running.total() >= MOST_SLOW:
                raise TooManyRequests(
                    "The server is busy with other reports, imports or studies. Try again shortly.",
                    retry_after=_RETRY_SECONDS,
                )
            self._running[name] += 1

    def leave(self, name: str) -> None:
        with self._lock:
            self._running[name] -= 1
