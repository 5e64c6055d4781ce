"""Events about the line's settings."""

from typing import ClassVar

from attrs import frozen

from ..model.times import Unit
from .base import SettingChanged, Units, arrow, times_arrow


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
        return f"Cycle time {times_arrow(self.old, self.new, units)}"
