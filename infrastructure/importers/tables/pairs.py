"""Precedences from a sheet or a file of their own."""

import re
from collections.abc import Sequence
from itertools import pairwise
from itertools import product as pairs
from typing import NamedTuple

from attrs import evolve

from ....domain.wording import listing
from ..findings import Findings, Place
from ..limits import check_precedence_count
from ..meanings import is_no_task, meaning
from ..sheets.cells import Cell, Row, Sheet
from ..vocabulary import AFTER, BEFORE, fold
from .precedences import Arcs, runs_forward
from .references import TaskIds
from .table import LINKS, SAMPLE_ROWS, TIMES, Column, Table

_ARROW = re.compile(r" *(?:-+>|=>|[→⇒>≺<]) *")
_PAIR = re.compile(
    r"[(\[{]?(\w[\w.]*|\w+-\d+) *(?:[,;:|/–-]| to | before | ) *(\w[\w.]*|\w+-\d+)[)\]}]?[,;]?"
)


class PairTable(NamedTuple):
    table: Table
    ends: Sequence[tuple[Column, Column]]
    """In each row, the tasks in the first column come before those in the second."""
    headed: bool = True
    """Whether the headers say which column comes first."""
    task: Column | None = None
    """In a table with a row for each task, the column that names it."""

    @property
    def columns(self) -> set[Column]:
        return {column for ends in self.ends for column in ends}

    def cells(self) -> list[Cell]:
        # Enough to show which column of the task table they name.
        return [row.cell(column.at) for row in self.table.rows[:150] for column in self.ends[0]]


def as_pairs(table: Table, expected: bool) -> PairTable | None:
    """`expected` says that the table is meant to hold precedences, whatever its headers."""
    before, after = _headed(table, "predecessors", BEFORE), _headed(table, "successors", AFTER)
    tasks = [c for c in table.of_kind("id", "task", "number", "name") if c not in before + after]
    tasks.sort(key=lambda column: column.kind != "id")
    # A table with a row for each task has a first task, which has no predecessor.
    if len(before) == len(after) == 1 and not (
        tasks and any(is_no_task(row.text(before[0].at)) for row in table.rows)
    ):
        return PairTable(table, [(before[0], after[0])])
    if tasks and (links := before + after) and _are_alike(before) and _are_alike(after):
        ends = [(c, tasks[0]) if c in before else (tasks[0], c) for c in links]
        if before and not after and before[0].at == _last_headed(table):
            ends += [(column, tasks[0]) for column in table.columns if column.at > before[0].at]
        return PairTable(table, ends, links[0].kind in LINKS, tasks[0])
    if expected and len(table.columns) == 2:
        return PairTable(table, [(table.columns[0], table.columns[1])], headed=False)
    return None


def is_named_for_precedences(sheet: Sheet) -> bool:
    names = ("arcs", "edges", "network", "graph")
    return meaning(sheet.name) in (*LINKS, "link") or fold(sheet.name) in names


def ranks_in_pairs(table: Table, tasks: Table) -> list[Sequence[int]]:
    """Where in the list each row's tasks stand, if most rows name two under no known header."""
    if len(table.rows) < 3 or len(table.of_kind(None)) < len(table.columns):
        return []
    rows = [row.texts for row in table.rows[:SAMPLE_ROWS]]
    for column in tasks.columns[:2]:
        rank = {row.text(column.at): at for at, row in enumerate(tasks.rows)}
        found = [[rank.get(text, -1) for text in texts if text] for texts in rows]
        found = [each for each in found if len({*each} - {-1}) == len(each) > 1]
        named = {at for each in found for at in each}
        if len(found) >= 0.8 * len(rows) and len(named) >= min(len(rank), SAMPLE_ROWS) / 2:
            return [*found]
    return []


def _ends(text: str) -> Sequence[str]:
    """The tasks in `1 → 2 → 3`, `1;2` or `(1, 2)`, in their order."""
    if len(text) > 200:
        return []
    if len(chain := _ARROW.split(text)) > 1:
        return chain if all(chain) else []
    ends = pair.groups() if (pair := _PAIR.fullmatch(text)) else ()
    return [] if any(len(end) > 2 and end.isalpha() for end in ends) else ends


def _pairs_in(text: str) -> list[tuple[str, str]]:
    """A cell may also list them all, each in its brackets."""
    items = re.findall(r"\([^()]*\)", text) or [text]
    return [pair for item in items for pair in pairwise(_ends(item))]


def _holds_pairs(table: Table, column: Column) -> bool:
    return column.kind in (*LINKS, "link", None) and table.mostly(column, _pairs_in, 0.7)


def has_pairs_beside(table: Table) -> bool:
    """Whether the last column holds whole precedences, and not the lists of its rows' tasks."""
    column = table.columns[-1]
    if not _holds_pairs(table, column):
        return False
    # No task is in its own list, but the first task is in the first pair.
    first, text = table.rows[0], table.rows[0].text(column.at)
    own = {first.text(each.at) for each in table.columns[:2]}
    return not own.isdisjoint(_ends(text)[:1]) and bool(column.kind or _ARROW.search(text))


