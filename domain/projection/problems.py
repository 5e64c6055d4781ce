"""What a schedule fails to satisfy."""

from collections.abc import Iterator

from ..constraints.base import Placed, Problem
from ..constraints.registry import CONSTRAINT_TYPES
from ..hints import Message, Remedy
from ..model.product import Product
from ..model.task import Task

NO_CYCLE = Problem("no-cycle", (), Message("The line has no cycle time. ", Remedy.SET_CYCLE()))


def violations(product: Product, placed: Placed) -> Iterator[Problem]:
    return (problem for kind in CONSTRAINT_TYPES for problem in kind.violations(product, placed))


def task_problems(product: Product) -> Iterator[Problem]:
    """Tasks that no arrangement of this line can take."""
    cycle, varies = None if product.parallel else product.cycle, product.varies
    for task in map(product.tasks.__getitem__, product.order):
        if cycle is not None and (product.mix.span(task) if varies else task.time) > cycle:
            yield Problem("too-long", (task.id,), _too_long(product, task, cycle))
        if task.side == "B" and product.sides == 1:
            message = f"Task {task.id} needs both sides at once, but the line has one side."
            yield Problem("both-sides", (task.id,), message)


def _too_long(product: Product, task: Task, cycle: int) -> str:
    mix = product.mix
    time, model = max(zip(mix.times(task), mix.names, strict=True))
    is_even = not product.varies or (len({*mix.times(task)}) == 1 and task.rate == 1)
    takes, limit = product.spell(time), f"the cycle time of {product.spell(cycle)}"
    if not is_even and time > mix.deadline(cycle):
        takes += f" in {model}" if model else " when it is fitted"
        limit = f"the peak of {product.spell(mix.deadline(cycle))}" if product.peak > 1 else limit
    elif not is_even:
        takes = f"{product.spell(mix.load(task), cycle)} on average"
    return f"Task {task.id} takes {takes}, longer than {limit}."
