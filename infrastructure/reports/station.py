"""A sheet for each worker, to hang at the station."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from ...domain.projection.schedule import find_schedule, station_schedule
from ..charts import model_legend, schedule_chart
from ..charts.svg import height_of
from .instructions import LATE, Instruction, StationSheet
from .page import PORTRAIT_WIDTH, Request
from .problems import problems_by_task
from .typesetting import SheetPage, Typesetter, TypeSizes

_STEPS_ACROSS = 11
"""As many as a table of times by model has room for in its least type."""


class ModelTable(NamedTuple):
    steps: Sequence[Instruction]
    totals: Sequence[str]
    rows: Sequence[tuple[str, Sequence[str]]]


class PrintedSheet(NamedTuple):
    sheet: StationSheet
    title_size: float
    sizes: TypeSizes
    pages: Sequence[SheetPage]
    by_model: Sequence[ModelTable]
    matrix_size: float


def station_report(request: Request) -> str:
    state = request.state()
    line, stamp = state.balance, request.stamp(state)
    named = [find_schedule(line, name).station for name in request.subjects]
    problems = problems_by_task(line)
    key = model_legend(line.product, width=PORTRAIT_WIDTH) if line.product.varies else Markup()
    heights = height_of(schedule_chart(line, range(1, 2))), height_of(key) + 4 if key else 0
    printed = []
    for station in dict.fromkeys(named) or line.schedules:
        sheet = StationSheet(line, station_schedule(line, station), problems)
        setter, tables = Typesetter(sheet, stamp, *heights), list(_model_tables(sheet))
        size = _matrix_size(setter, tables) if tables else 0
        printed.append(PrintedSheet(sheet, setter.title_size, *setter.set(), tables, size))
    return request.render(
        stamp, product=line.product, line=line, printed=printed, key=key, late=LATE
    )


def _model_tables(sheet: StationSheet) -> Iterator[ModelTable]:
    """The totals follow the last step."""
    models, steps = sheet.by_model(), sheet.rows
    for first in range(0, len(steps) if models else 0, _STEPS_ACROSS):
        last = first + _STEPS_ACROSS if steps[first + _STEPS_ACROSS :] else None
        totals = () if last else ("Work", "Done at")[: len(models[0].times) - len(steps)]
        rows = [(model.name, model.times[first:last]) for model in models]
        yield ModelTable(steps[first:last], totals, rows)


def _matrix_size(setter: Typesetter, tables: Sequence[ModelTable]) -> float:
    columns = zip(*([name[:20], *times] for name, times in tables[0].rows), strict=True)
    widest = [max(column, key=len) for column in columns]
    return setter.matrix_size(sum(len(table.rows) + 2 for table in tables), widest)
