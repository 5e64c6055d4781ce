"""The rest of a task's row: its take rate, spread, needs and value."""

import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeVar

from ....domain.errors import RefusedError
from ....domain.hints import Remedy
from ....domain.model.amounts import WHOLE, parse_share
from ....domain.model.value import VALUE_CLASSES, Value, ValueClass, parse_value
from ....domain.text import check_label
from ..findings import Findings
from ..meanings import Scale, header_unit, is_given, is_none, mentions
from ..numbers import figure, is_time
from ..sheets.cells import Cell, Row, checked_text, text_of
from ..vocabulary import BY_HAND, NO, YES, fold
from .table import LINKS, TIMES, Column, Table

T = TypeVar("T")

DETAILS = ("rate", "spread", "needs", "value")


@lru_cache(maxsize=256)
def value_class(text: str) -> ValueClass | None:
    # `Necessary non-value-adding` mentions all three.
    kinds: Sequence[ValueClass] = ("necessary", "waste", "value-adding")
    return next((kind for kind in kinds if len(text) < 45 and mentions(text, kind)), None)


def split_value(amounts: Mapping[Column, float]) -> Value:
    """The proportions of times that stand under the headers of their classes."""
    sums = {
        kind: sum(amounts[c] for c in amounts if value_class(c.own) == kind)
        for kind in VALUE_CLASSES
    }
    return parse_value({str(kind): sums[kind] for kind in sums})


def find_details(
    table: Table, role: str, free: Sequence[Column], time: Callable[[Row], float] | None = None
) -> list[Column]:
    """The columns whose headers and cells both suit the role."""
    free = [column for column in free if column.kind not in LINKS and table.sample(column)]
    if role == "rate":
        return [column for column in free if _is_rate(table, column)][:1]
    if role == "spread":
        return [
            c
            for c in free
            if mentions(c.title, "spread")
            and table.mostly(c, lambda text: is_time(text.rstrip("% ")))
        ][:1]
    if role == "needs":
        return [
            c
            for c in free
            if mentions(c.title, "needs") and c.kind not in TIMES and table.mostly(c, _is_need)
        ]
    classed = [column for column in free if _holds_classes(table, column)]
    split = [c for c in free if value_class(c.own) and table.mostly(c, is_time)]
    if classed or not (split and time):
        return classed[:1]
    # Split times count if they make up the time.
    sums = (
        (time(row), sum(figure(row.cell(c.at)) or 0 for c in split)) for row in table.rows[:100]
    )
    fits = [abs(whole - parts) <= 0.02 * whole for whole, parts in sums if whole]
    return split if len(split) > 1 and sum(fits) >= 0.8 * len(fits) else []


def _is_rate(table: Table, column: Column) -> bool:
    if mentions(column.title, "take rate"):
        return table.mostly(column, re.compile(r"-?[.,]?\d").match)
    # A bare rate may be a wage, or pieces in an hour.
    shares = (_is_fraction(text) or "%" in text + column.title for text in table.sample(column))
    return fold(column.title) in ("rate", "option") and all(shares)


def _is_fraction(text: str) -> bool:
    number = figure(text)
    return number is not None and number <= 1


def cell_class(text: str) -> ValueClass | None:
    """In a column of value, where yes and no say whether the task adds any."""
    word = fold(text)
    return "value-adding" if word in YES else "waste" if word in NO else value_class(text)


def listed_needs(text: str) -> list[str]:
    """Less the words that mean that it needs nothing."""
    items = (item.strip() for item in re.split(r"[;\n]|,(?!\d)| [+&/] ", text))
    return [item for item in items if not is_none(item) and fold(item) not in BY_HAND]


def _is_need(text: str) -> bool:
    return is_none(text) or (
        bool(re.search(r"[^\W\d]", text)) and fold(text) not in YES | {"x"} and len(text) < 100
    )


def _holds_classes(table: Table, column: Column) -> bool:
    texts = [text for text in table.sample(column) if not is_none(text)]
    if value_class(column.title) == "value-adding" and texts:
        return all(fold(text) in YES | NO or value_class(text) for text in texts)
    found = [kind for text in texts if (kind := value_class(text))]
    return len(found) >= 0.8 * len(texts) and bool({*found} - {"necessary"}) and len({*texts}) < 10


