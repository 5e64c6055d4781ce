"""Edits to the product and its line: each form becomes the command that the CLI would build."""

from collections.abc import Callable

from flask import Blueprint, abort

from ...domain.commands.base import Command
from ...domain.commands.constraints import (
    AddFixture,
    EditFixture,
    GroupTasks,
    LockTask,
    RemoveFixture,
    UngroupTasks,
    UnlockTask,
)
from ...domain.commands.destinations import find_obstacles
from ...domain.commands.line import SetLimit, SetLine
from ...domain.commands.listing import MoveEarlier, MoveLater, SortList
from ...domain.commands.plan import ClearPlan, KeepPlan, MoveTasks
from ...domain.commands.precedences import Link, Unlink
from ...domain.commands.tasks import AddPart, AddTask, EditTask, RemovePart, RemoveTask
from ...domain.errors import RefusedError
from ...domain.model.station import parse_station
from ...domain.solving.goal import Budget, Goal, Objective
from ...domain.wording import name_tasks
from ..documents import Document
from .bench import bench
from .fields import filled, given, one_of, tasks, terms, text, whole
from .questions import CONFIRMED, UnansweredError, is_confirmed
from .replies import outcome_reply
from .searches import Search, Work
from .view import View

routes = Blueprint("edits", __name__)


def line_settings() -> SetLine:
    return SetLine(
        cycle=filled("cycle"),
        sides=whole("sides"),
        floor=None if given("floor") is None else whole("floor") or 0,
        demand=whole("demand"),
        available=filled("available"),
        unit=filled("unit"),
    )


_COMMANDS: dict[str, Callable[[], Command]] = {
    "edit-task": lambda: EditTask(
        text("task"), given("time"), given("name"), given("description"), given("side")
    ),
    "remove-task": lambda: RemoveTask(text("task")),
    "add-part": lambda: AddPart(
        text("task"), text("name"), text("number"), filled("quantity") or 1
    ),
    "remove-part": lambda: RemovePart(text("task"), text("part")),
    "link": lambda: Link(text("before").strip(), text("after").strip()),
    "unlink": lambda: Unlink(text("before"), text("after")),
    "line": line_settings,
    "limit": lambda: SetLimit(text("station"), filled("limit")),
    "lock": lambda: LockTask(text("task"), filled("station"), filled("start")),
    "unlock": lambda: UnlockTask(text("task")),
    "earlier": lambda: MoveEarlier(tasks()),
    "later": lambda: MoveLater(tasks()),
    "sort": lambda: SortList(text("by")),
    "group": lambda: GroupTasks(tasks()),
    "ungroup": lambda: UngroupTasks(tasks()),
    "add-fixture": lambda: AddFixture(text("location"), tasks()),
    "edit-fixture": lambda: EditFixture(text("location"), given("to"), tasks()),
    "remove-fixture": lambda: RemoveFixture(text("location")),
    "keep-plan": KeepPlan,
    "clear-plan": ClearPlan,
}
_OBJECTIVES: tuple[Objective, ...] = ("stations", "positions", "cycle")


@routes.post("/edit/<name>")
def edit(name: str) -> Document:
    if name not in _COMMANDS:
        abort(404)
    reply = outcome_reply(View().workspace.apply(_COMMANDS[name](), **terms()))
    return reply | ({"select": tasks()} if name in ("earlier", "later") else {})


@routes.post("/edit/add-task")
def add_task() -> Document:
    view, task = View(), text("task").strip()
    after = [each.strip() for each in tasks("after")]
    command = AddTask(task, text("time"), text("name"), text("description"), text("side"), after)
    return outcome_reply(view.workspace.apply(command, **terms())) | {"select": [task]}


@routes.post("/edit/move")
def move() -> Document:
    """A move against the order of the line takes other tasks along, so it asks first."""
    view, station = View(), parse_station(text("station"))
    obstacle = find_obstacles(view.line, tasks(), [station]).get(station)
    if obstacle and not obstacle.yields:
        raise RefusedError(obstacle.message)
    if obstacle and not is_confirmed():
        raise UnansweredError(
            f"Precedence rules out {station} for {name_tasks(tasks())}",
            [obstacle.message, "The tasks in the way can be moved too."],
            {"Take them along": CONFIRMED},
        )
    outcome = view.workspace.apply(MoveTasks(tasks(), str(station)), **terms())
    return outcome_reply(outcome) | {"select": tasks()}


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
