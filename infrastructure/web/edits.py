"""Edits to the product and its line: each form becomes a command from the table of edits."""

from flask import Blueprint, abort

from ...domain.commands.base import Command
from ...domain.commands.destinations import find_obstacles
from ...domain.commands.table import EDITS
from ...domain.errors import RefusedError
from ...domain.model.station import parse_station
from ...domain.solving.goal import Budget, Goal, Objective
from ...domain.wording import name_tasks
from ..documents import Document
from .bench import bench
from .fields import form_command, one_of, tasks, terms, text, whole
from .questions import CONFIRMED, UnansweredError, is_confirmed
from .replies import outcome_reply
from .searches import Search, Work
from .view import View

routes = Blueprint("edits", __name__)

_FORMS = {edit.form: edit for edit in EDITS.values()}
_SELECTING = ("add-task", "earlier", "later", "move")
"""After these, the page selects the tasks that the form named."""
_OBJECTIVES: tuple[Objective, ...] = ("stations", "positions", "cycle")


def line_settings() -> Command:
    return form_command(EDITS["SetLine"])


@routes.post("/edit/<name>")
def edit(name: str) -> Document:
    if name not in _FORMS:
        abort(404)
    view = View()
    if name == "move":
        _ask_about_obstacles(view)
    reply = outcome_reply(view.workspace.apply(form_command(_FORMS[name]), **terms()))
    return reply | ({"select": tasks()} if name in _SELECTING else {})


def _ask_about_obstacles(view: View) -> None:
    """A move against the order of the line takes other tasks along, so it asks first."""
    station = parse_station(text("station"))
    obstacle = find_obstacles(view.line, tasks(), [station]).get(station)
    if obstacle and not obstacle.yields:
        raise RefusedError(obstacle.message)
    if obstacle and not is_confirmed():
        raise UnansweredError(
            f"Precedence rules out {station} for {name_tasks(tasks())}",
            [obstacle.message, "The tasks in the way can be moved too."],
            {"Take them along": CONFIRMED},
        )


@routes.post("/edit/optimize")
def optimize() -> Document:
    view, writing = View(), terms()
    objective = one_of("minimize", _OBJECTIVES) or "stations"
    goal = Goal(objective, whole("stations"), whole("positions"))
    return _start(view, objective, lambda budget: view.workspace.optimize(goal, budget, **writing))


@routes.post("/edit/level")
def level() -> Document:
    view, writing = View(), terms()
    return _start(view, "load", lambda budget: view.workspace.level(budget, **writing))


@routes.post("/edit/stop")
def stop() -> Document:
    search = bench().searches.latest(View().name)
    if search is None:
        raise RefusedError("No search is running.")
    search.stopped.set()
    return {"search": search.document()}


def _start(view: View, objective: Objective, work: Work) -> Document:
    seconds = whole("seconds")
    budget = Budget(Budget().time_limit if seconds is None else seconds, whole("seed") or 0)
    search = Search(view.state, objective, budget, work)
    bench().searches.start(search)
    return {"search": search.document()}
