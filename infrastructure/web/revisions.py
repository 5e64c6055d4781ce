"""Edits that work on the history: undo, restore, versions and forks."""

from flask import Blueprint, url_for

from ..documents import Document
from .fields import filled, given, terms, text
from .replies import outcome_reply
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
