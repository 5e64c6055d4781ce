"""Telling a table's tasks from its headings, totals and signatures."""

import re
from collections import defaultdict
from collections.abc import Sequence
from math import isclose
from typing import Literal, NamedTuple, TypeAlias

from ..meanings import is_none, is_summary, is_total, mentions_total, side_word
from ..sheets.cells import Row, Verbatim
from .roles import LINKS, Roles, is_time
from .table import Column, Table

RowKind: TypeAlias = Literal["task", "total", "more parts", "other", "unclear"]

_DIGIT = re.compile(r"\d")
_SHARED_ROLES = ("side", "station", "unit", *LINKS)


class ClassifiedRow(NamedTuple):
    row: Row
    kind: RowKind


def classify_rows(table: Table, roles: Roles) -> list[ClassifiedRow]:
    """A row that may be a task counts as one, so that what it lacks becomes a fault."""
    classifier = _Classifier(table, roles)
    found = [ClassifiedRow(row, classifier.kind(row)) for row in table.rows]
    if found and found[-1].kind == "task" and classifier.sums_up(found):
        found[-1] = ClassifiedRow(found[-1].row, "total")
    return _with_merged_cells(table, roles, _with_outline(roles, found))


def _shape(text: str) -> str:
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "9", text))


class _Classifier:
    def __init__(self, table: Table, roles: Roles) -> None:
        self._roles = roles
        self._texts = {
            role: {row.number: row.text(roles[role].at) for row in table.rows}
            for role in ("id", "name", "time")
            if role in roles
        }
        self._header = [row.text(roles["time"].at) for row in table.header]
        self._banners = {
            a[0] + 1 for a, b in table.sheet.grid.merged if a[1] < roles["time"].at <= b[1]
        }
        timed = [row for row in table.rows if _DIGIT.search(self._text(row, "time"))]
        ids = [self._text(row, "id") for row in timed]
        self._shapes = set(map(_shape, ids))
        self._longest = max(map(len, ids), default=0)
        # A clear majority: in a short list, the labels of totals can be a quarter of these.
        self._numbered = sum(bool(_DIGIT.search(task)) for task in ids) > 0.7 * len(ids)
        self._coded = "id" in roles and (
            self._numbered or 2 * sum(len(task) <= 2 for task in ids) > len(ids)
        )
        self._total_rows = {row.number for row in table.rows if self._is_labelled_total(row)}
        regular = {row.number for row in timed if not self._is_odd(row)} - self._total_rows
        self._last = max(regular, default=0)
        self._previous = table.rows[0].number - 1 if table.rows else 0
        self._totals = 0
        self._set_apart = False
        self._summarised = False

    def kind(self, row: Row) -> RowKind:
        """Rows must be asked about in order."""
        below = row.number > self._last
        self._set_apart |= below and row.number > self._previous + 1
        self._previous = row.number
        time = self._text(row, "time")
        if time and time in self._header:
            return "other"
        if self._is_as_exported(row):
            return "task"
        if row.number in self._total_rows:
            self._totals += 1
            self._set_apart |= below
            return "total"
        return self._timed(row, below) if time else self._untimed(row, below)

    def sums_up(self, rows: Sequence[ClassifiedRow]) -> bool:
        """Whether the last row is a total under a label that is not known."""
        *others, last = (row for row, kind in rows if kind == "task")
        labels = self._labels(last)
        # Among a few tasks, one may well be as long as the others together.
        fewest = 2 if any(map(mentions_total, labels)) else 4
        if len(others) < fewest or not labels or self._has_details(last) or self._is_regular(last):
            return False
        return _is_sum(last, others, self._roles["time"])

    def _timed(self, row: Row, below: bool) -> RowKind:
        labels = self._labels(row)
        if self._is_regular(row):
            return "task"
        if any(map(is_summary, labels or row.texts)) and not self._has_details(row):
            self._summarised = True
            return "other"
        if below and self._set_apart and not is_time(self._text(row, "time")):
            return "other"
        if self._has_details(row):
            return "task"
        if not labels and self._roles.keys() & {"id", "name"}:
            return "other" if below and self._totals else "total"
        if not self._coded:
            is_over = self._summarised or self._totals == len(self._total_rows) == 1
            return "unclear" if is_over else "task"
        if below and self._totals:
            return "other"
        return "unclear" if below and self._set_apart else "task"

    def _untimed(self, row: Row, below: bool) -> RowKind:
        task, name = self._text(row, "id"), self._text(row, "name")
        if row.number in self._banners:
            return "other"
        # An id may be a little longer than any so far. A heading is much longer.
        if task and _shape(task) in self._shapes and len(task) <= self._longest + 2:
            is_spare = below and "name" in self._roles and not (name or self._has_details(row))
            return "other" if is_spare else "task"
        if not (task or name) and any(self._text(row, role) for role in ("parts", "stock-number")):
            return "more parts"
        if below and self._set_apart and not side_word(self._text(row, "side")):
            return "task" if re.match(r"\d", self._text(row, "predecessors")) else "other"
        if self._has_details(row) or (task and name):
            return "task"
        return "task" if name and "id" not in self._roles else "other"

    def _text(self, row: Row, role: str) -> str:
        if role in self._texts:
            return self._texts[role][row.number]
        return row.text(self._roles[role].at) if role in self._roles else ""

    def _labels(self, row: Row) -> list[str]:
        return [text for role in ("id", "name") if (text := self._text(row, role))]

    def _has_details(self, row: Row) -> bool:
        return any(not is_none(self._text(row, role)) for role in ("side", *LINKS))

    def _is_regular(self, row: Row) -> bool:
        return (self._coded and not self._is_odd(row)) or self._is_as_exported(row)

    def _is_odd(self, row: Row) -> bool:
        """Whether the id is missing, or is words where the others are numbered."""
        if "id" not in self._roles:
            return False
        task = self._text(row, "id")
        return not _DIGIT.search(task) and (self._numbered or not task or is_summary(task))

    def _is_as_exported(self, row: Row) -> bool:
        has_side = "side" not in self._roles or self._text(row, "side")
        return bool(has_side) and isinstance(self._text(row, "id"), Verbatim)

    def _is_labelled_total(self, row: Row) -> bool:
        task, name = self._text(row, "id"), self._text(row, "name")
        if task:
            return is_total(task) or (is_total(name) and not self._has_details(row))
        return any(map(is_total, [name] if name else row.texts))


