"""The whole line: its figures, loads, schedule and floor; its models, equipment and shares."""

from collections.abc import Iterator, Mapping
from functools import partial
from operator import itemgetter
from typing import NamedTuple

from ...domain.constraints.registry import listed_constraints
from ...domain.model.station import Station
from ...domain.projection.balance import Balance
from ...domain.projection.schedule import station_schedule
from ..charts import floor_sheets, legend, position_ranges
from ..charts.colouring import BY_VALUE, Category, is_classed
from ..charts.lens import Lens
from ..charts.svg import height_of
from .page import Request

# As many as stay legible on a landscape sheet: of a plain line, and with names, colours or marks.
_LOAD_POSITIONS, _DETAILED_POSITIONS = {1: 18, 2: 12}, 12
# In pixels: what a sheet has for the floor, and for a schedule with its key; and what that takes.
_FLOOR_HEIGHT, _SCHEDULE_HEIGHT = 600, 600
_ROW, _MARKED_ROW, _FOOTNOTE = 31, 47, 24


class ShareTable(NamedTuple):
    title: str
    line: Mapping[Category, float]
    stations: Mapping[Station, Mapping[Category, float]]


def line_report(request: Request) -> str:
    request.refuse_subjects()
    state = request.state()
    line, product = state.balance, state.product
    lens = Lens(line, request.model, request.colour_by)
    columns = _DETAILED_POSITIONS if lens.is_detailed else _LOAD_POSITIONS[product.sides]
    schedules = [station_schedule(line, station) for station in line.schedules]
    key = partial(
        legend, product, problems=line.problems, model=lens.model, colour_by=request.colour_by
    )
    load_key, schedule_key = key(), key(waiting=any(each.waiting for each in schedules))
    pitch = _MARKED_ROW if lens.marks_models else _ROW
    rows = (_SCHEDULE_HEIGHT - height_of(schedule_key) - _FOOTNOTE * lens.marks_models) // pitch
    return request.render_state(
        state,
        choices={"model": lens.model, "colour_by": request.colour_by},
        load_ranges=position_ranges(line, columns) if line.stations else [],
        schedule_ranges=position_ranges(line, rows // product.sides),
        floors=floor_sheets(line, _FLOOR_HEIGHT),
        schedules=schedules,
        load_key=load_key,
        schedule_key=schedule_key,
        key_height=height_of(load_key),
        done_at=lambda tasks: sorted({line.assignments[task].station for task in tasks}),
        constraints=listed_constraints(product),
        most_used=partial(_most_used, line),
        share_tables=list(_share_tables(lens)),
    )


def _most_used(line: Balance, model: int) -> tuple[float, Station]:
    """The greatest share of its cycles that a station takes to finish a model, and the station."""
    cycle, works = line.product.cycle or 1, line.workloads.items()
    used = ((work.finishes[model] / (cycle * work.copies), at) for at, work in works)
    return max(used, key=itemgetter(0))


def _share_tables(chosen: Lens) -> Iterator[ShareTable]:
    """By value wherever tasks are classed, and by the attribute that colours the charts."""
    lenses = [Lens(chosen.balance, chosen.model, BY_VALUE)] if is_classed(chosen.product) else []
    if chosen.colouring and chosen.colouring.attribute:
        lenses.append(chosen)
    for lens in lenses:
        if colouring := lens.colouring:
            yield ShareTable(
                colouring.attribute or BY_VALUE,
                colouring.line_shares(lens.model),
                {station: lens.shares(station) for station in lens.balance.schedules},
            )
