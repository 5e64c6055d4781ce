"""How many stations each cycle time in a range needs.

Every search adds to two kinds of knowledge: lines, which show that so many stations are enough, and
bounds, which show that fewer are not. A band is proven only where the two meet.
"""

from collections import deque
from math import inf
from time import monotonic
from typing import NamedTuple, TypeAlias

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.model.product import Product
from ...domain.projection.balance import Balance, balance
from ...domain.projection.plan import with_plan
from ...domain.solving.goal import Budget, Goal, Optimizer, Progress
from .optimum import Optimum, find_optimum
from .parallel_sweep import ParallelBand, parallel_sweep
from .request import check_request
from .what_if import SHORTEST_SEARCH, best_of, keeping

_OVERHEAD = 4
"""Checking a product, setting up a search and projecting its answer cost so many First Fits."""
_PATIENCE = 100
"""A search first beats First Fit after 10 to 50 times its cost. Cut shorter, it is wasted."""
_MOMENTUM = 1.5
"""Improvements come in bursts, so a search may run this many times as long as its latest took."""


class Band(NamedTuple):
    """One row of a sweep: a line that runs at `cycle` ticks, and so at any longer cycle time.

    A band ends where the next begins, or with the range. Unless it is `optimal`, fewer stations may
    do anywhere in it.
    """

    cycle: int
    stations: int
    positions: int
    optimal: bool
    """Proven at both ends: no shorter cycle time in the range does with so few stations, and no
    cycle time in the band does with fewer."""

    @property
    def workers(self) -> int:
        """As many as there are stations, since no position is parallel."""
        return self.stations

    @property
    def until(self) -> None:
        """The line runs at every longer cycle time."""


AnyBand: TypeAlias = Band | ParallelBand


def sweep(
    product: Product, low: int, high: int, budget: Budget, optimizer: Optimizer
) -> list[AnyBand]:
    """Shortest cycle first. It covers the range coarsely, and refines until the time is up."""
    low, high = sorted((low, high))
    check_request(evolve(product, cycle=high), Goal(), budget)
    tasks, product = product.tasks.values(), evolve(product, manual=False)
    longest = max(map(product.mix.span, tasks) if product.varies else (t.time for t in tasks))
    if product.parallel and low < longest:
        return [*parallel_sweep(product, low, high, budget, optimizer)]
    # A mean can fall on any tick.
    frontier = _Frontier(
        min(max(low, longest), high), high, 1 if product.varies else product.time_step
    )
    # No task needs copies in this range, and a search for the shortest cycle must not leave it.
    searches = _Sweeper(evolve(product, parallel=False), frontier, budget, optimizer)
    searches.find_ends()
    searches.bisect()
    searches.tighten()
    return [*frontier.bands()]


class _Frontier:
    """What is known about the fewest stations, which never rise as the cycle time does."""

    def __init__(self, low: int, high: int, step: int) -> None:
        self.low, self.high, self._step = low, high, step
        self.lines: dict[Band, Product] = {}
        """Those that no other beats, shortest cycle first, each with the plan that gives it."""
        self.bounds: set[tuple[int, int]] = set()
        """A cycle time, and the stations that it and every shorter one need at least."""

    def add(self, line: Balance) -> None:
        if line.product.varies:
            cycle = max(self.low, *(work.least_window for work in line.workloads.values()))
        else:
            cycle = max(self.low, *(each.finish for each in line.assignments.values()))
        if not line.problems and cycle <= self.high:
            plan = with_plan(evolve(line.product, cycle=cycle), line.assignments.values())
            lines = self.lines | {Band(cycle, line.stations, line.positions, False): plan}
            self.lines, fewest = {}, inf
            for band in sorted(lines):
                if band.stations < fewest:
                    self.lines[band], fewest = lines[band], band.stations

    def best_at(self, cycle: int) -> Band | None:
        return next((band for band in reversed(self.lines) if band.cycle <= cycle), None)

    def rules_out(self, cycle: int, stations: int) -> bool:
        # With no slack every task ends on a step, so the rest of a step is of no use to any line.
        return cycle < self.low or any(
            cycle // self._step <= longest // self._step and stations < least
            for longest, least in self.bounds
        )

    def bands(self) -> list[Band]:
        ends = [band.cycle - 1 for band in self.lines][1:]
        return [
            band._replace(
                optimal=self.rules_out(band.cycle - 1, band.stations)
                and self.rules_out(end, band.stations - 1)
            )
            for band, end in zip(self.lines, [*ends, self.high], strict=True)
        ]


