"""Staffings race each other: the more a staffing's lines promise, the more it is annealed."""

from collections import Counter
from collections.abc import Iterable, Iterator
from math import inf
from random import Random
from typing import NamedTuple

from ...model.assignment import Assignment
from ...projection.balance import Balance
from ..instance.instance import Instance
from ..repair.neighbourhood import shift
from ..repair.seating import Seating
from ..repair.seats import Seats
from ..repair.starts import starting_seats
from .annealing import Annealing
from .bound import least_moves
from .staffing import Size, Staffing, draw_seats

_RUN, _LONGEST_RUN = 30, 4
"""The effort of a first run for each task, and how many times that a later one gets. A longer first
run tells no better whether a staffing is a good one."""
_BETWEEN_RENEWALS = 5_000_000
"""A seating remembers every position that it has timed, which by then takes some 50 MB."""
# Half of the runs go to a promising staffing, and half to a new one. Some of the first set out from
# today's line again, and some of the second from the most promising line.
_AGAIN, _AFRESH = 0.5, 0.3
_FIELD = 6
"""The staffings that are run again. The first of them gets two runs in five."""
_WEAR = 0.03
"""What fruitless runs take from a staffing's promise, so that its rivals get their turn."""
_DRAWS = 8
"""Ever noisier tries at a new staffing. A short line soon has none left."""
_NOISE = 0.5
"""A station may close before one with half as many tasks, but seldom one with a fifth."""
_PATIENCE = 100
"""Effort for each pair of tasks: a few seconds on 150 tasks, and a few hundredths on 15."""


class _Entrant(NamedTuple):
    promise: float
    runs: int
    seats: list[int]


