"""The order in which the searches are tried, and the best line that they have found."""

from collections.abc import Callable, Iterable, Mapping
from itertools import cycle, islice
from math import inf
from random import Random
from typing import NamedTuple

from ...model.assignment import Assignment
from ...model.product import Product
from ...model.station import Station
from ...projection.balance import Balance
from ...projection.lower_bound import station_bound
from .effort import Effort
from .ejection_chains import mend_by_chain, pull_back
from .layout import Layout
from .refill import Refill
from .rules import Rules, members
from .starts import starting_seats
from .tabu import BOLD, DOWNHILL, GENTLE, Gait, walk

# Amounts of effort.
_CHAIN = 40_000
_WALK = 60_000
_WALK_PER_STRAINED_SEAT = 2_000
_WALK_PER_TASK = 600
_PULL = 300_000
_PULL_PER_MOVED_TASK = 3_000
_HARDER = 4

_LONG_LINE = 300
"""With more tasks than this, a walk seldom succeeds where a chain has failed."""
_FEW_STRAINED = 5
"""A chain relieves one seat after another, so it is no use against more than these."""


class _Line(NamedTuple):
    """Ordered from better to worse."""

    extra_stations: int
    moved: int
    seats: list[int]


class Mender:
    """Only for a product with a cycle time, in which `find_conflicts` finds nothing."""

    def __init__(
        self, product: Product, before: Balance, pinned: Mapping[str, Station], seed: int
    ) -> None:
        rules = Rules(product, before, pinned)
        self._starts = list(starting_seats(rules))
        self._layout = Layout(rules, self._starts[0])
        self._random = Random(seed)
        self._best: _Line | None = None
        self.enough = max(_stations_at_hand(rules, before), station_bound(product, rules.cycle))
        """The stations that are there already, or proven necessary. No move goes to save one."""

    @property
    def stations(self) -> int | None:
        """What the best line needs, or `enough` if that is more. None while there is no line."""
        return None if self._best is None else self.enough + self._best.extra_stations

    def schedule(self) -> tuple[Assignment, ...] | None:
        if self._best is None:
            return None
        self._layout.restore(self._best.seats)
        return _closed_up(self._layout)

    def mend(self, stopped: Callable[[], bool]) -> None:
        """Look for a line that opens no station, and failing that as few as possible."""
        effort = Effort(self._layout, inf, stopped)
        if self._mend_within(self.enough, effort, (GENTLE, BOLD, BOLD)):
            return
        if not self._mend_within(self.enough + 1, effort, (BOLD,)):
            self._mend_freely(effort)
        self._economise(effort.part(2 * _WALK))

    def adopt(self, schedule: Iterable[Assignment]) -> None:
        """Take a feasible line from elsewhere, if it is better."""
        self._layout.restore(self._layout.read(schedule))
        self._keep()

    def rival(self, stopped: Callable[[], bool]) -> None:
        """Try harder for a line as short as an adopted one, which may have moved most tasks."""
        layout, effort = self._layout, Effort(self._layout, inf, stopped)
        layout.allowed = self.stations or self.enough
        if not self._refill(effort, (1, -1), breadth=_HARDER):
            layout.restore(self._starts[0])
            self._walk(effort.part(_HARDER * _WALK), BOLD)

    def pull_back(self, stopped: Callable[[], bool]) -> None:
        """Bring the best line as close to the old one as it will come, with no more stations."""
        if self._best and self._best.moved:
            self._layout.restore(self._best.seats)
            self._layout.allowed = self.enough + self._best.extra_stations
            amount = min(_PULL_PER_MOVED_TASK * self._best.moved, _PULL)
            pull_back(self._layout, Effort(self._layout, amount, stopped), self._random)
            self._keep()

    def _mend_within(self, stations: int, effort: Effort, gaits: Iterable[Gait]) -> bool:
        layout = self._layout
        layout.allowed = stations
        self._starts.sort(key=self._distance)
        nearest = self._starts[0]
        layout.restore(nearest)
        strained = len(layout.strain())
        if strained <= _FEW_STRAINED:
            roots = [layout.changes_to(start) for start in self._starts]
            if mend_by_chain(layout, roots, effort.part(_CHAIN), self._random):
                self._keep()
                return True
        refill_first = len(layout.seats) > _LONG_LINE and strained <= _FEW_STRAINED
        if refill_first and self._refill(effort, (1, -1)):
            return True
        amount = _WALK + min(_WALK_PER_STRAINED_SEAT * strained, 2 * _WALK)
        for attempt, (gait, start) in enumerate(zip(gaits, cycle(self._starts))):
            layout.restore(start)
            found = self._walk(effort.part(amount), gait)
            if attempt == 0 and (not found or strained > _FEW_STRAINED):
                if not refill_first:
                    found |= self._refill(effort, (1, -1))
                if not found and stations == self.enough:
                    found = self._refill(effort, (1, -1), breadth=_HARDER)
            if found:
                return True
        return False

    def _mend_freely(self, effort: Effort) -> None:
        """Look for a line of any number of stations."""
        layout = self._layout
        layout.allowed = self.enough
        if self._refill(effort, (1,), open_ended=True):
            return
        layout.allowed = 2 * len(layout.seats)
        for start in islice(cycle(self._starts), 2):
            layout.restore(start)
            if self._walk(effort.part(_WALK + _WALK_PER_TASK * len(start)), DOWNHILL):
                return

    def _economise(self, effort: Effort) -> None:
        """Close the new stations of the best line one by one, for as long as that works."""
        while self._best and self._best.extra_stations:
            self._layout.restore(self._best.seats)
            self._layout.allowed = len(self._layout.crews) - 1
            if not self._walk(effort, BOLD):
                return

    def _refill(
        self,
        effort: Effort,
        directions: Iterable[int],
        breadth: int = 1,
        *,
        open_ended: bool = False,
    ) -> bool:
        layout, allowed, found = self._layout, self._layout.allowed, False
        for direction in directions if layout.rules.product.sides == 1 else ():
            layout.restore(self._starts[0])
            if changes := Refill(layout, direction, breadth).run(effort, open_ended=open_ended):
                layout.apply(changes)
                layout.allowed = max(allowed, len(layout.crews))
                # A refill knows nothing of timed locks or of the floor.
                found |= self._walk(effort.part(_WALK), GENTLE)
                layout.allowed = allowed
        return found

    def _walk(self, effort: Effort, gait: Gait) -> bool:
        if found := walk(self._layout, effort, self._random, gait):
            self._keep()
        return found

    def _keep(self) -> None:
        layout = self._layout
        found = _Line(max(len(layout.crews) - self.enough, 0), len(layout.moved), layout.seats[:])
        self._best = min(self._best or found, found)

    def _distance(self, seats: list[int]) -> float:
        self._layout.restore(seats)
        return len(self._layout.moved) + sum(self._layout.strain().values())


