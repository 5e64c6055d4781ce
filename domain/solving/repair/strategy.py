"""The order in which the searches are tried, and the best line that they have found."""

from collections.abc import Callable, Iterable
from itertools import cycle, islice
from math import inf
from random import Random
from typing import NamedTuple

from ...constraints.requirements import (
    Allowance,
    Anchor,
    Confinement,
    FloorLength,
    Mixed,
    Parallel,
    Resource,
    Scarcity,
    Tie,
    TwoSides,
    Variety,
)
from ...model.assignment import Assignment
from ...projection.balance import Balance
from ...projection.lower_bound import station_bound
from ..instance.instance import Instance
from ..instance.support import Support
from .effort import Effort
from .ejection_chains import ejection_chain, pull_back
from .insertion import insert_positions
from .refill import Refill
from .seating import Seating
from .seats import Seats
from .starts import starting_seats
from .tabu import DIVERSIFYING, DOWNHILL, INTENSIFYING, TabuSettings, tabu_search
from .workers import workers_at_hand

SUPPORTS = Support(
    *(TwoSides, Mixed, Parallel),
    *(Anchor, Tie, Allowance, FloorLength, Resource, Confinement, Scarcity, Variety),
)
"""What a seating either keeps to or measures as strain."""

# Amounts of effort. A hundred thousand take a few tenths of a second, so that an edit which every
# search fails on is still answered within a few seconds. A chain gets least, as it ends early or
# not at all; pulling back gets most, as every move that it saves is one less for a worker to learn.
_CHAIN = 40_000
_CHAIN_BEFORE_A_REFILL = 15_000
_TABU = 60_000
_TABU_PER_STRAINED_SEAT = 2_000
_TABU_PER_TASK = 600
_PULL = 300_000
_PULL_PER_MOVED_TASK = 3_000
_HARDER = 4
"""So many times the effort, on the last try before a station is opened or most tasks move."""

HUGE_LINE = 12_000
"""With more tasks than this, only searches near the edit are worth their time. A refill's masks
grow with the square of the line, and a line from elsewhere cannot be pulled back."""
_LONG_LINE = 300
"""With more tasks than this, a tabu search seldom succeeds where a chain has failed."""
_FEW_STRAINED = 5
"""A chain relieves one seat after another, so it is no use against more than these."""


class _Found(NamedTuple):
    """Ordered from better to worse."""

    extra_workers: int
    moved: int
    seats: list[int]


