"""Reading a product from a workbook, or from text that holds one table."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

from attrs import evolve

from ....application.importing.todays_line import with_todays_stations
from ....domain.errors import RefusedError
from ....domain.hints import Message, Option, Remedy
from ....domain.model.fields import GIVEN
from ....domain.model.product import MAX_TASKS, Product
from ....domain.model.station import Station
from ....domain.model.task import Part, Task
from ....domain.wording import listing
from ..findings import Findings, Place, quote
from ..limits import check_precedence_count, check_task_count
from ..reading import ROLES, ImportOptions, LayoutError, Reading, TableLayout
from ..settings import decimal_mark, with_options
from ..sheets.cells import Book, Row
from .exported import LineSheets, export_version, product_sheets
from .layout import lay_out
from .pairs import PairTable, read_pairs
from .parts import PartColumns, PartTable
from .precedences import Arcs, LinkColumns, TaskRows
from .references import TaskIds
from .roles import LINKS, RoleChooser, Roles, asked_columns, is_time
from .rows import ClassifiedRow, classify_rows
from .selection import row_range, turned, without_skipped
from .sheet_choice import find_companions, find_task_table
from .side_by_side import split
from .stations import read_stations
from .table import Column, Table, find_table, is_number
from .tasks import parts_in_rows, read_ids, read_tasks
from .times import read_times

_TAKT = re.compile(r"(takt|cycle.time|zykluszeit|ciclo|节拍|タクト)\D{0,20}\d", re.IGNORECASE)
_GIVEN = GIVEN | {
    "id": "ids",
    "predecessors": "precedences",
    "successors": "precedences",
    "station": "stations",
    "stock-number": "parts",
}


def read_book(book: Book, options: ImportOptions, findings: Findings) -> Reading:
    layout = TableLayout(sheets=tuple(sheet.name for sheet in book.sheets if sheet.name))
    reader = None
    try:
        reader = _BookReader(book, options, findings)
        return evolve(reader.read(), layout=reader.layout(layout))
    except RefusedError as error:
        raise LayoutError(error.message, reader.layout(layout) if reader else layout) from None


class _BookReader:
    def __init__(self, book: Book, options: ImportOptions, findings: Findings) -> None:
        self._options, self._findings = options, findings
        self._export = book if export_version(book) else None
        self._book = product_sheets(book) if self._export else book
        self._asked = asked_columns(options.columns)
        named = [label for label in self._asked.values() if label]
        table = find_task_table(self._book, options.sheet, named)
        if options.rows or options.skip_rows or options.transpose:
            sheet = turned(table.sheet, options) if options.transpose else table.sheet
            first, last = row_range(options, sheet.turned)
            rows = without_skipped(sheet.grid.rows, options.skip_rows)
            table = find_table(sheet, named, rows=[row for row in rows if row.number <= last])
            table = evolve(table, rows=[row for row in table.rows if row.number >= first])
        self._table, self._second_table = split(table, named)
        self._roles: Roles = {}
        self._tasks = [row.number for row in self._table.rows]

    def layout(self, start: TableLayout) -> TableLayout:
        roles = {role: [self._roles[role]] for role in ROLES if role in self._roles}
        return lay_out(self._table, roles, self._tasks, self._options, start.sheets)

    def read(self) -> Reading:
        table, options, findings = self._table, self._options, self._findings
        _check_length(table)
        pairs, part_table = find_companions(
            self._book, table, self._second_table, options, self._asked, findings
        )
        references = pairs.cells() if pairs else []
        roles = self._roles = RoleChooser(table, self._asked, findings).choose(references)
        findings.refuse_faults()

        rows = classify_rows(table, roles)
        task_rows = read_ids(table, roles, self._task_rows(rows), findings)
        times = read_times(table, roles, rows, options, findings)
        tasks = read_tasks(table, roles, task_rows, times.ticks, findings)
        ids = TaskIds(tasks, {task.id: task.name for task in tasks.values()})
        links = LinkColumns(table, task_rows, ids, findings)
        arcs = self._precedences(links, pairs, ids, list(tasks))
        tasks |= self._with_parts(tasks, rows, task_rows, part_table, ids)
        used = {*roles.values(), *links.used}
        _check_overflow(table, used, task_rows, findings)

        stated = {"unit": times.stated, "precedences": pairs, "parts": part_table}
        given = {_GIVEN[role] for role in roles if role in _GIVEN}
        given.update(word for word in stated if stated[word])
        product = Product(times.unit, tasks, tuple(tasks), frozenset(arcs))
        if "precedences" not in given:
            findings.note("No precedences are given. ", Remedy.ADD_PRECEDENCES())
        reading = self._with_line(Reading(product, frozenset(given)), task_rows, ids)
        findings.notes[:0] = _layout_notes(self._book, table, roles, used, rows)
        return reading

    def _task_rows(self, rows: Sequence[ClassifiedRow]) -> list[Row]:
        found = [row for row, kind in rows if kind == "task"]
        self._tasks = [row.number for row in found]
        check_task_count(len(found))
        if not (found or self._export):
            raise RefusedError(f"{self._findings.source} has a header, but no tasks under it.")
        for row in (row for row, kind in rows if kind == "unclear"):
            self._findings.fault(
                self._table.place(row),
                "This row has a time, but stands apart under the table. "
                "Move it into the table if it is a task, or else delete it.",
            )
        return found

    def _precedences(
        self, links: LinkColumns, pairs: PairTable | None, ids: TaskIds, order: Sequence[str]
    ) -> Arcs:
        if not pairs:
            links.settle_unnamed(self._roles, self._asked)
        arcs = links.read(self._roles)
        if pairs:
            if arcs:
                self._findings.note(
                    f"Precedences in the task table and {pairs.table.within} both count."
                )
            arcs = read_pairs(pairs, ids, order, self._findings) | arcs
        check_precedence_count(len(arcs))
        self._findings.check_loops(arcs)
        return arcs

    def _with_parts(
        self,
        tasks: dict[str, Task],
        rows: Sequence[ClassifiedRow],
        task_rows: TaskRows,
        part_table: PartTable | None,
        ids: TaskIds,
    ) -> dict[str, Task]:
        mark, findings = decimal_mark(self._options), self._findings
        parts: dict[str, list[Part]] = {}
        if self._roles.keys() & {"parts", "stock-number"}:
            parts = parts_in_rows(
                PartColumns(self._table, self._roles, mark, findings), rows, task_rows
            )
        if part_table:
            listed = defaultdict(list)
            for task, part in part_table.read(ids, mark, findings):
                listed[task].append(part)
            if twice := [task for task in listed if parts.get(task)]:
                findings.note(f"That sheet's parts replace the task table's for {listing(twice)}.")
            parts |= listed
        return {task: evolve(tasks[task], parts=found) for task, found in parts.items()}

    def _with_line(self, reading: Reading, rows: TaskRows, ids: TaskIds) -> Reading:
        roles, findings, product = self._roles, self._findings, reading.product
        stations: dict[str, Station] = {}
        if self._export:
            sheets = LineSheets(self._export, product, ids, findings)
            reading = Reading(sheets.read(rows, roles.get("station")), reading.given | sheets.given)
        else:
            if "station" in roles:
                stations = read_stations(self._table, roles["station"], rows, findings)
            sided = [station for station in stations.values() if station.side]
            if sided and self._options.sides == 1:
                findings.fault(
                    Place(), f"The station {sided[0]} cannot exist on a line with one side."
                )
            if sided or ("side" in roles and any(row.text(roles["side"].at) for _, row in rows)):
                reading = evolve(reading, product=evolve(product, sides=2))
        reading = with_options(reading, self._options, findings)
        findings.refuse_faults()
        if stations:
            product, stored = reading.product, self._options.stored
            product = evolve(product, cycle=product.cycle or stored.cycle)
            product, notes = with_todays_stations(product, stations)
            # An update keeps the stored plan, and says so.
            findings.notes += () if stored.tasks else notes
            reading = evolve(reading, product=product)
        return reading


def _check_length(table: Table) -> None:
    """Refuse far too many tasks or precedences before any work is spent on them."""
    for column in table.of_kind(*LINKS):
        commas = (text.count(",") + text.count(";") for text in map(str, table.cells(column)))
        check_precedence_count(sum(gaps + 1 for gaps in commas if gaps))
    if len(table.rows) <= MAX_TASKS:
        return
    column = (table.of_kind("time") or table.columns[-1:])[0]
    timed = [row for row in table.rows if row.cell(column.at) != ""]
    # Totals and other figures stand at the end, and have no number for an id.
    figures = sum(not is_number(row.text(table.columns[0].at)) for row in timed[-100:])
    if any(map(is_time, table.sample(column))):
        check_task_count(len(timed) - figures)


def _check_overflow(
    table: Table, used: Collection[Column], rows: TaskRows, findings: Findings
) -> None:
    """In text, a separator within a cell pushes the rest of its row under the wrong headers."""
    if not (table.sheet.separator and table.header):
        return
    width = max(len(row.cells) for row in table.header)
    spare = [column for column in table.columns if column.at >= width and column not in used]
    for _, row in rows:
        if any(row.text(column.at) for column in spare):
            findings.fault(
                table.place(row),
                "The row has more cells than the header. "
                f"Put quotes around any cell that holds a {table.sheet.separator!r}.",
            )


def _layout_notes(
    book: Book, table: Table, roles: Roles, used: Collection[Column], rows: Sequence[ClassifiedRow]
) -> list[str]:
    sheet = f", sheet {quote(table.sheet.name)}" if table.sheet.name else ""
    header = f"the header in row {listing(row.number for row in table.header)}"
    chosen = (f"{role} = {roles[role]}" for role in ROLES if role in roles)
    notes = [
        Message(
            "Read as ", book.format, f"{sheet}, with {header if table.header else 'no header'}."
        ),
        f"Columns: {', '.join(chosen)}.",
    ]
    if unused := [column for column in table.columns if column not in used]:
        notes.append(f"Columns not used: {listing(unused, 30)}.")
    skipped = [*table.above, *(row for row, kind in rows if kind in ("total", "other"))]
    if skipped:
        told = (f"{row.number} ({quote(next(filter(None, row.texts), ''), 30)})" for row in skipped)
        notes.append(f"Rows skipped: {listing(told, 20)}.")
    if timed := [row.number for row in skipped if _TAKT.search(" ".join(row.texts))]:
        unread = f"A cycle time in row {listing(timed)} is not read. "
        notes.append(Message(unread, Option("cycle"), " sets one."))
    return [*notes, *table.sheet.grid.notes]
