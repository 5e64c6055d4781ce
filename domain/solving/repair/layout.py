"""The line while it is searched: a seat for every task, and what is still wrong with it.

Precedence between positions, sides, station locks and groups hold at all times. Loads, waiting,
the number of stations and the floor may be broken, and are measured as *strain*.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import nsmallest
from itertools import pairwise

from ...model.assignment import Assignment
from .rules import CLOSED, Rules, members
from .timing import Timing, time_position

Changes = Mapping[int, int]
"""Task → its new seat."""


class Layout:
    def __init__(self, rules: Rules, seats: Sequence[int]) -> None:
        self.rules = rules
        self.seats = list(seats)
        self.allowed = 2 * len(seats)
        """The most stations that may be staffed."""
        self.crews: dict[int, int] = {}
        """The staffed seats, each with its tasks as a bit mask."""
        self.loads: dict[int, int] = {}
        self.moved: set[int] = set()
        self.surplus: set[int] = set()
        """The staffed seats that have to be emptied: closed, or for want of workers or floor."""
        self.cramped: dict[int, int] = {}
        """The fixtures that are too far from their neighbours: a task of each, and by how much."""
        self.work = 0
        """A count of the effort spent, which unlike a clock is the same in every run."""
        self._typical = max(2 * sum(rules.time) // max(len(seats), 1), 1)
        self._excess: dict[int, int] = {}
        self._stale: set[int] = set()
        self._timings: dict[tuple[int, int], Timing] = {}
        for task, seat in enumerate(seats):
            self._toggle(task, seat, 1)

    def apply(self, changes: Changes) -> dict[int, int]:
        """Returns the changes that take these back."""
        undo = {}
        for task, seat in changes.items():
            if seat != self.seats[task]:
                undo[task] = self.seats[task]
                self._toggle(task, self.seats[task], -1)
                self._toggle(task, seat, 1)
                self.seats[task] = seat
        self.work += 2 + len(undo)
        return undo

    def restore(self, seats: Sequence[int]) -> None:
        self.apply(self.changes_to(seats))

    def changes_to(self, seats: Sequence[int]) -> dict[int, int]:
        return {task: seat for task, seat in enumerate(seats) if seat != self.seats[task]}

    def capacity(self, seat: int) -> int:
        is_fully_staffed = len(self.crews) - len(self.surplus) >= self.allowed
        if seat in self.surplus or (is_fully_staffed and seat not in self.crews):
            return CLOSED
        return self.rules.limits.get(seat, self.rules.cycle)

    def price(self, excess: int) -> float:
        """Roughly how many moves it takes to rid a station of this much time."""
        return 1 + excess / self._typical if excess > 0 else 0.0

    def strain(self) -> dict[int, float]:
        """The seats that break a rule, each with its price. Empty when the line is feasible."""
        for position in self._stale:
            self._measure(position)
        self._stale.clear()
        self._find_surplus()
        strain = {seat: self.price(excess) for seat, excess in self._excess.items()}
        for seat in self.surplus:
            strain[seat] = self.price(self.loads[seat] - CLOSED)
        return strain

    def read(self, schedule: Iterable[Assignment]) -> list[int]:
        """The seats of a feasible schedule. Its times are kept, in case no others are found."""
        seats = list(self.seats)
        crews: dict[int, tuple[list[int], dict[int, int]]] = {}
        for name, position, side, start, _ in schedule:
            task = self.rules.number[name]
            seats[task] = 2 * position + (side == "R")
            masks, starts = crews.setdefault(position, ([0, 0], {}))
            starts[task] = start
            for each in (0, 1) if side == "B" else (side == "R",):
                masks[each] |= 1 << task
        for position, ((left, right), starts) in crews.items():
            if any(self._timing(left, right).overrun):
                self._timings[left, right] = Timing((0, 0), starts)
                self._stale.add(position)
        return seats

    def schedule(self) -> Iterator[Assignment]:
        rules = self.rules
        for position in self.positions():
            left, right = self.crews.get(2 * position, 0), self.crews.get(2 * position + 1, 0)
            for task, start in self._timing(left, right).starts.items():
                side = rules.side_name(task, self.seats[task])
                yield Assignment(rules.ids[task], position, side, start, start + rules.time[task])

    def positions(self) -> list[int]:
        return sorted({seat >> 1 for seat in self.crews})

    def tasks_at(self, seat: int) -> list[int]:
        return list(members(self.crews.get(seat, 0)))

    def _toggle(self, task: int, seat: int, sign: int) -> None:
        rules = self.rules
        for each in rules.seats_taken(task, seat):
            if crew := self.crews.get(each, 0) ^ 1 << task:
                self.crews[each] = crew
                self.loads[each] = self.loads.get(each, 0) + sign * rules.time[task]
            else:
                del self.crews[each], self.loads[each]
        self._stale.add(seat >> 1)
        if sign < 0:
            self.moved.discard(task)
        elif rules.homes[task] and seat not in rules.homes[task]:
            self.moved.add(task)

    def _measure(self, position: int) -> None:
        rules, seats = self.rules, (2 * position, 2 * position + 1)
        excess: Sequence[int] = [
            self.loads[seat] - rules.limits.get(seat, rules.cycle) if seat in self.loads else 0
            for seat in seats
        ]
        left, right = self.crews.get(seats[0], 0), self.crews.get(seats[1], 0)
        if max(excess) <= 0 and ((left and right) or (left | right) & rules.held):
            excess = self._timing(left, right).overrun
        for seat, over in zip(seats, excess, strict=True):
            if over > 0:
                self._excess[seat] = over
            else:
                self._excess.pop(seat, None)

    def _timing(self, left: int, right: int) -> Timing:
        timing = self._timings.get((left, right))
        if timing is None:
            timing = self._timings[left, right] = time_position(self.rules, left, right)
            self.work += len(timing.starts) * (6 if any(timing.overrun) else 2)
        return timing

    def _find_surplus(self) -> None:
        self.surplus, self.cramped = self.rules.closed & self.crews.keys(), {}
        if self.rules.fixtures or self.rules.product.floor:
            self._fit_the_floor()
        extra = len(self.crews) - len(self.surplus) - self.allowed
        if extra > 0:
            staying = self.crews.keys() - self.surplus
            self.surplus.update(nsmallest(extra, staying, key=self._reluctance))
            self.work += len(staying) // 8

    def _fit_the_floor(self) -> None:
        """Give up the lightest positions wherever there are more than the floor has room for."""
        staffed, floor = self.positions(), self.rules.product.floor
        marks = [(0, -1, -1)]
        for location, task in self.rules.fixtures:
            marks.append((location, staffed.index(self.seats[task] >> 1), task))
        if floor:
            marks.append((floor + 1, len(staffed), -1))
        for (i, rank_i, first), (j, rank_j, second) in pairwise(marks):
            if (extra := rank_j - rank_i - (j - i)) > 0:
                self.cramped.update({task: extra for task in (first, second) if task >= 0})
                between = [
                    [seat for seat in (2 * position, 2 * position + 1) if seat in self.crews]
                    for position in staffed[rank_i + 1 : rank_j]
                ]
                between.sort(key=lambda seats: sum(map(self._reluctance, seats)))
                self.surplus.update(seat for seats in between[:extra] for seat in seats)

    def _reluctance(self, seat: int) -> int:
        """How hard it would be to empty a seat."""
        return self.loads[seat] + (self.rules.cycle if self.crews[seat] & self.rules.held else 0)
