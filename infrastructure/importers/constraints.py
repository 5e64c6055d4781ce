"""Gathering a line's constraints from an export, with the checks that its commands would make."""

from collections.abc import Iterable
from typing import TypeVar

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.model.product import Group, Product
from ...domain.model.station import Lock, Station, check_floor, check_sides, parse_station
from .findings import quote

Key = TypeVar("Key")
Value = TypeVar("Value")


class Constraints:
    """A lock or a home that no longer suits its task is let through: an edit can leave one so."""

    def __init__(self, product: Product) -> None:
        self._product = product
        self._limits: dict[Station, int] = {}
        self._locks: dict[str, Lock] = {}
        self._groups: set[Group] = set()
        self._fixtures: dict[Station, Group] = {}
        self._homes: dict[str, Station] = {}

    def product(self) -> Product:
        return evolve(
            self._product,
            limits=self._limits,
            locks=self._locks,
            groups=frozenset(self._groups),
            fixtures=self._fixtures,
            homes=self._homes,
        )

    def set_sides(self, sides: int) -> None:
        self._product = evolve(self._product, sides=check_sides(sides))

    def set_cycle(self, cycle: int) -> None:
        if not cycle:
            raise RefusedError("The cycle time must be more than 0.")
        self._product = evolve(self._product, cycle=cycle)

    def set_floor(self, floor: int) -> None:
        self._product = evolve(self._product, floor=check_floor(floor))

    def limit(self, station: str, limit: int) -> None:
        at = self._station(station)
        if self._product.sides == 2 and not at.side:
            raise RefusedError(f"Position {at} has two stations. Say {at}-L or {at}-R.")
        _put(self._limits, at, limit, f"Station {at} already has a limit.")

    def lock(self, task: str, station: str, start: int | None) -> None:
        lock = Lock(self._station(station), start)
        _put(self._locks, self._task(task), lock, f"Task {task} already has a lock.")

    def group(self, tasks: Iterable[str]) -> None:
        if len(group := self._tasks(tasks)) < 2:
            raise RefusedError("A group needs at least two tasks.")
        self._groups.add(group)

    def fixture(self, location: str, tasks: Iterable[str]) -> None:
        at = self._station(location, "location")
        if not (group := self._tasks(tasks)):
            raise RefusedError("A fixture needs at least one task.")
        _put(self._fixtures, at, group, f"There already is a fixture at {at}.")

    def home(self, task: str, station: str) -> None:
        _put(self._homes, self._task(task), self._station(station), f"Task {task} has two homes.")

    def _station(self, text: str, what: str = "station") -> Station:
        found = parse_station(text[:40], what)
        if found.side and self._product.sides == 1:
            raise RefusedError(f"The {what} {found} cannot exist: the line has one side.")
        return found

    def _task(self, task: str) -> str:
        if task not in self._product.tasks:
            raise RefusedError(f"There is no task {quote(task)}.")
        return task

    def _tasks(self, tasks: Iterable[str]) -> Group:
        return tuple(sorted(set(map(self._task, tasks))))


def _put(entries: dict[Key, Value], key: Key, value: Value, if_repeated: str) -> None:
    if key in entries:
        raise RefusedError(if_repeated)
    entries[key] = value
