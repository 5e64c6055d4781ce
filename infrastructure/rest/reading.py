"""A product as it is, or was."""

from functools import partial
from typing import Any

from flask import Response, jsonify

from ..documents import state_document
from ..documents.product import line_document, task_document
from . import shapes
from .arguments import AtQuery
from .paging import PageQuery, window
from .routing import PRODUCT, RouteTable, locate, tagged
from .service import service

routes = RouteTable()


class TasksQuery(AtQuery, PageQuery):
    pass


@routes.get(f"{PRODUCT}/balance", "viewer", shapes.BALANCE, query=AtQuery)
def get_balance(product: str, at: str | None = None) -> Response:
    """The line: its figures, loads and assignments."""
    _, located = locate(product, at)
    rendered = service().recollection.balance_json(located)
    return tagged(Response(rendered, mimetype="application/json"), located.revision)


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
    workspace, located = locate(product, at)
    state = workspace.state(located.revision)
    return tagged(jsonify(state_document(state) | line_document(state.product)), state.revision)
