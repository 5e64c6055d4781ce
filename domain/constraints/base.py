"""What every kind of constraint can do. docs/adding-a-constraint.md shows how to add one."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, Literal, NamedTuple, Self, TypeAlias

from attrs import evolve

from ..comparable import Comparable
from ..model.amounts import plain_number
from ..model.assignment import Assignment
from ..model.product import Product
from ..model.station import Station
from .requirements import Requirement

Placed: TypeAlias = Mapping[str, Assignment]
Numbering: TypeAlias = Mapping[str, int]
"""Task id → its number in the compiled instance."""


class Problem(NamedTuple):
    """Something that a balance fails to satisfy."""

    kind: str
    """`no-cycle`, `too-long`, `both-sides`, `overload`, `side`, `precedence`, or a kind of
    constraint."""
    tasks: tuple[str, ...]
    message: str


class Term(NamedTuple):
    """One field of a constraint: a key in JSON, and a column in a spreadsheet."""

    name: str
    holds: Literal[
        "task", "tasks", "station", "stations", "location", "time", "word", "amount", "count"
    ]
    required: bool = True
    choices: tuple[str, ...] = ()
    """Of a word. The first is the default."""
    field: str = ""
    """The constraint's field that holds it, where `Constraint` has another use for its name."""


_WRITERS: dict[str, Callable[[Any], object]] = {
    "tasks": list,
    "stations": lambda stations: list(map(str, stations)),
    "amount": plain_number,
    "count": int,
}


class Constraint(Comparable, ABC):
    """One constraint of a product. Each kind is an attrs class with a field for each term."""

    __slots__ = ()

    kind: ClassVar[str]
    """Its word in a `Problem`."""
    attribute: ClassVar[str]
    """The field of `Product` that holds them all, and their key in JSON."""
    title: ClassVar[str]
    plural: ClassVar[str]
    terms: ClassVar[tuple[Term, ...]] = ()
    """Empty for a single setting of the line, which is exported with the other settings."""
    fewest_tasks: ClassVar[int] = 0
    format_version: ClassVar[int] = 1
    """The first version of the JSON and xlsx exports that can hold it."""
    removal: ClassVar[str] = ""
    """The name of the edit that removes one. Its arguments are named after terms."""

    @classmethod
    def of(cls, product: Product) -> Iterable[Self]:
        """The product's constraints of this kind, in the order in which they are listed.

        By default the product holds a mapping from their first term to their second.
        """
        return [cls(*entry) for entry in sorted(getattr(product, cls.attribute).items())]

    @classmethod
    def stored(cls, constraints: Sequence[Self]) -> object:
        """The reverse of `of`: the value of the product's `attribute`."""
        return {each.key: each.values()[1][1] for each in constraints}

    @abstractmethod
    def name(self, product: Product) -> str:
        """As the subject of a sentence: `the lock of task 3 to 2-L`."""

    @abstractmethod
    def describe(self, product: Product) -> str:
        """As it follows the title on the card of one of its tasks: `to 2-L`."""

    @abstractmethod
    def compile(self, product: Product, number: Numbering) -> Iterator[Requirement]:
        """What it asks of a line, in the terms that the proofs, searches and repairs know."""

    @classmethod
    @abstractmethod
    def violations(cls, product: Product, placed: Placed) -> Iterator[Problem]:
        """Where a First Fit schedule breaks the product's constraints of this kind."""

    @property
    def key(self) -> object:
        """A product has no two constraints of a kind with one key: by default, their first term."""
        return self.values()[0][1]

    @property
    def task_ids(self) -> tuple[str, ...]:
        found: tuple[str, ...] = ()
        for term, value in self.values():
            found += (value,) if term.holds == "task" else value if term.holds == "tasks" else ()
        return found

    def values(self) -> list[tuple[Term, Any]]:
        return [(term, getattr(self, term.field or term.name)) for term in self.terms]

    def plain(self, time: Callable[[int], object]) -> dict[str, Any]:
        """Its terms as JSON holds them, with `time` to write each time."""
        write: dict[str, Callable[[Any], object]] = {"time": time, **_WRITERS}
        return {t.name: v if v is None else write.get(t.holds, str)(v) for t, v in self.values()}

    def detail(self, product: Product) -> str:
        """What a list of constraints says after its tasks."""
        plain = self.plain(product.spell)
        others = (term.name for term in self.terms if term.holds not in ("task", "tasks"))
        return ", ".join(f"{name} {plain[name]}" for name in others if plain[name] is not None)

    def row(self, product: Product) -> tuple[str, str]:
        """Its heading and its text in a table of the line's settings."""
        return self.title, "; ".join(filter(None, [", ".join(self.task_ids), self.detail(product)]))

    def suits(self, product: Product) -> bool:
        """Whether the places that it names exist on a line with the product's number of sides."""
        return True

    def without(self, ids: Collection[str]) -> Self | None:
        """What is left of it once some tasks are gone."""
        left = tuple(task for task in self.task_ids if task not in ids)
        return self._with("tasks", lambda _: left) if len(left) >= self.fewest_tasks else None

    def excusing(self, product: Product, ids: Collection[str]) -> Product:
        """The product as if some tasks kept to it. By default it can only be given up whole."""
        return product

    def restated(self, convert: Callable[[int], int]) -> Self:
        """With its times converted."""
        return self._with("time", convert)

    def _with(self, holds: str, change: Callable[[Any], object]) -> Self:
        changed = {
            t.name: change(v) for t, v in self.values() if t.holds == holds and v is not None
        }
        return evolve(self, **changed)  # type: ignore[misc]


def tasks_by_station(tasks: Iterable[str], placed: Placed) -> dict[Station, list[str]]:
    """Along the line. A B task is at both of its stations."""
    found: dict[Station, list[str]] = {}
    for task in tasks:
        for station in placed[task].stations:
            found.setdefault(station, []).append(task)
    return dict(sorted(found.items()))


def copies_of(product: Product, placed: Placed) -> dict[int, int]:
    """Position → how many times it is built, where that is more than once."""
    found: dict[int, int] = {}
    for here in placed.values() if product.parallel else ():
        needed = product.mix.copies(product.tasks[here.task], product.cycle or 1)
        if needed > found.get(here.position, 1):
            found[here.position] = needed
    return found
