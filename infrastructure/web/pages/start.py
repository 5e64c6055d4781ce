"""Picking or making a product."""

from flask import Blueprint, abort, render_template, url_for

from ....application.errors import StoreError
from ....application.history.timeline import State
from ....domain.commands.table import EDITS
from ...documents import Document
from ...importers.intake import EXAMPLES, import_example
from ..fields import filled, form_command, text
from ..polling import store_mark
from ..replies import outcome_reply
from ..shared import shared
from ..wording import word

routes = Blueprint("start", __name__)


@routes.get("/")
def page() -> str:
    mark = store_mark()
    states = {name: _state(name) for name in shared().store.products()}
    archived = {n: s for n, s in states.items() if isinstance(s, State) and s.product.archived}
    return render_template(
        "start.html",
        products={name: state for name, state in states.items() if name not in archived},
        archived=archived,
        examples=EXAMPLES,
        mark=mark,
    )


@routes.post("/new")
def new() -> Document:
    line = form_command(EDITS["SetLine"])
    outcome = shared().store.new(text("name"), line, reason=filled("reason"))
    goto = url_for("product.page", product=outcome.changes[0].product)
    return outcome_reply(outcome) | {"goto": goto}


@routes.post("/example/<name>")
def example(name: str) -> Document:
    if name not in EXAMPLES:
        abort(404)
    product, outcome = import_example(shared().store, name)
    return outcome_reply(outcome) | {"goto": url_for("line.page", product=product)}


def _state(name: str) -> State | str:
    """One damaged product must not hide the others."""
    try:
        return shared().store.product(name).state()
    except StoreError as error:
        return word(error.message)
