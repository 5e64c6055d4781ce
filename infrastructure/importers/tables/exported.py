"""Reading back the sheets that `export --format xlsx` adds to the task table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from attrs import evolve

from ....domain.errors import RefusedError
from ....domain.model.product import Product
from ..constraints import Constraints
from ..findings import Findings, Place, quote
from ..meanings import Scale, header_unit
from ..numbers import Notation, whole_number
from ..sheets.cells import Book, Cell, Grid, Row, Sheet, Verbatim, checked_label, is_blank, text_of
from ..vocabulary import fold
from .precedences import TaskRows
from .references import TaskIds
from .table import Column

FORMAT_LABEL = "Linewright format"
VERSION = 1
CONTINUED = "(continued)"
"""Heads a column that holds the rest of a text too long for the cell on its left."""
HEADERS = {
    "Line": ("Setting", "Value"),
    "Limits": ("Station", "Limit"),
    "Locks": ("Task", "Station", "Start"),
    "Groups": ("Group", "Task"),
    "Fixtures": ("Location", "Task"),
}
REPORTS = ("Loads", "Schedule")


def is_exported(book: Book) -> bool:
    for sheet in book.sheets:
        for row in sheet.grid.rows[:30] if sheet.name == "Line" else ():
            if row.text(0) == FORMAT_LABEL:
                if row.text(1) != str(VERSION):
                    raise RefusedError(
                        f"The workbook has format version {quote(row.text(1))}, and this "
                        f"Linewright reads version {VERSION}. Upgrade Linewright to read it."
                    )
                return True
    return False


def product_sheets(book: Book) -> Book:
    """The sheets about the tasks, with long texts whole again and nothing to be tidied."""
    sheets = [
        evolve(sheet, load=partial(_verbatim, sheet))
        for sheet in book.sheets
        if sheet.name not in (*HEADERS, *REPORTS)
        if sheet.name != "Parts" or len(sheet.grid.rows) > 1
    ]
    return Book("a workbook that Linewright exported", sheets)


def _verbatim(sheet: Sheet) -> Grid:
    grid = sheet.grid
    header = grid.rows[0].cells if grid.rows else ()
    continued = [at for at, title in enumerate(header) if title == CONTINUED and at]
    rows = []
    for row in grid.rows:
        cells = list(row.cells)
        for at in reversed(continued):
            if cells[at] != "" and row is not grid.rows[0]:
                cells[at - 1] = f"{cells[at - 1]}{cells[at]}"
            cells[at] = ""
        rows.append(Row(row.number, [Verbatim(c) if c and type(c) is str else c for c in cells]))
    return grid._replace(rows=rows)


class LineSheets:
    def __init__(self, book: Book, product: Product, ids: TaskIds, findings: Findings) -> None:
        self._sheets = {sheet.name: sheet for sheet in book.sheets}
        self._ids, self._findings, self._unit = ids, findings, product.unit
        self._constraints = Constraints(product)
        self.given = {name.lower() for name in HEADERS if name in self._sheets} - {"line"}

    def read(self, rows: TaskRows, homes: Column | None) -> Product:
        into, at = self._constraints, self._findings.at
        for place, _, (label, value) in self._rows("Line"):
            with at(place):
                self._setting(text_of(label), value)
        for place, titles, (station, limit) in self._rows("Limits"):
            with at(place):
                into.limit(checked_label(station), self._time(limit, titles[1]))
        for place, titles, (task, station, start) in self._rows("Locks"):
            with at(place):
                ticks = None if is_blank([start]) else self._time(start, titles[2])
                into.lock(self._ids.one(task), checked_label(station), ticks)
        for place, _, tasks in self._gathered("Groups"):
            with at(place):
                into.group(tasks)
        for place, location, tasks in self._gathered("Fixtures"):
            with at(place):
                into.fixture(location, tasks)
        if homes:
            for task_id, row in rows:
                with at(Place(row.number)):
                    if home := checked_label(row.cell(homes.at)):
                        into.home(task_id, home)
        return into.product()

    def _setting(self, label: str, value: Cell) -> None:
        name, text = fold(label), text_of(value)
        if name == "sides":
            self.given.add("line sides")
            self._constraints.set_sides(whole_number(text, "number of sides"))
        elif name.startswith("cycle time"):
            self.given.add("cycle")
            if text:
                self._constraints.set_cycle(self._time(value, label))
        elif name == "floor length":
            self.given.add("floor")
            if text:
                self._constraints.set_floor(whole_number(text, name))
        elif name not in ("product", "version", "revision", "digest", fold(FORMAT_LABEL)):
            self._findings.note(f"The setting {quote(label)} is not known, and is not used.")

    def _time(self, cell: Cell, title: str) -> int:
        written = Notation().time(cell)
        scale = written.scale or header_unit(title)
        if scale and not self._unit:
            raise RefusedError("This time has a unit, and the tasks' have none. Add --unit.")
        return written.ticks(scale or Scale.of(self._unit))

    def _gathered(self, name: str) -> Iterator[tuple[Place, str, list[str]]]:
        """The tasks of the rows that share a first cell."""
        places: dict[str, Place] = {}
        members = defaultdict(list)
        for place, _, (key, task) in self._rows(name):
            with self._findings.at(place):
                members[checked_label(key)].append(self._ids.one(task))
                places.setdefault(checked_label(key), place)
        return ((place, key, members[key]) for key, place in places.items())

    def _rows(self, name: str) -> Iterator[tuple[Place, Sequence[str], Sequence[Cell]]]:
        """Each row's place, the headers, and its cells under them."""
        if name not in self._sheets or not self._sheets[name].grid.rows:
            return
        header, *rows = _verbatim(self._sheets[name]).rows
        within = f"sheet {name!r}"
        words = [text.split(" (")[0] for text in header.texts]
        if missing := [title for title in HEADERS[name] if title not in words]:
            self._findings.fault(
                Place(header.number, "", within), f"The column {missing[0]!r} is missing."
            )
            return
        columns = [words.index(title) for title in HEADERS[name]]
        titles = [header.text(at) for at in columns]
        for row in rows:
            if not is_blank(cells := [row.cell(at) for at in columns]):
                yield Place(row.number, "", within), titles, cells
