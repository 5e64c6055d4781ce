"""Deciding what each column of the task table holds."""

import re
from collections.abc import Collection, Mapping, Sequence

from attrs import evolve

from ....domain.errors import RefusedError
from ....domain.hints import Remedy
from ....domain.wording import listing
from ..findings import Findings, Place, quote
from ..meanings import mentions, side_word, unit_word
from ..numbers import figure
from ..reading import AXES, ROLES, SHEETS, TITLED_ROLES
from ..sheets.cells import Cell
from ..vocabulary import fold
from .details import DETAILS, find_details, value_class
from .factors import FACTORS
from .id_column import id_columns
from .models import model_key
from .table import LINKS, SAMPLE_ROWS, Column, Roles, Table, is_number
from .timing import Timing, TimingChooser

_WORDS = re.compile(r"[^\W\d]{3}|[^\W\d\0-\u2e7f]{2}")
_ALIASES = {
    "task": "id",
    "predecessor": "predecessors",
    "successor": "successors",
    "part": "parts",
    "models": "model",
    "equipment": "needs",
}


def is_keyword(role: str, label: str) -> bool:
    """Whether the user's choice for a role names no column."""
    return label in (AXES if role in LINKS else (SHEETS,) if role == "model" else ())


def asked_columns(columns: Mapping[str, str]) -> dict[str, str | None]:
    """The user's choices, with None for a role that is to have no column."""
    asked: dict[str, str | None] = {}
    for word, label in columns.items():
        role = fold(word).replace(" ", "-")
        if (role := _ALIASES.get(role, role)) not in (*ROLES, "attributes"):
            raise RefusedError(f"{quote(word)} is not a role. The roles are {listing(ROLES)}.")
        asked[role] = None if label.strip().lower() in ("", "-", "none") else label
    return asked


