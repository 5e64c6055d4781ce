"""A table on a sheet: its columns, its header, and the rows under it."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import groupby
from math import isclose
from typing import NamedTuple, TypeAlias

from attrs import evolve, frozen

from ....domain.errors import RefusedError
from ....domain.hints import Option
from ....domain.wording import listing, shorten
from ..findings import Place, quote
from ..meanings import is_none
from ..numbers import Notation, figure
from ..sheets.cells import Cell, Row, Sheet, column_index, is_blank
from ..vocabulary import fold

SAMPLE_ROWS = 300
"""What a column is judged by: all of a typical task list, and a fixed cost on a long one."""
# Room for the largest matrix that a sheet may hold. It bounds the work on any other sheet.
MOST_COLUMNS = 1500
TIMES = ("time", "line time")
LINKS = ("predecessors", "successors")
_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,:e+ -]*")


class Column(NamedTuple):
    at: int
    title: str
    kind: str | None
    """What the header means, if it is known."""
    own: str
    """The title without the part that it shares with its neighbours, in a header of two rows."""
    where: str
    """`column C`; on a sheet that is turned, `row 3`."""

    def __str__(self) -> str:
        return quote(self.title) if self.title else self.where

    @property
    def stem(self) -> str:
        """What `Lap 1` and `Lap 2` share."""
        return fold(re.sub(r"\d+(?:st|nd|rd|th)?", "", self.title))


Roles: TypeAlias = dict[str, Column]
TaskRows: TypeAlias = Sequence[tuple[str, Row]]
"""Each task's id, with its row."""


