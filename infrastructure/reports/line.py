"""The whole line: its figures, loads, schedule and floor."""

from ...domain.constraints.registry import listed_constraints
from ...domain.projection.schedule import station_schedule
from ..charts import floor_sheets, position_ranges
from ..charts.lens import Lens
from .page import Request

# As many as stay legible on a landscape sheet.
_STATIONS_PER_SHEET = 18
_LOAD_POSITIONS = {1: 18, 2: 12}
_FLOOR_HEIGHT = 600


def line_report(request: Request) -> str:
    request.refuse_subjects()
    state = request.state()
    line, sides = state.balance, state.product.sides
    lens = Lens(line, request.model, request.colour_by)
    return request.render_state(
        state,
        choices={"model": lens.model, "colour_by": request.colour_by},
        load_ranges=position_ranges(line, _LOAD_POSITIONS[sides]) if line.stations else [],
        schedule_ranges=position_ranges(line, _STATIONS_PER_SHEET // sides),
        floors=floor_sheets(line, _FLOOR_HEIGHT),
        schedules=[station_schedule(line, station) for station in line.schedules],
        done_at=lambda tasks: sorted({line.assignments[task].station for task in tasks}),
        constraints=listed_constraints(state.product),
    )
