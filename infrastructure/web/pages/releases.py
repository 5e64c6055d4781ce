"""Versions, their approvals, and which is in force."""

from flask import Blueprint, render_template, request

from ....domain.history.accounts import User
from ....domain.history.change import Change
from ...documents import Document
from ..fields import filled, terms, text
from ..replies import outcome_reply
from ..shared import shared
from ..view import View

routes = Blueprint("releases", __name__)


@routes.get("/releases")
def page() -> str:
    view = View()
    workspace = view.workspace
    approvals, releases = workspace.approvals(), workspace.releases()
    versions = workspace.versions()[::-1]
    return render_template(
        "releases.html",
        view=view,
        versions=versions,
        standings={each.name: workspace.standing([each.name]) for _, each in versions},
        approvals=approvals,
        releases=releases[::-1],
        has_accounts=bool(shared().store.accounts.log()),
        signers=_signers,
    )


@routes.post("/edit/approve")
def approve() -> Document:
    """On a team's server the approver is whoever has logged in. Alone, they give their name."""
    state, name = shared(), View().name
    approver = state.user.name if state.user else text("approver").strip()
    store = state.store if state.user else state.store.acting_as(approver, authenticated=False)
    with state.throttle.attempt(approver, request.remote_addr):
        outcome = store.product(name).approve(
            text("version"), text("password"), text("meaning"), **terms()
        )
    return outcome_reply(outcome)


@routes.post("/edit/release")
def release() -> Document:
    return outcome_reply(View().workspace.release(text("version"), filled("from"), **terms()))


def _signers(saving: Change) -> list[User]:
    """Those at this browser who could approve the version that this change saved."""
    state = shared()
    users = [state.user] if state.user else state.store.accounts.users()
    others = (user for user in users if user.name.casefold() != saving.author.casefold())
    return [user for user in others if user.may("approver") and not state.read_only]
