"""Gathering a line from an export, with the checks that its commands would make."""

from collections.abc import Mapping
from typing import Any

from attrs import evolve

from ...domain.constraints.base import Constraint, Term
from ...domain.constraints.registry import with_constraints
from ...domain.errors import RefusedError
from ...domain.model.places import one_station, place
from ...domain.model.product import Product
from ...domain.model.station import Station, check_floor, check_sides
from ...domain.text import check_label
from ...domain.wording import count, listing, shorten


class Gathering:
    """A lock or a home that no longer suits its task is let through: an edit can leave one so."""

    def __init__(self, product: Product) -> None:
        self._product = product
        self._floor: int | None = None
        self._constraints: dict[object, Constraint] = {}
        self._homes: dict[str, Station] = {}

    def product(self) -> Product:
        product = with_constraints(self._product, self._constraints.values())
        return evolve(product, floor=self._floor, homes=self._homes)

    def set_sides(self, sides: int) -> None:
        self._product = evolve(self._product, sides=check_sides(sides))

    def set_cycle(self, cycle: int) -> None:
        if not cycle:
            raise RefusedError("The cycle time must be more than 0.")
        self._product = evolve(self._product, cycle=cycle)

    def set_floor(self, floor: int) -> None:
        self._floor = check_floor(floor)

    def add(self, kind: type[Constraint], values: Mapping[str, Any]) -> None:
        """`values` has the terms that were given: times in ticks, and the rest as text."""
        new = kind(**{t.name: self._term(kind, t, values.get(t.name)) for t in kind.terms})
        if len(new.task_ids) < kind.fewest_tasks:
            fewest = count(kind.fewest_tasks, "task")
            raise RefusedError(f"Each of the {kind.plural} needs at least {fewest}.")
        if (old := self._constraints.setdefault((kind, new.key), new)) != new:
            raise RefusedError(f"There already is {old.name(self._product)}. Keep one of the two.")

    def home(self, task: str, station: str) -> None:
        if self._task(task) in self._homes:
            raise RefusedError(f"Task {task} has two homes.")
        self._homes[task] = place(self._product, station[:40])

    def _term(self, kind: type[Constraint], term: Term, value: Any) -> object:
        if value is None:
            if term.required:
                raise RefusedError(f"There is no value for the {term.name}.")
            return next(iter(term.choices), None)
        match term.holds:
            case "task":
                return self._task(value)
            case "tasks":
                return tuple(sorted(set(map(self._task, value))))
            case "station" if not kind.fewest_tasks:
                # Only a task for both sides can stand at a whole position.
                return one_station(self._product, value[:40])
            case "station" | "location":
                return place(self._product, value[:40], term.holds)
            case "word":
                return _word(term, value)
            case "time":
                return value

    def _task(self, task: str) -> str:
        if task not in self._product.tasks:
            raise RefusedError(f"There is no task {shorten(task, 40)!r}.")
        return task


def _word(term: Term, text: str) -> str:
    word = check_label(text, term.name)
    if term.choices and word.lower() not in term.choices:
        raise RefusedError(
            f"{shorten(word, 40)!r} is no {term.name}. The choices are {listing(term.choices)}."
        )
    return word.lower() if term.choices else word
