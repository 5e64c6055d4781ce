"""Building a line from an export, with the checks that its commands would make."""

from collections.abc import Mapping
from typing import Any

from attrs import evolve

from ...domain.commands.models import AddModel
from ...domain.constraints.base import Constraint, Term
from ...domain.constraints.registry import with_constraints
from ...domain.errors import RefusedError
from ...domain.events import evolve as fold
from ...domain.model.amounts import NumberInput, parse_amount, parse_count
from ...domain.model.places import check_name, one_station, place
from ...domain.model.product import Product
from ...domain.model.settings import Setting
from ...domain.model.soundness import contradictions
from ...domain.model.station import Station, check_floor, check_sides
from ...domain.model.task import Task
from ...domain.text import MAX_LABEL_LENGTH, check_label
from ...domain.wording import count, listing, shorten


class LineBuilder:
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

    @property
    def so_far(self) -> Product:
        """With its settings, models and names, but not yet its constraints."""
        return self._product

    def set_tasks(self, tasks: Mapping[str, Task]) -> None:
        self._product = evolve(self._product, tasks=tasks)

    def set(self, setting: Setting, value: object) -> None:
        """`value` is as a user would type it."""
        parsed = setting.parse(value, self._product.unit)
        self._product = evolve(self._product, **{setting.attribute: parsed})

    def set_most_equipment(self, most: int) -> None:
        if not most:
            raise RefusedError("A station must be allowed at least one kind of equipment.")
        self._most = most

    def add_model(self, name: str, demand: NumberInput) -> None:
        self._product = fold(self._product, AddModel(name, demand).decide(self._product).events)

    def name_station(self, station: str, name: str) -> None:
        at = one_station(self._product, _brief(station))
        self._name("station_names", at, check_name(name, "station"))

    def name_fixture(self, location: str, name: str) -> None:
        at = place(self._product, _brief(location), "location")
        self._name("fixture_names", at, check_name(name, "fixture"))

    def _name(self, attribute: str, at: Station, name: str) -> None:
        names = dict(getattr(self._product, attribute))
        if (other := names.setdefault(at, name)) != name:
            raise RefusedError(f"{at} is named both {other} and {name}. Keep one of the two.")
        changed: dict[str, Any] = {attribute: names}
        self._product = evolve(self._product, **changed)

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
            raise RefusedError(f"Task {task} has two planned stations.")
        self._homes[task] = place(self._product, _brief(station))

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
                return one_station(self._product, _brief(value))
            case "station" | "location":
                return place(self._product, _brief(value), term.holds)
            case "stations":
                return tuple(sorted({one_station(self._product, _brief(each)) for each in value}))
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


def _brief(station: str) -> str:
    """Short enough for a message, and still longer than any name."""
    return station[: MAX_LABEL_LENGTH + 1]


def _word(term: Term, text: str) -> str:
    word = check_label(text, term.name)
    if term.choices and word.lower() not in term.choices:
        raise RefusedError(
            f"{shorten(word, 40)!r} is no {term.name}. The choices are {listing(term.choices)}."
        )
    return word.lower() if term.choices else word
