"""The line editor."""

from collections.abc import Sequence

from flask import Blueprint, render_template, request

from ....domain.commands.destinations import find_obstacles, floor_stations
from ....domain.commands.listing import SORT_RULES
from ....domain.commands.table import EDITS
from ....domain.constraints.base import Constraint
from ....domain.constraints.registry import listed_constraints
from ....domain.model.product import Product
from ....domain.model.station import Station
from ....domain.projection.schedule import station_schedule
from ....domain.solving.goal import Budget
from ...documents import Document
from ..fields import FIELD_NAMES
from ..view import View, choice
from ..wording import word
from .stepping import neighbours

routes = Blueprint("line", __name__)

_CHARTS = ("loads", "schedules", "floor")
# Positions for Page Up and Page Down: a round number, so that the user can count them.
_LEAP = 10


@routes.get("/line")
def page() -> str:
    view, show = View(), choice("show", _CHARTS)
    stations = floor_stations(view.line)
    station = _current_station(view, stations)
    schedule = station and station_schedule(view.line, station)
    tasks = [step.task.id for step in schedule.steps] if schedule else []
    return render_template(
        "line.html",
        view=view,
        show=show,
        shows=_CHARTS,
        panel=choice("panel", ("work", "constraints")),
        constraints=[_row(each, view.product) for each in listed_constraints(view.product)],
        positions=range(1, stations[-1].position + 1) if stations else None,
        station=station,
        schedule=schedule,
        ways=_ways(station, stations, in_rows=show == "schedules") if station else {},
        leaps=_leaps(station, list(view.line.schedules)) if station else {},
        steps=neighbours(tasks, view.task and view.task.id),
        sort_rules=[(name, title.capitalize()) for name, (title, _) in SORT_RULES.items()],
        budget=Budget(),
    )


@routes.get("/obstacles")
def obstacles() -> Document:
    view = View()
    found = find_obstacles(view.line, view.tasks, floor_stations(view.line))
    return {"obstacles": {str(station): word(each.message) for station, each in found.items()}}


def _row(each: Constraint, product: Product) -> tuple[Constraint, str, Document]:
    """With the form that removes it, and its terms as that form's fields."""
    fields = {FIELD_NAMES.get(term, term): v for term, v in each.plain(product.numeral).items()}
    return each, each.removal and EDITS[each.removal].form, fields


def _current_station(view: View, stations: Sequence[Station]) -> Station | None:
    """The one that the address names, or else the current task's, or else the first."""
    named = next((at for at in stations if str(at) == request.args.get("station")), None)
    placed = view.task and view.line.assignments.get(view.task.id)
    return named or (placed.stations[0] if placed else next(iter(view.line.schedules), None))


def _ways(here: Station, stations: Sequence[Station], in_rows: bool) -> dict[str, Station | None]:
    """Where each arrow key leads."""
    left, right = neighbours([at for at in stations if at.side == here.side], here)
    across = [at for at in stations if in_rows or not at.side or at.position == here.position]
    up, down = neighbours(across, here)
    return {"ArrowLeft": left, "ArrowUp": up, "ArrowDown": down, "ArrowRight": right}


def _leaps(here: Station, staffed: Sequence[Station]) -> dict[str, Station]:
    """Where the keys for a long line lead."""

    def nearest(position: int) -> Station:
        return min(staffed, key=lambda at: (abs(at.position - position), at.side != here.side))

    return {
        "Home": staffed[0],
        "PageUp": nearest(here.position - _LEAP),
        "PageDown": nearest(here.position + _LEAP),
        "End": staffed[-1],
    }
