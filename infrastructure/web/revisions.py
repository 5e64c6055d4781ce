"""Edits that work on the history: undo, restore, revert, versions, forks and merges."""

from collections.abc import Callable
from typing import get_args

from flask import Blueprint, url_for

from ...application.editing.proposal import Outcome
from ...application.history.conflicts import ConflictError
from ...domain.history.merge import Preference
from ...domain.wording import listing
from ..documents import Document
from .fields import filled, given, one_of, terms, text
from .questions import CONFIRMED, UnansweredError
from .replies import outcome_reply
from .shared import shared
from .view import View

routes = Blueprint("revisions", __name__, url_prefix="/edit")


@routes.post("/undo")
def undo() -> Document:
    return outcome_reply(View().workspace.undo(**terms()))


@routes.post("/redo")
def redo() -> Document:
    return outcome_reply(View().workspace.redo(**terms()))


@routes.post("/restore")
def restore() -> Document:
    view = View()
    reply = outcome_reply(view.workspace.restore(text("revision"), **terms()))
    return reply | ({"goto": view.link("line.page", at=None)} if view.at else {})


@routes.post("/revert")
def revert() -> Document:
    workspace = View().workspace
    return _settled(
        lambda prefer: workspace.revert(text("revision"), prefer=prefer, **terms()),
        {},
        ours="Keep the later changes",
        theirs="Override them",
    )


@routes.post("/merge")
def merge() -> Document:
    workspace, other = View().workspace, text("other")
    # An answer settles the conflicts that were shown, whatever the other product has done since.
    seen = filled("seen") or f"{other}@{shared().store.product(other).revision}"
    return _settled(
        lambda prefer: workspace.merge(seen, prefer=prefer, **terms()),
        {"seen": seen},
        ours=f"Prefer {workspace.name}",
        theirs=f"Prefer {other}",
    )


@routes.post("/version")
def save_version() -> Document:
    outcome = View().workspace.save_version(
        text("name"), filled("revision"), allow_problems=bool(given("problems")), **terms()
    )
    return outcome_reply(outcome)


@routes.post("/fork")
def fork() -> Document:
    outcome = View().workspace.fork(text("name"), filled("revision"), reason=filled("reason"))
    return outcome_reply(outcome) | {
        "goto": url_for("line.page", product=outcome.changes[0].product)
    }


def _settled(
    attempt: Callable[[Preference | None], Outcome], kept: dict[str, str], **labels: str
) -> Document:
    """Conflicts come back as a question, with an answer for each side."""
    try:
        return outcome_reply(attempt(one_of("prefer", get_args(Preference))))
    except ConflictError as error:
        details = list(error.conflicts)
        if error.in_the_way:
            details.append(f"In the way: {listing(error.in_the_way, 8)}.")
        answers = {label: CONFIRMED | kept | {"prefer": side} for side, label in labels.items()}
        raise UnansweredError(error.heading, details, answers) from None
