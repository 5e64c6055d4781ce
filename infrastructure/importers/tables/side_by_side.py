"""A second table to the right of the tasks, whose rows have nothing to do with theirs."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from attrs import evolve

from ....domain.errors import RefusedError
from ..meanings import is_no_task
from ..sheets.cells import Row, is_blank, letter
from .pairs import as_pairs
from .table import Column, Table


def split(table: Table, named: Collection[str]) -> tuple[Table, Table | None]:
    """The tasks, and the table past an empty column. `named` columns stay with the tasks."""
    for at, (left, right) in enumerate(pairwise(table.columns), 1):
        if right.at == left.at + 1:
            continue
        own, other = _part(table, table.columns[:at]), _part(table, table.columns[at:])
        if own.of_kind("time", "line time") and _stands_alone(other, own) and _has(own, named):
            return own, evolve(other, within=f"the table at column {letter(right.at)}")
    return table, None


def _part(table: Table, columns: Sequence[Column]) -> Table:
    first, end = columns[0].at, columns[-1].at + 1
    rows = [
        Row(number, cells[:end]) for number, cells in table.rows if not is_blank(cells[first:end])
    ]
    return evolve(table, columns=columns, rows=rows)


def _stands_alone(other: Table, own: Table) -> bool:
    """Whether it lists precedences or stations. Otherwise the empty column is only a spacer."""
    if len(other.columns) < 2:
        return False
    if other.columns[0].kind == "station":
        stations = other.sample(other.columns[0])
        return len(set(stations)) == len(stations) == len(other.rows) < len(own.rows)
    if other.of_kind("time", "line time") or not (pairs := as_pairs(other, expected=False)):
        return False
    if pairs.task:
        return pairs.task.kind != "name" and bool(own.of_kind("id", "task", "number"))
    # In columns of the tasks' own, the first task would have no predecessor.
    return not any(is_no_task(row.text(pairs.ends[0][0].at)) for row in other.rows)


def _has(table: Table, named: Collection[str]) -> bool:
    try:
        return all(map(table.find, named))
    except RefusedError:
        return False