def _stations_at_hand(rules: Rules, before: Balance) -> int:
    """The old stations that are still open, and those that a lock or a move asks for."""
    if not rules.reference:
        return before.stations
    seats: set[int] = set()
    for task, homes in enumerate(rules.homes):
        for home in homes:
            seats.update(rules.seats_taken(task, home))
    # Those with a choice of side come last, as they can join any of the others.
    for task in sorted(members(rules.held), key=lambda task: len(rules.sides[task])):
        choices = [2 * rules.first[task] + side for side in rules.sides[task]]
        if rules.both[task] or seats.isdisjoint(choices):
            seats.update(rules.seats_taken(task, choices[0]))
    return len(seats - rules.closed)


def _closed_up(layout: Layout) -> tuple[Assignment, ...]:
    """The schedule, with no needless gap ahead of a position whose tasks have all moved anyway."""
    rules = layout.rules
    anchored = {
        seat >> 1
        for task, seat in enumerate(layout.seats)
        if rules.held >> task & 1 or any(home >> 1 == seat >> 1 for home in rules.homes[task])
    }
    limited = {seat >> 1 for seat in rules.limits}
    renumbered, last = {}, 0
    for position in layout.positions():
        free = (at for at in range(last + 1, position) if at not in limited)
        last = renumbered[position] = position if position in anchored else next(free, position)
    return tuple(each._replace(position=renumbered[each.position]) for each in layout.schedule())
