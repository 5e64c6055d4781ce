"""Places on the line."""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

from attrs import frozen

from ..errors import RefusedError
from ..wording import count, listing
from .times import Unit, spell_time

MAX_POSITION = 50_000
"""As many as there can be tasks."""

Scope: TypeAlias = Literal["station", "position"]


class Station(NamedTuple):
    """`3-L` or `3-R`; or, with no side, `3`.

    With no side it is the only station of a one-sided position, or both stations of a two-sided
    one. A floor location is written the same way, and there no side means either.
    """

    position: int
    side: str = ""

    def __str__(self) -> str:
        return f"{self.position}-{self.side}" if self.side else str(self.position)


class Equipment(NamedTuple):
    """The rule on one kind of equipment or skill."""

    stations: tuple[Station, ...] = ()
    """Where it is, along the line. With none, it may be anywhere."""
    most: int | None = None
    """How many workers can have it."""

    def spell(self, label: Callable[[Station], str] = str) -> str:
        where = self.stations and f"only at {listing(map(label, self.stations))}"
        many = self.most is not None and f"for at most {count(self.most, 'worker')}"
        return ", ".join(words for words in (where, many) if words) or "anywhere"


@frozen
class Lock:
    """Where a task is held, and when it starts if that is held too."""

    station: Station
    start: int | None = None


def spell_lock(lock: Lock, unit: Unit | None, label: Callable[[Station], str] = str) -> str:
    start = "" if lock.start is None else f" at {spell_time(lock.start, unit)}"
    return label(lock.station) + start


def match_station(text: str) -> re.Match[str] | None:
    return re.fullmatch(r"([0-9]{1,9})(?:[- ]?([LR]))?", str(text).strip().upper())


def parse_station(text: str, what: str = "station") -> Station:
    if not (match := match_station(text)):
        raise RefusedError(f"{text!r} is not a {what}. Write it as 3, 3-L or 3-R.")
    if not 1 <= int(match[1]) <= MAX_POSITION:
        raise RefusedError(
            f"The {what} {text} cannot exist: numbers run from 1 to {MAX_POSITION:,}."
        )
    return Station(int(match[1]), match[2] or "")


def check_sides(sides: int) -> int:
    if sides not in (1, 2):
        raise RefusedError(f"A line has 1 or 2 sides, not {sides}.")
    return sides


def check_floor(floor: int) -> int:
    if not 0 < floor <= MAX_POSITION:
        raise RefusedError(f"A floor has from 1 to {MAX_POSITION:,} locations.")
    return floor
