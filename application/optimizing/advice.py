"""Which small changes to a design would save a worker.

Each kind of change is a generator that makes one short search at a time, so that all kinds take
turns and the easy answers come first. Every round gives a search longer than the last did.
"""

import re
from bisect import bisect_left
from collections.abc import Callable, Generator, Iterator, Sequence
from itertools import chain
from time import monotonic
from typing import Any, NamedTuple

from attrs import evolve as replace

from ...domain.errors import RefusedError
from ...domain.events import differences, evolve
from ...domain.model.product import Product
from ...domain.model.task import Task
from ...domain.projection.balance import Balance, balance
from ...domain.projection.lower_bound import station_bound
from ...domain.projection.plan import checked_plan
from ...domain.solving.goal import Budget, Goal, Optimizer, Progress, Solution, unwatched
from ...domain.wording import count
from ..editing.proposal import Proposal
from ..history.recording import free_name
from . import easements
from .easements import Easement
from .optimum import find_optimum
from .request import check_request

# Most searches that succeed do so within the first; each round then takes three times as long.
_FIRST_SECONDS = 0.15
_GROWTH = 3
# Of the time limit. The rest is of no use unless this finds a good line to compare with.
_BASELINE_SHARE = 0.2
# The rest is for the last search to stop, and for the answer to be shown.
_WORKING_SHARE = 0.93
_MOST_OF_A_KIND = 5
"""As many as a designer will read. For times, they are the tasks with the greatest loads."""
_KINDS = "cycle", "time", "precedence", "side", "constraint"


class Saving(NamedTuple):
    """One change to the design, with a line that was found for it."""

    easement: Easement
    balance: Balance

    @property
    def key(self) -> str:
        """It names the change from one run to the next."""
        return self.easement.key

    @property
    def summary(self) -> str:
        """The change in words."""
        return self.easement.summary

    @property
    def edits(self) -> list[dict[str, Any]]:
        """As the `apply` command takes them."""
        return [dict(self.easement.edit)]

    @property
    def workers(self) -> int:
        """Of the line that was found."""
        return self.balance.workers


class Advice(NamedTuple):
    """What would save a worker."""

    revision: int
    workers: int
    """The fewest found for the design as it is."""
    optimal: bool
    """Whether that is proven. If not, a longer search might save the worker with no change."""
    suggestions: tuple[Saving, ...]
    notices: tuple[str, ...] = ()


def advise(
    present: Balance,
    revision: int,
    budget: Budget,
    optimizer: Optimizer,
    only: str | None = None,
    found: Callable[[Advice], None] = lambda advice: None,
) -> Advice:
    """`found` is given the advice so far, whenever it improves."""
    deadline, product = monotonic() + budget.time_limit * _WORKING_SHARE, present.product
    check_request(product, Goal(), budget)
    # With no plan, a search spends nothing on staying near one.
    free = replace(product, homes={}, manual=False)
    first = unwatched(budget)._replace(time_limit=budget.time_limit * _BASELINE_SHARE)
    best = find_optimum(free, Goal(), first, optimizer)
    if best.balance.problems and present.problems:
        raise RefusedError("There is no line to improve on. ", *best.notices)
    workers = min(line.workers for line in (best.balance, present) if not line.problems)
    is_proven = not best.balance.problems and workers <= best.lower_bound
    notices = []
    if workers < present.workers and not present.problems:
        notices.append(f"Optimising alone gives {count(workers, 'worker')}. These go one further.")
    advice = Advice(revision, workers, is_proven, (), tuple(notices))

    def report() -> None:
        found(advice._replace(suggestions=adviser.savings()))
        budget.report(Progress(workers - 1, 0))

    adviser = _Adviser(free, workers - 1, budget, deadline, optimizer, report)
    found(advice)
    adviser.run(only)
    return advice._replace(suggestions=adviser.savings())


def trial(before: Product, saving: Saving) -> Proposal:
    """The change and its line, for a fork that begins as `before`."""
    line = balance(saving.balance.product.in_place_of(before))
    return Proposal("edit", saving.summary, differences(before, line.product), line)


def fork_name(product: str, saving: Saving, taken: Sequence[str]) -> str:
    wanted = f"{product[:100]}-{re.sub('[:>@]', '-', saving.key)[:80]}"
    return free_name(wanted, taken)


