"""Where and when one task is done."""

from typing import NamedTuple

from .station import Station


class Assignment(NamedTuple):
    """A task's position and side, and its start and finish within the cycle, in ticks."""

    task: str
    position: int
    side: str
    """`L`, `R`, `B`, or empty on a one-sided line."""
    start: int
    finish: int

    @property
    def station(self) -> Station:
        """The station as a lock or a home names it: just the position, for a B task."""
        return Station(self.position, "" if self.side == "B" else self.side)

    @property
    def stations(self) -> tuple[Station, ...]:
        """Every station whose worker is busy with the task."""
        if self.side == "B":
            return Station(self.position, "L"), Station(self.position, "R")
        return (Station(self.position, self.side),)

    def is_at(self, station: Station) -> bool:
        """Whether that station's worker is busy with the task."""
        return self.position == station.position and self.side in (station.side, "B")
