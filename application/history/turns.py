"""Taking turns at a product, among the threads of one process.

The store would keep them apart without this, but of twenty that decide at once, nineteen would
have to decide again.
"""

import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

# A process that has just written has nothing to catch up on, and so wins the next race too. Its
# rests give the others several chances a second, for about a tenth of a busy server's time.
_TURNS_BETWEEN_RESTS = 32
_REST_IN_TURNS = 4


class Turns:
    def __init__(self) -> None:
        self._lock = RLock()
        self._times: deque[float] = deque(maxlen=_TURNS_BETWEEN_RESTS)
        """How long each turn took, since the last rest."""

    @contextmanager
    def taking(self) -> Iterator[None]:
        if is_busy := not self._lock.acquire(blocking=False):
            self._lock.acquire()
        try:
            if is_busy and len(self._times) == _TURNS_BETWEEN_RESTS:
                # The median leaves out the turns that were spent on a search or a lost race.
                time.sleep(_REST_IN_TURNS * sorted(self._times)[len(self._times) // 2])
                self._times.clear()
            start = time.monotonic()
            yield
            self._times.append(time.monotonic() - start)
        finally:
            self._lock.release()
