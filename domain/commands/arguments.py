"""Reading a command's arguments against the product that they refer to."""

from collections.abc import Iterable

from attrs import evolve

from ..errors import RefusedError
from ..model.product import Product
from ..model.task import Task
from ..model.times import TimeInput, parse_time, split_time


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
