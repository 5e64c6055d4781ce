"""Parts: from columns of the task table, or from a sheet of their own."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ....domain.errors import RefusedError
from ....domain.task import Part, parse_quantity
from ..findings import Findings, quote
from ..meanings import is_none, meaning
from ..numbers import Notation
from ..sheets.cells import Cell, Row, Verbatim, checked_text, text_of
from .references import TaskIds
from .roles import Roles
from .table import Column, Table

_COUNT = r"(\d+(?:[.,]\d+)?)"
_COUNT_FIRST = re.compile(rf"{_COUNT} ?(?:[x×*]|pcs?\.?) (\D.*)", re.IGNORECASE)
_COUNT_LAST = re.compile(
    rf"(.*[^\d ]|.*[^\W\d]\S*\d) (?:[x×] ?{_COUNT}|\({_COUNT}x?\))", re.IGNORECASE
)
_NUMBERED = re.compile(r"(.+) \(([^() ]*\d[^() ]*)\)")


class PartColumns:
    def __init__(self, table: Table, roles: Roles, mark: str | None, findings: Findings) -> None:
        self._table, self._findings = table, findings
        self._columns = [roles.get(role) for role in ("parts", "stock-number", "quantity")]
        quantities = table.cells(roles["quantity"]) if "quantity" in roles else ()
        self._notation = Notation.of(quantities, mark, table.sheet.separator)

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
        count = ""
        if first := _COUNT_FIRST.fullmatch(text):
            count, text = first.groups()
        elif last := _COUNT_LAST.fullmatch(text):
            text, count = last[1], last[2] or last[3]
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
        merged = {
            number: top + 1
            for (top, column), (bottom, _) in self.table.sheet.grid.merged
            if column == self.task.at
            for number in range(top + 1, min(bottom + 1, self.table.rows[-1].number) + 1)
        }
        tasks = {row.number: row.cell(self.task.at) for row in self.table.rows}
        for row in self.table.rows:
            with findings.at(self.table.place(row)):
                for part in columns.single(row):
                    yield ids.one(tasks.get(merged.get(row.number, row.number), "")), part


def as_parts(table: Table) -> PartTable | None:
    """The table, if it says which task uses which part."""
    is_named = meaning(table.sheet.name) == "parts" or table.sheet.name.strip().lower() == "bom"
    if not (is_named or table.of_kind("parts", "stock-number")):
        return None
    tasks = [c for c in table.of_kind("id") if len(c.title) > 4] + table.of_kind("task", "id")
    found = {
        "parts": table.of_kind("parts") or table.of_kind("name", "description"),
        "stock-number": table.of_kind("stock-number"),
        "quantity": table.of_kind("quantity"),
    }
    if not (tasks and (found["parts"] or found["stock-number"])):
        return None
    return PartTable(
        table, tasks[0], {role: columns[0] for role, columns in found.items() if columns}
    )