class Rebalancer:
    """Only for an instance that the repair supports, with a cycle time and no quick proof."""

    def __init__(self, instance: Instance, before: Balance, size: Size, seed: int) -> None:
        rules = self.rules = Seats(instance, before)
        self._size, self._random = size, Random(seed)
        self._starts = list(starting_seats(rules))
        self._seating = Seating(rules, self._starts[0])
        self._entrants: dict[frozenset[int], _Entrant] = {}
        self._residents = Counter(homes[0] for homes in rules.homes if len(homes) == 1)
        self._leads: list[list[int]] = []
        self._best: tuple[int, int, int] | None = None
        self.schedule: tuple[Assignment, ...] | None = None
        """The best line so far."""
        self.bound = least_moves(rules, size.workers)
        """No line moves fewer tasks."""
        self.work = 0
        """A count of the effort spent, in steps of the annealing."""
        self._improved_at = 0

    @property
    def moves(self) -> int | None:
        return self._best and self._best[0]

    @property
    def workers(self) -> int:
        """Those of the best line, or 0."""
        return self._best[1] if self._best else 0

    @property
    def is_stale(self) -> bool:
        """Whether so long has passed since the best line that a better one is unlikely."""
        return self.work > 2 * self._improved_at + _PATIENCE * len(self.rules.tasks) ** 2

    def raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, bound)

    def adopt(self, schedule: Iterable[Assignment]) -> None:
        """Take a feasible line from elsewhere if it is better, and in any case search from it."""
        self._lead_with(self._seating.read(schedule))

    def follow(self, places: Iterable[Assignment]) -> None:
        """Search next from a line that keeps the rules of position, whatever its times."""
        rules = self.rules
        at = {each.task: rules.seat(each.position, each.side) for each in places}
        self._lead_with([at[task] for task in rules.instance.ids])

    def run(self) -> Iterator[None]:
        """Yields beats, for ever."""
        for start in self._starts:
            self._judge(start)
        renewed_at = 0
        while True:
            if self.work > renewed_at + _BETWEEN_RENEWALS:
                self._seating, renewed_at = Seating(self.rules, self._starts[0]), self.work
            opened = self._choose()
            entrant = self._entrants.get(opened) or _Entrant(inf, 0, self._seating.seats[:])
            self.work += 3 * len(self.rules.tasks)
            if (staffing := Staffing(self._seating, opened)).is_possible:
                annealing = Annealing(self._seating, staffing, self._size, self._random)
                yield from self._anneal(annealing, _RUN * min(1 + entrant.runs / 2, _LONGEST_RUN))
                # A line that is nearly as good is a new place to set out from.
                if annealing.promise <= entrant.promise + 1:
                    promise = min(annealing.promise, entrant.promise)
                    entrant = _Entrant(promise, entrant.runs, annealing.closest)
            self._entrants[opened] = entrant._replace(runs=entrant.runs + 1)
            yield

    def _lead_with(self, seats: list[int]) -> None:
        self._judge(seats)
        self._leads.append(seats)

    def _anneal(self, annealing: Annealing, length: float) -> Iterator[None]:
        done = self.work
        annealing.below = self._best[0] if self._best else inf
        for seats in annealing.run(length):
            self.work = done + annealing.line.work
            if seats:
                self._judge(seats)
            yield
            annealing.below = self._best[0] if self._best else inf

    def _choose(self) -> frozenset[int]:
        """The seats to open next. It leaves the seating at the line to set out from."""
        seating, random = self._seating, self._random
        if self._leads:
            seating.restore(self._leads.pop())
            return draw_seats(seating, self._size, random, 0)
        ranked = sorted(
            (
                each
                for each in self._entrants.items()
                if each[1].promise < inf and self._may_win(each[0])
            ),
            key=lambda each: each[1].promise * (1 + _WEAR * each[1].runs ** 0.5),
        )
        if not ranked or random.random() > _AGAIN:
            is_near = ranked and random.random() < _AFRESH
            seating.restore(ranked[0][1].seats if is_near else random.choice(self._starts))
            if self.rules.long and self._entrants and random.random() < _AGAIN:
                self._move_a_long_task()
            for attempt in range(1, _DRAWS + 1):
                noise = 2 * _NOISE * attempt / _DRAWS if self._entrants else 0
                opened = draw_seats(seating, self._size, random, noise)
                self.work += len(self.rules.tasks)
                is_new = opened not in self._entrants or self.rules.long
                if is_new and self._may_win(opened):
                    return opened
            if not ranked:
                return opened
        opened, entrant = ranked[int(min(len(ranked), _FIELD) * random.random() ** 2)]
        is_afresh = random.random() < _AFRESH and not self.rules.long
        seating.restore(random.choice(self._starts) if is_afresh else entrant.seats)
        return opened

    def _may_win(self, opened: frozenset[int]) -> bool:
        """Not if the stations that it closes have as many tasks as the best line moves."""
        closed = (tasks for seat, tasks in self._residents.items() if seat not in opened)
        return self._best is None or sum(closed) < self._best[0]

    def _move_a_long_task(self) -> None:
        seating, rules, random = self._seating, self.rules, self._random
        task, other = (random.choice([*rules.long]) for _ in range(2))
        position = seating.seats[other] // rules.width + random.choice((-1, 0, 0, 1))
        seat = position * rules.width + random.choice(rules.sides[task])
        if rules.may_take(task, seat):
            seating.apply(shift(seating, task, seat, len(rules.tasks)) or {})

    def _judge(self, seats: list[int]) -> None:
        """The seating has the last word on whether a line keeps every rule."""
        seating, size = self._seating, self._size
        seating.restore(seats)
        score = len(seating.moved), seating.workers, len(seating.positions())
        is_level = all(
            load <= size.load * self.rules.scale * seating.copies(seat)
            for seat, load in seating.loads.items()
        )
        fits = score[1] <= size.workers and score[2] <= size.positions and is_level
        if fits and (self._best is None or score < self._best) and not seating.strain():
            self._best, self.schedule = score, tuple(seating.schedule())
            self._improved_at = self.work
