"""One run of the optimiser, against the clock."""

from contextlib import closing
from time import monotonic, sleep

from attrs import evolve

from ...domain.model.product import Product
from ...domain.projection.balance import Balance, balance
from ...domain.solving.goal import Budget, Goal, Solution, meets_caps, unwatched
from ...domain.solving.instance.compile import compile_instance
from ...domain.solving.repair.strategy import SUPPORTS as CAN_MOVE
from ...domain.solving.search.homes import Homes
from ...domain.solving.search.incumbent import Incumbent
from ...domain.solving.search.nearest_line import move_nearer
from ...domain.solving.search.strategy import search
from .second_core import SecondCore

MOST_TASKS = 12_000
"""The search needs memory in the square of the number of tasks. A longer line stays as it is."""

# Kept back for finding the nearest line: too little to cost a station, enough for a beam or two.
_NEARING_SHARE = 0.04
_NEARING_SECONDS = 1.0
# Workers have learnt a plan, so more is kept back. Most of that is for the annealing.
_REBALANCING_SHARE = 0.25
_BEAMS_SHARE = 0.1
_LONG_SEARCH = 3.0
"""In seconds. A shorter one keeps less back, since it is mostly one of a study's many."""
_UNCAPPED = 0.3
"""Under a cap on moves, the share of the time for finding how good a line could be without it."""
# About a fifth of a second on a line of 150 tasks: half a dozen narrow beams.
_TIE_BREAK_BEATS = 800
_TIE_BREAK_BEATS_PER_TASK = 5


def solve(product: Product, goal: Goal, budget: Budget) -> Solution:
    deadline = monotonic() + _working_time(budget.time_limit, product)
    if not product.tasks:
        return Solution(())
    current = balance(product)
    if len(product.tasks) > MOST_TASKS:
        return _as_it_is(current, goal)
    instance = compile_instance(product if goal.minimize == "cycle" else _simplest(product))
    if not ((product.homes or goal.counts_moves) and current.assignments and CAN_MOVE(instance)):
        goal = goal._replace(minimize="stations") if goal.minimize == "moves" else goal
        return _solution(_best_line(Incumbent(instance, goal), goal, current, budget, deadline))

    from . import rebalance

    if goal.minimize == "moves":
        return rebalance.fewest_moves(instance.product, current, goal, budget, deadline)
    today, began = rebalance.line_today(current), monotonic()
    incumbent = Incumbent(instance, goal)
    if goal.max_moves is None:
        _best_line(incumbent, goal, current, budget, deadline, today)
    else:
        soon = began + (deadline - began) * _UNCAPPED
        _best_line(incumbent, goal, current, unwatched(budget), soon, today)
        incumbent = rebalance.within_moves(incumbent, goal, today, budget, deadline)
    if not budget.stopped():
        rebalance.move_least(incumbent, today, budget, deadline)
    return _solution(incumbent)


def _best_line(
    incumbent: Incumbent,
    goal: Goal,
    current: Balance,
    budget: Budget,
    deadline: float,
    today: Balance | None = None,
) -> Incumbent:
    """With a planned line `today`, it leaves time to look for an equal line that moves less."""
    instance = incumbent.instance
    if not current.problems:
        incumbent.offer(instance.line_of(current.assignments))
    start = incumbent.line
    reporter, patience = _Reporter(incumbent, budget), _Patience(incumbent)
    handover = deadline - min(budget.time_limit * _NEARING_SHARE, _NEARING_SECONDS)
    if today:
        share = _REBALANCING_SHARE * min(budget.time_limit / _LONG_SEARCH, 1)
        handover = deadline - (deadline - monotonic()) * share
        start = start if not current.moves_since(today) else None

    def stop_searching() -> bool:
        if not patience.is_running:  # So short a try is over before any help could start.
            second_core.exchange()
        reporter.update()
        if patience.is_spent():
            return True
        return monotonic() > (deadline if incumbent.line is start else handover) or budget.stopped()

    with closing(SecondCore(incumbent, goal, budget, deadline)) as second_core:
        search(incumbent, budget.seed, stop_searching)
        # Under a rule that the search does not know, CP-SAT may still.
        while not (incumbent.settled or stop_searching()) and second_core.uses_cp_sat():
            sleep(0.01)

    if goal.minimize == "cycle" and incumbent.best:
        seconds = min(budget.time_limit * _NEARING_SHARE, (deadline - monotonic()) / 2)
        _shorten(incumbent, goal, budget, monotonic() + seconds)
    if incumbent.line is not start and not budget.stopped():
        end = min(deadline, monotonic() + _NEARING_SECONDS)
        if today:
            end = min(end, monotonic() + (deadline - monotonic()) * _BEAMS_SHARE)
        homes = Homes(instance, today or current)
        move_nearer(incumbent, homes, budget.seed, lambda: monotonic() > end or budget.stopped())
    reporter.update()
    return incumbent


