"""How two states differ, and what that does to the line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..events import Event, describe, differences
from ..events.plan import HomeChanged, ListReordered
from ..model.product import Product
from ..model.station import Station
from ..model.task import Part, total_parts
from ..projection.balance import Balance, Move
from ..wording import name_tasks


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
    """How two states differ, and what that does to the line."""

    old: Balance
    new: Balance
    events: tuple[Event, ...]
    """Differences in the tasks and the constraints."""
    arrangement: list[str]
    """How the list and the plan differ, in words."""
    loads: tuple[LoadChange, ...]
    moves: tuple[Move, ...]
    part_moves: tuple[PartMove, ...]

    @property
    def rearranged(self) -> bool:
        """Whether the list or the plan differs."""
        return bool(self.arrangement)

    @property
    def details(self) -> list[str]:
        """The differences in words. The list and the plan show only where nothing else differs."""
        return describe(self.events, self.new.product.unit) or self.arrangement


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
        arrangement=list(_arrangement(old.product, new.product, events)),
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


def _arrangement(old: Product, new: Product, events: Sequence[Event]) -> Iterator[str]:
    if any(isinstance(event, ListReordered) for event in events):
        yield "List reordered"
    if bool(old.homes) != bool(new.homes):
        yield "Line kept as a plan" if new.homes else "Plan cleared"
    elif rehomed := [event.task for event in events if isinstance(event, HomeChanged)]:
        yield f"Plan changed for {name_tasks(rehomed)}"
