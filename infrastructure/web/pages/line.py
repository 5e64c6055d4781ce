"""The line editor."""

from collections.abc import Sequence

from flask import Blueprint, redirect, render_template, request
from werkzeug.wrappers import Response

from ....domain.commands.destinations import find_obstacles, floor_stations
from ....domain.commands.listing import SORT_RULES
from ....domain.commands.table import EDITS
from ....domain.constraints.base import Constraint, Problem
from ....domain.constraints.cap import CapConstraint
from ....domain.constraints.equipment import MostEquipmentConstraint
from ....domain.constraints.registry import listed_constraints
from ....domain.errors import RefusedError
from ....domain.model.product import Product
from ....domain.model.station import Station
from ....domain.projection.schedule import station_schedule
from ....domain.solving.goal import Budget
from ...charts import colour_choices
from ...charts.lens import Lens
from ...charts.load import fitted_column, full_column
from ...documents import Document
from ..fields import FIELD_NAMES
from ..view import View, choice
from ..wording import word
from .station import model_rows, station_facts
from .stepping import neighbours

routes = Blueprint("line", __name__)

_CHARTS = ("loads", "schedules", "floor")
_PANELS = ("work", "constraints", "models")
# Positions for Page Up and Page Down: a round number, so that the user can count them.
_LEAP = 10
# In pixels. A line opens zoomed to fit while a task can still be pointed at and its id be read.
_NARROWEST_FITTED = 10


@routes.get("/line")
def page() -> str:
    view, show = View(), choice("show", _CHARTS)
    stations = floor_stations(view.line)
    station = _current_station(view, stations)
    product, colours = view.product, colour_choices(view.product)
    model = choice("model", ("", *product.models)) or None
    colour = choice("colour", ("", *colours)) or None
    lens = Lens(view.line, model, colour)
    schedule = station and station_schedule(view.line, station, model)
    panels = _PANELS if product.models else _PANELS[:-1]
    panel = choice("panel", panels)
    tasks = [step.task.id for step in schedule.steps] if schedule else []
    positions = range(1, stations[-1].position + 1) if stations else None
    return render_template(
        "line.html",
        view=view,
        show=show,
        shows=_CHARTS,
        model=model,
        colour=colour,
        colours=colours,
        panel=panel,
        panels=panels,
        constraints=[_row(each, product) for each in _constraints(product)],
        positions=positions,
        zoom=_zoom(lens, positions, view.room[0]) if positions and show == "loads" else None,
        station=station,
        schedule=schedule,
        facts=list(station_facts(lens, station)) if station else [],
        is_over=station and station in view.line.schedules and lens.is_over(station),
        problems=_own_first(view.line.problems, tasks) if panel == "work" else view.line.problems,
        model_rows=model_rows(lens, station) if station else [],
        ways=_ways(station, stations, in_rows=show == "schedules") if station else {},
        leaps=_leaps(station, list(view.line.schedules)) if station else {},
        steps=neighbours(tasks, view.task and view.task.id),
        turns=_turns(view),
        sort_rules=[(name, title.capitalize()) for name, (title, _) in SORT_RULES.items()],
        budget=Budget(),
    )


@routes.get("/obstacles")
def obstacles() -> Document:
    """On a manual line, precedence bars no station: a move against it is only warned of."""
    view = View()
    product, barred, risky = view.product, dict[str, str](), dict[str, str]()
    for station, each in find_obstacles(view.line, view.tasks, floor_stations(view.line)).items():
        (risky if product.manual and each.yields else barred)[str(station)] = word(each.message)
    names = {str(station): name for station, name in product.station_names.items()}
    return {"obstacles": barred, "warnings": risky, "names": names}


@routes.get("/moves")
def moves() -> Response:
    """The move list of the latest change that moved a task."""
    view = View()
    changes = (entry.change for entry in view.workspace.log(at=view.state.revision))
    last = next((c.revision for c in changes if c.effect.tasks_moved and c.revision > 1), None)
    if last is None:
        raise RefusedError("No change has moved a task yet, so there is no move list.")
    return redirect(
        view.link("downloads.report", kind="compare", subject=[last - 1, last], at=None)
    )


def _zoom(lens: Lens, positions: range, width: int) -> str | None:
    """None if the whole line is seen at full size."""
    column = fitted_column(positions, width)
    if column >= full_column(lens):
        return None
    return choice("zoom", ("fit", "full") if column >= _NARROWEST_FITTED else ("full", "fit"))


def _turns(view: View) -> dict[str, Document]:
    """The moves that make the selection a turn sooner and later, if it is all at one station."""
    placed = view.task and view.line.assignments.get(view.task.id)
    if not placed:
        return {}
    order = [each.task for each in view.line.schedules[placed.stations[0]]]
    own = [turn for turn, task in enumerate(order) if task in view.tasks]
    if len(own) < len(view.tasks):
        return {}
    move: Document = {"task": view.tasks, "station": str(placed.stations[0])}
    sooner, later = order[: own[0]], order[own[-1] + 1 :]
    return {
        **({"Shift+E": move | {"before": sooner[-1]}} if sooner else {}),
        **({"Shift+L": move | {"before": later[1] if later[1:] else ""}} if later else {}),
    }


def _own_first(problems: Sequence[Problem], tasks: Sequence[str]) -> list[Problem]:
    own = set(tasks)
    return sorted(problems, key=lambda problem: own.isdisjoint(problem.tasks))


def _constraints(product: Product) -> list[Constraint]:
    return [*listed_constraints(product), *MostEquipmentConstraint.of(product)]


def _row(each: Constraint, product: Product) -> tuple[Constraint, str, Document]:
    """With the form that removes it, and its terms as that form's fields."""
    fields = {FIELD_NAMES.get(term, term): v for term, v in each.plain(product.numeral).items()}
    if isinstance(each, CapConstraint):
        del fields["most"]  # The form that sets a cap removes it when it has no amount.
    return each, each.removal and EDITS[each.removal].form, fields


def _current_station(view: View, stations: Sequence[Station]) -> Station | None:
    """The one that the address names, or else the current task's, or else the first."""
    wanted, label = request.args.get("station"), view.product.label
    named = next((at for at in stations if wanted and wanted in (str(at), label(at))), None)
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
