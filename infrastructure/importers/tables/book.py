"""Reading a product from a workbook, or from text that holds a table.

    cells → candidate tables → roles → rows → cross-checks → a reading

Each step asks, and does not guess, where its evidence points two ways.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from attrs import evolve

from ....domain.errors import RefusedError
from ....domain.hints import Option, Remedy
from ....domain.model.fields import GIVEN
from ....domain.model.product import Product
from ....domain.model.task import Part, Task
from ....domain.wording import listing
from ..findings import Findings, quote
from ..limits import check_precedence_count, check_task_count
from ..meanings import is_none
from ..reading import AXES, SHEETS, ImportOptions, LayoutError, Reading, TableLayout
from ..settings import decimal_mark
from ..sheets.cells import Book
from ..vocabulary import fold
from .attributes import attribute_columns, with_attributes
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
from .demands import demand_column, demands_in, stated_demands
from .draft import ProductDraft, finish
from .exported import LineSheets, export_version, product_sheets
from .fields import TaskFields
from .layout import describe, lay_out
from .matrix import Matrix, find_matrix, read_matrix
from .model_sheets import merge_models
from .models import are_known, demand_rows, stored_spelling
from .pairs import PairTable, read_pairs
from .parts import PartColumns, PartTable
from .precedences import Arcs, LinkColumns, between_tasks
from .references import TaskIds
from .repeats import check_repeats, gather_repeats, warn_of_differences
from .roles import RoleChooser, asked_columns, is_keyword
from .rows import Rows
from .stations import StationLabels, labels_above, labels_in
from .sums import SumFinder
from .table import LINKS, Column, TaskRows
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
        if models := reader.model_sheets():
            readers, drafts = zip(*_read_sheets(book, models, options, findings), strict=True)
            names = [stored_spelling(name, options.stored) for name in models]
            reader = readers[0]
            draft = merge_models(dict(zip(names, drafts, strict=True)), findings)
        else:
            draft = reader.read()
        return evolve(finish(draft, options, findings), layout=reader.layout(sheets, options))
    except RefusedError as error:
        layout = reader.layout(sheets, options) if reader else TableLayout(sheets)
        raise LayoutError(error.message, layout) from None


def _read_sheets(
    book: Book, models: Sequence[str], options: ImportOptions, findings: Findings
) -> Iterator[tuple["_BookReader", ProductDraft]]:
    """Each as if the other models' sheets were not there."""
    for model in models:
        own = Findings(f"sheet {quote(model)} of {findings.source}")
        sheets = [sheet for sheet in book.sheets if sheet.name == model or sheet.name not in models]
        chosen = evolve(options, sheet=model, columns={**options.columns, "model": "none"})
        reader = _BookReader(book._replace(sheets=sheets), chosen, own)
        draft = reader.read()
        own.refuse_faults()
        for note in own.notes:
            findings.note(note)
        yield reader, draft
    findings.note(
        "Each of these sheets is a model's. A model skips the tasks that its sheet lacks."
    )


