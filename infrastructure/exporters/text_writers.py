"""CSV and .alb, which have room for only part of a product."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from ...domain.constraints.registry import CONSTRAINT_TYPES
from ...domain.model.amounts import spell_amount
from ...domain.model.fields import MAIN_FIELDS, TEXT_FIELDS, TaskField, exported_notes, used_details
from ...domain.model.precedence import placing_order
from ...domain.model.product import Product
from ...domain.model.settings import SETTINGS, used_settings
from ...domain.model.statistics import product_statistics
from ...domain.model.times import TICKS, exact_text
from ...domain.projection.balance import Balance
from ...domain.wording import listing, name_tasks
from ..csv_table import Numeral, table_csv
from ..importers.export_format import STATION_NAME, column_title, with_unit
from ..importers.sheets.delimited import guard
from ..importers.tables.references import write_list
from .export import Export
from .task_columns import TaskColumn, task_columns

_SETTING_WORDS = {name: f"the {setting.title.lower()}" for name, setting in SETTINGS.items()} | {
    "parallel": "that positions may be parallel",
    "manual": "that the line is manual",
}


def write_csv(balance: Balance) -> Export:
    product, unit = balance.product, balance.product.unit
    tasks, names = [product.tasks[task] for task in product.order], product.station_names
    placed = [balance.assignments[task.id] for task in tasks] if balance.assignments else []
    has_sides = product.sides == 2 or any(task.side != "E" for task in tasks)
    lists = (write_list(product.predecessors[task.id], product.tasks) for task in tasks)

    def column(field: TaskField) -> list[str]:
        cells = [field.of(task, lambda ticks: exact_text(ticks, unit)) for task in tasks]
        return [*map(guard, cells)] if field.holds == "text" else cells

    columns = {
        "Id": [guard(task.id) for task in tasks],
        **{column_title(f, unit): column(f) for f in MAIN_FIELDS if has_sides or f.holds != "side"},
        "Predecessors": [*map(guard, lists)],
        "Station": [str(each.station) for each in placed],
        STATION_NAME: [guard(names.get(each.station, "")) for each in placed],
        with_unit("Start", unit): [exact_text(each.start, unit) for each in placed],
        with_unit("Finish", unit): [exact_text(each.finish, unit) for each in placed],
        **{field.title: column(field) for field in exported_notes(product)},
        **{each.title: _detail_cells(product, each) for each in task_columns(product)},
    }
    if not names:
        del columns[STATION_NAME]
    columns = {title: cells for title, cells in columns.items() if len(cells) == len(tasks)}
    data = table_csv([*columns], zip(*columns.values(), strict=True))

    lost = {
        "the cycle time": product.cycle,
        "the number of sides": has_sides and product.sides == 1,
        "the models' demands": product.models,
        "which of a model's times are its own and equal the usual one": any(
            task.time in task.times.values() for task in tasks
        ),
        "the names of stations with no task of their own": names.keys()
        - {each.station for each in placed},
    }
    notes = [_left_out("CSV", lost | _beyond_tasks(product))]
    if placed:
        notes.append("Its stations are those of the balance. An import makes them the plan.")
    if placed and product.varies:
        notes.append("Starts and finishes are those of a unit with every task's mean time.")
    return Export(data, tuple(notes))


def _detail_cells(product: Product, column: TaskColumn) -> list[str]:
    """Every model's time is written out, since other programs would take a blank for none."""
    if column.field.holds == "times":
        tasks = map(product.tasks.__getitem__, product.order)
        return [exact_text(task.times.get(column.key, task.time), product.unit) for task in tasks]
    if column.field.holds == "time":
        return [cell or "" for cell in column.cells(lambda time: exact_text(time, product.unit))]
    return [cell or "" for cell in column.cells(_text_or_number)]


def _text_or_number(value: str | Decimal) -> str:
    return guard(value) if isinstance(value, str) else Numeral(spell_amount(value))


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
        "task times": [
            f"{numbers[task.id]} {exact_text(product.load(task), unit)}" for task in tasks
        ],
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
        "the task order": not renumbered and tuple(order) != product.order,
        **{field.given: field.is_used(product) for field in TEXT_FIELDS},
        "the tasks' sides": product.sides == 1 and any(task.side != "E" for task in tasks),
        f"the unit ({unit})": unit,
        "the plan": product.homes,
        "the models": product.models,
        **{field.given: True for field in used_details(product)},
        "the names of stations": product.station_names,
    }
    notes = [_left_out(".alb", lost | _beyond_tasks(product)), *_alb_warnings(product)]
    return Export(("\n\n".join(blocks) + "\n").encode(), tuple(notes))


def _alb_warnings(product: Product) -> Iterator[str]:
    times = {task: product.load(product.tasks[task]) for task in product.order}
    if product.varies:
        yield (
            "Each time is the task's mean over the models and take rates, so the file states "
            "another problem. A line that solves it may overrun the peak in some model."
        )
    if product.parallel and (long := [t for t in times if times[t] > (product.cycle or times[t])]):
        yield (
            f"Without parallel positions the file has no solution, as the cycle time is too short "
            f"for {name_tasks(long)}."
        )
    if any(time % TICKS[product.unit] for time in (product.cycle or 0, *times.values())):
        yield "Some times have decimals. Many research codes read only whole numbers."


def _beyond_tasks(product: Product) -> dict[str, object]:
    return {
        "parts": any(task.parts for task in product.tasks.values()),
        **{kind.plural: any(kind.of(product)) for kind in CONSTRAINT_TYPES},
        "the names of fixtures": product.fixture_names,
        **{_SETTING_WORDS[setting.attribute]: True for setting in used_settings(product)},
    }


def _left_out(kind: str, present: Mapping[str, object]) -> str:
    lost = [*(what for what, value in present.items() if value), "the revision", "the digest"]
    return f"{kind} leaves out {listing(lost, len(lost))}. The xlsx and json formats keep them."
