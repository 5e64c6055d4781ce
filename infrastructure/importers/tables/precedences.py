"""Precedences from the columns of the task table."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import TypeAlias

from ....domain.errors import RefusedError
from ....domain.hints import Remedy
from ....domain.model.product import Arc
from ....domain.text import natural
from ....domain.wording import listing
from ..findings import Findings, Place
from ..limits import check_precedence_count
from ..meanings import is_none
from ..sheets.cells import Row
from ..vocabulary import fold
from .references import TaskIds
from .table import LINKS, SAMPLE_ROWS, Column, Roles, Table, TaskRows

Arcs: TypeAlias = dict[Arc, Place]


def runs_forward(arcs: Iterable[Arc], order: Sequence[str]) -> bool | None:
    """Whether all arcs follow the order of the ids or rows, or all oppose it; None if unclear."""
    if all(any(map(str.isdigit, task)) or len(task) <= 2 for task in order):
        order = sorted(order, key=natural)
    rank = {task: at for at, task in enumerate(order)}
    ways = {rank[before] < rank[after] for before, after in arcs}
    return ways.pop() if len(ways) == 1 else None


def between_tasks(arcs: Arcs, listed: TaskRows, outline: Mapping[int, Sequence[Row]]) -> Arcs:
    """What comes before a phase comes before its first tasks, and its last ones before the rest."""
    ids = {row.number: task for task, row in listed}
    phases = {
        ids[n]: [ids[row.number] for row in outline[n] if row.number in ids]
        for n in outline
        if n in ids
    }
    plain = {arc: place for arc, place in arcs.items() if phases.keys().isdisjoint(arc)}

    def ends(task: str, side: int) -> list[str]:
        members = {*phases.get(task, [task])}
        inner = {arc[side] for arc in plain if members.issuperset(arc)} if task in phases else ()
        return sorted(members.difference(inner))

    found = dict(plain)
    for (before, after), place in ((arc, arcs[arc]) for arc in arcs if arc not in plain):
        found |= dict.fromkeys(product(ends(before, 0), ends(after, 1)), place)
        check_precedence_count(len(found))
    return found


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
                "Correct that, or leave one out, as with ",
                Remedy.OMIT_COLUMN("successors"),
                ".",
            )
        return after | before

    def settle_unnamed(
        self, roles: Roles, taken: Collection[Column], asked: Mapping[str, str | None]
    ) -> None:
        """Deal with a column of task lists whose header does not say which way they point."""
        if any(role in asked for role in LINKS):
            return
        if "predecessors" in roles:
            self._check_direction(roles["predecessors"])
        if any(role in roles for role in LINKS):
            return
        for column in self._table.of_kind("link", None):
            if column in taken or not (column.kind or self._holds_lists(column)):
                continue
            if not (arcs := self._as_predecessors(column)):
                continue
            forward = runs_forward(arcs, [task for task, _ in self._rows])
            if (column.kind or not self._table.header) and forward is not None:
                roles["predecessors" if forward else "successors"] = column
            else:
                self._ask_direction(column)

    def _check_direction(self, column: Column) -> None:
        """Some write the tasks that follow under `Precedence`."""
        if fold(column.title) in ("precedence", "precedences"):
            arcs = self._as_predecessors(column)
            if len(arcs) > 1 and runs_forward(arcs, [task for task, _ in self._rows]) is False:
                self._ask_direction(column)

    def _ask_direction(self, column: Column) -> None:
        label = self._table.labels()[column]
        self._findings.fault(
            Place(),
            f"There seem to be lists of tasks in {column}. Say what they are: ",
            Remedy.CHOOSE_DIRECTION(label),
            ".",
        )

    def _as_predecessors(self, column: Column) -> list[Arc]:
        return [(other, task) for task, others in self._readable_lists(column) for other in others]

    def _readable_lists(self, column: Column) -> Iterator[tuple[str, list[str]]]:
        for task, row in self._rows[:SAMPLE_ROWS]:
            if self._ids.resolves(cell := row.cell(column.at)):
                yield task, self._ids.several(cell, "and")

    def _holds_lists(self, column: Column) -> bool:
        """A first task has no predecessor, and no task is its own."""
        lists = list(self._readable_lists(column))
        sizes = {len(others) for _, others in lists}
        named = {other for _, others in lists for other in others}
        return (
            # A few mistyped lists should be reported as such, and not hide the column.
            len(lists) >= 0.9 * len(self._rows[:SAMPLE_ROWS])
            and not any(task in others for task, others in lists)
            and (max(sizes) > 1 or (0 in sizes and 2 * len(named) >= len(lists) > 2))
        )

    def _arcs(self, role: str, roles: Roles) -> Arcs:
        arcs: Arcs = {}
        if "id" not in roles:
            self._check_zeros(roles[role])
        for column in self._run_on(roles[role], roles):
            dash = self._ids.dash_in(row.cell(column.at) for _, row in self._rows)
            for task, row in self._rows:
                place = self._table.place(row, column)
                try:
                    others = self._ids.several(row.cell(column.at), dash)
                except RefusedError as error:
                    self._findings.fault(place, error.message)
                    continue
                for other in others:
                    arcs.setdefault(
                        (other, task) if role == "predecessors" else (task, other), place
                    )
                check_precedence_count(len(arcs))
        return arcs

    def _check_zeros(self, column: Column) -> None:
        """Where none is written in another way, 0 is a row of a list that counts from 0."""
        nones = {text: row for _, row in self._rows if is_none(text := row.text(column.at))}
        if "0" in nones and len(nones) > 1:
            self._findings.fault(
                self._table.place(nones["0"], column),
                "0 may mean none, or the first task. Add an id column.",
            )

    def _run_on(self, first: Column, roles: Roles) -> list[Column]:
        """A list can run on into numbered columns, or into those with no header on its right."""
        columns = [first]
        for column in self._table.columns:
            if column.at <= first.at or column in roles.values():
                continue
            if column.title:
                if first.stem == column.stem:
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
