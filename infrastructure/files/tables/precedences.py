"""Precedences: from a column of the task table, or from a sheet or file of their own."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product as pairs
from typing import NamedTuple, TypeAlias

from ....domain.errors import RefusedError
from ....domain.product import Arc
from ....domain.text import natural
from ....domain.wording import listing
from ..findings import Findings, Place
from ..limits import check_precedence_count
from ..meanings import is_none, meaning
from ..sheets.cells import Cell, Row
from ..vocabulary import AFTER, BEFORE, fold
from .references import TaskIds
from .roles import LINKS, Roles, numbered_alike
from .table import Column, Table

Arcs: TypeAlias = dict[Arc, Place]
TaskRows: TypeAlias = Sequence[tuple[str, Row]]


class PairTable(NamedTuple):
    """A table in which each row puts the tasks in one column before those in another."""

    table: Table
    before: Column
    after: Column
    headed: bool = True
    """Whether the headers say which column comes first."""

    def cells(self) -> list[Cell]:
        return [
            row.cell(at) for row in self.table.rows[:150] for at in (self.before.at, self.after.at)
        ]


def as_pairs(table: Table, expected: bool) -> PairTable | None:
    """`expected` says that the table is meant to hold precedences, whatever its headers."""

    def headed(kind: str, words: frozenset[str]) -> list[Column]:
        return [c for c in table.columns if c.kind == kind or _says_only(c.title, words)]

    before, after = headed("predecessors", BEFORE), headed("successors", AFTER)
    tasks = [c for c in table.of_kind("id", "task", "number", "name") if c not in before + after]
    tasks.sort(key=lambda column: column.kind != "id")
    if len(before) == len(after) == 1:
        if not (tasks and tasks[0].kind != "number" and tasks[0].kind != "name"):
            return PairTable(table, before[0], after[0])
        # Each row is a task with both of its lists, of which either gives the whole network.
        after = []
    if tasks and len(before + after) == 1:
        ends = (before[0], tasks[0]) if before else (tasks[0], after[0])
        return PairTable(table, *ends, headed=(before + after)[0].kind in LINKS)
    if expected and len(table.columns) == 2:
        return PairTable(table, table.columns[0], table.columns[1], headed=False)
    return None


def _says_only(title: str, words: frozenset[str]) -> bool:
    """`From`, `from node` or `FromTaskId`."""
    found = fold(title).split()
    rest = [word for word in found if word not in words]
    return len(rest) < len(found) and all(
        meaning(word) in ("task", "id", "number") for word in rest
    )


def read_pairs(source: PairTable, ids: TaskIds, order: Sequence[str], findings: Findings) -> Arcs:
    table, before, after, headed = source
    dashes = {column: ids.dash_in(table.cells(column)) for column in (before, after)}
    arcs: Arcs = {}
    for row in table.rows:
        if row.text(before.at) == row.text(after.at) == "-1" and not ids.find("-1"):
            continue
        ends = []
        for column in before, after:
            with findings.at(table.place(row, column)):
                ends.append(ids.several(row.cell(column.at), dashes[column]))
        if len(ends) == 2:
            check_precedence_count(len(arcs) + len(ends[0]) * len(ends[1]))
            arcs.update(dict.fromkeys(pairs(ends[0], ends[1]), table.place(row)))
    for column in table.columns:
        if column not in (before, after) and (not column.title or numbered_alike(column, before)):
            findings.fault(
                Place(within=table.within),
                f"There are more tasks in {column}. Give each precedence a row of its own.",
            )
    if not headed and arcs:
        forward = _runs_forward(arcs, order)
        if forward is False and table.header:
            arcs = {(second, first): place for (first, second), place in arcs.items()}
            before, after = after, before
        elif forward is False or (forward is None and table.header):
            findings.fault(
                Place(within=table.within),
                "It is not clear which column comes first. Head them `predecessor` and `successor`.",
            )
    findings.note(f"Precedences from {table.within}: {before} comes before {after}.")
    return arcs


def _runs_forward(arcs: Iterable[Arc], order: Sequence[str]) -> bool | None:
    """Whether all arcs follow the order of the ids or rows, or all oppose it; None if unclear."""
    if all(any(map(str.isdigit, task)) or len(task) <= 2 for task in order):
        order = sorted(order, key=natural)
    rank = {task: at for at, task in enumerate(order)}
    ways = {rank[before] < rank[after] for before, after in arcs}
    return ways.pop() if len(ways) == 1 else None


class LinkColumns:
    """The predecessors and successors that stand in the task table."""

    def __init__(self, table: Table, rows: TaskRows, ids: TaskIds, findings: Findings) -> None:
        self._table, self._rows, self._ids, self._findings = table, rows, ids, findings
        self.used: list[Column] = []

    def read(self, roles: Roles) -> Arcs:
        found = {role: self._arcs(role, roles) for role in LINKS if role in roles}
        before, after = (found.get(role, {}) for role in LINKS)
        if before and after and (odd := before.keys() ^ after.keys()):
            spelled = listing((f"{first} → {second}" for first, second in sorted(odd)), 5)
            self._findings.fault(
                min((before | after)[arc] for arc in odd),
                f"The predecessors and the successors disagree: only one of them has {spelled}. "
                "Correct that, or leave one out, as with --column successors=none.",
            )
        return after | before

    def settle_unnamed(self, roles: Roles, asked: Mapping[str, str | None]) -> None:
        """Deal with a column of task lists whose header does not say which way they point."""
        if any(role in roles or role in asked for role in LINKS):
            return
        for column in self._table.of_kind("link", None):
            if column in roles.values() or not (column.kind or self._holds_lists(column)):
                continue
            arcs = [(other, task) for task, others in self._quiet_lists(column) for other in others]
            forward = _runs_forward(arcs, [task for task, _ in self._rows])
            if column.kind and forward is not None:
                roles["predecessors" if forward else "successors"] = column
            elif self._table.sample(column):
                label = self._table.labels()[column]
                self._findings.fault(
                    Place(),
                    f"There seem to be lists of tasks in {column}. Say what they are: --column "
                    f'"predecessors={label}", "successors={label}" or predecessors=none.',
                )

    def _quiet_lists(self, column: Column) -> Iterator[tuple[str, list[str]]]:
        for task, row in self._rows[:300]:
            if self._ids.resolves(cell := row.cell(column.at)):
                yield task, self._ids.several(cell, "and")

    def _holds_lists(self, column: Column) -> bool:
        """A first task has no predecessor, and no task is its own."""
        lists = list(self._quiet_lists(column))
        sizes = {len(others) for _, others in lists}
        named = {other for _, others in lists for other in others}
        return (
            len(lists) >= 0.9 * len(self._rows[:300])
            and not any(task in others for task, others in lists)
            and (max(sizes) > 1 or (0 in sizes and 2 * len(named) >= len(lists) > 2))
        )

    def _arcs(self, role: str, roles: Roles) -> Arcs:
        arcs: Arcs = {}
        for column in self._spread(roles[role], roles):
            dash = self._ids.dash_in(row.cell(column.at) for _, row in self._rows)
            for task, row in self._rows:
                place = self._table.place(row, column)
                try:
                    others = self._ids.several(row.cell(column.at), dash)
                except RefusedError as error:
                    self._findings.fault(place, str(error))
                    continue
                for other in others:
                    arcs.setdefault(
                        (other, task) if role == "predecessors" else (task, other), place
                    )
                check_precedence_count(len(arcs))
        return arcs

    def _spread(self, first: Column, roles: Roles) -> list[Column]:
        """A list can run on into numbered columns, or into those with no header on its right."""
        columns = [first]
        for column in self._table.columns:
            if column.at <= first.at or column in roles.values():
                continue
            if column.title:
                if numbered_alike(first, column):
                    columns.append(column)
            elif column.at == columns[-1].at + 1 and self._continues(columns[-1], column):
                columns.append(column)
        if len(columns) > 1:
            self._findings.note(f"The lists in {first} go on in {listing(columns[1:])}.")
        self.used += columns
        return columns

    def _continues(self, previous: Column, column: Column) -> bool:
        filled = [row for _, row in self._rows if row.text(column.at)]
        return bool(filled) and all(
            self._ids.resolves(row.cell(column.at)) and not is_none(row.text(previous.at))
            for row in filled
        )
