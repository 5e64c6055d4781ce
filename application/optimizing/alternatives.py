"""The trade-off at one cycle time: for each number of workers, the fewest moves."""

from collections.abc import Callable, Iterator
from math import inf
from time import monotonic
from typing import NamedTuple

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.hints import joined
from ...domain.projection.balance import Balance, balance
from ...domain.solving.goal import Budget, Goal, Optimizer, Progress, unwatched
from .optimum import Optimum, find_optimum
from .repaired import repaired_line
from .request import check_request, starting_from
from .what_if import SHORTEST_SEARCH, share_of

_GLANCE = 0.2
"""In seconds, for each number at first: a few rows are there within one, and nearly final."""
_FOR_THE_FEWEST = 0.3
"""The share of the time that may go on finding how few workers will do, if a glance does not."""
_WORKING_SHARE = 0.95
"""The rest is for setting up the last search and checking its line."""


class Alternative(NamedTuple):
    """A line that was found. `Workspace.choose` stores it."""

    before: Balance
    """The line that its moves are counted from."""
    balance: Balance
    lower_bound: int
    """No line with at most so many workers moves fewer tasks."""

    @property
    def workers(self) -> int:
        """Those of its line."""
        return self.balance.workers

    @property
    def tasks_moved(self) -> int:
        """How many change station."""
        return len(self.balance.moves_since(self.before))

    @property
    def optimal(self) -> bool:
        """True only with a proof."""
        return self.tasks_moved <= self.lower_bound

    @property
    def optimum(self) -> Optimum:
        """As `optimize` would have given it."""
        goal = Goal("moves", self.workers)
        return Optimum(goal, self.balance, self.lower_bound, moves=self.tasks_moved)


def find_alternatives(
    before: Balance,
    cycle: int | None,
    budget: Budget,
    optimizer: Optimizer,
    found: Callable[[list[Alternative]], None],
) -> list[Alternative]:
    """Fewest workers first. A number that saves no move over a smaller one is left out."""
    search = _TradeOff(before, cycle, budget, optimizer, found)
    search.run()
    return search.rows


class _TradeOff:
    def __init__(
        self,
        before: Balance,
        cycle: int | None,
        budget: Budget,
        optimizer: Optimizer,
        found: Callable[[list[Alternative]], None],
    ) -> None:
        self._before, self._product = before, starting_from(before, Goal("moves"), cycle)
        check_request(self._product, Goal("moves"), budget)
        self._budget = unwatched(budget)
        self._optimizer, self._found, self._report = optimizer, found, budget.report
        self._deadline = monotonic() + budget.time_limit * _WORKING_SHARE
        self._lines: dict[int, tuple[int, Balance]] = {}
        """By workers, the fewest moves and their line."""
        self._bounds: dict[float, int] = {}
        """By the most workers."""
        self._fewest = 0
        self._searches = 0
        self.rows: list[Alternative] = []

    def run(self) -> None:
        kept = balance(evolve(self._product, manual=False))
        if not (kept.problems or kept.displaced):
            self._add(kept)
        self._fewest_workers(_GLANCE, self._left())
        self._fewest_moves(None, _GLANCE)
        for workers in self._open_numbers():
            self._fewest_moves(workers, min(_GLANCE, self._left() / (2 * len(self._numbers()))))
        if any(self._open_numbers()):
            self._repair()
        if min(self._lines) > self._fewest and self._left():
            self._fewest_workers(self._left() * _FOR_THE_FEWEST, 0)
        tried: list[int] = []
        while (numbers := [*self._open_numbers()]) and numbers != tried:
            # More workers are proven sooner, and leave their time to the others.
            for index, workers in enumerate(numbers):
                spare = min(self._lines) > self._fewest + 1
                self._fewest_moves(workers, self._left() / (len(numbers) - index + spare))
            tried = numbers

    def _left(self) -> float:
        left = self._deadline - monotonic()
        return 0 if left < SHORTEST_SEARCH or self._budget.stopped() else left

    def _numbers(self) -> range:
        """One worker more than the last row might save a move, and one fewer than the first do."""
        fewest = min(max(self.rows[0].workers - 1, self._fewest, 1), self.rows[0].workers)
        return range(self.rows[-1].workers + 1, fewest - 1, -1)

    def _open_numbers(self) -> Iterator[int]:
        for workers in self._numbers():
            moves = [moves for each, (moves, _) in self._lines.items() if each <= workers]
            if min(moves, default=inf) > self._bound(workers) and self._left():
                yield workers

    def _bound(self, workers: int) -> int:
        return max([0, *(bound for most, bound in self._bounds.items() if most >= workers)])

    def _fewest_workers(self, seconds: float, most: float) -> None:
        budget = share_of(self._budget, min(seconds, self._budget.time_limit), most)
        best = find_optimum(self._product, Goal(), budget, self._optimizer)
        if not best.balance.problems:
            self._fewest = max(self._fewest, best.lower_bound)
            self._add(best.balance)
        elif not self._lines:
            raise RefusedError(joined(" ", best.notices))

    def _repair(self) -> None:
        budget = self._budget._replace(time_limit=self._left())
        if line := repaired_line(self._before, self._product, budget, self._optimizer):
            self._add(line)

    def _fewest_moves(self, workers: int | None, seconds: float) -> None:
        if not self._left():
            return
        self._searches += 1
        seconds = min(max(seconds, SHORTEST_SEARCH), self._left())
        budget = self._budget._replace(time_limit=seconds, seed=self._budget.seed + self._searches)
        try:
            best = find_optimum(self._product, Goal("moves", workers), budget, self._optimizer)
        except RefusedError:
            return  # It found no line in its share of the time. The other numbers may.
        if not best.balance.problems:
            most = workers or inf
            self._bounds[most] = max(self._bounds.get(most, 0), best.lower_bound)
            self._add(best.balance)

    def _add(self, line: Balance) -> None:
        moves = len(line.moves_since(self._before))
        if line.workers not in self._lines or moves < self._lines[line.workers][0]:
            self._lines[line.workers] = moves, line
        rows, least = [], None
        for workers, (moves, line) in sorted(self._lines.items()):
            if least is None or moves < least:
                least = moves
                rows.append(Alternative(self._before, line, min(self._bound(workers), moves)))
        if rows != self.rows:
            self.rows = rows
            self._report(Progress(rows[0].workers, self._fewest))
            self._found(rows)
