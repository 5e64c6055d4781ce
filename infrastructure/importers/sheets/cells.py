"""Sheets, rows and cells."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from datetime import date, time, timedelta
from functools import cached_property
from typing import NamedTuple, TypeAlias

from attrs import frozen

from ....domain.errors import RefusedError

Cell: TypeAlias = str | float | bool | time | timedelta | date
Corner: TypeAlias = tuple[int, int]
"""A row and a column, both counted from 0."""

UNCALCULATED = "#UNCALCULATED!"
"""Stands in for a formula that was saved without its result."""

_ERROR = re.compile(r"#(?:[A-ZÀ-ÞА-Я¡¿][A-ZÀ-ÞА-Я/0_]+[!?]|N/?[AVD]|###+)|Err:\d{3}")
_INVISIBLE = str.maketrans({"\xa0": " ", "\u202f": " ", "\u200b": None, "\ufeff": None})


class Verbatim(str):
    """Text that Linewright wrote, to be taken exactly as it stands."""

    __slots__ = ()


class Failed(str):
    """What a workbook shows in place of a formula's result."""

    __slots__ = ()


class Row(NamedTuple):
    number: int
    """As a spreadsheet shows it."""
    cells: Sequence[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def text(self, column: int) -> str:
        return text_of(self.cell(column))

    @property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells]


class Grid(NamedTuple):
    rows: Sequence[Row]
    """Without the empty ones."""
    merged: Sequence[tuple[Corner, Corner]] = ()
    notes: Sequence[str] = ()
    titles: Sequence[Row] = ()
    """Of a sheet that is turned, the rows above its table, as they stand."""


@frozen(eq=False)
class Sheet:
    name: str
    """Empty for a text file."""
    load: Callable[[], Grid]
    hidden: bool = False
    separator: str = ""
    turned: bool = False
    """Whether its rows are the file's columns."""

    @cached_property
    def grid(self) -> Grid:
        return self.load()

    def row_label(self, number: int) -> str:
        return letter(number - 1) if self.turned else str(number)

    def column_label(self, at: int) -> str:
        return str(at + 1) if self.turned else letter(at)


class Book(NamedTuple):
    format: str
    """In words, for the notes."""
    sheets: Sequence[Sheet]


def is_blank(cells: Sequence[Cell]) -> bool:
    return all(isinstance(cell, str) and not cell.strip() for cell in cells)


def text_of(cell: Cell) -> str:
    """The cell as a person reads it."""
    if isinstance(cell, str):
        return cell if isinstance(cell, Verbatim) else tidy(cell)
    if isinstance(cell, float):
        # Spreadsheets keep 15 digits; the rest is the noise of binary fractions.
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e17 else f"{cell:.15g}"
    return str(cell)


def tidy(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return text.replace("\r\n", "\n").strip().strip("\0")


def is_error(cell: Cell) -> bool:
    if type(cell) is str:
        return bool(_ERROR.fullmatch(cell.strip()))
    return isinstance(cell, Failed)


def checked_text(cell: Cell) -> str:
    """The cell's text, provided that it is not the remains of a formula."""
    if cell == UNCALCULATED and is_error(cell):
        raise RefusedError(
            "The formula was saved without its result. Open the file in a spreadsheet and save it."
        )
    if is_error(cell):
        raise RefusedError(f"The cell shows the error {text_of(cell)}. Mend its formula.")
    return text_of(cell)


def checked_label(cell: Cell) -> str:
    """The text of an id, or of a list of ids, provided that no spreadsheet has converted it."""
    if isinstance(cell, date | time | timedelta):
        raise RefusedError(
            f"The cell holds the date or time {cell}. Spreadsheets make those of entries such as "
            "1-3 or 2.3. Format the column as text, and type it again."
        )
    return checked_text(cell).strip()


def letter(column: int) -> str:
    """0 → `A`, 26 → `AA`."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_index(letters: str) -> int:
    index = 0
    for character in letters.upper():
        index = index * 26 + ord(character) - ord("A") + 1
    return index - 1


def row_numbers(text: str) -> tuple[int, ...]:
    """Of a list such as `4, 12`. In a transposed table, a task's column is named by its letter."""
    rows = text.replace(",", " ").split()
    if not all(re.fullmatch("[0-9]{1,9}|[A-Za-z]{1,3}", row) for row in rows):
        raise RefusedError("Write the rows to leave out as numbers, such as 4,12.")
    return tuple(int(row) if row.isdigit() else column_index(row) + 1 for row in rows)
