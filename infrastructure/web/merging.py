"""Merge and revert. Any conflicts are settled on a page, and the outcome is shown and agreed to."""

from collections.abc import Callable
from functools import partial
from typing import Any

from flask import Blueprint, render_template, request

from ...application.editing.proposal import Outcome, Proposal
from ...application.history.conflicts import ConflictError
from ...domain.errors import RefusedError
from ..documents import Document
from .edits import spell_outcome
from .fields import filled, terms, text
from .previews import EditPreview
from .questions import CONFIRMED, UnansweredError
from .replies import outcome_reply, plain_reply
from .shared import shared
from .view import View
from .wording import word

routes = Blueprint("merging", __name__)

_CHANGED = "The conflicts have changed since they were shown. Look at them again."


@routes.post("/edit/merge")
def merge() -> Document:
    """It may be asked for on the fork's page, so it is held to the revision of its preview."""
    view, other = View(), text("other")
    attempt = partial(view.workspace.merge, other)
    reply = _make(view, attempt, f"Merge {other} into {view.name}", other=other)
    return reply or plain_reply("Nothing to merge", f"{view.name} has all the changes of {other}.")


@routes.post("/edit/revert")
def revert() -> Document:
    view, revision = View(), text("revision")
    attempt = partial(view.workspace.revert, revision, expected=terms()["expected"])
    reply = _make(view, attempt, None, revert=revision)
    return reply or plain_reply("Nothing to revert", "The product would stay as it is.")


@routes.get("/conflicts")
def conflicts() -> str:
    view, other, revision = View(), request.args.get("other", ""), request.args.get("revert", "")
    found: dict[str, object] = {}
    try:
        if revision:
            view.workspace.revert(revision, dry_run=True)
        else:
            view.workspace.merge(other, dry_run=True)
    except ConflictError as error:
        found["conflicts"] = error.details
    except RefusedError as error:
        found["refusal"] = word(error.message)
    return render_template("conflicts.html", view=view, other=other, revision=revision, **found)


def _make(
    view: View, attempt: Callable[..., Outcome], title: str | None, **subject: Any
) -> Document | None:
    """None if it would change nothing. `subject` is the address of its conflicts."""
    workspace, head = view.workspace, view.workspace.state()
    settle = dict(each.partition("=")[::2] for each in text("settle").split())
    onward = {"goto": view.link("history.page")}
    if shown := shared().previews.find(text("preview"), head):
        reply = outcome_reply(shown.store(workspace, filled("reason")))
        return reply | (onward if settle or "other" in subject else {})
    # Giving way everywhere can raise further conflicts. The outcome shows how those are settled.
    prefer = "theirs" if {*settle.values()} == {"theirs"} else None
    try:
        outcome = attempt(settle=settle, prefer=prefer, dry_run=True)
    except ConflictError:
        if settle:
            return {"error": _CHANGED, "stale": True}
        return plain_reply("") | {"goto": view.link("merging.conflicts", **subject)}
    if not outcome.changes:
        return outcome_reply(outcome) | onward if settle else None
    (change,) = outcome.changes
    proposal = Proposal(
        change.kind,
        change.summary,
        change.events,
        outcome.after,
        target=change.target,
        origin=change.origin,
    )
    # It needs no notices, which are read now. It is held to the revision that it was
    # worked out on, should another have been stored meanwhile.
    preview = EditPreview(workspace.state(change.revision - 1), proposal, ())
    raise UnansweredError(
        title or change.summary,
        spell_outcome(outcome),
        {change.kind.capitalize(): CONFIRMED | {"preview": shared().previews.keep(preview)}},
        needs_reason=head.product.needs_reason,
    )
