"""A product as it is, or was."""

from functools import lru_cache, partial
from typing import Any

from attrs import field, frozen
from flask import Response, jsonify

from ...application.workspace import Workspace
from ..documents import balance_document, line_document, state_document, task_document
from . import shapes
from .arguments import AtQuery
from .paging import PageQuery, window
from .routing import PRODUCT, RouteTable, locate, tagged

routes = RouteTable()


class TasksQuery(AtQuery, PageQuery):
    pass


@frozen
class _Digested:
    """A revision, which equals every other with its digest."""

    digest: str
    revision: int = field(eq=False)
    workspace: Workspace = field(eq=False)


@routes.get(f"{PRODUCT}/balance", "viewer", shapes.BALANCE, query=AtQuery)
def get_balance(product: str, at: str | None = None) -> Response:
    """The line: its figures, loads and assignments."""
    workspace, change = locate(product, at)
    rendered = _rendered_balance(_Digested(change.digest, change.revision, workspace))
    return tagged(Response(rendered, mimetype="application/json"), change.revision)


@routes.get(f"{PRODUCT}/tasks", "viewer", shapes.TASKS, query=TasksQuery)
def list_tasks(product: str, **paging: Any) -> Response:
    """The tasks, in list order."""
    part = window(product, **paging)
    listed = part.workspace.state(part.revision).product
    page = part.page("tasks", listed.order, partial(task_document, listed))
    return tagged(jsonify(page), part.revision)


@routes.get(f"{PRODUCT}/line", "viewer", shapes.LINE, query=AtQuery)
def get_line(product: str, at: str | None = None) -> Response:
    """The line's settings, names and constraints."""
    workspace, change = locate(product, at)
    state = workspace.state(change.revision)
    return tagged(jsonify(state_document(state) | line_document(state.product)), state.revision)


# Screens on the floor ask for the same few over and over.
@lru_cache(maxsize=32)
def _rendered_balance(wanted: _Digested) -> bytes:
    state = wanted.workspace.state(wanted.revision)
    return jsonify(state_document(state) | balance_document(state.balance)).get_data()
