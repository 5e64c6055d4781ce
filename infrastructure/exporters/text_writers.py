"""CSV and .alb, which have room for only part of a product."""

from collections.abc import Mapping

from ...domain.constraints.registry import CONSTRAINT_TYPES
from ...domain.model.fields import MAIN_FIELDS, TEXT_FIELDS, TaskField, exported_notes
from ...domain.model.precedence import placing_order
from ...domain.model.product import Product
from ...domain.model.statistics import product_statistics
from ...domain.model.times import TICKS, Unit
from ...domain.projection.balance import Balance
from ...domain.wording import listing
from ..csv_table import table_csv
from ..importers.numbers import exact_text
from ..importers.sheets.delimited import guard
from ..importers.tables.references import write_list
from .export import Export


def timed(title: str, unit: Unit | None) -> str:
    return f"{title} ({unit})" if unit else title


def field_title(field: TaskField, unit: Unit | None) -> str:
    return timed(field.title, unit) if field.holds == "time" else field.title


def write_csv(balance: Balance) -> Export:
    product, unit = balance.product, balance.product.unit
    tasks = [product.tasks[task] for task in product.order]
    placed = [balance.assignments[task.id] for task in tasks] if balance.assignments else []
    has_sides = product.sides == 2 or any(task.side != "E" for task in tasks)
    lists = (write_list(product.predecessors[task.id], product.tasks) for task in tasks)

    def column(field: TaskField) -> list[str]:
        cells = [field.of(task, lambda ticks: exact_text(ticks, unit)) for task in tasks]
        return [*map(guard, cells)] if field.holds == "text" else cells

    columns = {
        "Id": [guard(task.id) for task in tasks],
        **{field_title(f, unit): column(f) for f in MAIN_FIELDS if has_sides or f.holds != "side"},
        "Predecessors": [*map(guard, lists)],
        "Station": [str(each.station) for each in placed],
        timed("Start", unit): [exact_text(each.start, unit) for each in placed],
        timed("Finish", unit): [exact_text(each.finish, unit) for each in placed],
        **{field.title: column(field) for field in exported_notes(product)},
    }
    columns = {title: cells for title, cells in columns.items() if len(cells) == len(tasks)}
    data = table_csv([*columns], zip(*columns.values(), strict=True))

    lost = {
        "the cycle time": product.cycle,
        "the number of sides": has_sides and product.sides == 1,
    }
    notes = [_left_out("CSV", lost | _beyond_tasks(product))]
    if placed:
        notes.append("Its stations are those of the balance. An import makes them the plan.")
    return Export(data, tuple(notes))


def write_alb(product: Product) -> Export:
    size, unit = len(product.order), product.unit
    order = [str(number) for number in range(1, size + 1)]
    renumbered = product.tasks.keys() != set(order)
    if renumbered:
        order = list(placing_order(product))
    numbers = {task: number for number, task in enumerate(order, 1)}
    tasks = [product.tasks[task] for task in order]
    arcs = sorted((numbers[before], numbers[after]) for before, after in product.precedences)
    sections = {
        "number of tasks": [str(size)],
        "cycle time": [exact_text(product.cycle, unit)] if product.cycle else None,
        "order strength": [f"{product_statistics(product).order_strength:.3f}"]
        if product.sides == 1
        else None,
        "task times": [f"{numbers[task.id]} {exact_text(task.time, unit)}" for task in tasks],
        "task directions": [f"{numbers[t.id]} {t.side}" for t in tasks]
        if product.sides == 2
        else None,
        "precedence relations": [f"{before},{after}" for before, after in arcs],
        "end": [],
    }
    blocks = (
        "\n".join([f"<{tag}>", *lines]) for tag, lines in sections.items() if lines is not None
    )
    lost = {
        "the ids (tasks are numbered from 1, in the order in which they are placed)": renumbered,
        "the order of the list": not renumbered and tuple(order) != product.order,
        **{field.given: field.is_used(product) for field in TEXT_FIELDS},
        "the tasks' sides": product.sides == 1 and any(task.side != "E" for task in tasks),
        f"the unit ({unit})": unit,
        "the plan": product.homes,
    }
    notes = [_left_out(".alb", lost | _beyond_tasks(product))]
    if any(time % TICKS[unit] for time in (product.cycle or 0, *(task.time for task in tasks))):
        notes.append("Some times have decimals. Many research codes read only whole numbers.")
    return Export(("\n\n".join(blocks) + "\n").encode(), tuple(notes))


def _beyond_tasks(product: Product) -> dict[str, object]:
    return {
        "parts": any(task.parts for task in product.tasks.values()),
        **{kind.plural: any(kind.of(product)) for kind in CONSTRAINT_TYPES},
    }


def _left_out(kind: str, present: Mapping[str, object]) -> str:
    lost = [*(what for what, value in present.items() if value), "the revision", "the digest"]
    return f"{kind} leaves out {listing(lost, len(lost))}. The xlsx and json formats keep them."
