"""Reading back the sheets that `export --format xlsx` adds to the task table."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from attrs import evolve

from ....application.importing.line_builder import LineBuilder
from ....domain.constraints.base import Constraint, Term
from ....domain.constraints.equipment import MostEquipmentConstraint
from ....domain.errors import RefusedError
from ....domain.model.fields import GIVEN
from ....domain.model.product import Product
from ....domain.model.settings import SETTINGS, Setting
from ....domain.model.times import exact_text
from ..export_format import (
    CONSTRAINT_SHEETS,
    CONTINUED,
    FIXTURE_NAMES,
    FORMAT_LABEL,
    LINE_HEADERS,
    LIST_TITLES,
    MODELS,
    PAIR_HEADERS,
    STATION_NAMES,
    sheet_columns,
)
from ..findings import Findings, Place, quote
from ..numbers import whole_number
from ..settings import check_version
from ..sheets.cells import Book, Cell, Grid, Row, Sheet, Verbatim, checked_label, is_blank, text_of
from ..vocabulary import fold
from .exported_columns import DetailReader, read_number, read_time, without_details
from .references import TaskIds
from .table import Column, TaskRows

_RESULTS = "Loads", "Schedule", "Equipment by station", "Problems"
_NOT_ABOUT_TASKS = ("Line", *PAIR_HEADERS, *CONSTRAINT_SHEETS, *_RESULTS)
_SETTINGS = {fold(setting.title): setting for setting in SETTINGS.values()}
_PROVENANCE = "product", "version", "revision", "digest", "standing", fold(FORMAT_LABEL)
_MOST_EQUIPMENT = fold(MostEquipmentConstraint.title)


def _has_many_rows(kind: type[Constraint]) -> bool:
    return any(term.holds in LIST_TITLES for term in kind.terms)


def export_version(book: Book) -> int | None:
    """None for a workbook that Linewright did not write."""
    for sheet in book.sheets:
        for row in sheet.grid.rows[:30] if sheet.name == "Line" else ():
            if row.text(0) == FORMAT_LABEL:
                return check_version(row.text(1), "The workbook")
    return None


def product_sheets(book: Book) -> Book:
    """The sheets about the tasks, with long texts whole again and nothing to be tidied."""
    has_details = (export_version(book) or 1) > 1

    def load(sheet: Sheet) -> Grid:
        if has_details and sheet.name == "Tasks":
            return without_details(_task_table(sheet))
        return _verbatim(sheet.grid)

    sheets = [
        evolve(sheet, load=partial(load, sheet))
        for sheet in book.sheets
        if sheet.name not in _NOT_ABOUT_TASKS
        if sheet.name != "Parts" or len(sheet.grid.rows) > 1
    ]
    return Book("a workbook that Linewright exported", sheets)


def _task_table(sheet: Sheet) -> Grid:
    """From its header down. A title typed above that would be taken for it."""
    rows = sheet.grid.rows
    headers = (
        at
        for at, row in enumerate(rows[:30])
        if {"Id", "Time"} <= {text.split(" (")[0] for text in row.texts}
    )
    return _verbatim(sheet.grid._replace(rows=rows[next(headers, 0) :]))


def _verbatim(grid: Grid) -> Grid:
    header = grid.rows[0].cells if grid.rows else ()
    continued = [at for at, title in enumerate(header) if str(title).startswith(CONTINUED) and at]
    rows = []
    for row in grid.rows:
        cells = list(row.cells)
        for at in reversed(continued):
            rest = str(cells[at]).removeprefix(CONTINUED) if row is grid.rows[0] else cells[at]
            if rest != "":
                cells[at - 1] = f"{cells[at - 1]}{rest}"
            cells[at] = ""
        rows.append(Row(row.number, [Verbatim(c) if c and type(c) is str else c for c in cells]))
    return grid._replace(rows=rows)


class LineSheets:
    def __init__(self, book: Book, product: Product, ids: TaskIds, findings: Findings) -> None:
        self._sheets = {sheet.name: sheet for sheet in book.sheets}
        self._ids, self._findings, self._unit = ids, findings, product.unit
        self._version = export_version(book) or 1
        self._builder = LineBuilder(product)
        self.given: set[str] = set()

    def read(self, rows: TaskRows, homes: Column | None) -> Product:
        into, at = self._builder, self._findings.at
        for place, _, (label, value) in self._rows("Line", LINE_HEADERS):
            with at(place):
                self._setting(place, text_of(label), value)
        if self._version > 1:
            self._read_pairs()
            self._read_details(rows)
        for name in self._sheets:
            kind = CONSTRAINT_SHEETS.get(name)
            if kind and kind.format_version <= self._version:
                self.given.add(kind.attribute)
                for place, values in self._entries(name, kind):
                    with at(place):
                        into.add(kind, values)
            elif kind or (name in PAIR_HEADERS and self._version == 1):
                self._too_early(f"The sheet {name!r}", kind.format_version if kind else 2)
            elif name not in ("Tasks", "Parts", *_NOT_ABOUT_TASKS):
                self._unknown(Place(), f"The sheet {quote(name)}")
        if homes:
            for task_id, row in rows:
                with at(Place(row.number)):
                    if home := checked_label(row.cell(homes.at)):
                        into.home(task_id, home)
        return into.product()

    def _read_pairs(self) -> None:
        into = self._builder
        for name, word, add in (
            (MODELS, "models", into.add_model),
            (STATION_NAMES, "station_names", into.name_station),
            (FIXTURE_NAMES, "fixture_names", into.name_fixture),
        ):
            if name in self._sheets:
                self.given.add(word)
                for place, titles, cells in self._rows(name, PAIR_HEADERS[name]):
                    with self._findings.at(place):
                        if not all(texts := [*map(read_number, cells)]):
                            raise RefusedError(f"The {titles[texts.index('')].lower()} is missing.")
                        add(*texts)

    def _read_details(self, rows: TaskRows) -> None:
        if "Tasks" not in self._sheets:
            return
        grid = _task_table(self._sheets["Tasks"])
        reader = DetailReader(grid, self._builder.so_far, self._findings)
        self._builder.set_tasks(reader.read(rows))
        self.given |= {column.field.given for column in reader.columns}
        if "models" in self.given:
            self.given.add(GIVEN["times"])
        if any(column.field.holds == "times" for column in reader.columns):
            self._findings.note("Under a model, a blank is the task's usual time, and 0 skips it.")

    def _setting(self, place: Place, label: str, value: Cell) -> None:
        name, text = fold(label), text_of(value)
        setting = _SETTINGS.get(fold(label.split(" (")[0]))
        if name == "sides":
            self.given.add("line sides")
            self._builder.set_sides(whole_number(text, "number of sides"))
        elif name.startswith("cycle time"):
            self.given.add("cycle")
            if text:
                self._builder.set_cycle(read_time(value, label, self._unit))
        elif name == "floor length":
            self.given.add("floor")
            if text:
                self._builder.set_floor(whole_number(text, name))
        elif self._version == 1 and (setting or name == _MOST_EQUIPMENT):
            self._too_early(f"The setting {quote(label)}", 2)
        elif name == _MOST_EQUIPMENT:
            self.given.add(MostEquipmentConstraint.attribute)
            if text:
                self._builder.set_most_equipment(whole_number(text, "number of kinds"))
        elif setting:
            self.given.add(setting.attribute)
            if text:
                self._builder.set(setting, self._as_typed(setting, label, value))
        elif name not in _PROVENANCE:
            self._unknown(place, f"The setting {quote(label)}")
            self._findings.note(f"The setting {quote(label)} is not known, and is not used.")

    def _as_typed(self, setting: Setting, label: str, value: Cell) -> str:
        # Typed for a shift, 7:30 is hours and minutes, as the setting itself knows.
        if setting.holds != "time" or (isinstance(value, str) and ":" in value):
            return read_number(value)
        return exact_text(read_time(value, label, self._unit), self._unit)

    def _too_early(self, what: str, version: int) -> None:
        self._findings.note(
            f"{what} is not used. To use it, set {FORMAT_LABEL!r} to {version} on the sheet 'Line'."
        )

    def _unknown(self, place: Place, what: str) -> None:
        """The first format lets people add what they like. In later ones, it may be a rule."""
        if self._version > 1:
            self._findings.fault(
                place, f"{what} is not known, and may hold a constraint. Rename or delete it."
            )

    def _entries(self, name: str, kind: type[Constraint]) -> Iterable[tuple[Place, dict[str, Any]]]:
        """The terms of each constraint on a sheet, and where it begins."""
        columns = sheet_columns(kind)
        found: dict[object, tuple[Place, dict[str, Any]]] = {}
        faulty = set()
        for place, titles, cells in self._rows(name, [*columns]):
            key = text_of(cells[0]).strip() if _has_many_rows(kind) else place
            values = found.setdefault(key, (place, {}))[1]
            try:
                for term, title, cell in zip(columns.values(), titles, cells, strict=True):
                    self._read_cell(term, title, cell, values)
            except RefusedError as error:
                self._findings.fault(place, error.message)
                faulty.add(key)
        return (found[key] for key in found if key not in faulty)

    def _read_cell(self, term: Term | None, title: str, cell: Cell, into: dict[str, Any]) -> None:
        if term is None:
            checked_label(cell)
        elif term.holds == "tasks":
            into.setdefault(term.name, []).append(self._ids.one(cell))
        elif term.holds == "task":
            into[term.name] = self._ids.one(cell)
        elif is_blank([cell]):
            return
        elif term.holds == "stations":
            into.setdefault(term.name, []).append(checked_label(cell))
        else:
            is_time = term.holds == "time"
            value = read_time(cell, title, self._unit) if is_time else read_number(cell)
            if into.setdefault(term.name, value) != value:
                raise RefusedError(f"The {term.name} differs from that of a row above.")

    def _rows(
        self, name: str, wanted: Sequence[str]
    ) -> Iterator[tuple[Place, Sequence[str], Sequence[Cell]]]:
        """Each row's place, the headers, and its cells under them."""
        if not self._sheets[name].grid.rows:
            return
        header, *rows = _verbatim(self._sheets[name].grid).rows
        within = f"sheet {name!r}"
        words = [text.split(" (")[0] for text in header.texts]
        if missing := [title for title in wanted if title not in words]:
            self._findings.fault(
                Place(header.number, "", within), f"The column {missing[0]!r} is missing."
            )
            return
        for word in words:
            if word and word not in wanted:
                self._unknown(Place(header.number, "", within), f"The column {quote(word)}")
        columns = [words.index(title) for title in wanted]
        titles = [header.text(at) for at in columns]
        for row in rows:
            if not is_blank(cells := [row.cell(at) for at in columns]):
                yield Place(row.number, "", within), titles, cells
