"""What a schedule fails to satisfy."""

from collections.abc import Iterator

from ..constraints.base import Placed, Problem
from ..constraints.registry import CONSTRAINT_TYPES
from ..hints import Message, Remedy
from ..model.product import Product

NO_CYCLE = Problem("no-cycle", (), Message("The line has no cycle time. ", Remedy.SET_CYCLE()))


def find_problems(product: Product, placed: Placed) -> Iterator[Problem]:
    """The problems of a First Fit schedule, which by construction has no overlaps or overloads."""
    yield from task_problems(product)
    for kind in CONSTRAINT_TYPES:
        yield from kind.violations(product, placed)


def task_problems(product: Product) -> Iterator[Problem]:
    """Tasks that no arrangement of this line can take."""
    cycle = product.cycle
    for task in map(product.tasks.__getitem__, product.order):
        if cycle is not None and task.time > cycle:
            yield Problem(
                "too-long",
                (task.id,),
                f"Task {task.id} takes {product.spell(task.time)}, "
                f"longer than the cycle time of {product.spell(cycle)}.",
            )
        if task.side == "B" and product.sides == 1:
            message = f"Task {task.id} needs both sides at once, but the line has one side."
            yield Problem("both-sides", (task.id,), message)
