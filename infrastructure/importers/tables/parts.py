"""Parts: from columns of the task table, or from a sheet of their own."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ....domain.errors import RefusedError
from ....domain.model.task import Part, parse_quantity
from ....domain.text import MAX_LABEL_LENGTH
from ....domain.wording import listing
from ..findings import Findings, quote
from ..meanings import is_none, meaning
from ..numbers import Notation
from ..sheets.cells import Cell, Row, Verbatim, checked_text, text_of
from .references import TaskIds
from .table import Column, Roles, Table, labels_blocks_once

_COUNT = r"(\d+(?:[.,]\d+)?)"
_COUNT_FIRST = re.compile(rf"{_COUNT} ?(?:[x×*]|pcs?\.?) (\D.*)", re.IGNORECASE)
# In `Bolt M8 x 20` the last number is a length.
_COUNT_LAST = re.compile(rf"(.*[^ ]) (?:(?<!\d )[x×] |[x×]|\((?=.*\)$)){_COUNT}(?:x?\))?", re.I)
_NUMBERED = re.compile(r"(.+) \(([^() ]*\d[^() ]*)\)")


class PartColumns:
    def __init__(self, table: Table, roles: Roles, mark: str | None, findings: Findings) -> None:
        self._table, self._findings = table, findings
        self._columns = [roles.get(role) for role in ("parts", "stock-number", "quantity")]
        quantities = roles.get("quantity")
        self._notation = table.notation(quantities, mark) if quantities else Notation.of((), mark)

    def listed(self, row: Row) -> list[Part]:
        """The parts of a task's row, where one cell may list them: `2 x Bolt (M8-20); Washer`."""
        name, number, quantity = self._cells(row)
        with self._findings.at(self._table.place(row, self._columns[0] or self._columns[1])):
            if text_of(name) and (text_of(number) or text_of(quantity)):
                return self.single(row)
            if text_of(name):
                return [self._described(item) for item in _items(checked_text(name))]
            if len(numbers := _items(checked_text(number))) > 1 and not text_of(quantity):
                return [Part("", each) for each in numbers]
            return self.single(row)
        return []

    def single(self, row: Row) -> list[Part]:
        *labels, quantity = self._cells(row)
        name, number = map(checked_text, labels)
        if all(is_none(text) and not isinstance(text, Verbatim) for text in (name, number)):
            return []
        return [Part(name, number, self._quantity(quantity))]

    def _cells(self, row: Row) -> list[Cell]:
        return [row.cell(column.at) if column else "" for column in self._columns]

    def _described(self, text: str) -> Part:
        if len(text) > MAX_LABEL_LENGTH:
            return Part(text)
        count = ""
        if first := _COUNT_FIRST.fullmatch(text):
            count, text = first.groups()
        elif last := _COUNT_LAST.fullmatch(text):
            text, count = last.groups()
        name, number = match.groups() if (match := _NUMBERED.fullmatch(text)) else (text, "")
        return Part(name, number, self._quantity(count))

    def _quantity(self, cell: Cell) -> Decimal:
        text = checked_text(cell).strip()
        if not text or isinstance(cell, float):
            return parse_quantity(text or 1)
        if not (amount := re.fullmatch(r"([\d.,]{1,40}) ?[^\W\d]*\.?", text)):
            raise RefusedError(f"The quantity {quote(text)} is not a number above 0.")
        return parse_quantity(self._notation.number(amount[1]))


def _items(text: str) -> list[str]:
    separator = r"[;\n]" if re.search(r"[;\n]", text) else r",(?!\d)(?![^()]{0,200}\))"
    return [item.strip() for item in re.split(separator, text) if not is_none(item.strip())]


class PartTable(NamedTuple):
    table: Table
    task: Column
    roles: Roles

    def read(
        self, ids: TaskIds, mark: str | None, findings: Findings
    ) -> Iterator[tuple[str, Part]]:
        columns = PartColumns(self.table, self.roles, mark, findings)
        listed = {}
        for row in self.table.rows:
            with findings.at(self.table.place(row)):
                listed[row.number] = columns.single(row)
        rows = [row for row in self.table.rows if listed.get(row.number)]
        cells = [cell for _, cell in self.table.cells_of(self.task, rows)]
        if labels_blocks_once([*map(text_of, cells)]):
            findings.note("A part with no task belongs to the task above it.")
            for at, cell in enumerate(cells):
                cells[at] = cell if text_of(cell) else cells[at - 1]
        for row, cell in zip(rows, cells, strict=True):
            with findings.at(self.table.place(row, self.task)):
                yield ids.one(cell), listed[row.number][0]
        chosen = {"task": self.task, **self.roles}
        told = ", ".join(f"{role} = {column}" for role, column in chosen.items())
        unused = listing(column for column in self.table.columns if column not in chosen.values())
        findings.note(
            f"Parts from {self.table.within}: {told}.{unused and f' Columns not used: {unused}.'}"
        )


def as_parts(table: Table) -> PartTable | None:
    """The table, if it says which task uses which part."""
    if not (meaning(table.sheet.name) == "parts" or table.of_kind("parts", "stock-number")):
        return None
    # A bare `ID` may be the part's own.
    ids = table.of_kind("id")
    tasks = [column for column in ids if len(column.title) > 4] + table.of_kind("task") + ids
    found = {
        "parts": table.of_kind("parts") or table.of_kind("name", "description"),
        "stock-number": table.of_kind("stock-number"),
        "quantity": table.of_kind("quantity"),
    }
    if not (tasks and (found["parts"] or found["stock-number"])):
        return None
    return PartTable(table, tasks[0], {role: each[0] for role, each in found.items() if each})