class _BookReader:
    def __init__(self, book: Book, options: ImportOptions, findings: Findings) -> None:
        self._options, self._findings = options, findings
        self._export = book if export_version(book) else None
        self._book = product_sheets(book) if self._export else book
        self._asked = asked_columns(options.columns)
        self._named = [
            text for role, text in self._asked.items() if text and not is_keyword(role, text)
        ]
        self._candidates = find_candidates(
            self._book, options, self._named, is_export=bool(self._export)
        )
        self._table = self._candidates.tasks
        self._chooser = RoleChooser(self._table, self._asked, findings)
        self._roles = self._chooser.roles
        self._matrix: Matrix | None = None
        self._rows: Rows | None = None
        self._kept: Sequence[Column] = ()
        """The columns that are kept as attributes."""

    def layout(self, sheets: tuple[str, ...], options: ImportOptions) -> TableLayout:
        layout = lay_out(self._table, self._spans(), self._kept, self._rows, options, sheets)
        timing = self._chooser.timing
        return evolve(layout, averaged=bool(timing and timing.how == "mean"))

    def model_sheets(self) -> list[str]:
        """Sheets with an equal claim are models' if something says so. They may be two weeks'."""
        names = [table.sheet.name for table in self._candidates.rivals]
        if self._asked.get("model") == SHEETS and len({*names}) < 2:
            raise RefusedError("Only one sheet has tasks, so the models cannot have one each.")
        if len({*names}) < max(2, len(names)):
            return []
        if "model" in self._asked:
            return names if self._asked["model"] == SHEETS else []
        return names if are_known(names, self._known_models()) else []

    def _known_models(self) -> list[str]:
        return [
            *self._options.stored.models,
            *stated_demands(self._table, [], self._candidates.others),
        ]

    def _spans(self) -> dict[str, list[Column]]:
        return self._chooser.spans | (
            {"predecessors": [*self._matrix.columns]} if self._matrix else {}
        )

    def read(self) -> ProductDraft:
        options, findings = self._options, self._findings
        self._check_table()
        links, parts = find_companions(self._book, self._candidates, options, self._asked, findings)
        rows = self._choose_rows(self._choose_roles(links))

        table, roles = self._table, self._roles
        # Precedences may name a phase.
        named = rows.of_kind("task", "phase") if "id" in roles else rows.tasks
        listed = read_ids(table, roles, named, findings)
        task_rows = [(task, row) for task, row in listed if row.number not in rows.phases]
        times = read_times(rows, options, findings)
        fields = TaskFields(rows, times, self._chooser.details, options, findings)
        tasks = read_tasks(table, roles, task_rows, fields.by_row, findings)
        ids = TaskIds(tasks, {task.id: task.name for task in tasks.values()})
        arcs, link_columns = self._precedences(rows, listed, links, ids)
        tasks |= self._with_parts(tasks, rows, task_rows, parts, ids)
        used = {*link_columns, *self._taken()}
        if "model" in roles and fields.models and demands_in(table):
            used.update(filter(None, [demand_column(table)]))
        check_unused(rows, used, self._asked, findings)
        unused = [column for column in table.columns if column not in used]
        kept = self._kept = attribute_columns(table, unused, self._asked, "station" in roles)
        if kept:
            tasks = with_attributes(tasks, table, task_rows, kept, options, findings)
        stated = {"unit": times.stated, "precedences": links, "parts": parts, "attributes": kept}
        given = {_GIVEN[role] for role in (*self._spans(), *fields.given, "time") if role in _GIVEN}
        given.update(word for word in stated if stated[word])
        if "precedences" not in given:
            findings.note("No precedences are given. ", Remedy.ADD_PRECEDENCES())
        findings.notes[:0] = describe(self._book, rows, self._chooser.spans, unused, kept, options)
        product = Product(times.scale.unit, tasks, tuple(tasks), frozenset(arcs))
        if self._export:
            sheets = LineSheets(self._export, product, ids, findings)
            product = sheets.read(task_rows, roles.get("station"))
            return ProductDraft(product, frozenset(given | sheets.given))
        return self._with_line(
            ProductDraft(product, frozenset(given), fields.models), rows, task_rows, times
        )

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
        self._chooser.choose(rest, links.cells() if links else [], self._known_models())
        self._findings.refuse_faults()
        assert self._chooser.timing
        return self._chooser.timing

    def _choose_rows(self, timing: Timing) -> Rows:
        findings = self._findings
        rows = self._rows = Rows(self._table, self._roles, timing, bool(self._options.rows))
        if timing.how == "models":
            demands = {row.number for row in demand_rows(self._table, timing.columns)}
            rows.mark(demands & rows.kinds.keys(), "other")
        if not (rows.tasks or self._export):
            raise RefusedError(f"{findings.source} has a header, but no tasks under it.")
        gather_repeats(rows, self._asked)
        warn_of_differences(rows, self._spans(), findings)
        check_task_count(len(rows.tasks))
        if "time" not in self._asked:
            check_times(rows, findings)
        SumFinder(rows, findings).set_aside()
        check_rows_apart(rows, findings)
        if not (self._export or findings.faults):
            check_repeats(rows, self._asked, findings)
        findings.refuse_faults()
        return rows

    def _precedences(
        self, rows: Rows, listed: TaskRows, links: PairTable | Matrix | None, ids: TaskIds
    ) -> tuple[Arcs, Sequence[Column]]:
        """With the columns that they were read from."""
        findings, order = self._findings, [task for task, _ in listed]
        ids = ids.including(order) if rows.phases else ids
        # Each of a task's rows may add to its precedences.
        more = [
            (task, row) for task, first in listed for row in rows.repeats.get(first.number, ())[1:]
        ]
        columns = LinkColumns(self._table, [*listed, *more], ids, findings)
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
        self, draft: ProductDraft, rows: Rows, task_rows: TaskRows, times: Times
    ) -> ProductDraft:
        table, roles, timing, findings = self._table, self._roles, rows.timing, self._findings
        stations = StationLabels()
        if "station" in roles:
            stations = labels_in(table, roles["station"], task_rows, findings)
        elif timing.how == "stations" and "station" not in self._asked:
            stations = labels_above(table, timing.columns, task_rows, times, findings)
        has_sides = "side" in roles and any(rows.text(row, "side") for _, row in task_rows)
        fixtures = {
            task: rows.text(row, "fixture") for task, row in task_rows if "fixture" in roles
        }
        by_model = [] if "model" in roles else self._spans().get("model", [])
        return draft._replace(
            product=evolve(draft.product, sides=2 if has_sides else 1),
            given=draft.given | ({"stations"} if stations.by_task else set()),
            demands=stated_demands(table, by_model, self._candidates.others),
            stations=stations,
            fixtures={task: name for task, name in fixtures.items() if not is_none(name)},
        )
