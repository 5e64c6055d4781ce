"""An index card for each task."""

from ...domain.constraints.registry import constraints_by_task
from ..charts import network_chart
from .page import PORTRAIT_WIDTH, Request
from .problems import problems_by_task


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
