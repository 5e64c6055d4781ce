"""What a product states, as JSON: its tasks, its models and its line."""

from typing import TYPE_CHECKING

from ...domain.constraints.registry import LISTED_TYPES
from ...domain.model.amounts import plain_number
from ...domain.model.fields import DETAIL_FIELDS, MAIN_FIELDS, NOTE_FIELDS, field_values
from ...domain.model.product import Product
from ...domain.model.settings import SETTINGS
from ...domain.model.task import Part
from . import Document, number

if TYPE_CHECKING:
    from ...domain.model.statistics import Statistics


def model_documents(product: Product) -> list[Document]:
    names = product.mix.names if product.models else ()
    return [{"name": name, "demand": plain_number(product.models[name])} for name in names]


def mix_documents(product: Product) -> list[Document]:
    """A model's `tasks` and `work` are with every option fitted."""
    tasks = product.tasks.values()
    return [
        model
        | {
            "share": product.mix.shares[name := model["name"]],
            "tasks": sum(bool(task.times.get(name, task.time)) for task in tasks),
            "work": number(product.work_in(name), product),
        }
        for model in model_documents(product)
    ]


def name_documents(product: Product) -> dict[str, list[Document]]:
    stations, fixtures = (
        sorted(product.station_names.items()),
        sorted(product.fixture_names.items()),
    )
    return {
        "station_names": [{"station": str(at), "name": name} for at, name in stations],
        "fixture_names": [{"location": str(at), "name": name} for at, name in fixtures],
    }


def part_document(part: Part) -> Document:
    return {"name": part.name, "number": part.number, "quantity": float(part.quantity)}


def task_document(product: Product, task_id: str) -> Document:
    task, lock = product.tasks[task_id], product.locks.get(task_id)
    return {
        "id": task.id,
        **field_values(task, MAIN_FIELDS, product.number),
        "predecessors": list(product.predecessors[task_id]),
        "successors": list(product.successors[task_id]),
        **field_values(task, NOTE_FIELDS + DETAIL_FIELDS, product.number),
        "parts": [part_document(part) for part in task.parts],
        "lock": lock and {"station": str(lock.station), "start": number(lock.start, product)},
    }


def line_document(product: Product) -> Document:
    return {
        "cycle": number(product.cycle, product),
        "unit": product.unit,
        "sides": product.sides,
        "floor": product.floor,
        "planned": bool(product.homes),
        **{name: setting.of(product, product.number) for name, setting in SETTINGS.items()},
        "most_equipment": product.most_equipment,
        "models": model_documents(product),
        **name_documents(product),
        **{k.attribute: [c.plain(product.number) for c in k.of(product)] for k in LISTED_TYPES},
        # These were released in shapes of their own.
        "limits": {str(at): number(product.limits[at], product) for at in sorted(product.limits)},
        "locks": {task: task_document(product, task)["lock"] for task in product.locks},
        "groups": sorted(map(list, product.groups)),
        "fixtures": {str(at): list(group) for at, group in sorted(product.fixtures.items())},
    }


def statistics_document(figures: "Statistics", product: Product) -> Document:
    spread = ("shortest", "median", "mean", "longest", "deviation")
    return {
        "tasks": figures.tasks,
        "unit": product.unit,
        "total_time": number(figures.total_time, product),
        "work": number(product.work, product),
        "sides": figures.sides,
        "times": {name: number(getattr(figures, name), product) for name in spread},
        "precedences": figures.precedences,
        "order_strength": figures.order_strength,
        "redundant_precedences": [list(arc) for arc in figures.redundant],
    }
