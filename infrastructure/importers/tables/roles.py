"""Deciding what each column of the task table holds."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TypeAlias

from ....domain.errors import RefusedError
from ....domain.hints import Remedy
from ....domain.wording import listing
from ..findings import Findings, Place, quote
from ..meanings import header_unit, is_none, is_total, side_word, unit_word
from ..numbers import Notation
from ..reading import ROLES, TITLED_ROLES
from ..sheets.cells import Cell, text_of
from ..vocabulary import fold
from .references import TaskIds
from .table import SAMPLE_ROWS, Column, Table, is_number

Roles: TypeAlias = dict[str, Column]

LINKS = ("predecessors", "successors")
_ID_RANKS = {"id": 4, "task": 3, "number": 2, "position": 2, "sequence": 1, None: 0, "name": -1}
_ALIASES = {"task": "id", "predecessor": "predecessors", "successor": "successors", "part": "parts"}


def asked_columns(columns: Mapping[str, str]) -> dict[str, str | None]:
    """The user's choices, with None for a role that is to have no column."""
    asked: dict[str, str | None] = {}
    for word, label in columns.items():
        role = fold(word).replace(" ", "-")
        if (role := _ALIASES.get(role, role)) not in ROLES:
            raise RefusedError(f"{quote(word)} is not a role. The roles are {listing(ROLES)}.")
        asked[role] = None if label.strip().lower() in ("", "-", "none") else label
    return asked


def is_time(text: str) -> bool:
    try:
        Notation(".").time(text)
    except RefusedError:
        return False
    return True


def numbered_alike(first: Column, second: Column) -> bool:
    """`Predecessor 1` and `Predecessor 2` share one list between them."""
    return len({fold(re.sub(r"\d", "", column.title)) for column in (first, second)}) == 1


