"""Precedences as a matrix: a row and a column for each task, and a mark where two are linked."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ....domain.hints import Remedy
from ..findings import Findings, quote
from ..limits import check_precedence_count
from ..meanings import is_none
from ..reading import AXES
from ..sheets.cells import Cell
from .precedences import Arcs
from .references import TaskIds
from .table import SAMPLE_ROWS, Column, Table, TaskRows

_MARKS = {*"1+x×*●•✓✔√ovyps", "1.0", "+1", "yes", "true", "ja", "oui", "sí", "si"}
_BLANKS = {"", "0", "0.0", "-1", "false", "n"}


class Matrix(NamedTuple):
    table: Table
    columns: Sequence[Column]
    key: Column | None
    """The column whose labels the headers repeat. Without one, both follow the tasks' order."""

    def cells(self) -> list[Cell]:
        return [*self.table.cells(self.key)] if self.key else []


def find_matrix(table: Table) -> Matrix | None:
    rows = table.rows[:SAMPLE_ROWS]
    if len(table.columns) < 3:
        return None
    for key in table.columns[:4] if table.header else ():
        headers = {column.own.casefold() for column in table.columns if column.at > key.at}
        if sum(text.casefold() in headers for text in table.sample(key, 5)) < 2:
            continue
        labels = {row.text(key.at).casefold() for row in table.rows} - {""}
        columns = [c for c in table.columns if c.at > key.at and c.own.casefold() in labels]
        # Readings may be numbered like the tasks.
        columns = [c for c in columns if not table.sample(c) or table.mostly(c, _is_entry, 0.4)]
        if len(columns) >= max(2, 0.6 * len(labels)) and any(map(table.sample, columns)):
            return Matrix(table, columns, key)
    columns = []
    for column in reversed(table.columns):
        if all(_is_entry(row.text(column.at)) for row in rows):
            columns.insert(0, column)
        elif columns:
            break
    filled = [at for at, row in enumerate(table.rows) if any(row.text(c.at) for c in columns)]
    # The last tasks precede none, and a total may follow them.
    is_square = (
        len(columns) <= len(table.rows)
        and bool(filled)
        and 0 < len(columns) - filled[-1] <= 1 + len(columns) // 3
    )
    if len(columns) < 3 or not is_square or len({c.stem for c in columns[1:]}) > 1:
        return None
    # Headed columns may be a few options, ticked for as few tasks. Those fill both triangles.
    ways = {
        at < to
        for at, row in enumerate(rows)
        for to, column in enumerate(columns)
        if at != to and row.text(column.at).casefold() in _MARKS
    }
    is_matrix = len(ways) == 1 or (ways and not columns[-1].title)
    return Matrix(table, columns, None) if is_matrix else None


def _is_entry(text: str) -> bool:
    return text.casefold() in _MARKS or text.casefold() in _BLANKS or is_none(text)


def read_matrix(
    matrix: Matrix,
    rows: TaskRows | None,
    ids: TaskIds,
    order: Sequence[str],
    asked: Mapping[str, str | None],
    findings: Findings,
) -> Arcs:
    """`rows` holds each task's row, if the matrix stands in the task table."""
    table, columns, key = matrix
    where = table.within or f"{columns[0].where} to {columns[-1].where}"
    if not key and len(columns) != len(order):
        findings.ask(f"The matrix in {where} is not as wide as the list of tasks is long.")
        return {}
    if rows is None and key:
        rows = [(ids.find(row.text(key.at)) or "", row) for row in table.rows]
    elif rows is None:
        rows = list(zip(order, table.rows, strict=False))
    by_label = {row.text(key.at).casefold(): task for task, row in rows} if key else {}
    heads = [by_label.get(column.own.casefold(), "") for column in columns] if key else order
    arcs: Arcs = {}
    for task, row in rows:
        for other, column in zip(heads, columns, strict=True):
            if (text := row.text(column.at).casefold()) in _BLANKS or task == other != "":
                continue
            if text in _MARKS and task and other:
                arcs[task, other] = table.place(row, column)
            elif text in _MARKS and key and (task or row.text(key.at).casefold() in by_label):
                label = column.own if task else row.text(key.at)
                findings.fault(table.place(row, column), f"There is no task {quote(label)}.")
            elif task and not is_none(text):
                findings.fault(table.place(row, column), f"{quote(text)} is no mark. Write 1 or 0.")
        check_precedence_count(len(arcs))
    rank = {task: at for at, (task, _) in enumerate(rows)}
    forward = sum(rank[task] < rank[other] for task, other in arcs) / max(len(arcs), 1)
    if asked.get("predecessors") in AXES or asked.get("successors") in AXES:
        forward = asked.get("predecessors") == "rows" or asked.get("successors") == "columns"
    # Tasks are listed roughly in their order. Row before column is also the custom.
    elif 0.2 < forward < 0.7:
        findings.ask(
            f"The matrix in {where} does not show which way it points. "
            "If a row's task comes first: ",
            Remedy.USE_COLUMNS("predecessors", "rows"),
            "; if a column's does: ",
            Remedy.USE_COLUMNS("predecessors", "columns"),
            ".",
        )
        return {}
    first, second = ("row", "column")[:: 1 if (forward > 0.5) != table.sheet.turned else -1]
    findings.note(
        f"Precedences from the matrix in {where}: "
        f"a mark puts the task of its {first} before that of its {second}."
    )
    return arcs if forward > 0.5 else {(b, a): place for (a, b), place in arcs.items()}
