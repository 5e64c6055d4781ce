"""One run of the optimiser, against the clock."""

from contextlib import closing
from time import monotonic

from ...domain.model.product import Product
from ...domain.projection.balance import Balance, balance
from ...domain.solving.goal import Budget, Goal, Progress, Solution
from ...domain.solving.instance.instance import instance_of
from ...domain.solving.search.homes import Homes
from ...domain.solving.search.incumbent import Record
from ...domain.solving.search.nearest_line import steady
from ...domain.solving.search.strategy import search
from .second_core import SecondCore

MOST_TASKS = 12_000
"""The search needs memory in the square of the number of tasks. A longer line stays as it is."""

_STEADYING_SHARE = 0.04
_STEADYING_SECONDS = 1.0


def solve(product: Product, goal: Goal, budget: Budget) -> Solution:
    deadline = monotonic() + _working_time(budget.time_limit, len(product.tasks))
    if not product.tasks:
        return Solution(())
    current = balance(product)
    if len(product.tasks) > MOST_TASKS:
        return _as_it_is(current, goal)
    instance = instance_of(product)
    record = Record(instance, product, goal)
    if not current.problems:
        record.offer(instance.line_of(current.assignments))
    start = record.line
    reporter = _Reporter(record, budget)
    handover = deadline - min(budget.time_limit * _STEADYING_SHARE, _STEADYING_SECONDS)

    def stop_searching() -> bool:
        second_core.exchange()
        reporter.update()
        return monotonic() > (deadline if record.line is start else handover) or budget.stopped()

    with closing(SecondCore(record, product, goal, budget, deadline)) as second_core:
        search(record, budget.seed, stop_searching)

    if record.line is not start and not budget.stopped():
        end = min(deadline, monotonic() + _STEADYING_SECONDS)
        homes = Homes(instance, current)
        steady(record, homes, budget.seed, lambda: monotonic() > end or budget.stopped())
    reporter.update()
    schedule = instance.schedule_of(record.line) if record.line else None
    return Solution(schedule, reporter.progress().lower_bound, record.impossible)


def _working_time(limit: float, tasks: int) -> float:
    """Stopping the second core and handing over the line must fall within the limit too."""
    return max(limit * 0.98 - tasks * 3e-5, limit * 0.75)


def _as_it_is(line: Balance, goal: Goal) -> Solution:
    sizes = (line.stations, goal.stations), (line.positions, goal.positions)
    if line.problems or any(most is not None and size > most for size, most in sizes):
        return Solution(None)
    return Solution(tuple(line.assignments.values()))


class _Reporter:
    def __init__(self, record: Record, budget: Budget) -> None:
        self._record, self._report = record, budget.report
        self._unit = record.instance.step if record.timed else 1
        self._reported: object = None

    def progress(self) -> Progress:
        best, floor = self._record.best, self._record.floor
        return Progress(best and best.first * self._unit, floor.first * self._unit)

    def update(self) -> None:
        if self._reported != (self._record.best, self._record.floor):
            self._reported = self._record.best, self._record.floor
            self._report(self.progress())
