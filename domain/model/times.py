"""Exact times.

A time is a whole number of ticks. A tick is a microsecond, or a millionth of one where the product
states no unit.
"""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import reduce
from typing import Literal, TypeAlias

from ..errors import RefusedError
from ..hints import Option

Unit: TypeAlias = Literal["s", "min", "h", "TMU"]
TimeInput: TypeAlias = str | int | float | Decimal
"""A time as a user gives it: a number in the product's unit, or text such as `90s` or `1:30`."""

TICKS: dict[Unit | None, int] = {
    None: 1_000_000,
    "s": 1_000_000,
    "min": 60_000_000,
    "h": 3_600_000_000,
    "TMU": 36_000,
}
MAX_TICKS = 10**15
"""About 30 years, and below 2**53, so that a float holds every time exactly."""
AVAILABLE = "available time"
"""The one time that is as long as a shift, so that its `7:30` is hours and minutes."""

_SPELLINGS: dict[Unit, str] = {
    "s": "s sec secs second seconds",
    "min": "m min mins minute minutes",
    "h": "h hr hrs hour hours",
    "TMU": "tmu tmus",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_NUMBER = r"(?:\d+\.?\d*|\d*[.,]\d+)(?:e[-+]?\d{1,3})?"
_CLOCK = r"\d{1,4}(?::[0-5]\d){1,2}(?:[.,]\d+)?"
_TIME = re.compile(rf"([-+]?)({_NUMBER}|{_CLOCK})\s*([a-z]*)", re.I | re.ASCII)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


def parse_unit(text: str) -> Unit:
    unit = _UNITS.get(text.strip().lower())
    if unit is None:
        raise RefusedError(f"{text!r} is not a unit of time. Use s, min, h or TMU.")
    return unit


def split_time(
    value: TimeInput, what: str = "time", unit: Unit | None = None
) -> tuple[Decimal, Unit | None]:
    """The number in a time, and the unit that it states. A clock time is given in seconds."""
    match = _TIME.fullmatch(str(value).strip())
    if not match or (match[3] and match[3].lower() not in _UNITS):
        raise RefusedError(
            f"The {what} {str(value)!r} is not a number. Write it as 1.5, 90s or 1:30."
        )
    sign, digits, word = match.groups()
    if _THOUSANDS.fullmatch(digits):
        raise RefusedError(
            f"The comma in the {what} {value} may mark decimals or thousands. "
            f"Write {digits.replace(',', '.')}{word} or {digits.replace(',', '')}{word}."
        )
    figures = [Decimal(each) for each in digits.replace(",", ".").split(":")]
    if sign == "-" and any(figures):
        raise RefusedError(f"The {what} {value} is negative. A time is 0 or more.")
    written = _UNITS.get(word.lower())
    if len(figures) == 1:
        return figures[0], written
    # A day has no more than 24 hours, so 450:00 may well be a shift in minutes.
    is_long = what == AVAILABLE and len(figures) == 2 and figures[0] > 24
    if written in ("s", "TMU") or (is_long and not written):
        raise RefusedError(
            f"The {what} {value} may count minutes or hours. Write {digits}min or {digits}h."
        )
    if len(figures) == 2 and (written or ("h" if what == AVAILABLE else unit)) == "h":
        figures.append(Decimal())
    return reduce(lambda total, figure: 60 * total + figure, figures), "s"


def parse_time(value: TimeInput, unit: Unit | None, what: str = "time") -> int:
    """The ticks in a time given for a product whose unit is `unit`."""
    number, written = split_time(value, what, unit)
    if written and not unit:
        kind = "is a clock time" if ":" in str(value) else "has a unit"
        raise RefusedError(
            f"The {what} {value} {kind}, but the product's other times have no unit. "
            "Give a plain number, or state their unit with ",
            Option("unit"),
            ".",
        )
    ticks = round(number * TICKS[written or unit])
    if ticks > MAX_TICKS:
        raise RefusedError(f"The {what} {value} is too long to be part of an assembly line.")
    return ticks


def to_number(ticks: float, unit: Unit | None) -> float:
    """A time in the product's unit, for JSON, spreadsheets and charts."""
    return ticks / TICKS[unit]


def decimals(step: int, unit: Unit | None) -> int:
    """The decimal places that show every multiple of `step` exactly, or 4 where none do."""
    return next((places for places in range(7) if step * 10**places % TICKS[unit] == 0), 4)


def format_time(
    ticks: float, unit: Unit | None, places: int | None = None, *, unlike: Iterable[int | None] = ()
) -> str:
    """The number alone. It is never rounded so far as to look like a time in `unlike`."""
    number = to_number(ticks, unit)
    if places is None:
        places = _useful_places(round(ticks), unit)
        others = [to_number(each, unit) for each in unlike if each is not None and each != ticks]
        while round(number, places) != number and any(
            round(other, places) == round(number, places) for other in others
        ):
            places += 1
    return f"{number:.{places}f}"


def exact_text(ticks: int, unit: Unit | None) -> str:
    """The shortest decimal that reads back as exactly these ticks."""
    number, places = Decimal(ticks) / TICKS[unit], 0
    while round(round(number, places) * TICKS[unit]) != ticks:
        places += 1
    return f"{round(number, places):f}"


def spell_time(
    ticks: float, unit: Unit | None, places: int | None = None, *, unlike: Iterable[int | None] = ()
) -> str:
    """The number and its unit, for a sentence: `4.00 min`."""
    return f"{format_time(ticks, unit, places, unlike=unlike)} {unit or ''}".rstrip()


def _useful_places(ticks: int, unit: Unit | None) -> int:
    """People type up to four places, and see them again. More come from a division, and are
    rounded to two places or four digits, which is finer than a stopwatch."""
    rounded = max(2, 3 - Decimal(to_number(ticks, unit)).adjusted())
    least = 2 if unit == "min" else 0  # As time studies write minutes.
    candidates = range(least, max(4, rounded) + 1)
    return next((each for each in candidates if ticks * 10**each % TICKS[unit] == 0), rounded)