class Repairer:
    """Only for a supported instance with a cycle time, of which no quick proof holds."""

    def __init__(self, instance: Instance, before: Balance, seed: int, workers: int = 0) -> None:
        """With `workers`, it aims for so many, and not for those at hand."""
        rules, product = Seats(instance, before), instance.product
        self._starts = list(starting_seats(rules))
        self._seating = Seating(rules, self._starts[0])
        self._can_refill = self._seating.width == 1 and len(self._starts[0]) <= HUGE_LINE
        self._random = Random(seed)
        self._best: _Found | None = None
        at_hand, widened = workers_at_hand(rules, before)
        if workers:
            at_hand = widened = workers
        self.enough = max(at_hand, station_bound(product, product.cycle or 0))
        """The workers that are there already, or proven necessary. No move goes to save one."""
        self.expected = max(self.enough, widened)
        """With the copies that longer tasks call for. Only a short search goes to save those."""

    @property
    def workers(self) -> int | None:
        """What the best line needs, or `enough` if that is more. None while there is no line."""
        return None if self._best is None else self.enough + self._best.extra_workers

    @property
    def moves(self) -> int:
        return self._best.moved if self._best else 0

    def schedule(self) -> tuple[Assignment, ...] | None:
        if self._best is None:
            return None
        self._seating.restore(self._best.seats)
        return _closed_up(self._seating)

    def mend(self, stopped: Callable[[], bool]) -> None:
        """Look for a line that adds no worker, and failing that as few as possible."""
        effort = Effort(self._seating, inf, stopped)
        if len(self._seating.seats) > HUGE_LINE:
            self._mend_locally(effort)
            return
        if not (
            self._mend_within(self.expected, effort, (INTENSIFYING, DIVERSIFYING, DIVERSIFYING))
            or self._mend_within(self.expected + 1, effort, (DIVERSIFYING,))
        ):
            self._mend_freely(effort)
        self._economise(effort.part(2 * _TABU))

    def adopt(self, schedule: Iterable[Assignment]) -> None:
        """Take a feasible line from elsewhere, if it is better."""
        self._seating.restore(self._seating.read(schedule))
        self._keep()

    def replace(self, schedule: Iterable[Assignment]) -> None:
        """Take a feasible line from elsewhere, even if it has more workers."""
        self._best = None
        self.adopt(schedule)

    def try_harder(self, stopped: Callable[[], bool]) -> None:
        """Try harder for a line as short as an adopted one, which may have moved most tasks."""
        seating, effort = self._seating, Effort(self._seating, inf, stopped)
        seating.allowed = self.workers or self.enough
        if not self._refill(effort, (1, -1), breadth=_HARDER):
            seating.restore(self._starts[0])
            self._tabu(effort.part(_HARDER * _TABU), DIVERSIFYING)

    def pull_back(self, stopped: Callable[[], bool]) -> None:
        """Bring the best line as close to the old one as it will come, with no more workers."""
        if self._best and 0 < self._best.moved <= HUGE_LINE:
            self._seating.restore(self._best.seats)
            self._seating.allowed = self.enough + self._best.extra_workers
            amount = min(_PULL_PER_MOVED_TASK * self._best.moved, _PULL)
            pull_back(self._seating, Effort(self._seating, amount, stopped), self._random)
            self._keep()

    def _mend_within(self, workers: int, effort: Effort, rounds: Iterable[TabuSettings]) -> bool:
        seating = self._seating
        seating.allowed = workers
        self._starts.sort(key=self._distance)
        nearest = self._starts[0]
        seating.restore(nearest)
        strained = len(seating.strain())
        refill_first = len(seating.seats) > _LONG_LINE and strained <= _FEW_STRAINED
        if strained <= _FEW_STRAINED:
            roots = [seating.changes_to(start) for start in self._starts]
            amount = _CHAIN_BEFORE_A_REFILL if refill_first and self._can_refill else _CHAIN
            if ejection_chain(seating, roots, effort.part(amount), self._random):
                self._keep()
                return True
        if refill_first and self._refill(effort, (1, -1)):
            return True
        amount = _TABU + min(_TABU_PER_STRAINED_SEAT * strained, 2 * _TABU)
        for attempt, (settings, start) in enumerate(zip(rounds, cycle(self._starts))):
            seating.restore(start)
            found = self._tabu(effort.part(amount), settings)
            # A refill is dear where it must watch the gauges, and seldom betters so few moves.
            is_near = seating.rules.gauges.usage and len(seating.moved) <= 3 * strained
            if attempt == 0 and (not found or (strained > _FEW_STRAINED and not is_near)):
                if not refill_first:
                    found |= self._refill(effort, (1, -1))
                if not found and workers == self.expected:
                    found = self._refill(effort, (1, -1), breadth=_HARDER)
            if found:
                return True
        return False

    def _mend_locally(self, effort: Effort) -> None:
        seating = self._seating
        for workers, settings in (self.expected, INTENSIFYING), (self.expected + 1, DIVERSIFYING):
            if self._mend_within(workers, effort, [settings]):
                return
        seating.restore(self._starts[0])
        seating.allowed = seating.unlimited
        if len(seating.strain()) <= _FEW_STRAINED and insert_positions(seating, _FEW_STRAINED):
            self._keep()

    def _mend_freely(self, effort: Effort) -> None:
        """Look for a line of any number of workers."""
        seating = self._seating
        seating.allowed = self.expected
        if self._refill(effort, (1,), open_ended=True):
            return
        seating.allowed = seating.unlimited
        for start in islice(cycle(self._starts), 2):
            seating.restore(start)
            if self._tabu(effort.part(_TABU + _TABU_PER_TASK * len(start)), DOWNHILL):
                return

    def _economise(self, effort: Effort) -> None:
        """Save the new workers of the best line one by one, for as long as that works."""
        while self._best and self._best.extra_workers:
            self._seating.restore(self._best.seats)
            self._seating.allowed = self._seating.workers - 1
            if not self._tabu(effort, DIVERSIFYING):
                return

    def _refill(
        self,
        effort: Effort,
        directions: Iterable[int],
        breadth: int = 1,
        *,
        open_ended: bool = False,
    ) -> bool:
        seating, allowed, found = self._seating, self._seating.allowed, False
        for direction in directions if self._can_refill else ():
            seating.restore(self._starts[0])
            if changes := Refill(seating, direction, breadth).run(effort, open_ended=open_ended):
                seating.apply(changes)
                seating.allowed = max(allowed, seating.workers)
                # A refill knows nothing of timed locks, scarce equipment or the floor.
                found |= self._tabu(effort.part(_TABU), INTENSIFYING)
                seating.allowed = allowed
        return found

    def _tabu(self, effort: Effort, settings: TabuSettings) -> bool:
        if found := tabu_search(self._seating, effort, self._random, settings):
            self._keep()
        return found

    def _keep(self) -> None:
        seating = self._seating
        found = _Found(max(seating.workers - self.enough, 0), len(seating.moved), seating.seats[:])
        self._best = min(self._best or found, found)

    def _distance(self, seats: list[int]) -> float:
        self._seating.restore(seats)
        return len(self._seating.moved) + sum(self._seating.strain().values())


def _closed_up(seating: Seating) -> tuple[Assignment, ...]:
    """The schedule, with no needless gap ahead of a position whose tasks have all moved anyway."""
    rules, width = seating.rules, seating.width
    anchored = {
        seat // width
        for task, seat in enumerate(seating.seats)
        if rules.anchored >> task & 1
        or task in rules.equipped
        or any(home // width == seat // width for home in rules.homes[task])
    }
    renumbered, last = {}, 0
    for position in seating.positions():
        free = (at for at in range(last + 1, position) if at not in rules.limited)
        last = renumbered[position] = position if position in anchored else next(free, position)
    return tuple(each._replace(position=renumbered[each.position]) for each in seating.schedule())
