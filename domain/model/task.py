"""A task and the parts that it uses."""

from collections.abc import Iterable, Mapping
from decimal import Decimal, InvalidOperation
from typing import Any, Literal, TypeAlias

from attrs import field, fields, frozen

from ..errors import RefusedError
from .amounts import WHOLE, spell_amount
from .value import Value

Side: TypeAlias = Literal["L", "R", "E", "B"]

SIDE_NAMES: dict[Side, str] = {"L": "left", "R": "right", "E": "either", "B": "both"}

# One for all tasks, since nothing changes it and 50,000 empty dicts would show.
_NONE: Mapping[Any, Any] = {}


@frozen
class Part:
    name: str
    number: str = ""
    quantity: Decimal = Decimal(1)

    @property
    def key(self) -> tuple[str, str]:
        """What tells one part from another: everything but the quantity."""
        return self.name, self.number

    @property
    def label(self) -> str:
        return f"{self.name} ({self.number})" if self.name and self.number else "".join(self.key)

    def __str__(self) -> str:
        return f"{self.quantity:f} × {self.label}"


def total_parts(parts: Iterable[Part]) -> tuple[Part, ...]:
    """One entry for each part, with its quantities added up, sorted by name."""
    totals: dict[tuple[str, str], Decimal] = {}
    for part in parts:
        totals[part.key] = totals.get(part.key, 0) + part.quantity
    return tuple(Part(*key, Decimal(f"{totals[key].normalize():f}")) for key in sorted(totals))


@frozen
class Task:
    id: str
    time: int
    side: Side = "E"
    name: str = ""
    description: str = ""
    parts: tuple[Part, ...] = field(default=(), converter=total_parts)
    times: Mapping[str, int] = field(default=_NONE, hash=False)
    """Model → the time that it takes in place of `time`. With 0, the model skips the task."""
    rate: Decimal = WHOLE
    """The share of units that need the task."""
    spread: int | None = None
    """The standard deviation of `time`."""
    needs: tuple[str, ...] = ()
    """Kinds of equipment or skill, sorted."""
    value: Value = field(default=_NONE, hash=False)
    attributes: Mapping[str, str | Decimal] = field(default=_NONE, hash=False)

    def mentions(self, text: str) -> bool:
        """Whether every word of `text` occurs in the id, another text, a part or an attribute."""
        texts = (getattr(self, each.name) for each in fields(Task) if each.type is str)
        attributes = (f"{name}={spell_amount(value)}" for name, value in self.attributes.items())
        details = *self.needs, *self.value, *attributes
        haystack = "\n".join([*texts, *(part.label for part in self.parts), *details]).casefold()
        return all(word in haystack for word in text.casefold().split())


def parse_side(text: str) -> Side:
    for side, name in SIDE_NAMES.items():
        if text.strip().lower() in (side.lower(), name):
            return side
    raise RefusedError(f"{text!r} is not a side. Use L, R, E (either) or B (both at once).")


def parse_quantity(value: str | int | float | Decimal) -> Decimal:
    try:
        quantity = Decimal(str(value))
        if Decimal("0.000001") <= quantity <= 10**9:
            return quantity
    except InvalidOperation:
        pass
    raise RefusedError(f"The quantity {str(value)!r} is not a number above 0 and up to a billion.")


def retimed_tasks(old: Mapping[str, Task], new: Mapping[str, Task]) -> list[str]:
    """Those in both whose own times or rate differ. A change of the mix retimes none."""
    pairs = ((old[task.id], task) for task in new.values() if task.id in old)
    return [b.id for a, b in pairs if (a.time, a.times, a.rate) != (b.time, b.times, b.rate)]
