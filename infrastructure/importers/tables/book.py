"""Reading a product from a workbook, or from text that holds a table.

    cells → candidate tables → roles → rows → cross-checks → a reading

Each step asks, and does not guess, where its evidence points two ways.
"""

from collections import defaultdict
from collections.abc import Sequence

from attrs import evolve

from ....application.importing.todays_line import with_todays_stations
from ....domain.errors import RefusedError
from ....domain.hints import Option, Remedy
from ....domain.model.fields import GIVEN
from ....domain.model.product import Product
from ....domain.model.station import Station
from ....domain.model.task import Part, Task
from ....domain.wording import listing
from ..findings import Findings, Place
from ..limits import check_precedence_count, check_task_count
from ..reading import ImportOptions, LayoutError, Reading, TableLayout
from ..settings import decimal_mark, with_options
from ..sheets.cells import Book
from ..vocabulary import fold
from .candidates import find_candidates
from .checks import (
    check_length,
    check_numbers,
    check_one_table,
    check_rows_apart,
    check_times,
    check_unused,
)
from .companions import find_companions
from .exported import LineSheets, export_version, product_sheets
from .layout import describe, lay_out
from .matrix import AXES, Matrix, find_matrix, read_matrix
from .pairs import PairTable, read_pairs
from .parts import PartColumns, PartTable
from .precedences import Arcs, LinkColumns, TaskRows, between_tasks
from .references import TaskIds
from .repeats import gather_repeats
from .roles import RoleChooser, asked_columns
from .rows import Rows
from .stations import read_stations, stations_above
from .sums import Sums
from .table import LINKS, Column
from .tasks import parts_in_rows, read_ids, read_tasks
from .times import Times, read_times
from .timing import Timing

_GIVEN = GIVEN | {
    "id": "ids",
    "predecessors": "precedences",
    "successors": "precedences",
    "station": "stations",
    "stock-number": "parts",
}


def read_book(book: Book, options: ImportOptions, findings: Findings) -> Reading:
    sheets = tuple(sheet.name for sheet in book.sheets if sheet.name)
    reader = None
    try:
        reader = _BookReader(book, options, findings)
        return evolve(reader.read(), layout=reader.layout(sheets))
    except RefusedError as error:
        layout = reader.layout(sheets) if reader else TableLayout(sheets)
        raise LayoutError(error.message, layout) from None


