"""Changing a product, and going back."""

from typing import Any

from flask import Response

from ...domain.commands.base import Command
from . import shapes
from .arguments import TextOrNumberField, WriteBody, preference, whole
from .edits import EditsField
from .routing import PRODUCT, RouteTable, expected, find, told

MOST_STEPS = 1000

routes = RouteTable()


class ChangeBody(WriteBody):
    edits = EditsField(required=True)


class StepsBody(WriteBody):
    steps = whole("How many changes.", 1, MOST_STEPS, load_default=1)


class RestoreBody(WriteBody):
    at = TextOrNumberField("A REF.", required=True)


class RevertBody(WriteBody):
    revision = TextOrNumberField("The change to take back.", required=True)
    prefer = preference("`ours` keeps the later changes; `theirs` lets the revert override them.")


@routes.post(f"{PRODUCT}/changes", "editor", shapes.OUTCOME, body=ChangeBody)
def make_change(product: str, edits: list[Command], **write: Any) -> Response:
    """Make a list of edits as one change, or none of them.

    It takes an approver to archive a product, bring it back, or say whether edits need reasons.
    """
    workspace = find(product)
    return told(product, workspace.apply(edits, expected=expected(workspace), **write))


@routes.post(f"{PRODUCT}/undo", "editor", shapes.OUTCOME, body=StepsBody)
def undo(product: str, **asked: Any) -> Response:
    """Take back the latest changes still in effect, whoever made them."""
    workspace = find(product)
    return told(product, workspace.undo(expected=expected(workspace), **asked))


@routes.post(f"{PRODUCT}/redo", "editor", shapes.OUTCOME, body=StepsBody)
def redo(product: str, **asked: Any) -> Response:
    """Bring back what was undone since the last edit."""
    workspace = find(product)
    return told(product, workspace.redo(expected=expected(workspace), **asked))


@routes.post(f"{PRODUCT}/restore", "editor", shapes.OUTCOME, body=RestoreBody)
def restore(product: str, **asked: Any) -> Response:
    """Make the product as it was at any revision, in one new change."""
    workspace = find(product)
    return told(product, workspace.restore(expected=expected(workspace), **asked))


@routes.post(f"{PRODUCT}/revert", "editor", shapes.OUTCOME, body=RevertBody)
def revert(product: str, **asked: Any) -> Response:
    """Take back one old change, and keep the later ones."""
    workspace = find(product)
    return told(product, workspace.revert(expected=expected(workspace), **asked))
