"""How many workers each cycle time in a range needs, where positions can be parallel.

A longer cycle can take a copy from a position, and with it the room that other tasks had there. So
a line or a bound is known to hold only over the stretch of cycle times in which its copies stay.
"""

from collections.abc import Iterator
from itertools import groupby, pairwise
from math import inf, isqrt
from time import monotonic
from typing import NamedTuple

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.model.product import Product
from ...domain.projection.balance import Balance, balance
from ...domain.projection.lower_bound import station_bound
from ...domain.projection.plan import with_plan
from ...domain.solving.goal import Budget, Goal, Optimizer, Solution
from .optimum import find_optimum
from .what_if import SHORTEST_SEARCH, best_of, keeping, share_of

_FIRST_SHARE = 1 / 40
"""Of the time limit, for one search. It doubles once every stretch has had its turn."""


class ParallelBand(NamedTuple):
    """One row of a sweep: so many workers are enough from `cycle` ticks to `until`."""

    cycle: int
    stations: int
    positions: int
    optimal: bool
    """Proven: fewer workers do nowhere in the band, and it could begin no sooner."""
    workers: int
    until: int


class _Evidence(NamedTuple):
    """So many workers are enough, if there is a line; and otherwise they are needed."""

    first: int
    last: int
    workers: float
    line: Balance | None = None


class _CycleStretch(NamedTuple):
    """Cycle times of which the same is known."""

    first: int
    last: int
    least: float
    best: _Evidence

    @property
    def is_open(self) -> bool:
        return self.least < self.best.workers

    @property
    def urgency(self) -> float:
        """Its share of the cycle time. To have no line at all is worse than to have no proof."""
        return (self.last + 1 - self.first) / self.last * (1 if self.best.line else 10)


def parallel_sweep(
    product: Product, low: int, high: int, budget: Budget, optimizer: Optimizer
) -> list[ParallelBand]:
    """Shortest cycle first. No band covers a cycle time at which no line was found."""
    known, deadline = _Knowledge(product, low, high), monotonic() + budget.time_limit
    seconds, overhead = max(budget.time_limit * _FIRST_SHARE, SHORTEST_SEARCH), 0.0
    # The rules were written for the product's own cycle time, so a line is likeliest there.
    own = product.cycle if product.cycle and low <= product.cycle <= high else high
    for end in dict.fromkeys((own, high, low)):
        known.start_at(end)
    tried: set[int] = set()
    is_learning = False
    while not budget.stopped() and (deadline - monotonic() > overhead or not known.notices):
        cycle = known.next_cycle(tried) if known.notices else own
        if cycle is None and not (tried and is_learning):
            break
        if cycle is None:
            tried, seconds, is_learning = set(), 2 * seconds, False
            continue
        began = monotonic()
        # With no line at all there is nothing to show, so the first search may take far longer.
        left = deadline - began - overhead
        limited = share_of(budget, min(seconds, left), 0 if known.notices else left / 2)
        known.search(cycle, limited, optimizer)
        tried.add(cycle)
        # A search that gave up before its time would do the same with more.
        is_learning |= monotonic() - began > seconds / 2
        overhead = max(overhead, monotonic() - began - limited.time_limit)
    if bands := list(known.bands()):
        return bands
    cause = known.notices.get(own, "The search was stopped before it found a line.")
    raise RefusedError(f"At a cycle time of {product.spell(own)}: {cause}")


class _Knowledge:
    def __init__(self, product: Product, low: int, high: int) -> None:
        self.notices: dict[int, str] = {}
        """What the search at each cycle time had to say."""
        self._product = product
        self._spans = {task.id: product.mix.span(task) for task in product.tasks.values()}
        self._stretches = [_CycleStretch(low, high, 0, _Evidence(low, high, inf))]

    def next_cycle(self, tried: set[int]) -> int | None:
        """In the most urgent open stretch: by turns its end, which may close it, and its middle."""
        waiting = [each for each in self._stretches if each.is_open and each.last not in tried]
        if not waiting:
            return None
        first, last, _, _ = max(waiting, key=lambda each: each.urgency)
        middle = isqrt(first * last)
        return middle if len(self.notices) % 2 and middle not in tried else last

    def start_at(self, cycle: int) -> Balance:
        """The best of First Fit, the user's plan and the nearest known lines."""
        product = evolve(self._product, cycle=cycle)
        at = next(index for index, each in enumerate(self._stretches) if each.last >= cycle)
        near = (each.best.line for each in self._stretches[max(at - 1, 0) : at + 2])
        plans = [with_plan(product, line.assignments.values()) for line in near if line]
        lines = map(balance, [*plans, evolve(product, homes={}), *[product] * bool(product.homes)])
        start = best_of(lines)
        self._add_line(start)
        # The work alone needs no fewer workers at any shorter cycle time.
        self._add(_Evidence(0, cycle, station_bound(product, cycle)))
        return start

    def search(self, cycle: int, budget: Budget, optimizer: Optimizer) -> None:
        start, is_impossible = self.start_at(cycle), True

        def watched(product: Product, goal: Goal, budget: Budget) -> Solution:
            nonlocal is_impossible  # It is never asked about what is plainly impossible.
            solution = keeping(start, optimizer)(product, goal, budget)
            is_impossible = solution.impossible
            return solution

        found = find_optimum(start.product, Goal(), budget, watched)
        self.notices[cycle] = " ".join(found.notices)
        self._add_line(found.balance)
        first = max(_shortest(span, _copies(span, cycle)) for span in self._spans.values())
        self._add(_Evidence(first, cycle, inf if is_impossible else found.lower_bound))

    def bands(self) -> Iterator[ParallelBand]:
        before = None
        for workers, group in groupby(self._stretches, lambda each: each.best.workers):
            same = list(group)
            if line := same[0].best.line:
                is_start = not before or not before.least <= workers < before.best.workers
                is_proven = is_start and not any(each.is_open for each in same)
                first, last = same[0].first, same[-1].last
                yield ParallelBand(
                    first, line.stations, line.positions, is_proven, line.workers, last
                )
            before = same[-1]

    def _add_line(self, line: Balance) -> None:
        if line.problems:
            return
        longest: dict[int, int] = {}
        for task, here in line.assignments.items():
            longest[here.position] = max(longest.get(here.position, 0), self._spans[task])
        first = max(
            _shortest(max(work.least_window, longest[station.position]), work.copies)
            for station, work in line.workloads.items()
        )
        ends = (_shortest(longest[at], copies - 1) - 1 for at, copies in line.copies.items())
        self._add(_Evidence(first, min(ends, default=self._stretches[-1].last), line.workers, line))

    def _add(self, fact: _Evidence) -> None:
        stretches = []
        for old in self._stretches:
            if not (fact.workers < old.best.workers if fact.line else fact.workers > old.least):
                stretches.append(old)
                continue
            new = old._replace(best=fact) if fact.line else old._replace(least=fact.workers)
            cuts = {at for at in (fact.first, fact.last + 1) if old.first < at <= old.last}
            for first, end in pairwise(sorted({old.first, old.last + 1, *cuts})):
                known = new if fact.first <= first <= fact.last else old
                stretches.append(known._replace(first=first, last=end - 1))
        self._stretches = stretches


def _copies(span: int, cycle: int) -> int:
    return max(-(-span // cycle), 1)


def _shortest(time: int, copies: int) -> int:
    """The least cycle time at which so many copies have this time."""
    return -(-time // copies)