class RoleChooser:
    """Headers decide where they can, and contents where they cannot. Doubt is a fault."""

    def __init__(self, table: Table, asked: Mapping[str, str | None], findings: Findings) -> None:
        self.roles: Roles = {}
        self.timing: Timing | None = None
        self.details: dict[str, list[Column]] = {}
        """The roles that may have several columns."""
        self._table, self._asked, self._findings = table, asked, findings

    @property
    def spans(self) -> dict[str, list[Column]]:
        """Each role with all of its columns."""
        spans = {role: [column] for role, column in self.roles.items()} | self.details
        if self.timing:
            spans["model" if self.timing.is_mixed else "time"] = [*self.timing.columns]
            for role, column in self.timing.factors:
                spans.setdefault(role if role in FACTORS else "frequency", []).append(column)
        return {role: spans[role] for role in ROLES if role in spans}

    def choose(
        self, columns: Sequence[Column], references: Sequence[Cell], models: Collection[str]
    ) -> None:
        """`references` are cells elsewhere that name tasks: they show which column is the id."""
        self._table = table = evolve(self._table, columns=columns)
        for role, label in self._asked.items():
            if label is None or role in ("time", "attributes", *FACTORS) or is_keyword(role, label):
                continue
            with self._findings.at(Place()):
                may_span = role in ("model", *DETAILS)
                found = table.select(table.parse(label)) if may_span else [table.find(label)]
                if role in DETAILS or found[1:]:
                    self.details[role] = found
                else:
                    self.roles[role] = found[0]
        for role, title in TITLED_ROLES.items():
            self._pick(role, [c for c in table.columns if fold(c.title) == fold(title)])
        self._pick_details("rate", "spread")
        with self._findings.at(Place()):
            self._choose_time(models)
        for role in LINKS:
            found = self._free(role)
            self._pick(role, [c for c in found if c is found[0] or c.stem != found[0].stem])
        self._pick("side", self._sides())
        self._pick("unit", [c for c in self._free("unit") if self._table.mostly(c, unit_word)])
        self._pick("reading", self._counters()[:1])
        self._pick("model", [] if "model" in self.spans else self._models()[:1])
        if "id" not in self._asked:
            self._pick("id", id_columns(table, self._untaken(), self.roles, references))
        self._pick("station", self._filled("station") or self._positions())
        self._choose_texts()
        self._choose_parts()
        self._pick_details("value", "needs")

    def _choose_time(self, models: Collection[str]) -> None:
        chooser = TimingChooser(self._table, self._untaken(), self._asked, models, self._findings)
        # The models' columns hold their times, or else ticks beside one time for all.
        by_model = self.details.get("model", [])
        is_timed = any(
            (figure(text) or 0) not in (0, 1) for c in by_model for text in self._table.sample(c)
        )
        self.timing = chooser.choose(self.details.pop("model") if is_timed else [])
        readings = [column for column in chooser.readings if column not in self.timing.columns]
        if readings == chooser.readings != [] and "spread" not in self._asked:
            self.details.setdefault("spread", readings)

    def _pick_details(self, *roles: str) -> None:
        for role in (role for role in roles if role not in self._asked):
            time = self.timing.figure if self.timing else None
            if found := find_details(self._table, role, self._untaken(), time):
                self.details[role] = found

    def _untaken(self) -> list[Column]:
        taken = {column for span in self.spans.values() for column in span}
        return [column for column in self._table.columns if column not in taken]

    def _models(self) -> list[Column]:
        """Of a table with a row for each model and task."""
        table, most = self._table, min(len(self._table.rows), SAMPLE_ROWS) / 2
        return [
            column
            for column in self._filled(None, "name", "id", "number")
            if mentions(column.title, "model") and not mentions(column.title, "needs", "labour")
            if 1 < len({*map(model_key, table.sample(column))}) <= most + 1
            if not table.mostly(column, value_class)
        ]

    def _free(self, *kinds: str | None) -> list[Column]:
        return [column for column in self._untaken() if column.kind in kinds]

    def _filled(self, *kinds: str | None) -> list[Column]:
        return [column for column in self._free(*kinds) if self._table.sample(column)]

    def _pick(self, role: str, candidates: Sequence[Column]) -> None:
        if role in self._asked or not candidates:
            return
        if len(candidates) == 1:
            self.roles[role] = candidates[0]
            return
        shown = self._table.show(candidates)
        self._findings.ask(
            f"More than one column may hold the {role}: {shown}. ", Remedy.CHOOSE_COLUMN(role)
        )

    def _sides(self) -> list[Column]:
        def shows(column: Column, sides: Collection[str]) -> bool:
            seen = {side_word(text) for text in self._table.sample(column)}
            # More than a bare majority, as single letters such as L and R can mean other things.
            return not seen.isdisjoint(sides) and self._table.mostly(column, side_word, 0.7)

        return (
            self._free("side")
            or [column for column in self._free("position") if shows(column, "LREB")]
            or [column for column in self._free(None) if shows(column, "LR")]
        )

    def _positions(self) -> list[Column]:
        """`Front` and `Rear` are places on the product, not on the line."""
        return [
            c for c in self._filled("position") if self._table.mostly(c, re.compile(r"\d").search)
        ]

    def _counters(self) -> list[Column]:
        """Of a stopwatch log: which reading of its element a row is."""
        return [
            column
            for column in self._filled(None, "number", "line time")
            if mentions(column.title, "reading") and not self._table.is_unique(column)
            if self._table.mostly(column, re.compile(r"\D{0,12}\d{1,3}").fullmatch, 0.9)
            if not self._is_constant(column)
        ]

    def _is_constant(self, column: Column) -> bool:
        texts = self._table.sample(column)
        return len(set(texts)) == 1 and len(texts) > max(len(self._table.rows[:SAMPLE_ROWS]) / 2, 1)

    def _choose_texts(self) -> None:
        """Of several columns of text the first is taken, as no figure rests on the choice."""
        names = self._filled("name") or self._free("name")
        names = names or [c for c in self._filled("task") if not self._table.mostly(c, is_number)]
        self._pick("name", (names or self._filled("description") or self._unheaded_names())[:1])
        self._pick("description", self._free("description")[:1])
        if "name" not in self.roles and "id" in self.roles and self.roles["id"].kind == "name":
            self._pick("name", [self.roles["id"]])

    def _unheaded_names(self) -> list[Column]:
        """Under a header that is not known, only words in front or beside the id count as names."""
        table, roles = self._table, self.roles
        is_log = "reading" in roles or "model" in roles
        front = table.columns[0].at + (
            table.columns[0] in (roles.get("reading"), roles.get("model"))
        )
        beside = roles["id"].at + 1 if "id" in roles else front
        found = [
            column
            for column in self._filled(None)
            if not column.title or (column.at == beside and (table.is_unique(column) or is_log))
            if table.mostly(column, _WORDS.search)
        ]
        # A column of sections has few words, and one of remarks has few rows.
        many = [c for c in found if 2 * len({*table.sample(c)}) > len(table.rows[:SAMPLE_ROWS])]
        return many or [c for c in found if c.title or not table.header or is_log]

    def _choose_parts(self) -> None:
        if self._asked.get("parts", "") is None:
            return
        self._pick(
            "parts", [c for c in self._free("parts") if not self._table.mostly(c, is_number)][:1]
        )
        # A routing repeats the number of the product itself in every row.
        numbers = self._filled("stock-number")
        if not self._table.of_kind("parts", "quantity"):
            numbers = [column for column in numbers if not self._is_constant(column)]
        self._pick("stock-number", numbers[:1])
        if "parts" in self.roles or "stock-number" in self.roles:
            self._pick("quantity", self._filled("quantity"))