class RoleChooser:
    """Headers decide where they can, and contents where they cannot. Doubt is a fault."""

    def __init__(self, table: Table, asked: Mapping[str, str | None], findings: Findings) -> None:
        self.roles: Roles = {}
        self._table, self._asked, self._findings = table, asked, findings

    def choose(self, references: Sequence[Cell]) -> Roles:
        """`references` are cells elsewhere that name tasks: they show which column is the id."""
        for role, label in self._asked.items():
            with self._findings.at(Place()):
                if label is not None:
                    self.roles[role] = self._table.find(label)
        for role, title in TITLED_ROLES.items():
            self._pick(role, [c for c in self._table.columns if fold(c.title) == fold(title)])
        self._pick("time", self._times())
        for role in LINKS:
            found = self._free(role)
            self._pick(role, [c for c in found if c is found[0] or not numbered_alike(found[0], c)])
        self._pick("side", self._sides())
        self._pick("unit", [c for c in self._free("unit") if self._mostly(c, unit_word)])
        self._choose_id(references)
        self._pick("station", self._filled("station") or self._positions())
        self._choose_texts()
        self._choose_parts()
        if "time" not in self.roles and not self._findings.faults:
            self._findings.fault(
                Place(),
                f"None of {listing(self._table.columns, 30)} is known to hold the times. ",
                Remedy.CHOOSE_TIMES(),
            )
        return self.roles

    def _free(self, *kinds: str | None) -> list[Column]:
        return [c for c in self._table.of_kind(*kinds) if c not in self.roles.values()]

    def _filled(self, *kinds: str | None) -> list[Column]:
        return [column for column in self._free(*kinds) if self._table.sample(column)]

    def _mostly(self, column: Column, test: Callable[[str], object], share: float = 0.5) -> bool:
        texts = self._table.sample(column)
        return sum(bool(test(text)) for text in texts) > share * len(texts)

    def _pick(self, role: str, candidates: Sequence[Column]) -> None:
        if role in self._asked or not candidates:
            return
        if len(candidates) == 1:
            self.roles[role] = candidates[0]
            return
        example = self._table.labels()[candidates[-1]]
        self._findings.fault(
            Place(),
            f"More than one column may hold the {role}: {listing(candidates)}. ",
            Remedy.CHOOSE_COLUMN(role, example),
        )

    def _times(self) -> list[Column]:
        if not self._table.header:
            numeric = [c for c in self._filled(None) if self._mostly(c, is_time)]
            numeric = [column for column in numeric if not self._names_tasks(column)] or numeric
            first_is_id = len(numeric) > 1 and numeric[0] == self._table.columns[0]
            return numeric[first_is_id and "id" not in self._asked :]
        headed = self._free("time", "line time")
        timed = [column for column in headed if self._mostly(column, is_time)] or headed
        # A task's time is often called its cycle time; the line's is the same in every row.
        varied = [c for c in timed if c.kind == "time" or self._varies(c)]
        if len(varied) == 2 and self._say_the_same(varied):
            return varied[:1]
        return varied or [c for c in timed if "cycle" in fold(c.title) or len(headed) == 1]

    def _names_tasks(self, column: Column) -> bool:
        """A column of predecessors holds ids from the first column, and none in its first row."""
        ids, texts = TaskIds(self._table.sample(self._table.columns[0])), self._table.sample(column)
        starts_empty = is_none(self._table.rows[0].text(column.at))
        return column != self._table.columns[0] and starts_empty and all(map(ids.resolves, texts))

    def _say_the_same(self, columns: Sequence[Column]) -> bool:
        """Whether these are the same times, each in the unit of its header."""

        def ticks(column: Column) -> list[int]:
            cells = (cell for cell in self._table.cells(column) if is_time(text_of(cell)))
            scale = header_unit(column.title)
            return [Notation().time(cell).ticks(scale) for cell in cells] if scale else []

        try:
            first, second = map(ticks, columns)
        except RefusedError:
            return False
        return bool(first) and first == second

    def _varies(self, column: Column) -> bool:
        texts = self._table.sample(column)
        if len(set(texts)) < 2 or 2 * len(texts) <= len(rows := self._table.rows[:SAMPLE_ROWS]):
            return False
        # A station's own time is the same in all of its rows.
        for station in self._table.of_kind("station"):
            loads = {(row.text(station.at), row.text(column.at)) for row in rows}
            stations = [name for name, load in loads if load]
            if len(set(stations)) == len(stations) < len(rows):
                return False
        return True

    def _sides(self) -> list[Column]:
        def shows(column: Column, sides: Collection[str]) -> bool:
            seen = {side_word(text) for text in self._table.sample(column)}
            # More than a bare majority, as single letters such as L and R can mean other things.
            return not seen.isdisjoint(sides) and self._mostly(column, side_word, 0.7)

        return (
            self._free("side")
            or [column for column in self._free("position") if shows(column, "LREB")]
            or [column for column in self._free(None) if shows(column, "LR")]
        )

    def _positions(self) -> list[Column]:
        """`Front` and `Rear` are places on the product, not on the line."""
        return [c for c in self._filled("position") if self._mostly(c, re.compile(r"\d").search)]

    def _choose_id(self, references: Sequence[Cell]) -> None:
        if "id" in self._asked:
            return
        links = [*self._table.of_kind(*LINKS, "link"), *filter(None, map(self.roles.get, LINKS))]
        cells = [
            *references[:SAMPLE_ROWS],
            *(t for link in links for t in self._table.sample(link)),
        ]
        cells = [cell for cell in cells if not (isinstance(cell, str) and is_none(cell))]

        def resolved(ids: Sequence[str]) -> int:
            return sum(map(TaskIds(ids).resolves, cells))

        def values(column: Column) -> list[str]:
            return [row.text(column.at) for row in self._table.rows]

        first = self._table.columns[:1]
        found = [
            c for c in self._filled(*_ID_RANKS) if c.kind or (c in first and self._may_lead(c))
        ]
        candidates = [column for column in found if self._is_codes(column)]
        if not candidates and cells:
            numbers = resolved([str(at) for at in range(1, len(self._table.rows) + 1)])
            candidates = [column for column in found if resolved(values(column)) > numbers][:1]
        scores = {
            column: (
                resolved(values(column)) if len(candidates) > 1 else 0,
                self._is_unique(column),
                _ID_RANKS[column.kind],
            )
            for column in candidates
        }
        best = [column for column in candidates if scores[column] == max(scores.values())]
        if not cells or all(values(column) == values(best[0]) for column in best[1:]):
            best = best[:1]
        self._pick("id", best)

    def _may_lead(self, column: Column) -> bool:
        """Whether a first column is the id though its header, if it has one, is not known."""
        return self._is_unique(column) and (not column.title or self._is_codes(column))

    def _is_unique(self, column: Column) -> bool:
        texts = self._table.sample(column)
        # A few ids typed twice should be reported as such, and not hide the column.
        return len(set(texts)) > 0.8 * len(texts)

    def _is_constant(self, column: Column) -> bool:
        texts = self._table.sample(column)
        return len(set(texts)) == 1 and len(texts) > max(len(self._table.rows[:SAMPLE_ROWS]) / 2, 1)

    def _is_codes(self, column: Column) -> bool:
        # Room for `Op 10` or `ASM-0010-B`, but not for a phrase such as `Fit 4 bolts`.
        def is_code(text: str) -> bool:
            if re.search(r"\d", text):
                return len(text) <= 20 and len(text.split()) <= 2
            return is_total(text) or (text.isascii() and len(text) <= 2)

        if column.kind in ("id", "number"):
            return True
        if column.kind != "task" and not self._is_unique(column):
            return False
        # Headings and signatures may take up a good part of the column.
        return column.kind != "name" and self._mostly(column, is_code, 0.6)

    def _choose_texts(self) -> None:
        """Of several columns of text the first is taken, as no figure rests on the choice."""
        names = self._filled("name") or self._free("name")
        names = names or [c for c in self._filled("task") if not self._mostly(c, is_number)]
        self._pick("name", (names or self._filled("description") or self._unheaded_names())[:1])
        self._pick("description", self._free("description")[:1])
        if "name" not in self.roles and "id" in self.roles and self.roles["id"].kind == "name":
            self._pick("name", [self.roles["id"]])

    def _unheaded_names(self) -> list[Column]:
        """Under a header that is not known, only words right beside the id count as names."""
        after_id = self.roles["id"].at + 1 if "id" in self.roles else 0
        return [
            column
            for column in self._filled(None)
            if not self._table.header or (column.at == after_id and self._is_unique(column))
            if self._mostly(column, re.compile(r"[^\W\d]{3}").search)
        ]

    def _choose_parts(self) -> None:
        if self._asked.get("parts", "") is None:
            return
        self._pick("parts", [c for c in self._free("parts") if not self._mostly(c, is_number)][:1])
        # A routing repeats the number of the product itself in every row.
        numbers = self._filled("stock-number")
        if not self._table.of_kind("parts", "quantity"):
            numbers = [column for column in numbers if not self._is_constant(column)]
        self._pick("stock-number", numbers[:1])
        if "parts" in self.roles or "stock-number" in self.roles:
            self._pick("quantity", self._filled("quantity"))
