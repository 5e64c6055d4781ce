"""Slowing down whoever keeps giving a wrong password."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import ceil
from threading import Lock

from ..application.accounts import WrongPasswordError
from ..domain.errors import RefusedError
from ..domain.text import MAX_LABEL_LENGTH
from ..domain.wording import count

# Room for slips of the finger, and no more than 1,440 guesses a day.
MOST_FAILURES = 5
WINDOW_SECONDS = 300


class ThrottledError(RefusedError):
    def __init__(self, seconds: int) -> None:
        super().__init__(f"Too many wrong passwords. Try again in {count(seconds, 'second')}.")
        self.seconds = seconds


class Throttle:
    """One for each server, shared by all that takes a password."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = Lock()
        self._failures: dict[str, list[float]] = {}
        """By name, with the one that was tried last at the end."""

    @contextmanager
    def attempt(self, name: str) -> Iterator[None]:
        """Around the check of a user's password, which raises `WrongPasswordError` to fail.

        Raises `ThrottledError` instead, if that name has failed too often of late. An attempt
        counts as failed while it runs, so that guesses sent together gain nothing.
        """
        key = name.strip().casefold()[:MAX_LABEL_LENGTH]
        started = self._admit(key)
        try:
            yield
        except WrongPasswordError:
            raise
        except BaseException:
            with self._lock:
                if started in (failures := self._failures.get(key, [])):
                    failures.remove(started)
            raise
        with self._lock:
            self._failures.pop(key, None)

    def _admit(self, key: str) -> float:
        with self._lock:
            now, failures = self._clock(), self._failures
            since = now - WINDOW_SECONDS
            while (
                failures and max(failures[oldest := next(iter(failures))], default=since) <= since
            ):
                del failures[oldest]
            recent = [each for each in failures.get(key, ()) if each > since]
            if len(recent) >= MOST_FAILURES:
                raise ThrottledError(ceil(recent[0] - since))
            failures.pop(key, None)
            failures[key] = [*recent, now]
            return now
