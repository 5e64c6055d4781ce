"""Slowing down whoever keeps giving a wrong password."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ipaddress import ip_network
from math import ceil
from threading import BoundedSemaphore, Lock

from ..application.errors import WrongPasswordError
from ..domain.errors import RefusedError
from ..domain.text import MAX_LABEL_LENGTH
from ..domain.wording import count

# Room for slips of the finger, and no more than 1,440 guesses a day.
MOST_FAILURES = 5
WINDOW_SECONDS = 300
MOST_FROM_SOURCE = 20
"""Several people may share an address, but one guess for each of many names must not pay."""
_MOST_AT_ONCE = 6
"""A check takes 64 MB."""


class ThrottledError(RefusedError):
    def __init__(self, seconds: int) -> None:
        super().__init__(f"Too many wrong passwords. Try again in {count(seconds, 'second')}.")
        self.seconds = seconds


class Throttle:
    """One for each server, shared by all that takes a password."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = Lock()
        self._checking = BoundedSemaphore(_MOST_AT_ONCE)
        self._names = _Failures(MOST_FAILURES)
        self._sources = _Failures(MOST_FROM_SOURCE)

    @contextmanager
    def attempt(self, name: str, source: str | None = None) -> Iterator[None]:
        """Around the check of a user's password, which raises `WrongPasswordError` to fail.

        Raises `ThrottledError` instead, if that name or that address has failed too often of late.
        An attempt counts as failed while it runs, so that guesses sent together gain nothing.
        """
        name = name.strip().casefold()[:MAX_LABEL_LENGTH]
        counts = [(self._names, name), *([(self._sources, _network(source))] if source else [])]
        with self._lock:
            now = self._clock()
            if wait := max(failures.wait(key, now) for failures, key in counts):
                raise ThrottledError(wait)
            for failures, key in counts:
                failures.add(key, now)
        has_failed = False
        try:
            with self._checking:
                yield
        except WrongPasswordError:
            has_failed = True
            raise
        finally:
            with self._lock:
                for failures, key in () if has_failed else counts:
                    failures.withdraw(key, now)
        # Not the source's, or one known password would buy any number of guesses at others.
        with self._lock:
            self._names.times.pop(name, None)


class _Failures:
    def __init__(self, most: int) -> None:
        self._most = most
        self.times: dict[str, list[float]] = {}
        """With the key that was tried last at the end."""

    def wait(self, key: str, now: float) -> int:
        """Seconds until the next attempt."""
        times, since = self.times, now - WINDOW_SECONDS
        while times and max(times[oldest := next(iter(times))], default=since) <= since:
            del times[oldest]
        recent = [each for each in times.get(key, ()) if each > since]
        return ceil(recent[0] - since) if len(recent) >= self._most else 0

    def add(self, key: str, now: float) -> None:
        self.times[key] = [*self.times.pop(key, ()), now][-self._most :]

    def withdraw(self, key: str, time: float) -> None:
        if time in (times := self.times.get(key, [])):
            times.remove(time)


def _network(source: str) -> str:
    """One computer can take any IPv6 address of its /64."""
    is_six = ":" in source and "." not in source
    try:
        return str(ip_network((source.strip("[]"), 64), strict=False)) if is_six else source
    except ValueError:
        return source