class Details:
    def __init__(
        self, table: Table, rows: Sequence[Row], mark: str | None, findings: Findings
    ) -> None:
        self._table, self._rows, self._mark, self._findings = table, rows, mark, findings

    def rates(self, column: Column) -> dict[int, Decimal]:
        """By row number, like the others. A blank means every unit."""
        notation, bare = self._table.notation(column, self._mark), self._bare_numbers(column)
        in_per_cent = max(bare, default=0) > 1

        def rate(row: Row, cell: Cell) -> Decimal:
            if (text := checked_text(cell)).startswith("-"):
                return parse_share(text, "rate")
            share = notation.factor(cell) / (100 if in_per_cent and "%" not in text else 1)
            return parse_share(f"{float(share) * 100:.6f}%", "rate")

        if in_per_cent and min(bare) <= 1 and "%" not in column.title:
            self._findings.ask(
                f"The rates in {self._table.show([column])} are above and below 1, "
                "so some are more than 100%. Write them with a per cent sign."
            )
        return self._read("rate", column, rate)

    def spreads(
        self,
        column: Column,
        scale: Scale,
        ticks: Mapping[int, int],
        factors: Mapping[int, Fraction],
    ) -> dict[int, int]:
        """From a standard deviation, a variance, or a share of the time in `ticks`."""
        notation = self._table.notation(column, self._mark)
        own = header_unit(column.title) if scale.unit else None
        most = max(self._bare_numbers(column), default=0)
        in_per_cent = most >= 1 or ("%" in column.title and most > 0.3)
        is_share = "%" in column.title or mentions(column.title, "variation")

        def spread(row: Row, cell: Cell) -> int:
            if is_share or "%" in str(cell):
                share = notation.factor(cell) / (100 if in_per_cent and "%" not in str(cell) else 1)
                return round(ticks.get(row.number, 0) * share)
            written = notation.time(cell)
            if mentions(column.title, "variance"):
                written = written._replace(number=round(written.number.sqrt(), 4))
            return written.ticks(own or scale, factors.get(row.number, 1))

        return self._read("spread", column, spread)

    def needs(self, columns: Sequence[Column]) -> dict[int, tuple[str, ...]]:
        spellings: dict[str, str] = {}

        def needs(row: Row, cell: Cell) -> list[str]:
            kinds = (check_label(item, "need") for item in listed_needs(checked_text(cell)))
            return [spellings.setdefault(kind.casefold(), kind) for kind in kinds]

        found = [self._read("needs", column, needs) for column in columns]
        numbers = {number for each in found for number in each}
        return {
            n: tuple(sorted({need for each in found for need in each.get(n, ())})) for n in numbers
        }

    def values(self, columns: Sequence[Column]) -> dict[int, Value]:
        def value(row: Row, cell: Cell) -> Value:
            kind = cell_class(text := checked_text(cell))
            return {kind: WHOLE} if kind and "=" not in text else parse_value(text)

        if len(columns) == 1:
            return self._read("value", columns[0], value)
        return {
            row.number: split_value({c: figure(row.cell(c.at)) or 0 for c in columns})
            for row in self._rows
        }

    def _bare_numbers(self, column: Column) -> list[float]:
        """The tasks' numbers above 0 that have no per cent sign."""
        cells = self._table.cells_of(column, self._rows)
        return [number for _, cell in cells if (number := figure(cell))]

    def _read(self, role: str, column: Column, read: Callable[[Row, Cell], T]) -> dict[int, T]:
        found, failed, table = {}, [], self._table
        for row, cell in table.cells_of(column, self._rows):
            text = text_of(cell)
            try:
                if is_given(text) or (role == "value" and fold(text) in NO):
                    found[row.number] = read(row, cell)
            except RefusedError as error:
                failed.append((row, error.message))
        # A rate changes the loads. The others only inform, so an odd cell stops no import.
        if role == "rate":
            for row, cause in failed:
                self._findings.fault(
                    table.place(row, column),
                    cause,
                    " Or leave the column out, with ",
                    Remedy.OMIT_COLUMN(role),
                    ".",
                )
        elif failed:
            where = table.name_rows([row for row, _ in failed])
            self._findings.note(f"Warning: {column} is not read in {where}. {failed[0][1]}")
        return found
