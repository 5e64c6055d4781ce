"""What every event can do, and the families that most events belong to."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator
from typing import Any, ClassVar, Literal, Self, TypeAlias

from attrs import asdict, evolve

from ..comparable import Comparable
from ..model.product import Product
from ..model.task import Task
from ..model.times import Unit, spell_time

Fact: TypeAlias = tuple[Hashable, ...]
"""A path to one value in a product, such as `("task", "79", "time")`."""
Units: TypeAlias = tuple[Unit | None, Unit | None]
"""The units in which to show an event's old and new times."""


class Draft:
    """A product opened for change, so that a fold copies it once and not once for each event.

    It has every field of `Product`, as a dict, a list or a set where that is a collection.
    """

    tasks: dict[str, Task]
    order: list[str]

    def __init__(self, product: Product) -> None:
        for name, empty in _EMPTY.items():
            setattr(self, name, _OPEN.get(type(empty), _same)(getattr(product, name)))

    def close(self) -> Product:
        values = vars(self).items()
        return Product(**{name: _CLOSED.get(type(value), _same)(value) for name, value in values})


def _same(value: Any) -> Any:
    return value


_EMPTY = asdict(Product(), recurse=False)
_OPEN: dict[type, Callable[[Any], Any]] = {dict: dict, tuple: list, frozenset: set}
_CLOSED: dict[type, Callable[[Any], Any]] = {list: tuple, set: frozenset}


class Event(Comparable, ABC):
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
        """The tasks that the event concerns: by default, those in a field `task` or `group`."""
        task = getattr(self, "task", None)
        return getattr(self, "group", ()) if task is None else (task,)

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

    @classmethod
    def of(cls, *values: object) -> Self:
        return cls(*values)


class Replacement(Event):
    """An event whose last two fields are `old` and `new`."""

    __slots__ = ()

    attribute: ClassVar[str]
    """The attribute of the product or task that holds the value."""
    old: Any
    new: Any

    def inverse(self) -> Self:
        return evolve(self, old=self.new, new=self.old)  # type: ignore[misc]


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
    def key(self) -> Hashable:
        key: Hashable = getattr(self, self.__match_args__[0])
        return key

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


class MemberChanged(Event):
    """Adds a member to a set, or removes one. Field: the member."""

    __slots__ = ()

    attribute: ClassVar[str]
    verb: ClassVar[Literal["added", "removed"]]

    @property
    @abstractmethod
    def member(self) -> Hashable: ...

    @property
    def fact(self) -> Fact:
        return self.name.partition(".")[0], self.member

    def apply(self, draft: Draft) -> None:
        members = getattr(draft, self.attribute)
        (members.add if self.verb == "added" else members.discard)(self.member)

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        before, after = getattr(old, cls.attribute), getattr(new, cls.attribute)
        return map(cls.of, sorted(after - before if cls.verb == "added" else before - after))


def times_arrow(old: int | None, new: int | None, units: Units, absent: str = "none") -> str:
    def spell(time: int | None, unit: Unit | None) -> str:
        return absent if time is None else spell_time(time, unit, unlike=(old, new))

    return arrow(*map(spell, (old, new), units))


def arrow(old: object, new: object) -> str:
    """`old → new`, with a word for a value that is absent."""
    return " → ".join("none" if value is None else str(value) for value in (old, new))