@frozen(eq=False)
class Table:
    sheet: Sheet
    columns: Sequence[Column]
    """Those with a header or a value."""
    above: Sequence[Row]
    header: Sequence[Row]
    """One row, two, or none."""
    rows: Sequence[Row]
    within: str = ""
    """How a message names the sheet or file, where that is not the task table's."""

    def of_kind(self, *kinds: str | None) -> list[Column]:
        return [column for column in self.columns if column.kind in kinds]

    def part(self, columns: Sequence[Column]) -> "Table":
        """The table that these neighbouring columns make by themselves."""
        first, end = columns[0].at, columns[-1].at + 1
        rows = [Row(n, cells[:end]) for n, cells in self.rows if not is_blank(cells[first:end])]
        return evolve(self, columns=columns, rows=rows)

    def place(self, row: Row, column: Column | None = None) -> Place:
        where = column.where if column else ""
        if self.sheet.turned:
            return Place(0, f"{self.name_rows([row])}{where and ', '}{where}", self.within)
        return Place(row.number, where, self.within)

    def name_rows(self, rows: Sequence[Row]) -> str:
        """`row 4`, `rows 4 and 9`, `rows 4 to 9`."""
        labels = [self.sheet.row_label(row.number) for row in rows]
        noun = ("column" if self.sheet.turned else "row") + "s" * (len(rows) > 1)
        if len(rows) > 2 and rows[-1].number - rows[0].number < len(rows) + len(rows) // 8:
            return f"{noun} {labels[0]} to {labels[-1]}"
        return f"{noun} {listing(labels)}"

    def rows_option(self, rows: Sequence[Row]) -> Option:
        """The option that says that the tasks stand from the first of these rows to the last."""
        return Option("rows", ":".join(self.sheet.row_label(rows[at].number) for at in (0, -1)))

    def show(self, columns: Sequence[Column]) -> str:
        """The columns with their first values, for a person to choose by."""
        values = (", ".join(shorten(t, 12) for t in self.sample(c)[:3]) for c in columns)
        return listing(f"{c} ({quote(v, 50)[1:-1]})" for c, v in zip(columns, values, strict=True))

    def cells(self, column: Column) -> Iterator[Cell]:
        return (row.cell(column.at) for row in self.rows)

    def cells_of(self, column: Column, rows: Iterable[Row]) -> Iterator[tuple[Row, Cell]]:
        """Each row with its cell. A cell that is merged over several rows holds for each."""
        merged = self.merged_values(column)
        return ((row, merged.get(row.number, row.cell(column.at))) for row in rows)

    def notation(self, column: Column, mark: str | None) -> Notation:
        """`mark` is the decimal mark, if the user has named it."""
        return Notation.of(self.cells(column), mark, self.sheet.separator)

    def sample(self, column: Column, most: int = SAMPLE_ROWS) -> list[str]:
        """The first texts in a column, without blanks."""
        return list(filter(None, (row.text(column.at) for row in self.rows[:most])))

    def mostly(self, column: Column, test: Callable[[str], object], share: float = 0.5) -> bool:
        texts = self.sample(column)
        return sum(bool(test(text)) for text in texts) > share * len(texts)

    def agreement(self, column: Column, worked_out: Callable[[Row], float]) -> float:
        """The share of the column's figures that are the ones worked out, as rounded for show."""
        rows = self.rows[:SAMPLE_ROWS]
        pairs = [(shown, worked_out(row)) for row in rows if (shown := figure(row.cell(column.at)))]
        places = next((n for n in range(3) if all(round(a, n) == a for a, _ in pairs)), 3)
        close = sum(isclose(a, b, rel_tol=0.005, abs_tol=0.501 / 10**places) for a, b in pairs)
        return close / max(len(pairs), 1)

    def is_unique(self, column: Column) -> bool:
        texts = self.sample(column)
        # A few ids typed twice should be reported as such, and not hide the column.
        return len(set(texts)) > 0.8 * len(texts)

    def merged_values(self, column: Column) -> Mapping[int, Cell]:
        """By row number, the value that a merged cell gives the rows under its first."""
        if not self.sheet.grid.merged:
            return {}
        values = {row.number: row.cell(column.at) for row in self.rows}
        return {
            number: values[top + 1]
            for (top, left), (bottom, _) in self.sheet.grid.merged
            if left == column.at and top + 1 in values
            for number in range(top + 2, min(bottom + 1, self.rows[-1].number) + 1)
        }

    def labels(self) -> dict[Column, str]:
        """For each column, a text that `find` takes for that one alone."""
        uses = Counter(column.title for column in self.columns)
        return {c: c.title if c.title and uses[c.title] == 1 else c.where for c in self.columns}

    def label_of(self, columns: Sequence[Column]) -> str:
        """A text that names just these columns: `Base+Sport`, or for many in a run `Base:Van`."""
        labels = [self.labels()[column] for column in columns]
        is_run = len(columns) > 3 and self.select([columns[0], ":", columns[-1]]) == [*columns]
        return f"{labels[0]}:{labels[-1]}" if is_run else "+".join(labels)

    def by_header(self, text: str) -> str:
        """A header finds its column after others have been inserted, and a letter does not."""
        with suppress(RefusedError):
            if not is_none(text):
                labels = self.labels()
                return "".join(labels[p] if isinstance(p, Column) else p for p in self.parse(text))
        return text

    def parse(self, text: str) -> list[Column | str]:
        """The columns in `C+D*E` or `mean(C:G)`, with the signs between them."""
        with suppress(RefusedError):
            return [self.find(text)]
        if mean := re.fullmatch(r"(?:mean|average)\((.+)\)", text.strip(), re.IGNORECASE):
            return ["mean(", *self.parse(mean[1]), ")"]
        # A header may hold a sign itself, so the longest start that names a column is taken.
        for sign in reversed([*re.finditer("[+:*/]", text)]):
            try:
                first = self.find(text[: sign.start()])
            except RefusedError:
                continue
            return [first, sign[0], *self.parse(text[sign.end() :])]
        return [self.find(text)]

    def select(self, pieces: Sequence[Column | str]) -> list[Column]:
        """The columns of a parsed text, with those that its ranges span."""
        found = {piece for piece in pieces if isinstance(piece, Column)}
        for first, sign, last in zip(pieces, pieces[1:], pieces[2:], strict=False):
            if sign == ":" and isinstance(first, Column) and isinstance(last, Column):
                found.update(column for column in self.columns if first.at < column.at < last.at)
        return sorted(found)

    def find(self, label: str) -> Column:
        """The column with this header, or else with this letter or number."""
        # Folding drops the signs, and `C+D` is not the header `C D`.
        for same in str.strip, str.casefold if re.search("[+*]", label) else fold:
            found = [c for c in self.columns if c.title and same(c.title) == same(label)]
            if len(found) > 1:
                letters = listing(self.sheet.column_label(column.at) for column in found)
                raise RefusedError(
                    f"Columns {letters} are all headed {quote(label)}. Give a letter."
                )
            if found:
                return found[0]
        if short := re.fullmatch(
            r"(?:column |row )?(?:([a-z]{1,2})|([0-9]{1,4}))", label.strip().lower()
        ):
            at = column_index(short[1]) if short[1] else int(short[2]) - 1
            if found := [column for column in self.columns if column.at == at]:
                return found[0]
        raise RefusedError(
            f"There is no column {quote(label)}. There are {listing(self.columns, 30)}."
        )


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def labels_blocks_once(labels: Sequence[str]) -> bool:
    """Whether each label is written once, in the first of its rows, as merged cells are saved."""
    written = [label for label in labels if label]
    if "" not in labels or not labels[0] or any(map(is_none, written)):
        return False
    runs = sum(not label for label, _ in groupby(labels))
    return len(set(written)) == len(written) and 2 * runs >= len(written) > 1
