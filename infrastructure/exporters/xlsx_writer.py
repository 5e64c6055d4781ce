"""A workbook to read, to edit and to import again."""

import itertools
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from io import BytesIO
from textwrap import wrap
from typing import Any, NamedTuple, TypeAlias
from unicodedata import east_asian_width

from xlsxwriter import Workbook

from ...domain.constraints.base import Constraint
from ...domain.constraints.registry import LISTED_TYPES, exported_types, format_version
from ...domain.model.fields import MAIN_FIELDS, exported_notes
from ...domain.model.product import Product
from ...domain.model.times import TICKS
from ...domain.projection.balance import Balance
from ...domain.text import runs_right_to_left
from ..importers.numbers import exact_text
from ..importers.tables.exported import CONTINUED, FORMAT_LABEL, LINE_HEADERS, SHEETS, sheet_columns
from ..importers.tables.references import write_list
from .export import Export
from .load_chart import add_load_chart
from .text_writers import field_title, timed


class Figure(NamedTuple):
    value: float
    format: str = "General"


Value: TypeAlias = str | Figure | None

# A cell holds 32,767 UTF-16 units, and a character can take two.
_CELL_LENGTH = 16_000
# XlsxWriter garbles text in which one of the format's `_x0041_` escapes runs into another,
# and its older releases take `<r>…</r>` for markup. Such text is parted between cells.
_UNSAFE = re.compile(r"(?<=_x[0-9A-Fa-f]{4})(?=_x|[\x00-\x1f\ufffe\uffff])|(?<=</r)(?=>)")
# In characters: a name and a description of this width still fit a landscape page.
_RIGHT_TO_LEFT = 2
"""XlsxWriter's code for that reading order."""
_WIDEST = 60
# In points: a line of the default font, and the tallest row that Excel accepts.
_LINE_HEIGHT, _TALLEST = 15, 409
_TIME_TITLES = {t.name.capitalize() for k in LISTED_TYPES for t in k.terms if t.holds == "time"}


def write_xlsx(balance: Balance, provenance: Mapping[str, str | int]) -> Export:
    file = BytesIO()
    with Workbook(file, {"in_memory": True}) as workbook:
        writer = _Writer(workbook, balance.product, provenance)
        writer.add_tasks()
        writer.add_line()
        if balance.assignments:
            writer.add_balance(balance)
    return Export(file.getvalue())