class _Adviser:
    def __init__(
        self,
        product: Product,
        target: int,
        budget: Budget,
        deadline: float,
        optimizer: Optimizer,
        report: Callable[[], None],
    ) -> None:
        self._product, self._target, self._grain = product, target, easements.grain_of(product)
        self._budget, self._deadline, self._optimizer = budget, deadline, optimizer
        self._report = report
        self._found: dict[str, Saving] = {}
        self._settled: set[object] = set()
        """Questions that have been answered, with a line or with a proof that there is none."""
        self._seconds, self._is_open = _FIRST_SECONDS, False

    def savings(self) -> tuple[Saving, ...]:
        def rank(saving: Saving) -> tuple[int, int]:
            return _KINDS.index(saving.easement.kind), saving.easement.size

        return tuple(sorted(self._found.values(), key=rank))

    def run(self, only: str | None) -> None:
        product = self._product
        tasks = sorted(product.tasks.values(), key=lambda task: -product.load(task))
        tasks = [task for task in tasks if only in (None, f"time:{task.id}")][:_MOST_OF_A_KIND]
        drops = [
            [each for each in kind(product) if only in (None, each.key)]
            for kind in (
                easements.lifted_constraints,
                easements.dropped_precedences,
                easements.freed_sides,
            )
        ]
        if not (tasks or any(drops) or only == "cycle"):
            raise RefusedError(f"{only!r} is not the key of any suggestion for this product.")
        while self._target:
            self._is_open = False
            turns = [self._lengthen()] if only in (None, "cycle") else []
            turns += [*map(self._shorten, tasks), *map(self._drop, drops)]
            while turns:
                turns = [turn for turn in turns if self._has_time() and next(turn, True) is None]
            if not (self._is_open and self._has_time()):
                return
            self._seconds *= _GROWTH

    def _lengthen(self) -> Iterator[None]:
        product, grain = self._product, self._grain
        if "cycle" in self._settled:
            return
        known = self._found.get("cycle")
        start, goal = known.balance.product if known else product, Goal("cycle", self._target)

        def search(product: Product, goal: Goal, budget: Budget) -> Solution:
            solution = self._optimizer(product, goal, budget)
            self._is_open |= solution.schedule is None and not solution.impossible
            return solution

        try:
            best = find_optimum(start, goal, self._attempt(2), search)
        except RefusedError:
            return
        cycle = best.value + -best.value % grain
        if cycle <= best.lower_bound + -best.lower_bound % grain:
            self._settled.add("cycle")
        self._is_open |= "cycle" not in self._settled
        if cycle > (product.cycle or 0):
            self._keep(easements.longer_cycle(product, cycle), best.balance)
        yield

    def _shorten(self, task: Task) -> Iterator[None]:
        """Bisect on the cut, in grains, from the least that the work allows."""

        def cut(grains: int) -> Easement:
            return easements.shorter_task(self._product, task, grains * self._grain)

        def fits_the_work(grains: int) -> bool:
            return self._fits_the_work(evolve(self._product, cut(grains).events))

        known = self._found.get(f"time:{task.id}")
        end = -(-(known.easement.size if known else easements.shortest_time(task)) // self._grain)
        low = bisect_left(range(end), True, 1, key=fits_the_work) if end > 1 else end
        while low < end:
            grains = (low + end) // 2
            if line := (yield from self._search([cut(grains)])):
                least = range(low, grains)
                end = low + bisect_left(least, True, key=lambda it: self._keep(cut(it), line))
                self._keep(cut(end), line)
            else:
                low = grains + 1

    def _drop(self, options: Sequence[Easement]) -> Iterator[None]:
        """Group testing: if dropping them all saves no worker, then dropping one saves none."""
        options = [each for each in options if each.key not in self._found]
        kinds = [saving.easement.kind for saving in self._found.values()]
        if not options or kinds.count(options[0].kind) >= _MOST_OF_A_KIND:
            return
        if line := (yield from self._search(options)):
            if options[1:]:
                yield from self._drop(options[: len(options) // 2])
                yield from self._drop(options[len(options) // 2 :])
            else:
                self._keep(options[0], line)

    def _search(self, eased: Sequence[Easement]) -> Generator[None, None, Balance | None]:
        """A line with a worker fewer, once all of these changes are made."""
        question = tuple((each.key, each.size) for each in eased)
        product = evolve(self._product, chain.from_iterable(each.events for each in eased))
        if question in self._settled or not self._fits_the_work(product):
            return None
        is_reached = False

        def report(progress: Progress) -> None:
            nonlocal is_reached
            is_reached = progress.best is not None

        attempt = self._attempt(1)
        attempt = attempt._replace(
            report=report, stopped=lambda: is_reached or self._budget.stopped()
        )
        solution = self._optimizer(product, Goal(stations=self._target), attempt)
        if solution.impossible:
            self._settled.add(question)
        self._is_open |= solution.schedule is None and not solution.impossible
        yield
        return checked_plan(product, solution.schedule) if solution.schedule else None

    def _keep(self, easement: Easement, line: Balance) -> bool:
        """Whether this change alone lets the line's tasks stay as they are."""
        product = evolve(self._product, easement.events)
        kept = checked_plan(product, list(line.assignments.values()))
        if not kept or kept.workers > self._target:
            return False
        known = self._found.get(easement.key)
        if not known or easement.size < known.easement.size:
            self._found[easement.key] = Saving(easement, kept)
            self._report()
        return True

    def _fits_the_work(self, product: Product) -> bool:
        return station_bound(product, product.cycle or 1) <= self._target

    def _attempt(self, length: int) -> Budget:
        seconds = max(min(self._seconds * length, self._deadline - monotonic()), 0.001)
        return unwatched(self._budget)._replace(time_limit=seconds)

    def _has_time(self) -> bool:
        return monotonic() < self._deadline - _FIRST_SECONDS / 3 and not self._budget.stopped()
