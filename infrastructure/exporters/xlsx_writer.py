"""A workbook to read, to edit and to import again."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from ...domain.constraints.base import Constraint, Term
from ...domain.constraints.equipment import MostEquipmentConstraint
from ...domain.constraints.registry import exported_types, format_version
from ...domain.model.amounts import spell_amount
from ...domain.model.fields import MAIN_FIELDS, exported_notes
from ...domain.model.product import Product
from ...domain.model.settings import used_settings
from ...domain.projection.balance import Balance
from ..importers.export_format import (
    CONSTRAINT_SHEETS,
    FIXTURE_NAMES,
    FORMAT_LABEL,
    LINE_HEADERS,
    MODELS,
    PAIR_HEADERS,
    STATION_NAMES,
    column_title,
    sheet_columns,
)
from ..importers.tables.references import write_list
from .balance_sheets import add_balance
from .export import Export, schedule_notes
from .sheet_writer import TIME_TITLES, CellValue, Figure, SheetWriter, exact, percentage
from .task_columns import TaskColumn, task_columns

_MODEL_HINT = "Blank: the task's usual time. 0: this model skips the task."


def write_xlsx(balance: Balance, provenance: Mapping[str, str | int]) -> Export:
    file, product = BytesIO(), balance.product
    with Workbook(file, {"in_memory": True}) as workbook:
        sheets = SheetWriter(workbook, product, provenance)
        writer = _ProductSheets(sheets, product)
        writer.add_tasks()
        writer.add_line(provenance)
        if balance.assignments:
            add_balance(sheets, balance)
    return Export(file.getvalue(), schedule_notes(balance))


class _ProductSheets:
    """The sheets that an import reads."""

    def __init__(self, sheets: SheetWriter, product: Product) -> None:
        self._sheets, self._product = sheets, product

    def add_tasks(self) -> None:
        product, sheets = self._product, self._sheets
        tasks, homes = [product.tasks[task] for task in product.order], product.homes
        details = [*task_columns(product)]
        columns: dict[str, Sequence[CellValue]] = {"Id": product.order}
        for field in MAIN_FIELDS:
            columns[column_title(field, product.unit)] = [field.of(t, sheets.time) for t in tasks]
            if field.attribute == "time":
                columns |= {c.title: self._cells(c) for c in details if c.field.holds == "times"}
        columns |= {
            "Predecessors": [write_list(product.predecessors[t.id], product.tasks) for t in tasks],
            "Home station": [product.label(homes[t.id]) if t.id in homes else "" for t in tasks],
            **{field.title: [*map(field.of, tasks)] for field in exported_notes(product)},
            **{each.title: self._cells(each) for each in details if each.field.holds != "times"},
        }
        sheet = sheets.add_columns("Tasks", columns)
        if details:
            sheet.freeze_panes(1, 2)
        if product.models and tasks:
            at = [*columns].index(details[0].title)
            hint = {"validate": "any", "input_title": "Time by model", "input_message": _MODEL_HINT}
            sheet.data_validation(0, at, len(tasks), at + len(product.models) - 1, hint)
        rows = [(t.id, p.name, p.number, exact(p.quantity)) for t in tasks for p in t.parts]
        sheets.add("Parts", ["Task", "Part", "Stock number", "Quantity"], rows)

    def _cells(self, column: TaskColumn) -> Sequence[CellValue]:
        if column.field.holds in ("time", "times"):
            return column.cells(self._sheets.time)
        if column.field.holds == "share":
            return column.cells(percentage)
        # As a number, section 1.10 would come back as 1.1. A column that is part text sums wrongly.
        numbers = (f"{each:f}" for each in column.values if isinstance(each, Decimal))
        if any("." in each and each.endswith("0") for each in numbers):
            return column.cells(spell_amount)
        return column.cells(lambda value: value if isinstance(value, str) else exact(value))

    def add_line(self, provenance: Mapping[str, str | int]) -> None:
        product, sheets = self._product, self._sheets
        settings: list[Sequence[CellValue]] = [
            (sheets.timed("Cycle time"), sheets.time(product.cycle)),
            ("Sides", Figure(product.sides)),
            ("Floor length", Figure(product.floor) if product.floor else None),
            *self._version_2_settings(),
            *((key.capitalize(), str(value)) for key, value in provenance.items()),
            (FORMAT_LABEL, Figure(format_version(product))),
        ]
        sheets.add("Line", LINE_HEADERS, settings)
        models = product.mix.names if product.models else ()
        pairs: dict[str, Sequence[Sequence[CellValue]]] = {
            MODELS: [(name, exact(product.models[name])) for name in models],
            STATION_NAMES: [(str(at), name) for at, name in sorted(product.station_names.items())],
            FIXTURE_NAMES: [(str(at), name) for at, name in sorted(product.fixture_names.items())],
        }
        for name, rows in pairs.items():
            if rows:
                sheets.add(name, PAIR_HEADERS[name], rows)
        for name, kind in CONSTRAINT_SHEETS.items():
            if kind in exported_types(product):
                self._add_constraints(name, kind)

    def _version_2_settings(self) -> Iterator[Sequence[CellValue]]:
        product, sheets = self._product, self._sheets
        for setting in used_settings(product):
            value = getattr(product, setting.attribute)
            match setting.holds:
                case "time":
                    yield sheets.timed(setting.title), sheets.time(value)
                case "share":
                    yield setting.title, percentage(value)
                case "count":
                    yield setting.title, Figure(value)
                case "flag":
                    yield setting.title, "yes"
        if product.most_equipment:
            yield MostEquipmentConstraint.title, Figure(product.most_equipment)

    def _add_constraints(self, name: str, kind: type[Constraint]) -> None:
        columns, sheets = sheet_columns(kind), self._sheets
        rows: list[Sequence[CellValue]] = []
        for number, each in enumerate(kind.of(self._product), 1):
            held = {term: self._term_cells(term, value) for term, value in each.values()}
            rows += itertools.product(*(held[t] if t else [str(number)] for t in columns.values()))
        sheets.add(name, [sheets.timed(t) if t in TIME_TITLES else t for t in columns], rows)

    def _term_cells(self, term: Term, value: Any) -> Sequence[CellValue]:
        """One, or one for each of the rows that the term takes."""
        if value in (None, ()):
            return [None]
        match term.holds:
            case "tasks":
                return [*value]
            case "station" | "stations":
                return [*map(self._product.label, value if term.holds == "stations" else [value])]
            case "time":
                return [self._sheets.time(value)]
            case "amount" | "count":
                return [exact(Decimal(value))]
        return [str(value)]
