"""What constraints compile to: the few things that the proofs, searches and repairs know.

Tasks here are numbers, and times are ticks. Each method says which of these types it supports, and
is switched off by any other, so a new type can make a search slower but never wrong.
"""

from collections.abc import Mapping

from attrs import frozen

from ..model.station import Scope, Station


class Requirement:
    __slots__ = ()


class TwoSides(Requirement):
    """A position has a left and a right station, whose workers may wait for each other."""

    __slots__ = ()


class Mixed(Requirement):
    """Times vary by model or by option, and are held by the peak rule and the mean rule."""

    __slots__ = ()


class Parallel(Requirement):
    """A position with a task longer than the cycle is built several times over."""

    __slots__ = ()


class Restriction(Requirement):
    """It only rules lines out, so a lower bound that ignores it still holds."""

    __slots__ = ()


@frozen(eq=False, repr=False)
class Anchor(Restriction):
    """A task is at a position, and perhaps on a side and at a start time."""

    task: int
    position: int
    side: str = ""
    start: int | None = None
    either_side: bool = False
    """Whether naming no side leaves the choice open. A lock has to name one."""


@frozen(eq=False, repr=False)
class Tie(Restriction):
    """Tasks share a station, perhaps at a floor location and on a side."""

    tasks: tuple[int, ...]
    location: int = 0
    side: str = ""


@frozen(eq=False, repr=False)
class Allowance(Restriction):
    """The most work at a station. With 0 it takes nothing, not even a task of zero time."""

    station: Station
    time: int


@frozen(eq=False, repr=False)
class FloorLength(Restriction):
    locations: int


@frozen(eq=False, repr=False)
class Resource(Restriction):
    """Tasks use amounts of something, of which each station or position has only so much.

    A B task uses its amount at both of its stations, and once at its position.
    """

    amounts: Mapping[int, int]
    capacity: int
    scope: Scope = "station"
    name: str = ""
    unit: int = 1
    """So many of the amounts make one of what is named."""

    @property
    def fewest_places(self) -> int:
        """The stations, or the positions, that it takes to hold all of the amounts."""
        return -(-sum(self.amounts.values()) // max(self.capacity, 1))


@frozen(eq=False, repr=False)
class Confinement(Restriction):
    """Tasks go only to some stations. A B task needs both of its stations to be among them."""

    tasks: tuple[int, ...]
    stations: tuple[Station, ...]


@frozen(eq=False, repr=False)
class Scarcity(Restriction):
    """Only so many workers do any of some tasks. Each copy of a parallel station is one."""

    tasks: tuple[int, ...]
    workers: int


@frozen(eq=False, repr=False)
class Variety(Restriction):
    """A station has tasks of only so many kinds. A task may be of several."""

    kinds: tuple[tuple[int, ...], ...]
    most: int
