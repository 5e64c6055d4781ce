"""The details of a task, each as one field of a form and one column of the table."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from ....domain.model.amounts import spell_amount
from ....domain.model.fields import DETAIL_FIELDS, TaskField, attribute_names, used_details
from ....domain.model.product import Product
from ....domain.model.task import Task
from ....domain.text import natural
from ..fields import entry_field, typed_list


class Detail(NamedTuple):
    field: str
    """Its name in a form, and in an address that sorts by it."""
    title: str
    of: TaskField
    is_number: bool
    text: Callable[[Task], str]
    """As it would be typed. Empty if the task has none."""
    order: Callable[[Task], Any]


def used(product: Product) -> list[Detail]:
    """A model has its column before any task has a time for it."""
    fields = used_details(product)
    wanted = (each for each in DETAIL_FIELDS if each in fields or each.is_mapping)
    return [detail for field in wanted for detail in _details(product, field)]


def every_detail(product: Product) -> list[Detail]:
    return [detail for field in DETAIL_FIELDS for detail in _details(product, field)]


def cappable(product: Product) -> list[str]:
    """The attributes that hold only numbers."""
    (field,) = (each for each in DETAIL_FIELDS if each.holds == "attributes")
    return [each.title for each in _details(product, field) if each.is_number]


def matches(task: Task, query: str, details: list[Detail]) -> bool:
    """Whether every word occurs in the task, or in one of its details as `title=text`."""
    if (is_mentioned := not query or task.mentions(query)) or not details:
        return is_mentioned
    cells = (f"{each.title}={text}" for each in details if (text := each.text(task)))
    haystack = "\n".join(cells).casefold()
    words = query.casefold().split()
    return bool(haystack) and all(word in haystack or task.mentions(word) for word in words)


def _details(product: Product, field: TaskField) -> Iterator[Detail]:
    if field.holds == "times":
        return (_model_time(product, field, name) for name in product.mix.names if name)
    if field.holds == "attributes":
        return (_attribute(product, field, name) for name in attribute_names(product))
    return iter([_single(product, field)])


def _model_time(product: Product, field: TaskField, model: str) -> Detail:
    def text(task: Task) -> str:
        return product.format(task.times[model]) if model in task.times else ""

    name = entry_field(field.attribute, model)
    return Detail(name, model, field, True, text, lambda task: task.times.get(model, task.time))


def _attribute(product: Product, field: TaskField, name: str) -> Detail:
    def text(task: Task) -> str:
        return spell_amount(task.attributes.get(name, ""))

    def order(task: Task) -> tuple[object, ...]:
        value = task.attributes.get(name, "")
        return (
            (1, value)
            if isinstance(value, Decimal)
            else (2 * bool(value), natural(value.casefold()))
        )

    is_number = not any(isinstance(t.attributes.get(name), str) for t in product.tasks.values())
    return Detail(entry_field(field.attribute, name), name, field, is_number, text, order)


def _single(product: Product, field: TaskField) -> Detail:
    is_number = field.holds in ("time", "share")

    def text(task: Task) -> str:
        value = getattr(task, field.attribute)
        if field.holds == "time":
            return "" if value is None else product.numeral(value)
        return typed_list(value) if field.holds == "words" else field.spell(task, product.unit)

    def order(task: Task) -> object:
        return getattr(task, field.attribute) or 0 if is_number else natural(text(task).casefold())

    return Detail(field.attribute, field.title, field, is_number, text, order)
