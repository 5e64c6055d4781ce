"""One run of the optimiser, against the clock."""

from time import monotonic

from ...domain.balance import balance
from ...domain.goal import Budget, Goal, Progress, Solution
from ...domain.product import Product
from ...domain.search.instance import instance_of
from ...domain.search.record import Record
from ...domain.search.strategy import search


def solve(product: Product, goal: Goal, budget: Budget) -> Solution:
    deadline = monotonic() + budget.time_limit
    if not product.tasks:
        return Solution(())
    instance = instance_of(product)
    record = Record(instance, product, goal)
    current = balance(product)
    if not current.problems:
        record.offer(instance.line_of(current.assignments))
    unit = instance.step if goal.minimize in ("cycle", "load") else 1
    reported = None

    def stop() -> bool:
        nonlocal reported
        if reported != (record.best, record.floor):
            reported = record.best, record.floor
            best = record.best.first * unit if record.best else None
            budget.report(Progress(best, record.floor.first * unit))
        return monotonic() > deadline or budget.stopped()

    search(record, budget.seed, stop)
    stop()
    schedule = record.line and instance.schedule_of(record.line)
    return Solution(schedule, record.floor.first * unit, record.impossible)
