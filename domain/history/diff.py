"""How two states differ, and what that does to the line."""

from collections import defaultdict
from typing import NamedTuple

from ..events import Event, describe, differences
from ..model.station import Station
from ..model.task import Part, total_parts
from ..projection.balance import Balance, Move


class LoadChange(NamedTuple):
    """A load is None where the station has no worker."""

    station: Station
    old: int | None
    new: int | None


class PartMove(NamedTuple):
    part: Part
    old: Station
    new: Station


class Diff(NamedTuple):
    old: Balance
    new: Balance
    events: tuple[Event, ...]
    """Differences in the tasks and the constraints. The plan shows in `moves`."""
    rearranged: bool
    """Whether the plan or the list differs."""
    loads: tuple[LoadChange, ...]
    moves: tuple[Move, ...]
    part_moves: tuple[PartMove, ...]

    @property
    def details(self) -> list[str]:
        return describe(self.events, self.new.product.unit)


def diff(old: Balance, new: Balance) -> Diff:
    events = differences(old.product, new.product)
    moves = new.moves_since(old)
    carried: dict[tuple[Station, Station], list[Part]] = defaultdict(list)
    for task, source, target in moves:
        # A part that the task gained or lost is a difference in the task, not a move.
        had = {part.key for part in old.product.tasks[task].parts}
        carried[source, target] += [p for p in new.product.tasks[task].parts if p.key in had]
    return Diff(
        old,
        new,
        events=tuple(event for event in events if not event.arranges),
        rearranged=any(event.arranges for event in events),
        loads=tuple(
            LoadChange(station, old.loads.get(station), new.loads.get(station))
            for station in sorted({*old.loads, *new.loads})
        ),
        moves=moves,
        part_moves=tuple(
            PartMove(part, *route)
            for route in sorted(carried)
            for part in total_parts(carried[route])
        ),
    )
