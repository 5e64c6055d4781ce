"""Starting and stopping searches, and picking from what they offer."""

from flask import Blueprint, url_for

from ...application.history.recording import check_reason
from ...domain.errors import RefusedError
from ...domain.model.times import parse_time, to_number
from ...domain.solving.goal import Budget, Goal, Objective
from ..documents import Document
from .fields import Terms, filled, one_of, terms, text, whole
from .inquiries import Inquiry, inquire_advice, inquire_alternatives
from .replies import outcome_reply
from .searches import LineSearch
from .shared import shared
from .view import View

routes = Blueprint("searching", __name__, url_prefix="/edit")

_OBJECTIVES: tuple[Objective, ...] = ("stations", "positions", "cycle", "moves")


@routes.post("/optimize")
def optimize() -> Document:
    view, cycle = View(), filled("cycle")
    writing = _search_terms(view)
    objective = one_of("minimize", _OBJECTIVES) or "stations"
    goal = Goal(objective, whole("stations"), whole("positions"), whole("max_moves"))
    return _start(
        LineSearch(
            view.state,
            goal,
            _budget(),
            lambda budget: view.workspace.optimize(goal, budget, cycle=cycle, **writing),
            is_at_own_cycle=cycle is None,
        )
    )


@routes.post("/level")
def level() -> Document:
    view = View()
    writing, level = _search_terms(view), view.workspace.level
    return _start(LineSearch(view.state, Goal("load"), _budget(), lambda b: level(b, **writing)))


@routes.post("/alternatives")
def alternatives() -> Document:
    return inquire_alternatives(View(), _budget(), filled("cycle"))


@routes.post("/advise")
def advise() -> Document:
    return inquire_advice(View(), _budget())


@routes.post("/choose")
def choose() -> Document:
    """Stores the very line that the page showed."""
    view = View()
    search = shared().searches.latest(view.name)
    offer = search.offered.get(text("offer")) if isinstance(search, Inquiry) else None
    if not (search and offer):
        raise RefusedError("That line is no longer on offer. Search again.")
    outcome = offer.store(filled("reason"))
    search.stopped.set()
    reply, name = outcome_reply(outcome), outcome.changes and outcome.changes[0].product
    if name and name != view.name:
        reply["notices"].append(f"This is a fork, {name}. Nothing has changed in {view.name}.")
        reply["goto"] = url_for("line.page", product=name)
    return reply


@routes.post("/stop")
def stop() -> Document:
    """A page that names its search stops no later one."""
    search = shared().searches.latest(View().name)
    if search is None or filled("search") not in (None, search.id):
        raise RefusedError("No search is running.")
    search.stopped.set()
    return {"search": search.document()} if isinstance(search, LineSearch) else {}


def _search_terms(view: View) -> Terms:
    """A page must be up to date when it begins a search. Later edits are fitted to the result."""
    writing = terms()
    return (
        {**writing, "expected": None} if writing["expected"] == view.workspace.revision else writing
    )


def _budget() -> Budget:
    ticks = parse_time(filled("seconds") or Budget().time_limit, "s", "time limit")
    return Budget(to_number(ticks, "s"), whole("seed") or 0)


def _start(search: LineSearch) -> Document:
    # Now, or the search's result would be refused and lost.
    check_reason(search.state.name, search.state.product, filled("reason"))
    shared().searches.start(search)
    return {"search": search.document()}
