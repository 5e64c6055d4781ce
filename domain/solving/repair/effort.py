"""How long a search may go on."""

from collections.abc import Callable

from .layout import Layout

_FULL_SIZE = 40
"""A line with fewer tasks has fewer ways to be mended, and is given less effort."""


class Effort:
    """Counted in the layout's `work` and not on a clock, so that a seed always gives one answer."""

    def __init__(self, layout: Layout, amount: float, stopped: Callable[[], bool]) -> None:
        self._layout, self._stopped = layout, stopped
        self._end = layout.work + amount * min(len(layout.seats) / _FULL_SIZE, 1)

    def is_spent(self) -> bool:
        return self._layout.work >= self._end or self._stopped()

    def part(self, amount: float) -> "Effort":
        """At most so much of what is left."""
        return Effort(self._layout, amount, self.is_spent)