class _BookReader:
    def __init__(self, book: Book, options: ImportOptions, findings: Findings) -> None:
        self._options, self._findings = options, findings
        self._export = book if export_version(book) else None
        self._book = product_sheets(book) if self._export else book
        self._asked = asked_columns(options.columns)
        self._named = named = [
            label for label in self._asked.values() if label and label not in AXES
        ]
        self._candidates = find_candidates(self._book, options, named)
        self._table = self._candidates.tasks
        self._chooser = RoleChooser(self._table, self._asked, findings)
        self._roles = self._chooser.roles
        self._matrix: Matrix | None = None
        self._rows: Rows | None = None

    def layout(self, sheets: tuple[str, ...]) -> TableLayout:
        layout = lay_out(self._table, self._spans(), self._rows, self._options, sheets)
        timing = self._chooser.timing
        return evolve(layout, averaged=bool(timing and timing.how == "mean"))

    def _spans(self) -> dict[str, list[Column]]:
        return self._chooser.spans | (
            {"predecessors": [*self._matrix.columns]} if self._matrix else {}
        )

    def read(self) -> Reading:
        options, findings = self._options, self._findings
        self._check_table()
        links, parts = find_companions(self._book, self._candidates, options, self._asked, findings)
        rows = self._choose_rows(self._choose_roles(links))

        table, roles, timing = self._table, self._roles, rows.timing
        # Precedences may name a phase.
        listed = read_ids(
            table, roles, rows.of_kind("task", "phase") if "id" in roles else rows.tasks, findings
        )
        task_rows = [(task, row) for task, row in listed if row.number not in rows.phases]
        times = read_times(rows, options, findings)
        tasks = read_tasks(table, roles, task_rows, times.of_tasks(timing, rows.repeats), findings)
        ids = TaskIds(tasks, {task.id: task.name for task in tasks.values()})
        arcs, link_columns = self._precedences(rows, listed, links, ids)
        tasks |= self._with_parts(tasks, rows, task_rows, parts, ids)
        used = {*link_columns, *self._taken()}
        check_unused(rows, used, self._asked, findings)

        stated = {
            "unit": times.stated,
            "precedences": links,
            "parts": parts,
            "stations": timing.how == "stations",
        }
        given = {_GIVEN[role] for role in self._spans() if role in _GIVEN}
        given.update(word for word in stated if stated[word])
        if "precedences" not in given:
            findings.note("No precedences are given. ", Remedy.ADD_PRECEDENCES())
        product = Product(times.unit, tasks, tuple(tasks), frozenset(arcs))
        reading = self._with_line(Reading(product, frozenset(given)), task_rows, ids, timing, times)
        findings.notes[:0] = describe(self._book, rows, used, options)
        return reading

    def _taken(self) -> set[Column]:
        return {column for span in self._spans().values() for column in span}

    def _check_table(self) -> None:
        table, options = self._table, self._options
        if self._candidates.doubt:
            raise RefusedError(self._candidates.doubt)
        by_place = any(fold(table.by_header(label)) != fold(label) for label in self._named)
        if by_place and table.sheet.turned and not options.transpose:
            raise RefusedError(
                "The tasks seem to run across the columns, so a role needs a row. Add ",
                Option("transpose"),
                ", and name the rows by their labels or numbers.",
            )
        check_length(table)
        if not options.rows:
            check_one_table(table, self._findings.source)
        if "time" not in self._asked:
            check_numbers(table, self._findings.source)

    def _choose_roles(self, links: PairTable | Matrix | None) -> Timing:
        table, asked = self._table, self._asked
        matrix = None if self._export else find_matrix(table)
        rest = [column for column in table.columns if not matrix or column not in matrix.columns]
        # Lists say more than a matrix, which is often worked out from them.
        has_lists = any(column.kind in LINKS for column in rest)
        is_overruled = any(asked[role] not in AXES for role in LINKS if role in asked)
        self._matrix = None if has_lists or is_overruled or links else matrix
        self._chooser.choose(rest, links.cells() if links else [])
        self._findings.refuse_faults()
        assert self._chooser.timing
        return self._chooser.timing

    def _choose_rows(self, timing: Timing) -> Rows:
        findings = self._findings
        rows = self._rows = Rows(self._table, self._roles, timing, bool(self._options.rows))
        check_task_count(len(rows.tasks))
        if not (rows.tasks or self._export):
            raise RefusedError(f"{findings.source} has a header, but no tasks under it.")
        if "time" not in self._asked:
            check_times(rows, findings)
        Sums(rows, findings).set_aside()
        check_rows_apart(rows, findings)
        if not (self._export or findings.faults):
            gather_repeats(rows, self._asked, findings)
        findings.refuse_faults()
        return rows

    def _precedences(
        self, rows: Rows, listed: TaskRows, links: PairTable | Matrix | None, ids: TaskIds
    ) -> tuple[Arcs, Sequence[Column]]:
        """With the columns that they were read from."""
        findings, order = self._findings, [task for task, _ in listed]
        ids = ids.including(order) if rows.phases else ids
        columns = LinkColumns(self._table, listed, ids, findings)
        if not (links or self._matrix):
            columns.settle_unnamed(self._roles, self._taken(), self._asked)
        arcs = columns.read(self._roles)
        if links and arcs:
            findings.note(f"Precedences in the task table and {links.table.within} both count.")
        if isinstance(source := links or self._matrix, Matrix):
            own = listed if source is self._matrix else None
            arcs = read_matrix(source, own, ids, order, self._asked, findings) | arcs
        elif source:
            arcs = read_pairs(source, ids, order, findings) | arcs
        check_precedence_count(len(arcs))
        if arcs and "id" not in self._roles and (rows.phases or self._options.skip_rows):
            findings.note("Warning: rows that are left out get no number. Check the precedences.")
        arcs = between_tasks(arcs, listed, rows.phases) if rows.phases else arcs
        findings.check_loops(arcs)
        return arcs, columns.used

    def _with_parts(
        self,
        tasks: dict[str, Task],
        rows: Rows,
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

    def _with_line(
        self, reading: Reading, rows: TaskRows, ids: TaskIds, timing: Timing, times: Times
    ) -> Reading:
        roles, findings, product = self._roles, self._findings, reading.product
        stations: dict[str, Station] = {}
        if self._export:
            sheets = LineSheets(self._export, product, ids, findings)
            reading = Reading(sheets.read(rows, roles.get("station")), reading.given | sheets.given)
        else:
            if "station" in roles:
                stations = read_stations(self._table, roles["station"], rows, findings)
            elif timing.how == "stations" and "station" not in self._asked:
                stations = stations_above(self._table, timing.columns, rows, times, findings)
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
