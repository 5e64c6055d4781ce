"""Edits to the product and its line: each form becomes a command from the table of edits."""

from flask import Blueprint, abort, request

from ...application.editing.proposal import Outcome
from ...application.errors import ReasonNeededError
from ...domain.commands.destinations import find_obstacles
from ...domain.commands.table import EDITS
from ...domain.errors import RefusedError
from ...domain.events import describe_facts
from ...domain.model.places import find_place
from ...domain.model.times import parse_time, to_number
from ...domain.solving.goal import Budget, Goal, Objective
from ...domain.wording import count, listing, name_tasks
from ..documents import Document
from ..importers.edit_list import read_edits
from .fields import Terms, filled, form_command, one_of, tasks, terms, text, whole
from .questions import CONFIRMED, UnansweredError, is_confirmed
from .replies import outcome_reply
from .searches import BackgroundSearch, Work
from .settings import shown_settings
from .shared import shared
from .view import View
from .wording import spell_effect, word

routes = Blueprint("edits", __name__)

_FORMS = {edit.form: edit for edit in EDITS.values()}
_SELECTING = ("add-task", "earlier", "later", "move")
"""After these, the page selects the tasks that the form named."""
_OBJECTIVES: tuple[Objective, ...] = ("stations", "positions", "cycle")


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
    """A move against the order of the line takes other tasks along, so it asks first.

    On a manual line it takes none along, and the broken precedence is shown.
    """
    station = find_place(view.product, text("station"))
    obstacle = find_obstacles(view.line, tasks(), [station]).get(station)
    if obstacle and not obstacle.yields:
        raise RefusedError(obstacle.message)
    if obstacle and not (view.product.manual or is_confirmed()):
        raise UnansweredError(
            f"{obstacle.rule} rules out {view.product.label(station)} for {name_tasks(tasks())}",
            [word(obstacle.message), "The tasks in the way can be moved too."],
            {"Take them along": CONFIRMED},
        )


@routes.post("/edit/settings")
def settings() -> Document:
    """A field that is as it was shown is no edit, lest the takt replace a typed cycle time."""
    view = View()
    same = [name for name, shown in shown_settings(view.product).items() if text(name) == shown]
    return outcome_reply(view.workspace.apply(form_command(EDITS["SetLine"], same), **terms()))


@routes.post("/edit/apply")
def apply() -> Document:
    """A file of edits is tried first, and stored once its outcome has been agreed to."""
    file = request.files.get("file")
    if not (file and file.filename):
        raise RefusedError("Choose a file of edits.")
    commands = read_edits(file.stream, file.filename)
    outcome = View().workspace.apply(commands, dry_run=not is_confirmed(), **terms())
    if outcome.dry_run and outcome.changes:
        title = f"Apply {count(len(commands), 'edit')} from {file.filename}"
        raise UnansweredError(title, _preview(outcome), {"Store the change": CONFIRMED})
    return outcome_reply(outcome)


def _preview(outcome: Outcome) -> list[str]:
    """What matters most comes first, as a long list is cut short."""
    (change,), reply = outcome.changes, outcome_reply(outcome)
    was, now = outcome.before.product.label, outcome.after.product.label
    moves = listing(f"{task} ({was(old)} → {now(new)})" for task, old, new in outcome.moves)
    problems = outcome.after.problems
    return [
        spell_effect(change),
        *([f"Moved: {moves}."] if moves else []),
        *(f"Problem: {word(problem.message)}" for problem in problems),
        *reply["notices"],
        *describe_facts(change.events, change.unit),
    ]


@routes.post("/edit/optimize")
def optimize() -> Document:
    view = View()
    writing = _search_terms(view)
    objective = one_of("minimize", _OBJECTIVES) or "stations"
    goal = Goal(objective, whole("stations"), whole("positions"))
    return _start(view, goal, lambda budget: view.workspace.optimize(goal, budget, **writing))


@routes.post("/edit/level")
def level() -> Document:
    view = View()
    writing = _search_terms(view)
    return _start(view, Goal("load"), lambda budget: view.workspace.level(budget, **writing))


@routes.post("/edit/stop")
def stop() -> Document:
    search = shared().searches.latest(View().name)
    if search is None:
        raise RefusedError("No search is running.")
    search.stopped.set()
    return {"search": search.document()}


def _search_terms(view: View) -> Terms:
    """A page must be up to date when it begins a search. Later edits are fitted to the result."""
    writing = terms()
    return (
        {**writing, "expected": None} if writing["expected"] == view.workspace.revision else writing
    )


def _start(view: View, goal: Goal, work: Work) -> Document:
    ticks = parse_time(filled("seconds") or Budget().time_limit, "s", "time limit")
    budget = Budget(to_number(ticks, "s"), whole("seed") or 0)
    if view.product.needs_reason and not filled("reason"):
        # Now, or the search's result would be refused and lost.
        raise ReasonNeededError(f"Every edit to {view.name} needs a reason.")
    search = BackgroundSearch(view.state, goal, budget, work)
    shared().searches.start(search)
    return {"search": search.document()}
