"""Which columns make up a task's time, and how."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from math import isclose
from statistics import median
from typing import Literal, NamedTuple

from ....domain.errors import RefusedError
from ....domain.hints import Message, Option, Remedy
from ....domain.model.value import VALUE_CLASSES
from ....domain.wording import listing
from ..findings import Findings
from ..meanings import header_unit, is_none, meaning, mentions, without_unit
from ..numbers import figure, is_time
from ..sheets.cells import Row
from ..vocabulary import fold
from .factors import Factor, Factors
from .models import are_models, are_stages
from .references import TaskIds
from .table import SAMPLE_ROWS, TIMES, Column, Table


class Timing(NamedTuple):
    columns: Sequence[Column]
    how: Literal["sum", "mean", "stations", "models"] = "sum"
    """`stations` is a sum of which each row has one term, under its station."""
    factors: Sequence[Factor] = ()

    @property
    def is_mixed(self) -> bool:
        """Whether several models have a column each."""
        return self.how == "models" and len(self.columns) > 1

    @property
    def title(self) -> str:
        """What the headers say of the time. A model or a station called Base says nothing."""
        if self.how not in ("models", "stations"):
            columns = [*self.columns, *(factor.column for factor in self.factors)]
            return " ".join(column.title for column in columns[:2])
        first, *others = (fold(column.title).split() for column in self.columns)
        return " ".join(word for word in first if all(word in other for other in others))

    def text(self, row: Row) -> str:
        """Of the first of its cells that is filled."""
        if len(self.columns) == 1:
            return row.text(self.columns[0].at)
        texts = [text for column in self.columns if (text := row.text(column.at))]
        return next((text for text in texts if not is_none(text)), "0" if "0" in texts else "")

    def figure(self, row: Row) -> float:
        found = [each for column in self.columns if (each := figure(row.cell(column.at)))]
        if self.how == "models":
            return sum(found) / len(self.columns)
        return sum(found) / (len(found) if found and self.how == "mean" else 1)

    def __str__(self) -> str:
        terms = " + ".join(map(str, self.columns))
        if self.how == "stations":
            terms = f"that under its station, of {listing(self.columns, 6)}"
        elif self.how == "models":
            terms = f"that under its model, of {listing(self.columns, 6)}, where a blank skips it"
        elif self.how == "mean":
            terms = f"the mean of {listing(self.columns, 6)}"
        elif self.factors and len(self.columns) > 1:
            terms = f"({terms})"
        return terms + "".join(map(str, self.factors))


class TimingChooser:
    """Headers decide where they can, and arithmetic where they cannot. Doubt is a question."""

    def __init__(
        self,
        table: Table,
        free: Sequence[Column],
        asked: Mapping[str, str | None],
        models: Collection[str],
        findings: Findings,
    ) -> None:
        """`models` are those that the product, or another table, has."""
        self._table, self._asked, self._models = table, asked, models
        self._rows = table.rows[:SAMPLE_ROWS]
        self._factors = Factors(table, free, asked, findings)
        self._free = [column for column in free if column not in self._factors.columns]
        self._numeric = [
            column
            for column in self._free
            # `Work` is a task in the first column, and a time beside `Walk`.
            if column.kind in (None, *TIMES)
            or (mentions(column.own, "labour") and column != table.columns[0])
            if table.mostly(column, lambda text: is_time(text) or is_none(text))
        ]
        self.readings = self._readings()

    def choose(self, by_model: Sequence[Column]) -> Timing:
        """Raises its question. `by_model` holds the columns that the user has given the models."""
        label = self._asked.get("time")
        if by_model:
            timing = Timing(by_model, "models")
        elif label:
            timing = self._formula(label)
        else:
            timing = self._headed() if self._table.header else self._headerless()
        others = [column for column in self._numeric if column not in timing.columns]
        rivals = [c for c in others if c.kind == "time" and c not in self.readings]
        is_chosen = bool(label and (timing.factors or rivals))
        own = [*timing.columns, *(factor.column for factor in timing.factors)]
        factors = self._factors.for_time(timing.title, own, others, timing.how == "mean", is_chosen)
        factors = [factor for factor in factors if factor.column not in own]
        return timing._replace(factors=[*timing.factors, *factors])

    def _formula(self, label: str) -> Timing:
        pieces = self._table.parse(label)
        end = next((at for at, piece in enumerate(pieces) if piece in ("*", "/")), len(pieces))
        if "+" in pieces[end:] or ":" in pieces[end:]:
            raise RefusedError(f"In {label!r}, the factors must come last: they apply to the sum.")
        factors = [
            Factor("divisor", column) if sign == "/" else self._factors.of(column)
            for sign, column in pairwise(pieces[end:])
            if isinstance(column, Column)
        ]
        columns = self._table.select(pieces[:end])
        if "mean(" in pieces:
            return Timing(columns, "mean", factors)
        if len(columns) == 1 and columns[0] in self._by_model(self._by_header()):
            return Timing(columns, "models", factors)
        is_stairs = self._are_disjoint(columns) and self._are_stations(columns)
        return Timing(columns, "stations" if is_stairs else "sum", factors)

    def _headerless(self) -> Timing:
        numeric = [c for c in self._free if self._table.mostly(c, is_time)]
        numeric = [column for column in numeric if not self._names_tasks(column)] or numeric
        first_is_id = len(numeric) > 1 and numeric[0] == self._table.columns[0]
        return self._the_one(numeric[first_is_id and "id" not in self._asked :])

    def _names_tasks(self, column: Column) -> bool:
        """A list of tasks holds ids from the first column, and none in its first or last row."""
        table = self._table
        ids, texts = TaskIds(table.sample(table.columns[0])), table.sample(column)
        ends_empty = any(is_none(table.rows[at].text(column.at)) for at in (0, -1))
        return column != table.columns[0] and ends_empty and all(map(ids.resolves, texts))

    def _headed(self) -> Timing:
        found = self._by_header()
        if "model" not in self._asked and (columns := self._by_model(found)):
            return Timing(columns, "models")
        sparse = [
            c for c in self._numeric if 0 < self._share(c) < 0.9 and not mentions(c.own, "machine")
        ]
        if {*found} <= {*sparse} and self._are_disjoint(sparse):
            if self._are_stations(sparse):
                return Timing(sparse, "stations")
            if all(c.kind == "time" or mentions(c.own, "labour", *VALUE_CLASSES) for c in sparse):
                return Timing(sparse)
        if self.readings:
            found = [c for c in found if c not in self.readings and not self._sums_up_readings(c)]
            if not found:
                return Timing(self.readings, "mean")
        if parts := self._parts(found):
            return Timing(parts)
        if len(found) > 1:
            found = [c for c in found if not mentions(c.title, "machine")] or found
            found = [column for column in found if self._is_result(column, found)] or found
        return self._the_one(found[:1] if self._say_the_same(found) else found)

    def _by_model(self, found: Sequence[Column]) -> list[Column]:
        """One column that is headed as the time stands alone, whatever is beside it."""
        numbers = [c for c in self._numeric if c != self._table.columns[0] and self._share(c)]
        columns = [] if len(found) == 1 or self.readings else [*found] or numbers
        columns = [c for c in columns if not mentions(c.own, "weighted", "observed", "total")]
        named = [column for column in columns if mentions(column.title, "model")]
        if not found and len(named) > 1:
            columns = named
        if self._are_disjoint(columns) and self._are_stations(columns) and not named:
            return []
        return columns if are_models(self._table, columns, self._models) else []

    def _by_header(self) -> list[Column]:
        headed = [column for column in self._free if column.kind in TIMES]
        timed = [column for column in headed if self._table.mostly(column, is_time)] or headed
        # A task's time is often called its cycle time; the line's is the same in every row.
        varied = [c for c in timed if c.kind == "time" or self._varies(c)]
        return varied or [c for c in timed if "cycle" in fold(c.title) or len(headed) == 1]

    def _varies(self, column: Column) -> bool:
        texts = self._table.sample(column)
        if len(set(texts)) < 2 or 2 * len(texts) <= len(self._rows):
            return False
        # A station's own time is the same in all of its rows.
        for station in self._table.of_kind("station"):
            loads = {(row.text(station.at), row.text(column.at)) for row in self._rows}
            stations = [name for name, load in loads if load]
            if len(set(stations)) == len(stations) < len(self._rows):
                return False
        return True

    def _figures(self, columns: Sequence[Column]) -> list[list[float]]:
        """Of each row that has any, the figures above 0."""
        found = ([f for c in columns if (f := figure(row.cell(c.at)))] for row in self._rows)
        return [figures for figures in found if figures]

    def _share(self, column: Column) -> float:
        return len(self._figures([column])) / max(len(self._rows), 1)

    def _is_sum(self, column: Column, terms: Sequence[Column]) -> bool:
        return len(terms) > 1 and self._table.agreement(column, Timing(terms).figure) >= 0.8

    def _are_disjoint(self, columns: Sequence[Column]) -> bool:
        """Whether each row has a time in just one of them, but for a few rows of totals."""
        sizes = [len(figures) for figures in self._figures(columns)]
        return len(columns) > 1 and sizes.count(1) >= max(0.6 * len(sizes), 0.4 * len(self._rows))

    def _are_stations(self, columns: Sequence[Column]) -> bool:
        if any(not c.title or mentions(c.own, "model", "machine", *VALUE_CLASSES) for c in columns):
            return False
        between = [c for c in self._numeric if columns[0].at < c.at < columns[-1].at]
        if any(column not in columns and self._share(column) for column in between):
            return False
        are_named = all(mentions(column.title, "station") for column in columns)
        if are_named or len({column.stem for column in columns}) == 1:
            return True
        if any(mentions(c.own, "labour") or meaning(without_unit(c.own)) for c in columns):
            return False
        # Under people's names, the times step from left to right.
        filled = ([c.at for c in columns if figure(row.cell(c.at))] for row in self._rows)
        steps = [each[0] for each in filled if len(each) == 1]
        return steps == sorted(steps)

    def _readings(self) -> list[Column]:
        """Numbered columns of a stopwatch's readings, each of one element alone."""
        families = defaultdict(list)
        for column in self._numeric:
            if any(map(str.isdigit, column.own)) and not mentions(column.title, "model", "station"):
                families[column.stem].append(column)
        found = max(families.values(), key=len, default=[])
        if len(found) < 2 or not (rows := self._figures(found)):
            return []
        stem = fold(without_unit(found[0].title)).strip("0123456789 #")
        is_bare = len(found) > 2 and (stem in ("", "t", "r", "c", "z") or meaning(stem) in TIMES)
        # A watch that is left running gives readings that only rise, or that are far apart.
        rises = len(rows) > 5 and all(all(map(float.__lt__, a, b)) for a, b in pairwise(rows))
        is_close = median(max(figures) / min(figures) for figures in rows) < 1.8
        is_named = is_bare or mentions(found[0].title, "reading")
        return found if is_named and is_close and not rises else []

    def _sums_up_readings(self, column: Column) -> bool:
        """Whether it is their sum, their least or their greatest, and so no task's time."""
        first_word = fold(without_unit(column.title)).partition(" ")[0]
        if first_word in ("min", "max", "minimum", "maximum", "range"):
            return self._table.agreement(column, Timing(self.readings, "mean").figure) < 0.8
        return self._is_sum(column, self.readings)

    def _parts(self, found: Sequence[Column]) -> list[Column]:
        """The columns over which a worker's time is split, unless another has the whole of it."""
        machines = [column for column in self._numeric if mentions(column.own, "machine")]
        parts = [
            column
            for column in self._numeric
            if mentions(column.own, "labour", "allowance", *VALUE_CLASSES)
            and "%" not in column.title
            if not mentions(column.own, "machine", "total")
            # Beside a header that says time, `Value` and `Work centre` say too little.
            if column.kind in TIMES or mentions(column.own, "walking") or not found
        ]
        others = [column for column in found if column not in parts and column not in machines]
        if machines and parts:
            totals = [c for c in others if mentions(c.title, "total")]
            others = [c for c in others if not (c in totals and self._is_sum(c, parts + machines))]
        # Waiting may be part of a task, or what today's balance leaves over.
        waits = any(mentions(c.own, "waiting") and self._share(c) for c in self._numeric)
        if others or waits or not (len(parts) > 1 or machines):
            return []
        if whole := [c for c in parts if self._is_sum(c, [each for each in parts if each != c])]:
            return whole[:1]
        # Manual and walking time are one split, and value and waste another of the same time.
        is_twice = (
            1 < sum(mentions(column.own, *VALUE_CLASSES) for column in parts) < len(parts) - 1
        )
        return [] if is_twice or len({c.stem for c in parts}) < len(parts) else parts

    def _is_result(self, column: Column, found: Sequence[Column]) -> bool:
        """Whether the sheet has worked it out from the others: as their sum, or by all factors."""
        rest = [each for each in found if each != column]
        return self._is_sum(column, rest) or any(self._factors.lead_to(column, c) for c in rest)

    def _say_the_same(self, columns: Sequence[Column]) -> bool:
        """Whether these are two columns of the same times, each in the unit of its header."""
        sizes = [float(scale.ticks) for c in columns if (scale := header_unit(c.title))]
        return len(sizes) == len(columns) == 2 and all(
            len(row) == 2 and isclose(row[0] * sizes[0], row[1] * sizes[1])
            for row in self._figures(columns)
        )

    def _the_one(self, found: Sequence[Column]) -> Timing:
        table = self._table
        if len(found) == 1 and "time" not in self._asked:
            return Timing(found)
        doubt = f"More than one column may hold the time: {table.show(found)}. "
        if len(found) < 2:
            doubt = f"No column is known to hold the times. There are {table.show(table.columns)}. "
        several = Message(
            " Several are added up as HEADER+HEADER, or averaged as mean(FIRST:LAST)."
        )
        if table.header and not are_stages(column.title for column in found):
            models = table.label_of(found) if len(found) > 1 else "FIRST:LAST"
            use = Remedy.USE_COLUMNS("model", models)
            several = Message(several, " If each is a model's, give ", use, ".")
        across = Message(" If each task has a column, add ", Option("transpose"), ".")
        is_wide = len(self._numeric) > max(2, len(self._rows) / 2) and not table.sheet.turned
        raise RefusedError(
            doubt,
            Remedy.CHOOSE_COLUMN("time"),
            several if len(self._numeric) > 1 else "",
            across if is_wide else "",
        )