def _solution(incumbent: Incumbent) -> Solution:
    instance, line = incumbent.instance, incumbent.line
    bound = incumbent.progress.lower_bound
    return Solution(instance.schedule_of(line) if line else None, bound, incumbent.impossible)


def _shorten(incumbent: Incumbent, goal: Goal, budget: Budget, end: float) -> None:
    """Keep the cycle time that was found, on as few positions as can be found."""
    assert incumbent.line
    assert incumbent.best
    instance = incumbent.instance
    product = evolve(instance.product, cycle=incumbent.best.first * instance.step)
    other = Incumbent(evolve(instance, product=product), goal._replace(minimize="positions"))
    other.offer(incumbent.line)
    start = other.line

    def stop() -> bool:
        is_proven = other.best is not None and other.best.first <= other.lower.first
        return is_proven or monotonic() > end or budget.stopped()

    search(other, budget.seed, stop)
    if other.line and other.best:
        if other.line is not start:
            incumbent.offer(other.line, even_if_equal=True)
        incumbent.widest = incumbent.widest._replace(positions=other.best.first)


def _simplest(product: Product) -> Product:
    """With no task longer than the cycle, no position is parallel, and the plain methods apply."""
    spans = map(product.mix.span, product.tasks.values()) if product.parallel else ()
    is_idle = product.parallel and max(spans) <= (product.cycle or 0)
    return evolve(product, parallel=False) if is_idle else product


def _working_time(limit: float, product: Product) -> float:
    """Stopping the second core and handing over the line must fall within the limit too."""
    models = len(product.mix.names) if product.varies else 0
    return max(limit * 0.98 - len(product.tasks) * (3e-5 + models * 1e-5), limit * 0.75)


def _as_it_is(line: Balance, goal: Goal) -> Solution:
    if line.problems or not meets_caps(goal, line.workers, line.positions, len(line.displaced)):
        return Solution(None)
    return Solution(tuple(line.assignments.values()))


class _Patience:
    """With parallel positions no bound comes near the second count, so it is seldom proven."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        self._applies = incumbent.instance.product.parallel and not incumbent.timed
        self._beats = max(_TIE_BREAK_BEATS, _TIE_BREAK_BEATS_PER_TASK * len(incumbent.instance.ids))

    @property
    def is_running(self) -> bool:
        """Whether only the second objective is left."""
        best = self._incumbent.best
        return self._applies and best is not None and best.first <= self._incumbent.lower.first

    def is_spent(self) -> bool:
        """Asked at every beat."""
        self._beats -= self.is_running
        return self._beats < 0


class _Reporter:
    def __init__(self, incumbent: Incumbent, budget: Budget) -> None:
        self._incumbent, self._report = incumbent, budget.report
        self._reported: object = None

    def update(self) -> None:
        if self._reported != (self._incumbent.best, self._incumbent.lower):
            self._reported = self._incumbent.best, self._incumbent.lower
            self._report(self._incumbent.progress)
