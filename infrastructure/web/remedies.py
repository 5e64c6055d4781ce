"""What can be done about a task that is longer than the cycle."""

from decimal import ROUND_CEILING, Decimal
from typing import NamedTuple

from ...domain.model.product import Product
from ...domain.model.task import Task
from ...domain.model.times import TICKS
from ...domain.projection.balance import Balance


class Remedies(NamedTuple):
    task: Task
    """The one to split."""
    cycle: str
    """The shortest round cycle time that holds every task, as it would be typed."""


def find_remedies(line: Balance, current: Task | None) -> Remedies | None:
    product = line.product
    tasks = [product.tasks[each.tasks[0]] for each in line.problems if each.kind == "too-long"]
    if not tasks:
        return None
    longest = max(tasks, key=product.mix.span)
    cycle = Decimal(product.mix.span(longest)) / TICKS[product.unit]
    rounded = cycle.quantize(Decimal(10) ** -product.places, ROUND_CEILING)
    return Remedies(current if current and current in tasks else longest, f"{rounded:f}")


def first_part(product: Product, task: Task) -> int:
    """A time to offer for a split: one of the fewest even parts that fit the cycle."""
    parts = max(product.mix.copies(task, product.cycle or task.time or 1), 2)
    step = product.time_step
    return task.time // parts // step * step or task.time // parts
