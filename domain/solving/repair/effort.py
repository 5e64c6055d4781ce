"""How long a search may go on."""

from collections.abc import Callable

from .seating import Seating

_FULL_SIZE = 40
"""A line with fewer tasks has fewer ways to be mended, and is given less effort."""


class Effort:
    """Counted in the seating's `work`, not on a clock, so that a seed always gives one answer."""

    def __init__(self, seating: Seating, amount: float, stopped: Callable[[], bool]) -> None:
        self._seating, self._stopped = seating, stopped
        self._end = seating.work + amount * min(len(seating.seats) / _FULL_SIZE, 1)

    def is_spent(self) -> bool:
        return self._seating.work >= self._end or self._stopped()

    def part(self, amount: float) -> "Effort":
        """At most so much of what is left."""
        return Effort(self._seating, amount, self.is_spent)
