"""Reading back a CSV export that has more columns than a plain line's."""

import re

from attrs import evolve

from ....application.importing.line_builder import LineBuilder
from ....domain.model.places import check_name, place
from ....domain.model.product import Product
from ....domain.model.soundness import contradictions
from ....domain.model.station import Station
from ....domain.model.task import Task
from ....domain.wording import name_tasks
from ..export_format import STATION_NAME, TASK_HEADERS
from ..findings import Findings, Place
from ..numbers import Notation
from ..reading import ImportOptions, Reading
from ..sheets.cells import Book, Cell, Grid, Row, checked_label, letter
from .book import read_book
from .demands import EQUAL_DEMANDS
from .draft import todays_line
from .exported_columns import DetailReader, detail_columns, without_columns
from .references import TaskIds
from .table import TaskRows

_OPENING = re.compile(
    rf"{TASK_HEADERS}(?:Station,(?:{STATION_NAME},)?Start[^,]*,Finish[^,]*,)?Description(?:,|$)"
)


def is_exported_csv(book: Book, options: ImportOptions) -> bool:
    """Not if the user has moved its columns about, or asks for another reading of them."""
    rows = book.sheets[0].grid.rows
    if not (rows and _OPENING.match(",".join(rows[0].texts))):
        return False
    asked = options.columns.items()
    is_as_written = all(label.split(" (")[0].lower() == role for role, label in asked)
    has_more = STATION_NAME in rows[0].texts or any(True for _ in detail_columns(rows[0]))
    return has_more and is_as_written and not (options.transpose or options.decimal)


def read_exported_csv(book: Book, options: ImportOptions, findings: Findings) -> Reading:
    sheet = book.sheets[0]
    header, *rows = sheet.grid.rows
    details = {each.at for each in detail_columns(header)}
    placing = range(header.texts.index("Predecessors") + 1, header.texts.index("Description"))
    plain = evolve(sheet, load=lambda: without_columns(sheet.grid, {*details, *placing}))
    asked = {role: label for role, label in options.columns.items() if role == "time"}
    reading = read_book(book._replace(sheets=[plain]), evolve(options, columns=asked), findings)

    ids = TaskIds(reading.product.tasks)
    task_rows = [(task, row) for row in rows if (task := ids.find(row.text(0).strip()))]
    product = _with_models(reading.product, header, options.stored, findings)
    grid = sheet.grid if sheet.separator == "," else _with_points(sheet.grid, details)
    reader = DetailReader(grid, product, findings, Notation("."))
    product = evolve(product, tasks=reader.read(task_rows))
    product = _with_usual_times(product, task_rows, options.stored, findings)
    given = {column.field.given for column in reader.columns}
    given |= {"models"} if product.models and not options.stored.models else set()
    if placing:
        product = _with_stations(product, header, task_rows, options, findings)
        given.add("stations")
    for fault in contradictions(product):
        findings.fault(Place(), fault)
    findings.refuse_faults()
    return evolve(reading, product=product, given=reading.given | given)


def _with_models(product: Product, header: Row, stored: Product, findings: Findings) -> Product:
    columns = [each for each in detail_columns(header) if each.field.holds == "times"]
    if stored.models or not columns:
        return evolve(product, models=stored.models)
    findings.note(EQUAL_DEMANDS)
    builder, has_unit = LineBuilder(product), header.text(2) != "Time"
    for column in columns:
        with findings.at(Place(header.number, f"column {letter(column.at)}")):
            builder.add_model(column.key + column.suffix * (not has_unit), 1)
    return builder.so_far


def _with_points(grid: Grid, columns: set[int]) -> Grid:
    """A spreadsheet that saves with another separator may also write decimal commas."""

    def pointed(cell: Cell) -> Cell:
        is_number = type(cell) is str and re.fullmatch(r"-?\d+,\d+ ?%?", cell)
        return str(cell).replace(",", ".") if is_number else cell

    rows = [
        Row(row.number, [pointed(c) if at in columns else c for at, c in enumerate(row.cells)])
        for row in grid.rows
    ]
    return grid._replace(rows=rows)


def _with_usual_times(
    product: Product, rows: TaskRows, stored: Product, findings: Findings
) -> Product:
    """The export spells out every model's time. One that equals the usual time is not its own."""
    tasks, stale = dict(product.tasks), []
    timed = {model for task in tasks.values() for model in task.times}
    for task, row in ((tasks[name], row) for name, row in rows):
        if task.times and (blank := sorted(timed - task.times.keys())):
            findings.fault(
                Place(row.number), f"The time for {blank[0]} is missing. Write 0 to skip the task."
            )
        old = stored.tasks.get(task.id, Task(task.id, task.time))
        own = {m: t for m, t in task.times.items() if t != task.time or old.times.get(m) == t}
        if any(time == old.time and model not in old.times for model, time in own.items()):
            stale.append(task.id)
        tasks[task.id] = evolve(task, times=own)
    if stale:
        findings.note(
            f"Warning: the time of {name_tasks(stale)} has changed, but a model's column still "
            "has the old one, which that model keeps."
        )
    return evolve(product, tasks=tasks)


def _with_stations(
    product: Product,
    header: Row,
    rows: TaskRows,
    options: ImportOptions,
    findings: Findings,
) -> Product:
    stations: dict[str, Station] = {}
    at, names = header.texts.index("Station"), dict[Station, str]()
    for task, row in rows:
        with findings.at(Place(row.number)):
            if text := checked_label(row.cell(at)):
                station = stations[task] = place(product, text)
                name = row.text(at + 1) if header.text(at + 1) == STATION_NAME else ""
                # A task for both sides stands at a position, which has no name.
                if name and bool(station.side) == (product.sides == 2):
                    names.setdefault(station, check_name(name, "station"))
    findings.refuse_faults()
    product = evolve(product, station_names=names, cycle=product.cycle or options.stored.cycle)
    return todays_line(product, stations, {}, options, findings) if stations else product
