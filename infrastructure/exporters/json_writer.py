"""Linewright's JSON: the whole product and line, in a format that later releases will read."""

import json
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import partial

from ...domain.constraints.registry import exported_types, format_version
from ...domain.model.assignment import Assignment
from ...domain.model.fields import (
    DETAIL_FIELDS,
    MAIN_FIELDS,
    TaskField,
    exported_notes,
    field_values,
)
from ...domain.model.product import Product
from ...domain.model.settings import used_settings
from ...domain.model.task import Task
from ...domain.model.times import exact_text
from ...domain.projection.balance import Balance
from ...domain.text import natural
from ..documents.product import model_documents, name_documents
from ..importers.json_reader import FORMAT
from .export import Export, schedule_notes, scheduled_models


class _Digits(dict[str, object]):
    """An object that holds decimals, at some depth."""


def write_json(balance: Balance, provenance: Mapping[str, str | int]) -> Export:
    product, notes = balance.product, exported_notes(balance.product)
    document = {
        "format": FORMAT,
        "format_version": format_version(product),
        "source": dict(provenance),
        "unit": product.unit,
        **({"models": model_documents(product)} if product.models else {}),
        "tasks": [_task(product, product.tasks[task], notes) for task in product.order],
        "line": _line(product),
        "balance": _balance(balance),
    }
    return Export(f"{_laid_out(document)}\n".encode(), schedule_notes(balance))


def _laid_out(value: object, indent: str = "") -> str:
    """One line for each task or constraint, so that the file reads and compares well."""
    inner = f"{indent}  "
    if isinstance(value, dict) and value:
        lines = [
            f"{inner}{json.dumps(key)}: {_laid_out(each, inner)}" for key, each in value.items()
        ]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value:
        is_nested = isinstance(value[0], dict) and "assignments" in value[0]
        lines = [inner + (_laid_out(each, inner) if is_nested else _inline(each)) for each in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    return _inline(value)


def _inline(value: object) -> str:
    """An attribute keeps its digits: `json` would write section 1.10 as 1.1."""
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, _Digits):
        return "{" + ", ".join(f"{_inline(k)}: {_inline(each)}" for k, each in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)


def _number(text: str) -> int | float | str:
    """A JSON number, or text for one with more digits than most JSON readers keep."""
    if "." not in text:
        return int(text)
    return float(text) if Decimal(repr(float(text))) == Decimal(text) else text


def _time(product: Product, ticks: int | None) -> int | float | str | None:
    return None if ticks is None else _number(exact_text(ticks, product.unit))


def _task(product: Product, task: Task, notes: Sequence[TaskField]) -> dict[str, object]:
    time, details = partial(_time, product), DETAIL_FIELDS if product.has_details else ()
    entry: dict[str, object] = {
        "id": task.id,
        **field_values(task, MAIN_FIELDS, time),
        "predecessors": product.predecessors[task.id],
        **field_values(task, notes, time),
        **field_values(task, [each for each in details if each.is_set(task)], time),
        "parts": [
            {"name": part.name, "number": part.number, "quantity": _number(f"{part.quantity:f}")}
            for part in task.parts
        ],
    }
    if not task.attributes:
        return entry
    names = sorted(task.attributes, key=natural)
    return _Digits(entry, attributes=_Digits({name: task.attributes[name] for name in names}))


def _line(product: Product) -> dict[str, object]:
    homes, time = product.homes, partial(_time, product)
    return {
        "sides": product.sides,
        "cycle": _time(product, product.cycle),
        "floor": product.floor,
        **{each.attribute: each.of(product, time) for each in used_settings(product)},
        **({"most_equipment": product.most_equipment} if product.most_equipment else {}),
        **{key: names for key, names in name_documents(product).items() if names},
        **{
            kind.attribute: [each.plain(time) for each in kind.of(product)]
            for kind in exported_types(product)
        },
        "plan": [
            {"task": task, "station": str(homes[task])} for task in product.order if task in homes
        ],
    }


def _balance(balance: Balance) -> dict[str, object]:
    """For other programs. An import works the balance out again."""
    product = balance.product
    # With take rates but no models, there is one schedule: that of a unit with every option.
    has_options = product.varies and not product.models
    placed = balance.model_schedule("") if has_options else balance.assignments
    copies = {str(position): copies for position, copies in sorted(balance.copies.items())}
    models = [
        {"name": name, "assignments": _assignments(product, balance.model_schedule(name).values())}
        for name in scheduled_models(balance)
    ]
    return {
        "stations": balance.stations,
        "positions": balance.positions,
        "workers": balance.workers,
        **({"copies": copies} if copies else {}),
        "problems": [problem.message for problem in balance.problems],
        "assignments": _assignments(product, placed.values()),
        **({"models": models} if models else {}),
    }


def _assignments(product: Product, placed: Iterable[Assignment]) -> list[dict[str, object]]:
    return [
        {
            "task": each.task,
            "position": each.position,
            "side": each.side or None,
            "start": _time(product, each.start),
            "finish": _time(product, each.finish),
        }
        for each in placed
    ]
