"""The settings of a line that constrain nothing by themselves, and that a plain line lacks.

Readers, writers, imports and listings iterate over them.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from ..errors import RefusedError
from ..wording import shorten
from .amounts import parse_count, parse_share, plain_number, spell_share
from .product import Product
from .times import AVAILABLE, Unit, parse_time, spell_time

_BLANK = Product()
# A model that takes ten times the cycle is a slip of the pen, such as 120 for 120%.
HIGHEST_PEAK = 10


class Setting(NamedTuple):
    attribute: str
    """Of `Product`. It is also the key in JSON, and the word that says that a file states it."""
    title: str
    holds: Literal["share", "flag", "count", "time"]

    def parse(self, given: Any, unit: Unit | None) -> Any:
        match self.holds:
            case "flag":
                return _flag(given, self.attribute)
            case "count":
                value: int | Decimal = parse_count(given, self.attribute)
            case "time":
                value = parse_time(given, unit, AVAILABLE)
            case "share" if self.attribute == "peak":
                value = parse_share(given, self.attribute, 1, HIGHEST_PEAK)
            case "share":
                value = parse_share(given, self.attribute)
        if not value:
            raise RefusedError(f"The {self.title.lower()} must be more than 0.")
        return value

    def of(self, product: Product, time: Callable[[int], object] = int) -> Any:
        """Its value as JSON holds it, with `time` to write a time."""
        value = getattr(product, self.attribute)
        if value is not None and self.holds in ("time", "share"):
            return time(value) if self.holds == "time" else plain_number(value)
        return value

    def spell(self, value: Any, unit: Unit | None) -> str:
        if value is None:
            return "none"
        if self.holds == "flag":
            return "on" if value else "off"
        if self.holds == "share":
            return spell_share(value)
        return spell_time(value, unit and "h") if self.holds == "time" else f"{value:,}"

    def is_used(self, product: Product) -> bool:
        return bool(getattr(product, self.attribute) != getattr(_BLANK, self.attribute))


SETTINGS = {
    setting.attribute: setting
    for setting in (
        Setting("peak", "Peak", "share"),
        Setting("parallel", "Parallel positions", "flag"),
        Setting("demand", "Demand", "count"),
        Setting("available", "Available time", "time"),
        Setting("uptime", "Uptime", "share"),
        Setting("worker_worth", "Moves a worker is worth", "count"),
        Setting("manual", "Manual line", "flag"),
    )
}


def used_settings(product: Product) -> list[Setting]:
    return [setting for setting in SETTINGS.values() if setting.is_used(product)]


def _flag(given: object, what: str) -> bool:
    word = str(given).strip().lower()
    if word not in ("true", "false", "on", "off", "yes", "no"):
        raise RefusedError(f"{what!r} must be true or false, not {shorten(str(given), 40)!r}.")
    return word in ("true", "on", "yes")
