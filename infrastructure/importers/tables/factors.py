"""Columns that multiply a time: how often it occurs, the pace rating, and the allowance."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from math import prod
from typing import NamedTuple

from ....domain.errors import RefusedError
from ....domain.hints import Remedy
from ..findings import Findings
from ..meanings import header_unit, is_given, mentions
from ..numbers import figure
from ..sheets.cells import Row
from ..vocabulary import fold
from .table import LINKS, Column, Table

FACTORS = ("frequency", "rating", "allowance")
# From these on, a number is per cent: a rating of 110, an allowance of 12.
_PER_CENT = {"rating": 5, "allowance": 2}


class Factor(NamedTuple):
    role: str
    """One of `FACTORS`, or `divisor`."""
    column: Column

    def __str__(self) -> str:
        forms = {"divisor": " ÷ {}", "allowance": " × (1 + {})"}
        return forms.get(self.role, " × {}").format(self.column)

    def read(
        self, table: Table, rows: Sequence[Row], mark: str | None, findings: Findings
    ) -> dict[int, Fraction]:
        """By row number, what the time is multiplied by. An empty cell changes nothing."""
        role, column = self
        notation, numbers, signed = table.notation(column, mark), {}, set()
        for row, cell in table.cells_of(column, rows):
            if is_given(str(cell)):
                with findings.at(table.place(row, column)):
                    number = notation.factor(cell)
                    if role in ("divisor", "rating") and not number:
                        raise RefusedError(f"A {role} cannot be 0.")
                    numbers[row.number] = number
                    signed |= {row.number} if "%" in str(cell) else set()
        bare = [number for at, number in numbers.items() if number and at not in signed]
        if in_per_cent := self._counts_per_cent(bare):
            numbers = {at: each if at in signed else each / 100 for at, each in numbers.items()}
        if bare and self._is_unclear(bare, in_per_cent):
            findings.ask(
                f"The {role} in {table.show([column])} may be shares, factors or per cent. "
                "Write each with a per cent sign."
            )
        if role == "divisor":
            return {at: 1 / number for at, number in numbers.items()}
        if role != "allowance":
            return numbers
        # An allowance of 1.12 or 112% is the whole factor, and one of 0.12 or 12% what is added.
        are_whole = all(number >= 1 for number in numbers.values() if number)
        return {
            at: number
            if number >= 1 and (are_whole or not (in_per_cent or at in signed))
            else 1 + number
            for at, number in numbers.items()
        }

    def _counts_per_cent(self, bare: Sequence[Fraction]) -> bool:
        """`bare` are the numbers above 0 that have no per cent sign."""
        most = max(bare, default=0)
        if self.role in _PER_CENT:
            return most >= _PER_CENT[self.role]
        return "%" in self.column.title and most > 1

    def _is_unclear(self, bare: Sequence[Fraction], in_per_cent: bool) -> bool:
        """A rating of 0.9 by 110, an allowance of 0.15 by 12, or 1.5 under `Allowance %`."""
        if self.role != "allowance":
            return self.role == "rating" and in_per_cent and min(bare) < _PER_CENT["rating"]
        if in_per_cent:
            return min(bare) < 0.5
        return max(bare) >= 1 and (min(bare) < 1 or "%" in self.column.title)


def multipliers(
    table: Table,
    factors: Sequence[Factor],
    rows: Sequence[Row],
    mark: str | None,
    findings: Findings,
) -> Mapping[int, Fraction]:
    found: dict[int, Fraction] = defaultdict(lambda: Fraction(1))
    for factor in factors:
        for number, each in factor.read(table, rows, mark, findings).items():
            found[number] *= each
    return found


def is_pace(table: Table, column: Column) -> bool:
    """In several languages, `activity` is both a task and the pace at which it was done."""
    if not mentions(column.title, "activity"):
        return False
    paces = [figure(text.rstrip("% ")) or 0 for text in table.sample(column)]
    is_counted = all(a < b for a, b in pairwise(paces))
    return not is_counted and all(0.5 <= pace <= 1.5 or 50 <= pace <= 150 for pace in paces)


def _counts(table: Table, column: Column) -> bool:
    """Whether a header that could mean something else is a frequency here."""
    times = [each for each in table.of_kind("time") if each != column]
    if fold(column.title) in ("f", "times", "per unit"):
        return bool(times)
    is_count = column.kind == "quantity" and not table.of_kind("parts", "stock-number")
    return is_count and len(times) == 1 and mentions(times[0].title, "each")


class Factors:
    """Those that a table has, and which of them a time does not include yet."""

    def __init__(
        self,
        table: Table,
        free: Sequence[Column],
        asked: Mapping[str, str | None],
        findings: Findings,
    ) -> None:
        self._table, self._asked, self._findings = table, asked, findings
        found = [Factor(role, c) for role in FACTORS for c in free if self._may_be(role, c)]
        self._given = [
            Factor(role, table.find(label)) for role in FACTORS if (label := asked.get(role))
        ]
        self.columns = {column for _, column in (*found, *self._given)}
        found = [
            each
            for each in found
            if each.role not in asked and all(each.column != c for _, c in self._given)
        ]
        self._rough = {
            each: each.read(table, table.rows, None, Findings(""))
            for each in (*found, *self._given)
        }
        self._found = [each for each in found if {*self._rough[each].values()} - {1}]
        self._roles = {column: role for role, column in found}

    def _may_be(self, role: str, column: Column) -> bool:
        table = self._table
        is_named = mentions(column.title, role) or (role == "rating" and is_pace(table, column))
        if column.kind in LINKS or not (
            is_named or (role == "frequency" and _counts(table, column))
        ):
            return False
        # `Allowance time (s)` is a time, while `Times per unit` and `Verteilzeit %` are none.
        is_share = "%" in column.title or table.mostly(column, lambda text: "%" in text)
        if (
            column.kind == "time"
            and not is_share
            and (role != "frequency" or header_unit(column.title))
        ):
            return False
        return table.mostly(column, lambda text: text.lstrip("x×% ")[:1] in "0123456789.,")

    def of(self, column: Column) -> Factor:
        return Factor(self._roles.get(column, "frequency"), column)

    def lead_to(self, column: Column, base: Column, factors: Sequence[Factor] = ()) -> bool:
        """Whether the column is the base times these factors, or else times all of them."""
        rough = [self._rough[each] for each in factors or (*self._found, *self._given)]

        def plain(row: Row) -> float:
            return figure(row.cell(base.at)) or 0

        def product(row: Row) -> float:
            return plain(row) * prod(float(each.get(row.number, 1)) for each in rough)

        fit = self._table.agreement
        return bool(rough) and fit(column, product) > max(0.8, fit(column, plain))

    def for_time(
        self,
        title: str,
        columns: Sequence[Column],
        others: Sequence[Column],
        is_mean: bool,
        is_chosen: bool,
    ) -> list[Factor]:
        """`others` are the table's other numbers. A time that `is_chosen` is taken at its word."""
        applied = [*self._given]
        for factor in self._found:
            role, column = factor
            includes = _includes(title, role, is_mean)
            led_to = (self.lead_to(columns[0], c, each) for c in others for each in ((), [factor]))
            if column in columns or includes or any(led_to):
                continue
            use = Remedy.USE_COLUMNS(role, self._table.labels()[column])
            is_alone = [each.role for each in self._found].count(role) == 1
            if mentions(column.title, "interval"):
                use, is_alone = Remedy.USE_COLUMNS("time", "HEADER/HEADER"), False
            if is_chosen or (includes is None and not mentions(column.title, role)):
                self._findings.note(
                    f"Warning: {column} may be a {role}, and is not applied. ", use, " applies it."
                )
            elif includes is False and is_alone:
                applied.append(factor)
            else:
                self._findings.ask(
                    f"The times may not include the {role} in {self._table.show([column])}. ",
                    "Apply it with ",
                    use,
                    ", or leave it out with ",
                    Remedy.OMIT_COLUMN(role),
                    ".",
                )
        return sorted(applied, key=lambda factor: FACTORS.index(factor.role))


def _includes(title: str, role: str, is_mean: bool) -> bool | None:
    """Whether a time with this header includes such a factor; None if the header does not say."""
    is_raw = is_mean or mentions(title, "observed")
    if role == "frequency":
        if mentions(title, "total"):
            return True
        return (
            None if mentions(title, "final") and not (is_raw or mentions(title, "each")) else False
        )
    if mentions(title, "final"):
        return True
    if mentions(title, "normal"):
        return role == "rating"
    return False if is_raw else None
