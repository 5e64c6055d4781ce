"""The order in which the searches are tried, and the best line that they have found."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from ..assignment import Assignment
from ..balance import Balance
from ..bounds import station_bound
from ..line import Station
from ..product import Product
from .layout import Layout
from .rules import CLOSED, Rules
from .search import Search
from .starts import starting_seats

_CHAIN = 40_000
_WALK = 60_000
_PULL = 30_000
_FEW_STRAINED = 5


class _Line(NamedTuple):
    """Ordered from better to worse."""

    extra_stations: int
    moved: int
    seats: list[int]


class Mender:
    """Only for a product with a cycle time, in which `find_conflicts` finds nothing."""

    def __init__(
        self,
        product: Product,
        before: Balance,
        pinned: Mapping[str, Station],
        seed: int,
        stopped: Callable[[], bool],
    ) -> None:
        rules = Rules(product, before, pinned)
        self._starts = list(starting_seats(rules))
        self._layout = Layout(rules, self._starts[0])
        self._search = Search(self._layout, seed, stopped)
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
        return tuple(self._layout.schedule())

    def mend(self, stations: int, rounds: int = 1) -> bool:
        """Look for a line of at most so many stations, starting from the old one."""
        layout, search = self._layout, self._search
        layout.allowed = stations
        starts = sorted(self._starts, key=self._distance)
        layout.restore(starts[0])
        strained = len(layout.strain())
        if strained <= _FEW_STRAINED:
            roots = [
                {task: seat for task, seat in enumerate(start) if seat != starts[0][task]}
                for start in starts
            ]
            if search.chain(roots, _CHAIN):
                self._keep()
                return True
        for attempt in range(rounds):
            layout.restore(starts[attempt % len(starts)])
            if search.walk(_WALK + 2_000 * strained, downhill=stations > len(layout.seats)):
                self._keep()
                return True
        return False

    def mend_freely(self, rounds: int = 1) -> bool:
        """Look for a line of any number of stations."""
        return self.mend(2 * len(self._layout.seats) + 1, rounds)

    def economise(self) -> None:
        """Close the new stations of the best line one by one, for as long as that works."""
        while self._best and self._best.extra_stations:
            self._layout.restore(self._best.seats)
            self._layout.allowed = len(self._layout.crews) - 1
            if not self._search.walk(_WALK):
                return
            self._keep()

    def adopt(self, schedule: Iterable[Assignment]) -> None:
        """Take a feasible line from elsewhere, if it is better."""
        self._layout.restore(self._layout.read(schedule))
        self._keep()

    def pull_back(self) -> None:
        """Bring the best line as close to the old one as it will come, with no more stations."""
        if self._best and self._best.moved > 1:
            self._layout.restore(self._best.seats)
            self._layout.allowed = self.enough + self._best.extra_stations
            self._search.pull_back(min(3_000 * self._best.moved, 10 * _PULL))
            self._keep()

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
    for task in rules.tasks:
        seats.update(rules.homes[task])
        if rules.held >> task & 1 and len(rules.sides[task]) == 1:
            seats.add(2 * rules.first[task] + rules.sides[task][0])
    for task in rules.tasks:
        if rules.held >> task & 1:
            left = 2 * rules.first[task]
            if rules.both[task]:
                seats.add(left + 1)
            elif left + 1 not in seats:
                seats.add(left)
    return sum(rules.limits.get(seat) != CLOSED for seat in seats)