class _Sweeper:
    def __init__(
        self, product: Product, frontier: _Frontier, budget: Budget, optimizer: Optimizer
    ) -> None:
        self.frontier = frontier
        self._product, self._budget, self._optimizer = product, budget, optimizer
        self._unlimited = 2 * len(product.tasks)
        self._deadline = monotonic() + budget.time_limit
        self._first_fit_seconds, self._overhead, self._latest_seconds = inf, 0.0, 0.0

    def find_ends(self) -> None:
        low, high = self.frontier.low, self.frontier.high
        if self._product.homes and low <= (self._product.cycle or 0) <= high:
            self._start_at(self._product.cycle or 0)
        slowest, fastest = self._start_at(high), self._start_at(low)
        if slowest.problems or self._has_time():
            # Half, so that the other end has as much.
            found = self._search(slowest, Goal(), most=0.5)
            if not self.frontier.lines:
                cause = " ".join(found.notices)
                raise RefusedError(f"At a cycle time of {self._product.spell(high)}: {cause}")
        if low < high and self._has_time():
            # There may be no line so fast, and proving that can take any length of time.
            self._search(fastest, Goal(), most=0.25 if fastest.problems else 1)
        if not self.frontier.best_at(low) and self._has_time():
            self._shorten(self._unlimited)
            self._fewest_at(min(self.frontier.lines).cycle)

    def bisect(self) -> None:
        """Halve each gap that skips a number of stations, the widest first."""
        gaps = deque([(min(self.frontier.lines).cycle, self.frontier.high)])
        # A search that gets less time than the last one needed would only add a poor row.
        while gaps and self._has_time(min(self._latest_seconds, self._patience)):
            short, long = gaps.popleft()
            ends = [band for band in map(self.frontier.best_at, (short, long)) if band]
            if ends[0].stations - ends[1].stations > 1:
                # Stations go as one over the cycle time, so the harmonic mean halves their number.
                middle = 2 * short * long // (short + long)
                self._fewest_at(middle)
                if self.frontier.best_at(middle) not in ends:
                    gaps += (short, middle), (middle, long)

    def tighten(self) -> None:
        """Seek the shortest cycle for each number of stations, while that gains anything."""
        frontier, known = self.frontier, None
        while known != (known := (set(frontier.lines), set(frontier.bounds))):
            for stations in self._open_counts():
                if not self._has_time():
                    return
                self._shorten(stations)

    def _open_counts(self) -> list[int]:
        """The numbers of stations that might do at a shorter cycle time than is known."""
        lines = self.frontier.lines
        counts = {count for band in lines for count in (band.stations, band.stations - 1)}
        return list(filter(self._open, sorted({*counts, self._unlimited})))

    def _open(self, stations: int) -> bool:
        band = self._first_with(stations)
        cycle = band.cycle - 1 if band else self.frontier.high
        return not self.frontier.rules_out(cycle, stations)

    def _first_with(self, stations: int) -> Band | None:
        return next((band for band in self.frontier.lines if band.stations <= stations), None)

    def _shorten(self, stations: int) -> None:
        if not self._open(stations):
            return
        if band := self._first_with(stations):
            self._search(balance(self.frontier.lines[band]), Goal("cycle", stations))
        else:
            self._fewest_at(self.frontier.high)

    def _fewest_at(self, cycle: int) -> None:
        if self._has_time():
            self._search(self._start_at(cycle), Goal())

    def _start_at(self, cycle: int) -> Balance:
        """The better of First Fit and the nearest known plan, which at first is the user's."""
        began = monotonic()
        starts = [balance(evolve(self._product, cycle=cycle, homes={}))]
        seconds = monotonic() - began
        self._first_fit_seconds = min(seconds, self._first_fit_seconds)
        self._overhead = max(_OVERHEAD * seconds, self._overhead)
        band = self.frontier.best_at(cycle)
        plan = self.frontier.lines[band] if band else self._product
        is_rival = band.stations < starts[0].stations if band else bool(plan.homes)
        if starts[0].problems or (is_rival and self._has_time()):
            starts.append(balance(evolve(plan, cycle=cycle)))
        start = best_of(starts)
        self.frontier.add(start)
        self.frontier.bounds.add((cycle, start.lower_bound))
        return start

    @property
    def _patience(self) -> float:
        return _PATIENCE * self._first_fit_seconds

    @property
    def _left(self) -> float:
        return self._deadline - monotonic() - self._overhead

    def _has_time(self, seconds: float = 0) -> bool:
        return self._left > seconds and not self._budget.stopped()

    def _search(self, start: Balance, goal: Goal, most: float = 1) -> Optimum:
        """It gets an even share of the time left, or up to `most` of it if that is too little."""
        began, counts = monotonic(), [band.stations for band in self.frontier.lines] or [0]
        # Each skipped number of stations takes two searches: one to find it, and one to tighten it.
        skipped = counts[0] - counts[-1] + 1 - len(counts)
        waiting = 2 * skipped + len(self._open_counts())
        left = self._left
        share = left * most / (1 if start.problems else max(waiting, 1))
        patience = min(self._patience, left * most)
        # With no line at all there is nothing to show, so that search runs even if it is late.
        shortest = min(SHORTEST_SEARCH, left) if left > 0 else SHORTEST_SEARCH
        enough = self.frontier.low if goal.minimize == "cycle" else 0
        best, stop_at = None, inf

        def note(progress: Progress) -> None:
            nonlocal best, stop_at
            if progress.best is not None and progress.best <= max(progress.lower_bound, enough):
                stop_at = began + SHORTEST_SEARCH
            elif best and progress.best != best:
                stop_at = began + max(share, _MOMENTUM * (monotonic() - began))
            best = progress.best
            self._budget.report(progress)

        budget = self._budget._replace(
            time_limit=max(share, patience, shortest),
            stopped=lambda: monotonic() > stop_at or self._budget.stopped(),
            report=note,
        )
        found = find_optimum(start.product, goal, budget, keeping(start, self._optimizer))
        self.frontier.add(found.balance)
        if goal.stations:
            self.frontier.bounds.add((found.lower_bound - 1, goal.stations + 1))
        else:
            self.frontier.bounds.add((start.product.cycle or 0, found.lower_bound))
        self._latest_seconds = monotonic() - began
        self._overhead = max(self._latest_seconds - budget.time_limit, self._overhead)
        return found
