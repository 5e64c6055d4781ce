"""Changing a product, and going back."""

from typing import Any

from flask import Response

from ...domain.commands.base import Command
from . import shapes
from .arguments import WriteBody
from .edits import EditsField
from .routing import PRODUCT, RouteTable, expected, find, told

routes = RouteTable()


class ChangeBody(WriteBody):
    edits = EditsField(required=True)


@routes.post(f"{PRODUCT}/changes", "editor", shapes.OUTCOME, body=ChangeBody)
def make_change(product: str, edits: list[Command], **write: Any) -> Response:
    """Make a list of edits as one change, or none of them.

    It takes an approver to archive a product, bring it back, or say whether edits need reasons.
    """
    workspace = find(product)
    return told(product, workspace.apply(edits, expected=expected(workspace), **write))