def as_pairs_in_cells(table: Table, expected: bool) -> PairTable | None:
    """The table with a column for each end, if it has one column of whole precedences."""
    found = [column for column in table.columns[:4] if _holds_pairs(table, column)]
    if len(found) != 1 or table.of_kind("id", "task", "name", *TIMES):
        return None
    column = found[0]
    texts = [(row.number, row.text(column.at)) for row in table.rows]
    listed = [pair for _, text in texts for pair in _pairs_in(text)]
    # Tasks are named again and again, unlike the dates or the sizes in some other list.
    is_network = (
        len(listed) == len({*listed})
        and len(listed) + 1 >= len({end for pair in listed for end in pair}) > 3
    )
    if not (expected or column.kind or is_network):
        return None
    # Under any title, what is no pair is kept whole, to be reported as the task that it is not.
    texts = texts[not _pairs_in(texts[0][1]) :]
    rows = [Row(n, pair) for n, text in texts for pair in _pairs_in(text) or [(text, text)]]
    first, second = (column._replace(at=at, title=end) for at, end in enumerate(["left", "right"]))
    table = evolve(table, columns=[first, second], rows=rows, header=())
    return PairTable(table, [(first, second)], headed=False)


def _headed(table: Table, kind: str, words: frozenset[str]) -> list[Column]:
    return [c for c in table.columns if c.kind == kind or _says_only(c.title, words)]


def _says_only(title: str, words: frozenset[str]) -> bool:
    """`From`, `from node` or `FromTaskId`."""
    found = fold(title).split()
    rest = [word for word in found if word not in words]
    return len(rest) < len(found) and all(
        meaning(word) in ("task", "id", "number") for word in rest
    )


def _are_alike(columns: Sequence[Column]) -> bool:
    return all(column.stem == columns[0].stem for column in columns)


def _last_headed(table: Table) -> int:
    """A list that is not in quotes runs on past this column."""
    return max(column.at for column in table.columns if column.title)


def read_pairs(source: PairTable, ids: TaskIds, order: Sequence[str], findings: Findings) -> Arcs:
    table, ends, headed, _ = source
    whole = Place(within=table.within)
    arcs: Arcs = {}
    for columns in ends:
        arcs |= _arcs(source, columns, ids, findings)
    for column in table.columns:
        if not column.title and column not in source.columns:
            findings.fault(
                whole, f"There are more tasks in {column}. Give each precedence a row of its own."
            )
    if _counts_from_zero(source, ids, order):
        findings.fault(
            whole,
            f"It names a task 0, and never task {order[-1]}, so it may count from 0. "
            "Give the task table an id column that does so too, or delete the rows with 0.",
        )
    if not headed and arcs:
        forward = runs_forward(arcs, order)
        if forward is False and table.header:
            arcs = {(second, first): place for (first, second), place in arcs.items()}
            ends = [(after, before) for before, after in ends]
        elif forward is False or (forward is None and table.header):
            findings.fault(
                whole,
                "It is not clear which column comes first. "
                "Head them `predecessor` and `successor`.",
            )
    told = listing(f"{before} comes before {after}" for before, after in ends)
    findings.note(f"Precedences from {table.within}: {told}.")
    return arcs


def _arcs(
    source: PairTable, columns: tuple[Column, Column], ids: TaskIds, findings: Findings
) -> Arcs:
    table = source.table
    dashes = {column: ids.dash_in(table.cells(column)) for column in columns}
    merged = {column: table.merged_values(column) for column in columns}
    arcs: Arcs = {}
    halves = []
    for row in table.rows:
        ends = {}
        for column in columns:
            cell = merged[column].get(row.number, row.cell(column.at))
            with findings.at(table.place(row, column)):
                ends[column] = ids.several(cell, dashes[column])
        if len(ends) < 2:
            continue
        before, after = ends.values()
        check_precedence_count(len(arcs) + len(before) * len(after))
        arcs.update(dict.fromkeys(pairs(before, after), table.place(row)))
        if bool(before) == bool(after):
            continue
        if not source.task:
            halves.append(row.number)
        elif not ends[source.task]:
            findings.fault(table.place(row, source.task), "No task is named. Write its id here.")
    if halves:
        findings.note(f"Rows of {table.within} that name only one task: {listing(halves)}.")
    return arcs


def _counts_from_zero(source: PairTable, ids: TaskIds, order: Sequence[str]) -> bool:
    """Read as none, a 0 would shift every precedence to the task before."""
    texts = {row.text(column.at) for row in source.table.rows for column in source.columns}
    if "0" not in texts or ids.find("0") or not order:
        return False
    return not any(ids.resolves(text) and order[-1] in ids.several(text, "and") for text in texts)