class _Writer:
    def __init__(
        self, workbook: Any, product: Product, provenance: Mapping[str, str | int]
    ) -> None:
        self._workbook, self._product, self._provenance = workbook, product, provenance
        self._formats: dict[object, Any] = {}
        # As text, a column keeps a newly typed 007 or 2,3 from being made a number.
        self._text = self._format(num_format="@")
        self._stamp = ", ".join(
            f"{key} {value}" for key, value in provenance.items() if value != ""
        )
        workbook.set_properties({"comments": re.sub("[\0-\x1f]", " ", self._stamp)})

    def add_tasks(self) -> None:
        product = self._product
        tasks = [product.tasks[task] for task in product.order]
        notes = exported_notes(product)
        main = (field_title(field, product.unit) for field in MAIN_FIELDS)
        titles = ["Id", *main, "Predecessors", "Home station", *(field.title for field in notes)]
        rows: list[Sequence[Value]] = [
            (
                task.id,
                *(field.of(task, self._time) for field in MAIN_FIELDS),
                write_list(product.predecessors[task.id], product.tasks),
                str(product.homes.get(task.id, "")),
                *(field.of(task) for field in notes),
            )
            for task in tasks
        ]
        self._add("Tasks", titles, rows)
        rows = [(t.id, p.name, p.number, _exact(p.quantity)) for t in tasks for p in t.parts]
        self._add("Parts", ["Task", "Part", "Stock number", "Quantity"], rows)

    def add_line(self) -> None:
        product = self._product
        settings: list[Sequence[Value]] = [
            (self._timed("Cycle time"), self._time(product.cycle)),
            ("Sides", Figure(product.sides)),
            ("Floor length", Figure(product.floor) if product.floor else None),
            *((key.capitalize(), str(value)) for key, value in self._provenance.items()),
            (FORMAT_LABEL, Figure(format_version(product))),
        ]
        self._add("Line", LINE_HEADERS, settings)
        for name, kind in SHEETS.items():
            if kind in exported_types(product):
                self._add_constraints(name, kind)

    def _add_constraints(self, name: str, kind: type[Constraint]) -> None:
        columns = sheet_columns(kind)
        rows: list[Sequence[Value]] = []
        for number, each in enumerate(kind.of(self._product), 1):
            plain = each.plain(self._time)
            cells = (plain[term.name] if term else str(number) for term in columns.values())
            rows += itertools.product(
                *(cell if isinstance(cell, list) else [cell] for cell in cells)
            )
        self._add(name, [self._timed(t) if t in _TIME_TITLES else t for t in columns], rows)

    def add_balance(self, balance: Balance) -> None:
        product, cycle = self._product, self._product.cycle or 1
        rows: list[Sequence[Value]] = [
            (
                str(at),
                *map(self._shown, (load, max(cycle - load, 0), cycle)),
                Figure(load / cycle, "0%"),
            )
            for at, load in balance.loads.items()
        ]
        titles = ["Station", *map(self._timed, ("Work", "Idle", "Cycle")), "Utilisation"]
        add_load_chart(self._workbook, self._add("Loads", titles, rows), balance)
        rows = [
            (str(at), each.task, product.tasks[each.task].name[:200], *map(self._shown, each[3:]))
            for at, schedule in balance.schedules.items()
            for each in schedule
        ]
        self._add(
            "Schedule", ["Station", "Task", "Name", *map(self._timed, ("Start", "Finish"))], rows
        )

    def _timed(self, title: str) -> str:
        return timed(title, self._product.unit)

    def _shown(self, ticks: int) -> Figure:
        """The exact number, formatted to the places that it has everywhere else."""
        product = self._product
        places = max(product.places, len(product.numeral(ticks).partition(".")[2]))
        return Figure(product.number(ticks), f"0.{'0' * places}" if places else "General")

    def _time(self, ticks: int | None) -> Value:
        """A number, unless the 15 digits that a spreadsheet keeps would lose a tick."""
        if ticks is None:
            return None
        unit, shown = self._product.unit, self._shown(ticks)
        if round(Decimal(f"{float(f'{shown.value:.16g}'):.15g}") * TICKS[unit]) == ticks:
            return shown
        return exact_text(ticks, unit)

    def _add(self, name: str, titles: Sequence[str], rows: Sequence[Sequence[Value]]) -> Any:
        sheet = self._workbook.add_worksheet(name)
        lines: list[list[int]] = []
        for index, title in enumerate(titles):
            cells = [_pieces(row[index]) for row in rows]
            for piece in range(max(map(len, cells), default=1)):
                column = [pieces[piece] if piece < len(pieces) else None for pieces in cells]
                heading = CONTINUED if piece else title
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

    def _write_column(self, sheet: Any, at: int, title: str, values: Sequence[Value]) -> int:
        """Gives the column's width."""
        texts = [value for value in values if isinstance(value, str)]
        is_numeric = not texts and (
            any(values) or title.split(" (")[0] in {"Quantity", *_TIME_TITLES}
        )
        longest = max((len(_widened(text)) for text in texts), default=0)
        width = min(max(longest + 2, len(title) + 3, 10), _WIDEST + 10 * (title == "Value"))
        sheet.set_column(at, at, width, None if is_numeric else self._text)
        heading = {
            "bold": True,
            "bg_color": "#E7ECF2",
            "bottom": 1,
            "align": "right" if is_numeric else "left",
        }
        sheet.write_string(0, at, title, self._workbook.add_format(heading))
        for row, value in enumerate(values, 1):
            if isinstance(value, Figure):
                style = self._format(num_format=value.format, align=heading["align"])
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
            self._formats[key] = self._workbook.add_format({"valign": "top", **style})
        return self._formats[key]


def _widened(text: str) -> str:
    """With two characters for each one, such as 漢, that is as wide as two."""
    if text.isascii():
        return text
    return "".join(c * (1 + (east_asian_width(c) in "WF")) for c in text)


def _count_lines(value: Value, width: int) -> int:
    if not isinstance(value, str):
        return 1
    # A width counts digits. Capitals are up to a quarter wider, and small letters are narrower.
    room = width * 4 // 5 if value.isupper() and width >= _WIDEST else width
    lines = _widened(value).split("\n")
    return sum(len(wrap(line, room)) or 1 if len(line) > room else 1 for line in lines)


def _exact(quantity: Decimal) -> Value:
    return (
        Figure(float(quantity))
        if Decimal(f"{float(quantity):.15g}") == quantity
        else f"{quantity:f}"
    )


def _pieces(value: Value) -> Sequence[Value]:
    if not isinstance(value, str) or not value:
        return [value]
    return [
        part[at : at + _CELL_LENGTH]
        for part in _UNSAFE.split(value)
        for at in range(0, len(part), _CELL_LENGTH)
    ]
