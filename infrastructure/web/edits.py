"""Edits to the product and its line: each form becomes a command from the table of edits."""

from flask import Blueprint, abort, request

from ...application.editing.proposal import Outcome
from ...domain.commands.destinations import find_obstacles
from ...domain.commands.table import EDITS
from ...domain.errors import RefusedError
from ...domain.events import describe_facts
from ...domain.model.places import find_place
from ...domain.wording import count, listing, name_tasks
from ..documents import Document
from ..importers.edit_list import read_edits
from .costs import Caution, make_edit
from .fields import form_command, tasks, terms, text
from .questions import CONFIRMED, UnansweredError, is_confirmed
from .replies import outcome_reply
from .settings import shown_settings
from .view import View
from .wording import spell_effect, word

routes = Blueprint("edits", __name__)

_FORMS = {edit.form: edit for edit in EDITS.values()}
_SELECTING = ("add-task", "earlier", "later", "move")
"""After these, the page selects the tasks that the form named."""


@routes.post("/edit/<name>")
def edit(name: str) -> Document:
    if name not in _FORMS:
        abort(404)
    view = View()
    caution = _obstacle(view) if name == "move" else None
    reply = make_edit(view, form_command(_FORMS[name]), caution)
    return reply | ({"select": tasks()} if name in _SELECTING else {})


def _obstacle(view: View) -> Caution | None:
    """A move against the order of the line takes other tasks along, so it asks first.

    On a manual line it takes none along, and the broken precedence is shown.
    """
    station = find_place(view.product, text("station"))
    obstacle = find_obstacles(view.line, tasks(), [station]).get(station)
    if obstacle and not obstacle.yields:
        raise RefusedError(obstacle.message)
    if obstacle is None or view.product.manual:
        return None
    return Caution(
        f"{obstacle.rule} rules out {view.product.label(station)} for {name_tasks(tasks())}",
        [word(obstacle.message), "The tasks in the way can be moved too."],
        "Take them along",
    )


@routes.post("/edit/settings")
def settings() -> Document:
    """A field that is as it was shown is no edit, lest the takt replace a typed cycle time."""
    view = View()
    same = [name for name, shown in shown_settings(view.product).items() if text(name) == shown]
    return make_edit(view, form_command(EDITS["SetLine"], same))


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
        raise UnansweredError(title, spell_outcome(outcome), {"Store the change": CONFIRMED})
    return outcome_reply(outcome)


def spell_outcome(outcome: Outcome) -> list[str]:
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
