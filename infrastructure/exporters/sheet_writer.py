"""Tables as the sheets of a workbook: exact, readable and fit to print."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from textwrap import wrap
from typing import Any, NamedTuple, TypeAlias
from unicodedata import east_asian_width

from ...domain.constraints.registry import LISTED_TYPES
from ...domain.errors import RefusedError
from ...domain.model.product import Product
from ...domain.model.times import TICKS, exact_text
from ...domain.text import runs_right_to_left
from ..importers.export_format import CONTINUED, with_unit


class Figure(NamedTuple):
    value: float
    format: str = "General"


CellValue: TypeAlias = str | Figure | None

# A cell holds 32,767 UTF-16 units, and a character can take two.
_CELL_LENGTH = 16_000
# XlsxWriter garbles text in which one of the format's `_x0041_` escapes runs into another,
# and its older releases take `<r>…</r>` for markup. Such text is parted between cells.
_UNSAFE = re.compile(r"(?<=_x[0-9A-Fa-f]{4})(?=_x|[\x00-\x1f\ufffe\uffff])|(?<=</r)(?=>)")
_RIGHT_TO_LEFT = 2
"""XlsxWriter's code for that reading order."""
_MOST_COLUMNS = 16_384
# In characters: a name and a description of this width still fit a landscape page.
_WIDEST = 60
# In points: a line of the default font, and the tallest row that Excel accepts.
_LINE_HEIGHT, _TALLEST = 15, 409
TIME_TITLES = {t.name.capitalize() for k in LISTED_TYPES for t in k.terms if t.holds == "time"}
_NUMERIC = {"Quantity", "Time", "Most", *TIME_TITLES}
"""The columns that are for numbers even while they are empty."""


class SheetWriter:
    def __init__(
        self, workbook: Any, product: Product, provenance: Mapping[str, str | int]
    ) -> None:
        self.workbook, self._product = workbook, product
        self._formats: dict[object, Any] = {}
        # As text, a column keeps a newly typed 007 or 2,3 from being made a number.
        self._text = self._format(num_format="@")
        self._stamp = ", ".join(
            f"{key} {value}" for key, value in provenance.items() if value != ""
        )
        workbook.set_properties({"comments": re.sub("[\0-\x1f]", " ", self._stamp)})

    def timed(self, title: str) -> str:
        return with_unit(title, self._product.unit)

    def shown(self, ticks: int) -> Figure:
        """The exact number, formatted to the places that it has everywhere else."""
        product = self._product
        places = max(product.places, len(product.numeral(ticks).partition(".")[2]))
        return Figure(product.number(ticks), f"0.{'0' * places}" if places else "General")

    def time(self, ticks: int | None) -> CellValue:
        """A number, unless the 15 digits that a spreadsheet keeps would lose a tick."""
        if ticks is None:
            return None
        unit, shown = self._product.unit, self.shown(ticks)
        if round(Decimal(f"{float(f'{shown.value:.16g}'):.15g}") * TICKS[unit]) == ticks:
            return shown
        return exact_text(ticks, unit)

    def add_columns(self, name: str, columns: Mapping[str, Sequence[CellValue]]) -> Any:
        return self.add(name, [*columns], [*zip(*columns.values(), strict=True)])

    def add(self, name: str, titles: Sequence[str], rows: Sequence[Sequence[CellValue]]) -> Any:
        sheet = self.workbook.add_worksheet(name)
        lines: list[list[int]] = []
        for index, title in enumerate(titles):
            cells = [_pieces(row[index]) for row in rows]
            first, *rest = _UNSAFE.split(title)
            headings = [first, *(CONTINUED + each for each in rest)]
            for piece in range(max(map(len, [headings, *cells]))):
                column = [pieces[piece] if piece < len(pieces) else None for pieces in cells]
                heading = headings[piece] if piece < len(headings) else CONTINUED
                width = self._write_column(sheet, len(lines), heading, column)
                lines.append([_count_lines(value, width) for value in column])
        # Excel fits a row to its wrapped text on opening, but LibreOffice does not.
        for at, most in enumerate(map(max, zip(*lines, strict=True)), 1):
            if most > 1:
                sheet.set_row(at, min(most * _LINE_HEIGHT, _TALLEST))
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&8" + re.sub("[\0-\x1f&]", " ", self._stamp)[-200:] + "&R&8&P / &N")
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return sheet

    def _write_column(self, sheet: Any, at: int, title: str, values: Sequence[CellValue]) -> int:
        """Gives the column's width."""
        if at >= _MOST_COLUMNS:
            raise RefusedError(
                f"The sheet {sheet.name!r} needs more than the {_MOST_COLUMNS:,} columns that a "
                "workbook can have. Export the product as JSON."
            )
        texts = [value for value in values if isinstance(value, str)]
        is_numeric = not texts and (any(values) or re.split(r" \(|:", title)[0] in _NUMERIC)
        longest = max((len(_widened(text)) for text in texts), default=0)
        width = min(
            max(longest + 2, len(_widened(title)) + 4, 10), _WIDEST + 10 * (title == "Value")
        )
        sheet.set_column(at, at, width, None if is_numeric else self._text)
        # The indent keeps a number from running into the text on its right.
        flush = {"align": "right", "indent": 1} if is_numeric else {"align": "left"}
        heading = self._format(bold=True, bg_color="#E7ECF2", bottom=1, **flush)
        sheet.write_string(0, at, title, heading)
        for row, value in enumerate(values, 1):
            if isinstance(value, Figure):
                style = self._format(num_format=value.format, **flush)
                sheet.write_number(row, at, value.value, style)
            elif value:
                # Spreadsheets show ### for long text in a cell that is formatted as text.
                is_prose = _count_lines(value, width) > 1
                shape: dict[str, object] = {"text_wrap": True} if is_prose else {"num_format": "@"}
                if not value.isascii() and runs_right_to_left(value):
                    shape["reading_order"] = _RIGHT_TO_LEFT
                sheet.write_string(row, at, value, self._format(**shape))
        return width

    def _format(self, **style: object) -> Any:
        if (key := tuple(style.items())) not in self._formats:
            self._formats[key] = self.workbook.add_format({"valign": "top", **style})
        return self._formats[key]


def _widened(text: str) -> str:
    """With two characters for each one, such as 漢, that is as wide as two."""
    if text.isascii():
        return text
    return "".join(c * (1 + (east_asian_width(c) in "WF")) for c in text)


def _count_lines(value: CellValue, width: int) -> int:
    if not isinstance(value, str):
        return 1
    # A width counts digits. Capitals are up to a quarter wider, and small letters are narrower.
    room = width * 4 // 5 if value.isupper() and width >= _WIDEST else width
    lines = _widened(value).split("\n")
    return sum(len(wrap(line, room)) or 1 if len(line) > room else 1 for line in lines)


def exact(amount: Decimal) -> CellValue:
    """A number, unless the 15 digits that a spreadsheet keeps would change it."""
    return Figure(float(amount)) if Decimal(f"{float(amount):.15g}") == amount else f"{amount:f}"


def percentage(share: Decimal) -> Figure:
    places = len(f"{(share * 100).normalize():f}".partition(".")[2])
    return Figure(float(share), f"0.{'0' * places}%" if places else "0%")


def _pieces(value: CellValue) -> Sequence[CellValue]:
    if not isinstance(value, str) or not value:
        return [value]
    return [
        part[at : at + _CELL_LENGTH]
        for part in _UNSAFE.split(value)
        for at in range(0, len(part), _CELL_LENGTH)
    ]
