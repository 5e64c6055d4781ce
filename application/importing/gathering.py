"""Gathering a line from an export, with the checks that its commands would make."""

from collections.abc import Mapping
from typing import Any

from attrs import evolve

from ...domain.commands.base import Command
from ...domain.commands.floor import NameStation
from ...domain.commands.models import AddModel
from ...domain.constraints.base import Constraint, Term
from ...domain.constraints.registry import with_constraints
from ...domain.errors import RefusedError
from ...domain.events import evolve as fold
from ...domain.model.amounts import NumberInput, parse_amount
from ...domain.model.places import check_name, one_station, place
from ...domain.model.product import Product
from ...domain.model.settings import Setting, parse_count
from ...domain.model.soundness import contradictions
from ...domain.model.station import Station, check_floor, check_sides
from ...domain.text import check_label
from ...domain.wording import count, listing, shorten


class Gathering:
    """A lock or a home that no longer suits its task is let through: an edit can leave one so."""

    def __init__(self, product: Product) -> None:
        self._product = product
        self._floor: int | None = None
        self._most: int | None = None
        self._constraints: dict[object, Constraint] = {}
        self._homes: dict[str, Station] = {}

    def product(self) -> Product:
        product = with_constraints(self._product, self._constraints.values())
        product = evolve(product, floor=self._floor, most_equipment=self._most, homes=self._homes)
        if stray := sorted(product.fixture_names.keys() - product.fixtures.keys()):
            raise RefusedError(f"There is a name for a fixture at {stray[0]}, but no such fixture.")
        if faults := [*contradictions(product)]:
            raise RefusedError(" ".join(faults))
        return product

    def set(self, setting: Setting, value: object) -> None:
        """`value` is as a user would type it."""
        parsed = setting.parse(value, self._product.unit)
        self._product = evolve(self._product, **{setting.attribute: parsed})

    def set_most_equipment(self, most: int) -> None:
        if not most:
            raise RefusedError("A station must be allowed at least one kind of equipment.")
        self._most = most

    def add_model(self, name: str, demand: NumberInput) -> None:
        self._decide(AddModel(name, demand))

    def name_station(self, station: str, name: str) -> None:
        self._decide(NameStation(station[:40], name))

    def name_fixture(self, location: str, name: str) -> None:
        at = place(self._product, location[:40], "location")
        names = {**self._product.fixture_names, at: check_name(name, "fixture")}
        self._product = evolve(self._product, fixture_names=names)

    def _decide(self, command: Command) -> None:
        self._product = fold(self._product, command.decide(self._product).events)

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
        new = kind(*(self._term(kind, term, values.get(term.name)) for term in kind.terms))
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
            return () if term.holds == "stations" else next(iter(term.choices), None)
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
            case "stations":
                return tuple(sorted({one_station(self._product, each[:200]) for each in value}))
            case "amount":
                return parse_amount(value, term.name)
            case "count":
                return parse_count(value, term.name)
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
