"""How two states differ, and what that does to the line."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from itertools import product as pairs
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


class EquipmentMove(NamedTuple):
    """Equipment with no `old` station has to be found, and that with no `new` one is freed."""

    kind: str
    number: int
    old: Station | None
    new: Station | None


class Diff(NamedTuple):
    """How two states differ, and what that does to the line."""

    old: Balance
    new: Balance
    events: tuple[Event, ...]
    """Differences in the tasks and the constraints."""
    arrangement: list[str]
    """How the task order and the plan differ, in words."""
    loads: tuple[LoadChange, ...]
    moves: tuple[Move, ...]
    part_moves: tuple[PartMove, ...]
    equipment_moves: tuple[EquipmentMove, ...] = ()

    @property
    def counts_workers(self) -> bool:
        """Whether either line has more workers than stations."""
        return bool(self.old.copies or self.new.copies)

    def spell_move(self, move: EquipmentMove) -> str:
        old = move.old and self.old.product.label(move.old)
        new = move.new and self.new.product.label(move.new)
        what = move.kind + f" ×{move.number}" * (move.number > 1)
        if old and new:
            return f"{what} moves from {old} to {new}"
        return f"{what} is no longer needed at {old}" if old else f"{what} is now needed at {new}"

    @property
    def rearranged(self) -> bool:
        """Whether the task order or the plan differs."""
        return bool(self.arrangement)

    @property
    def reordered(self) -> tuple[Station, ...]:
        """The stations whose workers do the tasks that they kept in another order."""
        return self.new.reordered_since(self.old)

    @property
    def details(self) -> list[str]:
        """The differences in words. The task order and plan show only if nothing else differs."""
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
        equipment_moves=tuple(_equipment_moves(old, new, moves)),
    )


def _equipment_moves(old: Balance, new: Balance, moves: Sequence[Move]) -> Iterator[EquipmentMove]:
    """As little as possible moves. It goes with its tasks where it can, and else in line order."""
    if not (old.assignments and new.assignments):
        return
    kinds = {
        kind for line in (old, new) for kind in (*line.product.needing, *line.product.equipment)
    }
    for kind in sorted(kinds):
        had, has = _stock(old, kind), _stock(new, kind)
        spare, short = had - has, has - had
        followed = (
            route
            for task, *_ in moves
            if kind in new.product.tasks[task].needs
            for route in pairs(old.assignments[task].stations, new.assignments[task].stations)
        )
        for source, target in chain(sorted(followed), pairs(sorted(spare), sorted(short))):
            if number := min(spare[source], short[target]):
                spare[source] -= number
                short[target] -= number
                yield EquipmentMove(kind, number, source, target)
        yield from (EquipmentMove(kind, spare[at], at, None) for at in sorted(+spare))
        yield from (EquipmentMove(kind, short[at], None, at) for at in sorted(+short))


def _stock(line: Balance, kind: str) -> Counter[Station]:
    """One for each worker who needs it. Where a rule puts it, it stands even while it is unused."""
    rule = line.product.equipment.get(kind)
    needed = Counter({at: line.copies_at(at) for at in line.stations_needing(kind)})
    return needed | Counter(rule.stations if rule else ())


def _arrangement(old: Product, new: Product, events: Sequence[Event]) -> Iterator[str]:
    if any(isinstance(event, ListReordered) for event in events):
        yield "Task order changed"
    if bool(old.homes) != bool(new.homes):
        yield "Line kept as a plan" if new.homes else "Plan cleared"
    elif rehomed := [event.task for event in events if isinstance(event, HomeChanged)]:
        yield f"Plan changed for {name_tasks(rehomed)}"
