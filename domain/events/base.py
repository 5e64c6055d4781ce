"""What every event can do, and the families that most events belong to."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator
from typing import Any, ClassVar, Self, TypeAlias

from attrs import evolve

from ..model.product import Product
from ..model.times import Unit

Fact: TypeAlias = tuple[Hashable, ...]
"""A path to one value in a product, such as `("task", "79", "time")`."""
Units: TypeAlias = tuple[Unit | None, Unit | None]
"""The units in which to show an event's old and new times."""


class Draft:
    """A product opened for change, so that a fold copies it once and not once for each event."""

    def __init__(self, product: Product) -> None:
        self.unit = product.unit
        self.tasks = dict(product.tasks)
        self.order = list(product.order)
        self.precedences = set(product.precedences)
        self.sides = product.sides
        self.cycle = product.cycle
        self.floor = product.floor
        self.limits = dict(product.limits)
        self.locks = dict(product.locks)
        self.groups = set(product.groups)
        self.fixtures = dict(product.fixtures)
        self.homes = dict(product.homes)

    def close(self) -> Product:
        frozen: dict[str, Any] = {
            "order": tuple(self.order),
            "precedences": frozenset(self.precedences),
            "groups": frozenset(self.groups),
        }
        return Product(**(vars(self) | frozen))


class Event(ABC):
    """One fact about a product, changed.

    An event holds the old value as well as the new. Undo, diff, blame, revert and merge are all
    written against this interface, so a new kind of event needs no new case in them.
    """

    __slots__ = ()

    name: ClassVar[str]
    """The stored name. It never changes."""
    arranges: ClassVar[bool] = False
    """Whether this is about the plan or the list, which a search may rewrite wholesale."""

    @property
    @abstractmethod
    def fact(self) -> Fact:
        """What was changed. Two events contend only if their facts are equal."""

    @property
    def tasks(self) -> tuple[str, ...]:
        """The tasks that the event concerns."""
        return ()

    @abstractmethod
    def apply(self, draft: Draft) -> None:
        """Never fails and never searches."""

    @abstractmethod
    def inverse(self) -> "Event":
        """The event that takes this one back."""

    @abstractmethod
    def describe(self, units: Units) -> str:
        """The event in plain words, with old and new values."""

    @classmethod
    @abstractmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        """The events of this kind that lead from one state to another."""


class Replacement(Event):
    """An event whose last two fields are `old` and `new`."""

    __slots__ = ()

    attribute: ClassVar[str]
    """The attribute of the product or task that holds the value."""
    old: Any
    new: Any

    def inverse(self) -> Self:
        return evolve(self, old=self.new, new=self.old)  # type: ignore[misc]

    @classmethod
    def of(cls, *values: object) -> Self:
        return cls(*values)


class SettingChanged(Replacement):
    """Replaces a single value of the product. Fields: old, new."""

    __slots__ = ()

    @property
    def fact(self) -> Fact:
        return (self.attribute,)

    def apply(self, draft: Draft) -> None:
        setattr(draft, self.attribute, self.new)

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        before, after = getattr(old, cls.attribute), getattr(new, cls.attribute)
        if before != after:
            yield cls.of(before, after)


class EntryChanged(Replacement):
    """Sets or removes one entry of a mapping. Fields: the key, old, new; None means absent."""

    __slots__ = ()

    @property
    @abstractmethod
    def key(self) -> Hashable: ...

    @property
    def fact(self) -> Fact:
        return self.name.partition(".")[0], self.key

    def apply(self, draft: Draft) -> None:
        entries = getattr(draft, self.attribute)
        if self.new is None:
            entries.pop(self.key, None)
        else:
            entries[self.key] = self.new

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        before, after = getattr(old, cls.attribute), getattr(new, cls.attribute)
        for key in {**before, **after}:
            if before.get(key) != after.get(key):
                yield cls.of(key, before.get(key), after.get(key))


def arrow(old: object, new: object) -> str:
    """`old → new`, with a word for a value that is absent."""
    return " → ".join("none" if value is None else str(value) for value in (old, new))
