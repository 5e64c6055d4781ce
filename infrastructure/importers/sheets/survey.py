"""What is known of a sheet besides its values. All three kinds of workbook are judged here."""

from array import array
from collections.abc import Iterable, MutableSequence, Sequence
from itertools import pairwise

from attrs import Factory, define

from ....domain.errors import RefusedError
from ....domain.wording import listing
from ..findings import quote
from ..limits import MAX_CELLS, MAX_ROWS, too_large
from .cells import Cell, Corner, Failed, Grid, Row, is_blank, letter

# No table holds this many empty rows or columns in a run, so what lies past them is no part of it.
_GAP_OF_ROWS, _GAP_OF_COLUMNS = 1000, 100
# More than slips of the hand: they may be data, and a note could not name them all.
_MOST_STRAYS = 20


@define
class Survey:
    sheet: str
    rows: MutableSequence[int] = Factory(lambda: array("i"))
    columns: MutableSequence[int] = Factory(lambda: array("i"))
    """With `rows`, where each value stands. Pairs would take far more memory."""
    errors: dict[Corner, str] = Factory(dict)
    """The cells whose formulas failed, with what each shows."""
    padded: list[tuple[int, int, int]] = Factory(list)
    """The row, the column and the digits of each cell whose format shows 7 as 007."""
    merged: list[tuple[Corner, Corner]] = Factory(list)
    hidden_rows: set[int] = Factory(set)
    strays: set[Corner] = Factory(set)

    def find_strays(self) -> list[int]:
        """The indices of a few values so far from the rest that the sheet would not fit in memory.

        Refuses a sheet that does not fit without them.
        """
        if not self.rows or _fits(last := (max(self.rows), max(self.columns))):
            return []
        near = _before_gap(self.rows, _GAP_OF_ROWS), _before_gap(self.columns, _GAP_OF_COLUMNS)
        corners = enumerate(zip(self.rows, self.columns, strict=True))
        far = _fits(near) and [at for at, (r, c) in corners if r > near[0] or c > near[1]]
        if not far or len(far) > _MOST_STRAYS:
            raise self.too_far(last)
        self.strays = {(self.rows[at], self.columns[at]) for at in far}
        return far

    def too_far(self, last: Corner) -> RefusedError:
        return too_large(
            f"Sheet {quote(self.sheet)} has values as far as row {last[0] + 1:,} and column "
            f"{letter(last[1])}; if they are strays, delete them"
        )

    def grid(self, values: list[list[Cell]]) -> Grid:
        """The values as the sheet shows them."""
        for (row, column), error in self.errors.items():
            if (row, column) not in self.strays:
                put(values, row, column, Failed(error))
        for row, column, digits in self.padded:
            cell = values[row][column] if row < len(values) and column < len(values[row]) else ""
            if type(cell) in (float, int) and (text := str(cell).removesuffix(".0")).isdigit():
                values[row][column] = text.zfill(digits)
        rows = [Row(number, cells) for number, cells in enumerate(values, 1) if not is_blank(cells)]
        notes = []
        if self.strays:
            named = listing(f"{letter(column)}{row + 1}" for row, column in sorted(self.strays))
            notes.append(f"Cells far outside the table are not read: {named}.")
        if hidden := sum(row.number - 1 in self.hidden_rows for row in rows):
            notes.append(
                f"Hidden rows are read like the others: {hidden:,} in {quote(self.sheet)}."
            )
        return Grid(rows, self.merged, notes)


def put(values: list[list[Cell]], row: int, column: int, cell: Cell) -> None:
    while len(values) <= row:
        values.append([])
    cells = values[row]
    while len(cells) <= column:
        cells.append("")
    cells[column] = cell


def padded_styles(codes: Iterable[str]) -> dict[int, int]:
    """Of each style's format code, those such as `000`, with their number of digits."""
    return {at: len(code) for at, code in enumerate(codes) if code in _PADDING}


# A cell keeps 15 digits, so a much longer code is no id's.
_PADDING = {"0" * digits for digits in range(2, 21)}


def _fits(last: Corner) -> bool:
    rows, columns = last[0] + 1, last[1] + 1
    return rows <= MAX_ROWS and rows * columns <= MAX_CELLS


def _before_gap(indices: Sequence[int], gap: int) -> int:
    return next((a for a, b in pairwise(sorted(set(indices))) if b - a > gap), max(indices))
