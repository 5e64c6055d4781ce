"""The product editor: cards, network and table, with one search and one selection."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, render_template, request

from ....domain.constraints.registry import constraints_by_task
from ....domain.model.fields import NOTE_FIELDS
from ....domain.model.product import Product
from ....domain.model.task import Task
from ....domain.projection.balance import Balance
from ....domain.text import natural
from ...reports.problems import problems_by_task
from ..view import View, choice
from . import details, network
from .columns import grid_columns, grid_rows
from .stepping import neighbours

routes = Blueprint("product", __name__)

_WAYS_IN = ("cards", "network", "table")
_ORDERS: dict[str, Callable[[Balance, Task], Any]] = {
    "id": lambda line, task: natural(task.id),
    "name": lambda line, task: natural(task.name.casefold()),
    "time": lambda line, task: task.time,
    "side": lambda line, task: task.side,
    "station": lambda line, task: line.assignments.get(task.id, ())[1:],
    "predecessors": lambda line, task: len(line.product.predecessors[task.id]),
    "successors": lambda line, task: len(line.product.successors[task.id]),
    "parts": lambda line, task: len(task.parts),
    "list": lambda line, task: line.product.rank[task.id],
}


@routes.get("/product")
def page() -> str:
    view, show = View(), choice("show", _WAYS_IN)
    product, query = view.product, request.args.get("q", "")
    used = details.used(product)
    orders = _ORDERS | {each.field: _order_by(each) for each in used}
    sort, is_reversed = choice("sort", orders), "reverse" in request.args
    matches = sorted(
        (task for task in product.tasks.values() if details.matches(task, query, used)),
        key=lambda task: (orders[sort](view.line, task), natural(task.id)),
        reverse=is_reversed,
    )
    ids = [task.id for task in matches]
    view.tasks = view.tasks or ids[:1]
    current = view.task.id if view.task else None
    is_whole = len(product.tasks) <= network.MOST_TASKS and "near" not in request.args
    return render_template(
        "product.html",
        view=view,
        show=show,
        shows=_WAYS_IN,
        query=query,
        sort=sort,
        is_reversed=is_reversed,
        matches=matches,
        faded=sorted(product.tasks.keys() - set(ids)),
        steps=neighbours(ids, current),
        siblings=neighbours(_siblings(product, current) or ids, current),
        network=network,
        note_fields=NOTE_FIELDS,
        details=used,
        columns=grid_columns(view.line, used),
        grid_rows=grid_rows,
        is_whole=is_whole,
        constraints=constraints_by_task(product),
        problems=problems_by_task(view.line),
    )


def _order_by(detail: details.Detail) -> Callable[[Balance, Task], Any]:
    return lambda line, task: detail.order(task)


def _siblings(product: Product, task: str | None) -> list[str]:
    """The tasks that the last step along an arc could have led to, this one among them."""
    origin = request.args.get("via", "")
    forks = product.predecessors.get(origin, ()), product.successors.get(origin, ())
    return next((list(tasks) for tasks in forks if task in tasks), [])