def _with_outline(roles: Roles, rows: list[ClassifiedRow]) -> list[ClassifiedRow]:
    """Row 2 heads rows 2.1 and 2.2, and is no task, if it has no time or has the sum of theirs."""
    if "id" not in roles:
        return rows
    tasks = {row.text(roles["id"].at): row for row, kind in rows if kind == "task"}
    children = defaultdict(list)
    for task, row in tasks.items():
        if "." in task and (parent := tasks.get(task.rpartition(".")[0])):
            children[parent.number].append(row)
    headings = {
        row.number
        for task, row in tasks.items()
        if row.number in children and not isinstance(task, Verbatim)
        if not row.text(roles["time"].at) or _is_sum(row, children[row.number], roles["time"])
    }
    # In a list where only some rows look so, 2.1 is a task that was added after task 2.
    if len(headings) < len(children) or all(len(each) == 1 for each in children.values()):
        return rows
    return [ClassifiedRow(row, "other" if row.number in headings else kind) for row, kind in rows]


def _is_sum(total: Row, rows: Sequence[Row], column: Column) -> bool:
    try:
        *times, stated = (float(row.text(column.at).replace(",", ".")) for row in (*rows, total))
    except ValueError:
        return False
    return isclose(sum(times), stated) and (len(times) == 1 or stated > max(times))


def _with_merged_cells(
    table: Table, roles: Roles, rows: list[ClassifiedRow]
) -> list[ClassifiedRow]:
    """A station or a side that is merged over several rows holds for each of them."""
    for column in (roles[role] for role in _SHARED_ROLES if role in roles):
        values = table.spread(column)
        for index, (row, kind) in enumerate(rows if values else ()):
            if row.number in values:
                before, after = map(row.cell, range(column.at)), row.cells[column.at + 1 :]
                rows[index] = ClassifiedRow(
                    Row(row.number, [*before, values[row.number], *after]), kind
                )
    return rows
