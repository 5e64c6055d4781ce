"""Events about the line's settings."""

from typing import Any, ClassVar

from attrs import frozen

from ..model.settings import SETTINGS
from ..model.station import Station
from ..model.times import Unit
from .base import EntryChanged, SettingChanged, Units, arrow, times_arrow


@frozen(eq=False, repr=False)
class UnitChanged(SettingChanged):
    name = "product.unit-changed"
    attribute = "unit"

    old: Unit | None
    new: Unit | None

    def describe(self, units: Units) -> str:
        return f"Unit {arrow(self.old, self.new)}"


@frozen(eq=False, repr=False)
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
        return f"Cycle time {times_arrow(self.old, self.new, units)}"


class MostEquipmentChanged(_NumberChanged):
    __slots__ = ()
    name, attribute = "line.most-equipment-changed", "most_equipment"
    label = "Most kinds of equipment"


@frozen(eq=False, repr=False)
class _OptionChanged(SettingChanged):
    old: Any
    new: Any

    def describe(self, units: Units) -> str:
        setting = SETTINGS[self.attribute]
        return f"{setting.title} {arrow(*map(setting.spell, (self.old, self.new), units))}"


class PeakChanged(_OptionChanged):
    __slots__ = ()
    name, attribute = "line.peak-changed", "peak"


class ParallelChanged(_OptionChanged):
    __slots__ = ()
    name, attribute = "line.parallel-changed", "parallel"


class DemandChanged(_OptionChanged):
    __slots__ = ()
    name, attribute = "line.demand-changed", "demand"


class AvailableChanged(_OptionChanged):
    __slots__ = ()
    name, attribute = "line.available-changed", "available"


class UptimeChanged(_OptionChanged):
    __slots__ = ()
    name, attribute = "line.uptime-changed", "uptime"


class WorkerWorthChanged(_OptionChanged):
    __slots__ = ()
    name, attribute = "line.worker-worth-changed", "worker_worth"


class ManualChanged(_OptionChanged):
    __slots__ = ()
    name, attribute = "line.manual-changed", "manual"


class TitleChanged(_OptionChanged):
    __slots__ = ()
    name, attribute = "product.title-changed", "title"

    def describe(self, units: Units) -> str:
        return "Title " + arrow(*(f'"{each}"' if each else None for each in (self.old, self.new)))


class ArchivedChanged(_OptionChanged):
    __slots__ = ()
    name, attribute = "product.archived-changed", "archived"

    def describe(self, units: Units) -> str:
        return "Archived" if self.new else "Brought back from the archive"


class ReasonsChanged(_OptionChanged):
    __slots__ = ()
    name, attribute = "product.reasons-changed", "needs_reason"

    def describe(self, units: Units) -> str:
        return "Every edit needs a reason" if self.new else "Edits need no reason"


@frozen(eq=False, repr=False)
class _Named(EntryChanged):
    label: ClassVar[str]

    place: Station
    old: str | None
    new: str | None

    def describe(self, units: Units) -> str:
        return f"{self.label} {self.place}: name {arrow(self.old, self.new)}"


class StationNamed(_Named):
    __slots__ = ()
    name, attribute, label = "station-name.changed", "station_names", "Station"


class FixtureNamed(_Named):
    __slots__ = ()
    name, attribute, label = "fixture-name.changed", "fixture_names", "Fixture at"


OPTIONAL_EVENT_TYPES = (
    *(DemandChanged, AvailableChanged, UptimeChanged, PeakChanged, ParallelChanged),
    *(MostEquipmentChanged, ManualChanged, StationNamed, FixtureNamed),
    *(TitleChanged, ArchivedChanged, ReasonsChanged, WorkerWorthChanged),
)
"""About the settings that a plain line lacks."""
