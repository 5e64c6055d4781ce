"""Reading a command's arguments against the product that they refer to."""

from collections.abc import Iterable

from attrs import evolve

from ..errors import RefusedError
from ..model.product import Product
from ..model.station import Station, parse_station
from ..model.task import SIDE_NAMES, Task
from ..model.times import TimeInput, parse_time, split_time
from ..projection.first_fit import side_at


def task_ids(ids: str | Iterable[str]) -> tuple[str, ...]:
    """One id or several, without repeats."""
    return (ids,) if isinstance(ids, str) else tuple(dict.fromkeys(ids))


def known_tasks(product: Product, ids: Iterable[str]) -> list[Task]:
    tasks = [product.task(task) for task in ids]
    if not tasks:
        raise RefusedError("Name at least one task.")
    return tasks


def adopt_unit(product: Product, time: TimeInput | None) -> Product:
    """A product with no unit and no times yet takes the unit of the first time that has one."""
    if time is None or product.unit or product.tasks or product.cycle or product.limits:
        return product
    return evolve(product, unit=split_time(time)[1])


def cycle_time(product: Product, value: TimeInput) -> int:
    cycle = parse_time(value, product.unit, "cycle time")
    if not cycle:
        raise RefusedError("The cycle time must be more than 0.")
    return cycle


def place(product: Product, text: str, what: str = "station") -> Station:
    """A station or floor location that can exist on this line. It may leave the side open."""
    found = parse_station(text, what)
    if found.side and product.sides == 1:
        raise RefusedError(
            f"The {what} {found} cannot exist: the line has one side. Write it as {found.position}."
        )
    if product.floor and found.position > product.floor:
        raise RefusedError(f"The {what} {found} cannot exist: the floor ends at {product.floor}.")
    return found


def one_station(product: Product, text: str) -> Station:
    found = place(product, text)
    if product.sides == 2 and not found.side:
        raise RefusedError(f"Position {found} has two stations. Say {found}-L or {found}-R.")
    return found


def station_for(product: Product, task: Task, wanted: Station) -> Station:
    """Where `task` is when sent to `wanted`. The side stays open only if the task leaves it so."""
    if product.sides == 1 or task.side == "B":
        return Station(wanted.position)
    if not wanted.side:
        return Station(wanted.position, "" if task.side == "E" else task.side)
    if side_at(product, task, wanted) is None:
        raise RefusedError(
            f"Task {task.id} is done on the {SIDE_NAMES[task.side]}, so it cannot go to {wanted}. "
            f"Try {wanted.position}-{task.side}."
        )
    return wanted
