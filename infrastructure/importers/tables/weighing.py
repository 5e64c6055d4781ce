"""How good a claim a table has to be the list of tasks."""

from collections.abc import Sequence
from enum import IntEnum

from ..meanings import meaning
from ..numbers import is_time
from ..vocabulary import fold
from .demands import demands_in
from .matrix import find_matrix
from .pairs import as_pairs, as_pairs_in_cells, is_named_for_precedences
from .parts import as_parts
from .table import LINKS, TIMES, Table


class Claim(IntEnum):
    NONE = 0
    """It lists something else: precedences, parts or demands."""
    WORDS = 1
    NUMBERS = 2
    TIMES = 3
    """Under a header that says so."""
    TASKS = 4
    """It has headers for both tasks and times."""


def claim_of(table: Table, named: Sequence[str]) -> Claim:
    """`named` holds the columns that the user has pointed out."""
    titles = set(map(fold, named))
    pointed = [column for column in table.columns if column.title and fold(column.title) in titles]
    times = [*table.of_kind(*TIMES), *pointed]
    has_tasks = table.of_kind("id", "task", "name", "description", *LINKS) or (
        table.of_kind("number") and not table.of_kind("station")
    )
    # One time is enough, and it comes early if at all. This is asked of every sheet.
    if any(any(map(is_time, table.sample(column, 30))) for column in times):
        return Claim.TASKS if has_tasks or pointed else Claim.TIMES
    is_small = len(table.columns) < 5 and len(table.rows) < 200
    if is_small and not table.of_kind("task") and demands_in(table):
        return Claim.NONE
    expected = is_named_for_precedences(table.sheet)
    pairs = as_pairs(table, expected)
    unknown = (column for column in table.of_kind(None) if column.title)
    if pairs and pairs.task and sum(table.mostly(column, is_time) for column in unknown) > 1:
        return Claim.NUMBERS
    if pairs or as_pairs_in_cells(table, expected) or as_parts(table):
        return Claim.NONE
    if (matrix := find_matrix(table)) and len(table.columns) <= len(matrix.columns) + 1:
        return Claim.NONE
    has_numbers = times or any(any(map(is_time, table.sample(c, 30))) for c in table.columns)
    return Claim.NUMBERS if has_numbers else Claim.WORDS


def is_rival(other: Table, best: Table, claims: dict[Table, Claim], named: Sequence[str]) -> bool:
    """Whether the other table has as good a claim, by its headers or else by its size."""
    ratio = len(other.rows) / max(len(best.rows), 1)
    if claims[other] == claims[best]:
        return other.sheet.name != best.sheet.name or (claims[best] >= Claim.TIMES and ratio >= 0.5)
    # With hardly a known header, the tasks may also run across a table that is only wider.
    is_unsure = claims[best] < Claim.TASKS
    is_larger = ratio > 1 or (is_unsure and ratio * len(other.columns) > 3 * len(best.columns))
    if (
        claims[other] < Claim.NUMBERS
        or not is_larger
        or any(c.title in named for c in best.columns)
    ):
        return False
    if is_unsure:
        return True
    if ratio < 1.5 or best.of_kind(*LINKS) or not any(map(other.is_unique, other.columns[:2])):
        return False
    if _speaks_of_tasks(other) or meaning(other.sheet.name) in ("time", "task"):
        return True
    if len(best.rows) <= 3 and ratio > 2:
        return True
    is_slight = len(best.rows) <= 5 or claims[other] == Claim.TIMES or not best.of_kind("time")
    return is_slight and not _speaks_of_tasks(best)


def _speaks_of_tasks(table: Table) -> bool:
    words = (word for column in table.columns[:20] for word in fold(column.title).split())
    return bool(table.of_kind("task", *LINKS)) or "task" in map(meaning, words)
