"""Finding the column that holds the tasks' ids."""

import re
from collections.abc import Sequence
from functools import cache

from ..meanings import is_none, is_total
from ..sheets.cells import Cell
from ..vocabulary import fold
from .factors import is_pace
from .references import TaskIds
from .table import LINKS, SAMPLE_ROWS, Column, Roles, Table

_RANKS = {"id": 4, "task": 3, "number": 2, "position": 2, "sequence": 1, None: 0, "name": -1}


def id_columns(
    table: Table, free: Sequence[Column], roles: Roles, references: Sequence[Cell]
) -> list[Column]:
    """Several, if they have the same claim. `references` are cells elsewhere that name tasks."""
    links = [*table.of_kind(*LINKS, "link"), *filter(None, map(roles.get, LINKS))]
    cells = [*references[:SAMPLE_ROWS], *(text for link in links for text in table.sample(link))]
    cells = [cell for cell in cells if not (isinstance(cell, str) and is_none(cell))]

    def values(column: Column | None) -> list[str]:
        """Without a column, the rows are numbered."""
        return [row.text(column.at) if column else str(n) for n, row in enumerate(table.rows, 1)]

    @cache
    def fit(column: Column | None) -> tuple[int, bool]:
        """How many references it resolves, and whether the predecessors then come earlier."""
        ids = values(column)
        return sum(map(TaskIds(ids).resolves, cells)), _lists_earlier(table, roles, ids)

    free = [c for c in free if c.kind in _RANKS and table.sample(c) and not is_pace(table, c)]
    found = [c for c in free if c.kind or (c == table.columns[0] and _may_lead(table, c))]
    candidates = [column for column in found if _holds_codes(table, column)]
    if not candidates and cells:
        candidates = [column for column in found if fit(column)[0] > fit(None)[0]][:1]
    scores = {
        c: (fit(c)[0] if candidates[1:] else 0, table.is_unique(c), _rank(c)) for c in candidates
    }
    best = [column for column in candidates if scores[column] == max(scores.values())]
    if not cells or all(values(column) == values(best[0]) for column in best[1:]):
        best = best[:1]
    # Whatever its header, the column that the precedences name holds the ids.
    others = [c for c in free if cells and c not in best and table.is_unique(c)]
    rival = max((c for c in others if _holds_codes(table, c)), key=fit, default=None)
    if rival and fit(rival)[0] >= 0.8 * len(cells) and fit(rival) > fit(best[0] if best else None):
        return [rival]
    return best


def _rank(column: Column) -> float:
    """A planner's links name the rows' ids, though some of those are outline numbers too."""
    return _RANKS[column.kind] - 0.5 * (fold(column.title) == "wbs")


def _lists_earlier(table: Table, roles: Roles, ids: Sequence[str]) -> bool:
    if "predecessors" not in roles:
        return False
    rank = {task: at for at, task in enumerate(ids[:SAMPLE_ROWS])}
    lists = (row.text(roles["predecessors"].at) for row in table.rows[:SAMPLE_ROWS])
    named = ((at, task) for at, text in enumerate(lists) for task in re.findall("[^,; ]+", text))
    return all(rank.get(task, -1) < at for at, task in named)


def _may_lead(table: Table, column: Column) -> bool:
    """Whether a first column is the id though its header, if it has one, is not known."""
    return table.is_unique(column) and (not column.title or _holds_codes(table, column))


def _holds_codes(table: Table, column: Column) -> bool:
    if column.kind in ("id", "number"):
        return True
    if column.kind != "task" and not table.is_unique(column):
        return False
    # Headings and signatures may take up a good part of the column.
    return column.kind != "name" and table.mostly(column, _is_code, 0.6)


def _is_code(text: str) -> bool:
    """There is room for `Op 10` or `ASM-0010-B`, but not for a phrase such as `Fit 4 bolts`."""
    if re.search(r"\d", text):
        return len(text) <= 20 and len(text.split()) <= 2
    return is_total(text) or (text.isascii() and len(text) <= 2)
