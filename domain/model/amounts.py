"""Exact numbers that are not times: shares, demands, caps and the values of attributes."""

import re
from decimal import Decimal
from typing import Any, TypeAlias

from ..errors import RefusedError
from ..text import check_text
from ..wording import shorten

NumberInput: TypeAlias = str | int | float | Decimal
"""A number as a user gives it. A share may also be text such as `30%`."""

WHOLE = Decimal(1)
"""The share that is everything."""

# Finer than anyone counts, and coarse enough that exact sums stay small.
_FINEST = Decimal("1e-6")
_MOST = 10**12
_NUMBER = r"(?ai)[-+]?(?:\d+\.?\d*|\.\d+|\d+,\d{1,2})(?:e[-+]?\d{1,2})?"
# With a leading zero or more digits than a spreadsheet keeps, it is a code and stays text.
_NUMERAL = r"(?a)-?(?=[\d.]{1,15}$)(?:0|[1-9]\d*)(?:\.\d+)?"


def parse_amount(value: NumberInput, what: str) -> Decimal:
    """A number of 0 or more."""
    return _rounded(_number(str(value), value, what))


def parse_count(given: Any, what: str) -> int:
    amount = parse_amount(given, what)
    if amount % 1:
        raise RefusedError(f"The {what} must be a whole number, not {amount}.")
    return int(amount)


def parse_share(value: NumberInput, what: str, least: int = 0, most: int = 1) -> Decimal:
    """`30%` or `0.3`."""
    text = str(value).strip()
    number = _number(text.removesuffix("%"), value, what)
    share = _rounded(number / 100 if text.endswith("%") else number)
    if not least <= share <= most:
        meant = f" For {text} per cent, write {text}%." if least <= share / 100 <= most else ""
        raise RefusedError(
            f"The {what} must be from {least:.0%} to {most:.0%}, not {spell_share(share)}."
            + meant * ("%" not in text)
        )
    return share


def parse_attribute(value: NumberInput, name: str) -> str | Decimal:
    """A number if it is plainly one, and otherwise the text."""
    text = check_text(str(value), f"attribute {name}").strip()
    if not isinstance(value, str) and abs(Decimal(text).adjusted()) < 30:
        text = f"{Decimal(f'{value:.13g}') if isinstance(value, float) else Decimal(text):f}"
    return Decimal(text) if re.fullmatch(_NUMERAL, text) else text


def plain_number(value: Any) -> int | float | str:
    """A decimal as JSON holds it: as text if a float would lose a digit. Text stays as it is."""
    if isinstance(value, str):
        return value
    if value % 1 == 0:
        return int(value)
    return float(value) if Decimal(repr(float(value))) == value else f"{value:f}"


def spell_amount(amount: str | Decimal) -> str:
    return amount if isinstance(amount, str) else f"{amount:f}"


def spell_share(share: Decimal) -> str:
    return f"{(share * 100).normalize():f}%"


def _number(text: str, value: NumberInput, what: str) -> Decimal:
    shown = shorten(str(value), 40)
    if not re.fullmatch(_NUMBER, text.strip()):
        raise RefusedError(f"The {what} {shown!r} is not a number.")
    number = Decimal(text.replace(",", "."))
    if number < 0:
        raise RefusedError(f"The {what} {shown} is negative. It must be 0 or more.")
    if number > _MOST:
        raise RefusedError(f"The {what} {shown} is more than {_MOST:,}.")
    return number


def _rounded(number: Decimal) -> Decimal:
    return Decimal(f"{abs(number).quantize(_FINEST).normalize():f}")
