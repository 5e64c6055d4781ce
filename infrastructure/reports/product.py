"""The product, whatever its line; and a card for each of its tasks."""

from ...domain.constraints.registry import constraints_by_task
from ...domain.model.statistics import product_statistics
from ..charts import network_chart, network_sheets
from .page import PORTRAIT_WIDTH, Request
from .problems import problems_by_task

_NETWORK_HEIGHT = 840
"""What the heading and the key leave of a Letter sheet, which is shorter than A4."""


def product_report(request: Request) -> str:
    request.refuse_subjects()
    state = request.state()
    return request.render_state(
        state,
        statistics=product_statistics(state.product),
        networks=network_sheets(state.product, PORTRAIT_WIDTH, _NETWORK_HEIGHT),
    )


def task_report(request: Request) -> str:
    """A task that is asked for by name also gets a diagram of its neighbours."""
    state = request.state()
    product = state.product
    named = [product.task(task) for task in dict.fromkeys(request.subjects)]
    networks = {
        task.id: network_chart(product, {task.id, *near}, focus=task.id, width=PORTRAIT_WIDTH - 30)
        for task in named
        if (near := [*product.predecessors[task.id], *product.successors[task.id]])
    }
    return request.render_state(
        state,
        tasks=named or [product.tasks[task] for task in product.order],
        networks=networks,
        constraints=constraints_by_task(product),
        problems=problems_by_task(state.balance),
    )
