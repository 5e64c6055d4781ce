"""Reading a command's arguments against the product that they refer to."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from attrs import evolve

from ..errors import RefusedError
from ..hints import Remedy
from ..model.product import MAX_TASKS, Product
from ..model.task import Task
from ..model.times import TimeInput, parse_time, split_time
from ..text import check_label

Key = TypeVar("Key")
Entry = TypeVar("Entry")


def task_ids(ids: str | Iterable[str]) -> tuple[str, ...]:
    """One id or several, without repeats."""
    return (ids,) if isinstance(ids, str) else tuple(dict.fromkeys(ids))


def new_task_id(product: Product, text: str) -> str:
    task = check_label(text, "task id")
    if task in product.tasks:
        raise RefusedError(f"Task {task} already exists. ", Remedy.EDIT_TASK(task))
    if len(product.tasks) >= MAX_TASKS:
        raise RefusedError(f"A product holds at most {MAX_TASKS:,} tasks.")
    return task


def with_entry(entries: Mapping[Key, Entry], key: Key, value: Entry | None) -> dict[Key, Entry]:
    """With None, the entry is removed."""
    return {k: v for k, v in {**entries, key: value}.items() if v is not None}


def by_model(product: Product, given: Mapping[str, Entry]) -> dict[str, Entry]:
    """Under the models' own names, which may have been given in any case."""
    found: dict[str, Entry] = {}
    for name, value in given.items():
        if found.setdefault(model := product.model(name), value) != value:
            raise RefusedError(f"Model {model} is given twice.")
    return found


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
