"""The columns that have no role, kept as the tasks' attributes."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from attrs import evolve

from ....domain.model.amounts import parse_attribute
from ....domain.model.task import Task
from ....domain.wording import shorten
from ..findings import Findings
from ..meanings import without_unit
from ..numbers import is_time
from ..reading import ImportOptions
from ..settings import decimal_mark
from ..sheets.cells import Row, is_error, text_of
from .matrix import find_matrix
from .table import Column, Table, TaskRows

_COMMA_DECIMAL = re.compile(r"-?\d+,\d+")


def attribute_columns(
    table: Table, unused: Sequence[Column], asked: Mapping[str, str | None], has_stations: bool
) -> list[Column]:
    """Not a matrix, nor the starts and finishes that our exports give beside stations."""
    if "attributes" in asked:
        return table.select(table.parse(label)) if (label := asked["attributes"]) else []
    matrix = find_matrix(table)
    return [
        column
        for column in unused
        if not (has_stations and without_unit(column.title) in ("Start", "Finish"))
        if column.title and not (matrix and column in matrix.columns)
        if any(row.text(column.at) for row in table.rows)
    ]


def with_attributes(
    tasks: Mapping[str, Task],
    table: Table,
    rows: TaskRows,
    columns: Sequence[Column],
    options: ImportOptions,
    findings: Findings,
) -> dict[str, Task]:
    """An update keeps those attributes for which the file has no column."""
    names, stored = _names(table, columns), options.stored.tasks
    found: dict[int, dict[str, str | Decimal]] = {}
    for task, row in rows:
        old = stored[task].attributes if task in stored else {}
        found[row.number] = {name: old[name] for name in old if name not in names.values()}
    own_rows, mark = [row for _, row in rows], decimal_mark(options)
    for column, name in names.items():
        for row, value in _values(table, own_rows, column, mark, findings):
            found[row.number][name] = value
    return {task: evolve(tasks[task], attributes=found[row.number]) for task, row in rows}


def _names(table: Table, columns: Sequence[Column]) -> dict[Column, str]:
    """A header that does not tell its column from the others gets the column's letter too."""
    labels = table.labels()
    titles = {c: "".join(filter(str.isprintable, shorten(c.title, 60))) for c in columns}
    uses = Counter(titles.values())
    plain = {
        c for c, title in titles.items() if title and uses[title] == 1 and labels[c] == c.title
    }
    return {c: title if c in plain else f"{title} {c.where}".strip() for c, title in titles.items()}


def _values(
    table: Table, rows: Sequence[Row], column: Column, mark: str | None, findings: Findings
) -> Iterator[tuple[Row, str | Decimal]]:
    has_commas = table.notation(column, mark).mark == "," and table.mostly(column, is_time)
    parsed: dict[str | float, str | Decimal] = {}
    failed = []
    for row, cell in table.cells_of(column, rows):
        written = cell if type(cell) is float else text_of(cell)
        if is_error(cell):
            failed.append(row)
        elif written != "":
            if has_commas and isinstance(written, str) and _COMMA_DECIMAL.fullmatch(written):
                written = written.replace(",", ".")
            if written not in parsed:
                parsed[written] = parse_attribute(written, column.title)
            if parsed[written] != "":
                yield row, parsed[written]
    if failed:
        findings.note(
            f"Warning: {column} is not read in {table.name_rows(failed)}, where it shows an error."
        )
