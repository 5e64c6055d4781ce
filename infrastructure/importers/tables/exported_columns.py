"""The columns of an export's task table that a plain line lacks.

They are read here, exactly, and hidden from the reader of other people's tables, which would take
an attribute named Time for the time.
"""

import csv
import re
from collections.abc import Collection, Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from attrs import evolve

from ....domain.errors import RefusedError
from ....domain.hints import Option
from ....domain.model.fields import DETAIL_FIELDS, TaskField
from ....domain.model.product import Product
from ....domain.model.task import Task
from ....domain.model.times import Unit
from ....domain.wording import listing
from ..export_format import COLUMN_PREFIXES
from ..findings import Findings, Place, quote
from ..meanings import Scale, header_unit
from ..numbers import Notation
from ..sheets.cells import Cell, Grid, Row, checked_label, checked_text, is_blank, letter
from .table import TaskRows

_UNIT = re.compile(r" \([^()]*\)$")


def read_time(cell: Cell, title: str, unit: Unit | None, notation: Notation | None = None) -> int:
    written = (notation or Notation()).time(cell)
    scale = written.scale or header_unit(title)
    if scale and not unit:
        raise RefusedError(
            "This time has a unit, and the tasks' have none. Add ", Option("unit"), "."
        )
    return written.ticks(scale or Scale.of(unit))


def read_number(cell: Cell) -> str:
    """As the domain's parsers take it."""
    text = checked_label(cell)
    return f"{Decimal(text):f}" if isinstance(cell, float) else text


class DetailColumn(NamedTuple):
    at: int
    title: str
    field: TaskField
    key: str = ""
    """The model or the attribute."""
    suffix: str = ""
    """The header's unit, in its brackets."""


def detail_columns(header: Row) -> Iterator[DetailColumn]:
    for at, title in enumerate(text.strip() for text in header.texts):
        suffix = found[0] if (found := _UNIT.search(title)) else ""
        for field in DETAIL_FIELDS:
            own = suffix if field.holds in ("time", "times") else ""
            bare = title.removesuffix(own)
            if field.is_mapping and title.startswith(prefix := COLUMN_PREFIXES[field.attribute]):
                yield DetailColumn(at, title, field, bare[len(prefix) :], own)
            elif not field.is_mapping and bare == field.title:
                yield DetailColumn(at, title, field, suffix=own)


def without_details(grid: Grid) -> Grid:
    return without_columns(grid, {each.at for row in grid.rows[:1] for each in detail_columns(row)})


def without_columns(grid: Grid, hidden: Collection[int]) -> Grid:
    """The others keep their letters."""
    if not hidden:
        return grid
    rows = (
        Row(row.number, ["" if at in hidden else cell for at, cell in enumerate(row.cells)])
        for row in grid.rows
    )
    return grid._replace(rows=[row for row in rows if not is_blank(row.cells)])


class DetailReader:
    """A blank under a model stands for the task's usual time, and 0 for skipping it."""

    def __init__(
        self, grid: Grid, product: Product, findings: Findings, notation: Notation | None = None
    ) -> None:
        self._product, self._findings, self._notation = product, findings, notation
        self._rows = {row.number: row for row in grid.rows}
        self.columns: list[DetailColumn] = []
        seen: dict[tuple[TaskField, str], DetailColumn] = {}
        for column in detail_columns(grid.rows[0]):
            with findings.at(self._place(grid.rows[0], column)):
                column = self._with_model(column) if column.field.holds == "times" else column
                if (first := seen.setdefault((column.field, column.key), column)) != column:
                    raise RefusedError(f"Column {letter(first.at)} holds this too. Keep one.")
                self.columns.append(column)
        if self.columns:
            findings.note(f"Also read: {listing((quote(c.title) for c in self.columns), 30)}.")

    def read(self, rows: TaskRows) -> dict[str, Task]:
        """`rows` gives each task's row, as the other columns were read."""
        tasks = dict(self._product.tasks)
        self._check_strays({row.number for _, row in rows})
        for task, row in ((task, self._rows[row.number]) for task, row in rows if self.columns):
            values: dict[str, Any] = {}
            for column in self.columns:
                if not is_blank([cell := row.cell(column.at)]):
                    with self._findings.at(self._place(row, column)):
                        name, value = column.field.attribute, self._value(column, cell)
                        if column.field.is_mapping:
                            value = {**values.get(name, getattr(tasks[task], name)), **value}
                        values[name] = value
            tasks[task] = evolve(tasks[task], **values)
        return tasks

    def _with_model(self, column: DetailColumn) -> DetailColumn:
        """A model's name may itself end in brackets."""
        readings = [column, column._replace(key=column.key + column.suffix, suffix="")]
        known = {model.casefold(): model for model in self._product.models}
        for each in readings if self._product.unit else reversed(readings):
            if model := known.get(each.key.strip().casefold()):
                return each._replace(key=model)
        raise RefusedError(
            f"There is no model {quote(column.key)}. Add it to the models, or delete this column."
        )

    def _value(self, column: DetailColumn, cell: Cell) -> Any:
        field, unit = column.field, self._product.unit
        if field.holds in ("time", "times"):
            if isinstance(cell, date | time | timedelta):
                raise RefusedError(f"The cell holds the date or clock time {cell}. Type a number.")
            ticks = read_time(cell, column.suffix, unit, self._notation)
            return {column.key: ticks} if field.is_mapping else ticks
        if field.holds == "attributes":
            return field.parse({column.key: _attribute(cell)}, unit)
        if field.holds == "words":
            text = re.sub("[\r\n]+", ",", checked_label(cell))
            words = next(csv.reader([text], skipinitialspace=True))
            return field.parse(filter(str.strip, words), unit)
        return field.parse(read_number(cell), unit)

    def _check_strays(self, used: Collection[int]) -> None:
        for row in list(self._rows.values())[1:]:
            filled = [each for each in self.columns if not is_blank([row.cell(each.at)])]
            if filled and row.number not in used:
                self._findings.note(f"Row {row.number} is no task, so its cells are not used.")

    def _place(self, row: Row, column: DetailColumn) -> Place:
        return Place(row.number, f"column {letter(column.at)} ({quote(column.title)})")


def _attribute(cell: Cell) -> str | float:
    """A formula's result has more digits than an attribute keeps, and is rounded."""
    if not isinstance(cell, float):
        return checked_text(cell)
    text = read_number(cell)
    return text if len(text.lstrip("-")) <= 15 else cell
