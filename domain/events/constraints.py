"""Events about the constraints."""

from decimal import Decimal

from attrs import frozen

from ..model.amounts import spell_amount
from ..model.product import Group
from ..model.station import Equipment, Lock, Scope, Station, spell_lock
from ..wording import name_tasks
from .base import EntryChanged, Event, MemberChanged, Units, arrow, times_arrow


@frozen(eq=False, repr=False)
class LimitChanged(EntryChanged):
    name = "limit.changed"
    attribute = "limits"

    station: Station
    old: int | None
    new: int | None

    def describe(self, units: Units) -> str:
        return f"Station {self.station}: limit {times_arrow(self.old, self.new, units)}"


@frozen(eq=False, repr=False)
class LockChanged(EntryChanged):
    name = "lock.changed"
    attribute = "locks"

    task: str
    old: Lock | None
    new: Lock | None

    def describe(self, units: Units) -> str:
        pairs = zip((self.old, self.new), units, strict=True)
        locks = (lock and spell_lock(lock, unit) for lock, unit in pairs)
        return f"Task {self.task}: lock {arrow(*locks)}"


@frozen(eq=False, repr=False)
class FixtureChanged(EntryChanged):
    name = "fixture.changed"
    attribute = "fixtures"

    location: Station
    old: Group | None
    new: Group | None

    @property
    def tasks(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.old or ()) + (self.new or ())))

    def describe(self, units: Units) -> str:
        groups = (group and name_tasks(group) for group in (self.old, self.new))
        return f"Fixture at {self.location}: {arrow(*groups)}"


@frozen(eq=False, repr=False)
class _Grouping(MemberChanged):
    attribute = "groups"

    group: Group

    @property
    def member(self) -> Group:
        return self.group

    def describe(self, units: Units) -> str:
        return f"Group of {name_tasks(self.group)} {self.verb}"

    def inverse(self) -> Event:
        return GroupRemoved(self.group) if self.verb == "added" else GroupAdded(self.group)


class GroupAdded(_Grouping):
    __slots__ = ()
    name, verb = "group.added", "added"


class GroupRemoved(_Grouping):
    __slots__ = ()
    name, verb = "group.removed", "removed"


@frozen(eq=False, repr=False)
class ApartChanged(EntryChanged):
    name = "apart.changed"
    attribute = "apart"

    group: Group
    old: Scope | None
    new: Scope | None

    def describe(self, units: Units) -> str:
        scopes = (scope and f"different {scope}s" for scope in (self.old, self.new))
        return f"Keep {name_tasks(self.group)} apart: {arrow(*scopes)}"


@frozen(eq=False, repr=False)
class CapChanged(EntryChanged):
    name = "cap.changed"
    attribute = "caps"

    capped: str
    old: Decimal | None
    new: Decimal | None

    def describe(self, units: Units) -> str:
        amounts = (None if each is None else spell_amount(each) for each in (self.old, self.new))
        return f"Cap on {self.capped}: {arrow(*amounts)}"


@frozen(eq=False, repr=False)
class EquipmentChanged(EntryChanged):
    name = "equipment.changed"
    attribute = "equipment"

    need: str
    old: Equipment | None
    new: Equipment | None

    def describe(self, units: Units) -> str:
        rules = (rule.spell() if rule else "anywhere" for rule in (self.old, self.new))
        return f"Equipment {self.need}: {arrow(*rules)}"


EVENT_TYPES = (
    *(LimitChanged, LockChanged, GroupRemoved, GroupAdded, FixtureChanged, ApartChanged),
    *(CapChanged, EquipmentChanged),
)
