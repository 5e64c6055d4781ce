"""Each task's fields but its texts, from the times and the details of all of its rows."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from statistics import fmean, stdev
from typing import Any

from ....domain.hints import Option
from ....domain.model.times import TICKS
from ....domain.model.value import Value
from ..findings import Findings
from ..meanings import is_none
from ..numbers import figure
from ..reading import ImportOptions
from ..settings import decimal_mark
from ..sheets.cells import Row
from ..vocabulary import NO, fold
from .details import Details, split_value, value_class
from .models import by_model, model_key, model_name, named_models, stored_spelling
from .rows import Rows
from .table import Column
from .times import Times


class TaskFields:
    def __init__(
        self,
        rows: Rows,
        times: Times,
        details: Mapping[str, Sequence[Column]],
        options: ImportOptions,
        findings: Findings,
    ) -> None:
        self._rows, self._times, self._findings = rows, times, findings
        timing, tasks = rows.timing, rows.tasks
        self._details = Details(rows.table, tasks, decimal_mark(options), findings)
        is_off = {role for role, label in options.columns.items() if is_none(label)}
        columns = timing.columns if timing.is_mixed else details.get("model", ())
        self._columns = {c: stored_spelling(model_name(c), options.stored) for c in columns}
        self._spellings = {model_key(name): name for name in self._columns.values()}
        for row in rows.of_kind("task", "repeat") if "model" in rows.roles else ():
            for name in named_models(rows.text(row, "model")):
                self._spellings.setdefault(model_key(name), stored_spelling(name, options.stored))
        self.models = [*dict.fromkeys([*self._columns.values(), *self._spellings.values()])]
        self.by_row = {row.number: self._timed(row) for row in tasks}
        """By the number of each task's first row."""
        self.given: set[str] = set()

        if "spread" not in is_off:
            self._add("spread", self._spreads(details.get("spread", ())))
        if "rate" in details:
            self._add("rate", self._details.rates(details["rate"][0]))
        if "needs" in details:
            self._add("needs", self._details.needs(details["needs"]))
        if "value" in details:
            self._add("value", self._details.values(details["value"]))
        elif "value" not in is_off and timing.columns[1:]:
            self._add("value", self._split_values())

    def _split_values(self) -> dict[int, Value]:
        """Where the time is the sum of columns that are each headed by a class."""
        if not all(value_class(column.own) for column in self._rows.timing.columns):
            return {}
        size, terms = TICKS[self._times.scale.unit], self._times.terms
        return {
            number: split_value({column: ticks / size for column, ticks in terms[number].items()})
            for number in self.by_row.keys() & terms.keys()
        }

    def _add(self, name: str, values: Mapping[int, object]) -> None:
        for number, value in values.items():
            self.by_row[number][name] = value
            self.given.add(name)

    def _samples(self, row: Row) -> list[int]:
        """A row's readings, or else its one time."""
        terms = self._times.terms.get(row.number, {}).values()
        return [*terms] if self._rows.timing.how == "mean" else [sum(terms)]

    def _timed(self, first: Row) -> dict[str, Any]:
        rows = self._rows.repeats.get(first.number, (first,))
        if not self.models:
            return {"time": _mean([time for row in rows for time in self._samples(row)])}
        own, shared = defaultdict[str, list[int]](list), defaultdict[str, list[int]](list)
        for row in rows:
            named = named_models(self._rows.text(row, "model"))
            for model, times in self._by_model(row, named).items():
                (own if named else shared)[model] += times
        # A row that names its models overrules one for all.
        return by_model({model: _mean(each) for model, each in (shared | own).items()}, self.models)

    def _by_model(self, row: Row, named: Sequence[str]) -> dict[str, list[int]]:
        if self._rows.timing.how == "models":
            terms = self._times.terms.get(row.number, {})
            return {name: [terms[c]] for c, name in self._columns.items() if c in terms}
        models = [self._spellings[model_key(name)] for name in named] or self.models
        if self._columns:
            ticks = {name: row.text(column.at) for column, name in self._columns.items()}
            models = [
                name for name, text in ticks.items() if not is_none(text) and fold(text) not in NO
            ]
            if not models:
                self._findings.fault(
                    self._rows.table.place(row),
                    "No model is ticked. Tick those that have the task, or leave it out with ",
                    Option("skip_rows"),
                    ".",
                )
        return {model: self._samples(row) for model in models}

    def _spreads(self, columns: Sequence[Column]) -> Mapping[int, int]:
        """From its own column, or from the readings, in proportion to the time."""
        rows, times = self._rows, {number: each["time"] for number, each in self.by_row.items()}
        if len(columns) == 1:
            return self._details.spreads(columns[0], self._times.scale, times, self._times.factors)
        found = {}
        is_log = rows.timing.how == "mean" or (rows.repeats and not self.models)
        for first in rows.tasks if columns or is_log else ():
            own = rows.repeats.get(first.number, (first,))
            readings: list[float] = [
                each for row in own for c in columns if (each := figure(row.cell(c.at)))
            ]
            readings = readings or [time for row in own for time in self._samples(row)]
            if len(readings) > 1 and (mean := fmean(readings)):
                # Three figures are more than a few readings can tell.
                size = TICKS[self._times.scale.unit]
                spread = times[first.number] * stdev(readings) / mean / size
                found[first.number] = round(float(f"{spread:.3g}") * size)
        return found


def _mean(times: Sequence[int]) -> int:
    return times[0] if len(times) == 1 else round(Fraction(sum(times), len(times) or 1))
