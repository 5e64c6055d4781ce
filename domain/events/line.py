"""Events about the line and its constraints."""

from collections.abc import Iterator
from typing import ClassVar, Self

from attrs import frozen

from ..model.product import Group, Product
from ..model.station import Lock, Station
from ..model.times import Unit, spell_time
from ..wording import name_tasks
from .base import Draft, EntryChanged, Event, Fact, SettingChanged, Units, arrow


def _spell_optional(time: int | None, unit: Unit | None) -> str | None:
    return None if time is None else spell_time(time, unit)


def spell_lock(lock: Lock, unit: Unit | None) -> str:
    return f"{lock.station}" + ("" if lock.start is None else f" at {spell_time(lock.start, unit)}")


@frozen
class UnitChanged(SettingChanged):
    name = "product.unit-changed"
    attribute = "unit"

    old: Unit | None
    new: Unit | None

    def describe(self, units: Units) -> str:
        return f"Unit {arrow(self.old, self.new)}"


@frozen
class _NumberChanged(SettingChanged):
    label: ClassVar[str]

    old: int | None
    new: int | None

    def describe(self, units: Units) -> str:
        return f"{self.label} {arrow(self.old, self.new)}"


class SidesChanged(_NumberChanged):
    __slots__ = ()
    name = "line.sides-changed"
    attribute = "sides"
    label = "Sides"


class FloorChanged(_NumberChanged):
    __slots__ = ()
    name = "line.floor-changed"
    attribute = "floor"
    label = "Floor length"


class CycleChanged(_NumberChanged):
    __slots__ = ()
    name = "line.cycle-changed"
    attribute = "cycle"

    def describe(self, units: Units) -> str:
        return f"Cycle time {arrow(*map(_spell_optional, (self.old, self.new), units))}"


@frozen
class LimitChanged(EntryChanged):
    name = "limit.changed"
    attribute = "limits"

    station: Station
    old: int | None
    new: int | None

    @property
    def key(self) -> Station:
        return self.station

    def describe(self, units: Units) -> str:
        limits = map(_spell_optional, (self.old, self.new), units)
        return f"Station {self.station}: limit {arrow(*limits)}"


@frozen
class LockChanged(EntryChanged):
    name = "lock.changed"
    attribute = "locks"

    task: str
    old: Lock | None
    new: Lock | None

    @property
    def key(self) -> str:
        return self.task

    @property
    def tasks(self) -> tuple[str, ...]:
        return (self.task,)

    def describe(self, units: Units) -> str:
        pairs = zip((self.old, self.new), units, strict=True)
        locks = (lock and spell_lock(lock, unit) for lock, unit in pairs)
        return f"Task {self.task}: lock {arrow(*locks)}"


@frozen
class FixtureChanged(EntryChanged):
    name = "fixture.changed"
    attribute = "fixtures"

    location: Station
    old: Group | None
    new: Group | None

    @property
    def key(self) -> Station:
        return self.location

    @property
    def tasks(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.old or ()) + (self.new or ())))

    def describe(self, units: Units) -> str:
        groups = (group and name_tasks(group) for group in (self.old, self.new))
        return f"Fixture at {self.location}: {arrow(*groups)}"


@frozen
class _Grouping(Event):
    verb: ClassVar[str]

    group: Group

    @property
    def fact(self) -> Fact:
        return "group", self.group

    @property
    def tasks(self) -> tuple[str, ...]:
        return self.group

    def describe(self, units: Units) -> str:
        return f"Group of {name_tasks(self.group)} {self.verb}"


class GroupAdded(_Grouping):
    __slots__ = ()
    name = "group.added"
    verb = "added"

    def apply(self, draft: Draft) -> None:
        draft.groups.add(self.group)

    def inverse(self) -> Event:
        return GroupRemoved(self.group)

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        return map(cls, sorted(new.groups - old.groups))


class GroupRemoved(_Grouping):
    __slots__ = ()
    name = "group.removed"
    verb = "removed"

    def apply(self, draft: Draft) -> None:
        draft.groups.discard(self.group)

    def inverse(self) -> Event:
        return GroupAdded(self.group)

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        return map(cls, sorted(old.groups - new.groups))
