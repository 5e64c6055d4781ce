"""The sheets that show the balance. An import works it out again, and reads none of them."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from ...domain.constraints.base import tasks_by_station
from ...domain.constraints.cap import CapConstraint
from ...domain.constraints.registry import format_version
from ...domain.model.assignment import Assignment
from ...domain.projection.balance import Balance
from .export import scheduled_models
from .load_chart import add_load_chart
from .sheet_writer import CellValue, Figure, SheetWriter, exact

Columns = dict[str, Sequence[CellValue]]


def add_balance(sheets: SheetWriter, balance: Balance) -> None:
    product = balance.product
    columns, extremes = _loads(sheets, balance), _extremes(sheets, balance)
    marked = range(len(columns), len(columns) + len(extremes))
    columns |= extremes | _station_figures(sheets, balance)
    sheet = sheets.add_columns("Loads", columns)
    add_load_chart(sheets.workbook, sheet, balance, marked, len(columns))
    sheets.add_columns("Schedule", _schedule(sheets, balance))
    if product.needing:
        titles = ["Station", "Equipment", "Workers", "Tasks"]
        sheets.add("Equipment by station", titles, [*_equipment(balance)])
    if balance.problems and format_version(product) > 1:
        sheets.add_columns("Problems", {"Problem": [str(p.message) for p in balance.problems]})


def _loads(sheets: SheetWriter, balance: Balance) -> Columns:
    cycle, loads = balance.product.cycle or 1, balance.worker_loads
    work = "Work per worker" if balance.copies else "Work"
    return {
        "Station": [*map(balance.product.label, loads)],
        sheets.timed(work): [*map(sheets.shown, loads.values())],
        sheets.timed("Idle"): [sheets.shown(max(cycle - load, 0)) for load in loads.values()],
        sheets.timed("Cycle"): [sheets.shown(cycle)] * len(loads),
        "Utilisation": [Figure(load / cycle, "0%") for load in loads.values()],
    }


def _extremes(sheets: SheetWriter, balance: Balance) -> Columns:
    """The peak, and each model's work against it. Like the mean, they are for one worker."""
    product = balance.product
    if not (product.varies or product.models):
        return {}
    works, peak = balance.workloads.values(), product.mix.deadline(product.cycle or 1)
    columns: Columns = {sheets.timed("Peak"): [sheets.shown(peak)] * len(works)}
    for index, model in enumerate(product.mix.names):
        loads = (-(-work.model_loads[index] // work.copies) for work in works)
        columns[sheets.timed(f"Work: {model or 'every option'}")] = [*map(sheets.shown, loads)]
    return columns


def _station_figures(sheets: SheetWriter, balance: Balance) -> Columns:
    product, columns = balance.product, Columns()
    if balance.copies:
        columns["Workers"] = [Figure(balance.copies_at(station)) for station in balance.loads]
        columns[sheets.timed("Work per unit")] = [*map(sheets.shown, balance.loads.values())]
    for cap in CapConstraint.of(product):
        amounts = cap.amounts(product)
        sums = (sum(amounts.get(at.task, 0) for at in here) for here in balance.schedules.values())
        columns[f"Sum: {cap.capped}"] = [exact(Decimal(each)) for each in sums]
    return columns


def _schedule(sheets: SheetWriter, balance: Balance) -> Columns:
    product = balance.product
    steps = [(at, each.task) for at, schedule in balance.schedules.items() for each in schedule]
    columns: Columns = {
        "Station": [product.label(at) for at, _ in steps],
        "Task": [task for _, task in steps],
        "Name": [product.tasks[task].name[:200] for _, task in steps],
    }
    schedules: dict[str, Mapping[str, Assignment]] = {"": balance.assignments}
    if product.varies:
        models = scheduled_models(balance) if product.models else [""]
        schedules = {f": {m or 'every option'}": balance.model_schedule(m) for m in models}
    for ending, placed in schedules.items():
        for edge in ("start", "finish"):
            columns[sheets.timed(edge.capitalize() + ending)] = [
                sheets.shown(getattr(placed[task], edge)) if task in placed else None
                for _, task in steps
            ]
    return columns


def _equipment(balance: Balance) -> Iterator[Sequence[CellValue]]:
    product = balance.product
    uses = sorted(
        (station, kind, tasks)
        for kind, users in product.needing.items()
        for station, tasks in tasks_by_station(users, balance.assignments).items()
    )
    for station, kind, tasks in uses:
        yield product.label(station), kind, Figure(balance.copies_at(station)), ", ".join(tasks)
