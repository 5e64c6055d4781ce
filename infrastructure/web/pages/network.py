"""The precedence network on screen: all of it, or the part around one task."""

from functools import lru_cache

from markupsafe import Markup

from ....domain.constraints.registry import without_tasks
from ....domain.model.product import Arc, Product
from ....domain.model.task import Task
from ....domain.model.times import Unit
from ...charts import network_chart

MOST_TASKS = 300
"""A larger network is too slow to lay out, and too tangled to read."""
# Enough to show where a task stands, and few enough to lay out on every selection.
_NEAREST = 30


def whole(product: Product, width: int) -> Markup:
    tasks = frozenset(product.tasks.values())
    return _draw(tasks, product.precedences, product.unit, product.sides, width)


def around(product: Product, task: str, width: int) -> Markup:
    """All of the task's own arcs, then the nearest of its other ancestors and descendants."""
    shown = {task, *product.predecessors[task], *product.successors[task]}
    waiting = [
        (near, way) for way in (product.predecessors, product.successors) for near in way[task]
    ]
    for near, way in waiting:
        if len(shown) >= _NEAREST:
            break
        waiting += [(further, way) for further in way[near] if further not in shown]
        shown.update(way[near])
    return whole(without_tasks(product, product.tasks.keys() - shown), width)


@lru_cache(maxsize=16)
def _draw(
    tasks: frozenset[Task], arcs: frozenset[Arc], unit: Unit | None, sides: int, width: int
) -> Markup:
    """Takes only what the picture depends on, so that a search or a rebalance costs no layout."""
    by_id = {task.id: task for task in tasks}
    return network_chart(Product(unit, by_id, tuple(sorted(by_id)), arcs, sides), width=width)
