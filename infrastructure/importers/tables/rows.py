"""Telling a table's tasks from its headings, totals and signatures."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, TypeAlias

from ..meanings import is_none, is_summary, is_total, side_word
from ..numbers import is_time
from ..sheets.cells import Row, Verbatim
from .table import LINKS, Roles, Table, is_number
from .timing import Timing

RowKind: TypeAlias = Literal["task", "repeat", "phase", "total", "more parts", "other", "unclear"]
"""A `repeat` is a further reading of a task, and a `phase` the heading of several."""

_DIGIT = re.compile(r"\d")
_SHARED_ROLES = ("side", "station", "unit", *LINKS)


class Rows:
    """The rows of the task table, and what each is taken for. The cross-checks revise that."""

    def __init__(self, table: Table, roles: Roles, timing: Timing, vouched: bool) -> None:
        """A row that may be a task counts as one, so that what it lacks becomes a fault."""
        self.table, self.roles, self.timing = table, roles, timing
        self.vouched = vouched
        """Whether the user has said which rows hold the tasks."""
        self.overruled = False
        """Whether that answered a question."""
        classifier = _Classifier(table, roles, timing)
        self.kinds = {row.number: classifier.kind(row) for row in table.rows}
        self.all = _with_merged_cells(table, roles)
        self.phases: Mapping[int, Sequence[Row]] = {}
        """By the number of each phase, its tasks."""
        self.repeats: Mapping[int, Sequence[Row]] = {}
        """By the number of its first, the rows of each task that has several."""

    @property
    def tasks(self) -> list[Row]:
        return self.of_kind("task")

    def of_kind(self, *kinds: RowKind) -> list[Row]:
        return [row for row in self.all if self.kinds[row.number] in kinds]

    def text(self, row: Row, role: str) -> str:
        return row.text(self.roles[role].at) if role in self.roles else ""

    def mark(self, numbers: Iterable[int], kind: RowKind) -> None:
        self.kinds |= dict.fromkeys(numbers, kind)

    def overrules(self) -> bool:
        """Whether the user's word settles a doubt about the rows, which is then put on record."""
        self.overruled = self.vouched
        return self.vouched


def id_pattern(text: str) -> str:
    """`OP-10` → `a-9`."""
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "9", text))


class _Classifier:
    def __init__(self, table: Table, roles: Roles, timing: Timing) -> None:
        self._roles, at = roles, timing.columns[0].at
        self._texts: dict[str, dict[int, str]] = {
            role: {row.number: row.text(roles[role].at) for row in table.rows}
            for role in ("id", "name")
            if role in roles
        }
        self._texts["time"] = {row.number: timing.text(row) for row in table.rows}
        self._header = {timing.text(row): row for row in table.header}
        self._banners = {a[0] + 1 for a, b in table.sheet.grid.merged if a[1] < at <= b[1]}
        timed = [row for row in table.rows if _DIGIT.search(self._text(row, "time"))]
        ids = [self._text(row, "id") for row in timed]
        self._patterns = set(map(id_pattern, ids))
        self._longest = max(map(len, ids), default=0)
        # A clear majority: in a short list, the labels of totals can be a quarter of these.
        self._numbered = sum(bool(_DIGIT.search(task)) for task in ids) > 0.7 * len(ids)
        self._coded = "id" in roles and (
            self._numbered or 2 * sum(len(task) <= 2 for task in ids) > len(ids)
        )
        self._total_rows = {row.number for row in table.rows if self._is_labelled_total(row)}
        regular = {row.number for row in timed if not self._is_odd(row)} - self._total_rows
        self._on_top = max(self._total_rows, default=0) < min(regular, default=0)
        self._last = max(regular, default=0)
        # A form is numbered in advance. One or two such rows may be tasks that were forgotten.
        spare = (self._text(row, "id") for row in table.rows if row.number > self._last)
        self._has_spares = (
            "name" in roles or sum(id_pattern(task) in self._patterns for task in spare) > 2
        )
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
        if (
            time
            and time in self._header
            and (not is_number(time) or row.texts == self._header[time].texts)
        ):
            return "other"
        if self._is_as_exported(row):
            return "task"
        if row.number in self._total_rows:
            self._totals += 1
            self._set_apart |= below
            return "total"
        return self._timed(row, below) if time else self._untimed(row, below)

    def _timed(self, row: Row, below: bool) -> RowKind:
        labels = self._labels(row)
        if self._is_regular(row):
            return "task"
        if any(map(is_summary, labels or row.texts)) and not self._has_details(row):
            self._summarised = True
            return "other"
        if below and self._set_apart and not is_time(self._text(row, "time")):
            return "other"
        if (
            self._has_details(row)
            or self._text(row, "reading")
            or (labels and self._text(row, "model"))
        ):
            return "task"
        if not labels and self._roles.keys() & {"id", "name"}:
            return "other" if below and self._totals else "total"
        if not self._coded:
            is_over = self._summarised or (
                self._totals == len(self._total_rows) == 1 and not self._on_top
            )
            return "unclear" if is_over else "task"
        if below and self._totals:
            return "other"
        return "unclear" if below and self._set_apart else "task"

    def _untimed(self, row: Row, below: bool) -> RowKind:
        task, name = self._text(row, "id"), self._text(row, "name")
        if row.number in self._banners:
            return "other"
        # An id may be a little longer than any so far. A heading is much longer.
        if task and id_pattern(task) in self._patterns and len(task) <= self._longest + 2:
            is_spare = below and self._has_spares and not (name or self._has_details(row))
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


def _with_merged_cells(table: Table, roles: Roles) -> list[Row]:
    """A station or a side that is merged over several rows holds for each of them."""
    rows = [*table.rows]
    for column in (roles[role] for role in _SHARED_ROLES if role in roles):
        values = table.merged_values(column)
        for index, row in enumerate(rows if values else ()):
            if row.number in values:
                before, after = map(row.cell, range(column.at)), row.cells[column.at + 1 :]
                rows[index] = Row(row.number, [*before, values[row.number], *after])
    return rows
