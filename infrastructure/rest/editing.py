"""Changing a product, and going back."""

from typing import Any

from flask import Response

from ...application.workspace import Workspace
from . import shapes
from .arguments import TextOrNumberField, WriteBody, preference, sides_by_key, whole
from .edits import EditsField
from .routing import PRODUCT, RouteTable
from .writing import write_to

MOST_STEPS = 1000

routes = RouteTable()


class ChangeBody(WriteBody):
    command = EditsField(required=True, data_key="edits")


class StepsBody(WriteBody):
    steps = whole("How many changes.", 1, MOST_STEPS, load_default=1)


class RestoreBody(WriteBody):
    at = TextOrNumberField("A REF.", required=True)


class RevertBody(WriteBody):
    revision = TextOrNumberField("The change to take back.", required=True)
    prefer = preference("`ours` keeps the later changes; `theirs` lets the revert override them.")
    settle = sides_by_key()


@routes.post(f"{PRODUCT}/changes", "editor", shapes.OUTCOME, body=ChangeBody)
def make_change(product: str, **asked: Any) -> Response:
    """Make a list of edits as one change, or none of them.

    It takes an approver to archive a product, bring it back, or say whether edits need reasons.
    """
    return write_to(product, Workspace.apply, **asked)


@routes.post(f"{PRODUCT}/undo", "editor", shapes.OUTCOME, body=StepsBody)
def undo(product: str, **asked: Any) -> Response:
    """Take back the latest changes still in effect, whoever made them."""
    return write_to(product, Workspace.undo, **asked)


@routes.post(f"{PRODUCT}/redo", "editor", shapes.OUTCOME, body=StepsBody)
def redo(product: str, **asked: Any) -> Response:
    """Bring back what was undone since the last edit."""
    return write_to(product, Workspace.redo, **asked)


@routes.post(f"{PRODUCT}/restore", "editor", shapes.OUTCOME, body=RestoreBody)
def restore(product: str, **asked: Any) -> Response:
    """Make the product as it was at any revision, in one new change."""
    return write_to(product, Workspace.restore, **asked)


@routes.post(f"{PRODUCT}/revert", "editor", shapes.OUTCOME, body=RevertBody)
def revert(product: str, **asked: Any) -> Response:
    """Take back one old change, and keep the later ones."""
    return write_to(product, Workspace.revert, **asked)
