"""Round steps for the axes of charts."""

from collections.abc import Iterable
from itertools import count

from ...domain.model.times import TICKS, Unit, decimals, format_time


def round_step(span: float, most: int, least: int = 1) -> int:
    """The smallest of 1, 2, 5, 10, 20 … times `least` that covers `span` in `most` steps."""
    steps: Iterable[int] = (least * digit * 10**power for power in count() for digit in (1, 2, 5))
    return next(step for step in steps if step * most >= span)


def time_step(span: float, most: int, unit: Unit | None) -> int:
    """A step that is a round number in the product's unit."""
    return round_step(span, most, TICKS[unit] // 1000)


def time_marks(span: int, most: int, unit: Unit | None) -> list[tuple[int, str]]:
    """Round times from 0 to `span`, with their labels."""
    step = time_step(span, most, unit)
    places = decimals(step, unit)
    return [(time, format_time(time, unit, places)) for time in range(0, span + 1, step)]
