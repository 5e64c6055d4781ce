"""The columns of the task table that a plain line lacks, for xlsx and CSV alike."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeVar

from ...domain.model.fields import DETAIL_FIELDS, TaskField, attribute_names
from ...domain.model.product import Product
from ...domain.model.value import spell_value
from ..importers.export_format import column_title, write_words

Cell = TypeVar("Cell")


class TaskColumn(NamedTuple):
    title: str
    field: TaskField
    key: str
    """The model or the attribute, if the field has a column for each."""
    values: list[Any]
    """In list order: ticks, decimals or text, and None where a task has nothing of its own."""

    def cells(self, write: Callable[[Any], Cell]) -> list[Cell | None]:
        return [None if value is None else write(value) for value in self.values]


def task_columns(product: Product) -> Iterator[TaskColumn]:
    if not (product.models or product.has_details):
        return
    tasks = [product.tasks[task] for task in product.order]
    keys = {
        "times": product.mix.names if product.models else (),
        "attributes": attribute_names(product),
    }
    for field in DETAIL_FIELDS:
        held = [getattr(task, field.attribute) if field.is_set(task) else None for task in tasks]
        if field.is_mapping:
            for key in keys[field.attribute]:
                values = [each and each.get(key) for each in held]
                yield TaskColumn(column_title(field, product.unit, key), field, key, values)
        elif field.is_used(product):
            if spell := {"words": write_words, "value": spell_value}.get(field.holds):
                held = [each and spell(each) for each in held]
            yield TaskColumn(column_title(field, product.unit), field, "", held)
