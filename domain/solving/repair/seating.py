"""The line while it is repaired: a seat for every task, and what is still wrong with it.

Precedence between positions, sides, anchors and ties hold at all times. Loads, waiting, resources,
the number of stations and the floor may be broken, and are measured as *strain*.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import nsmallest
from itertools import pairwise
from typing import TypeVar

from ...model.assignment import Assignment
from ..instance.bitset import ascending, union
from ..instance.rules import CLOSED
from .seats import Seats
from .timing import Timing, time_position

Changes = Mapping[int, int]
"""Task → its new seat."""
Amount = TypeVar("Amount", int, float)


class Seating:
    def __init__(self, rules: Seats, seats: Sequence[int]) -> None:
        self.rules, self.width = rules, rules.width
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
        self.overuse: dict[int, float] = {}
        """The part of each seat's strain that comes from resources."""
        self.work = 0
        """A count of the effort spent, which unlike a clock is the same in every run."""
        self._typical = max(2 * sum(rules.time) // max(len(seats), 1), 1)
        self._excess: dict[int, int] = {}
        self._stale: set[int] = set()
        self._timings: dict[tuple[int, ...], Timing] = {}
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
        for seat, price in self.overuse.items():
            strain[seat] = strain.get(seat, 0) + price
        return strain

    def read(self, schedule: Iterable[Assignment]) -> list[int]:
        """The seats of a feasible schedule. Its times are kept, in case no others are found."""
        rules, seats = self.rules, list(self.seats)
        number = {name: task for task, name in enumerate(rules.instance.ids)}
        found: dict[int, tuple[list[int], dict[int, int]]] = {}
        for name, position, letter, start, _ in schedule:
            task = number[name]
            crews, starts = found.setdefault(position, ([0] * self.width, {}))
            seats[task], starts[task] = rules.seat(position, letter), start
            for seat in rules.taken(task, seats[task]):
                crews[seat % self.width] |= 1 << task
        for position, (crews, starts) in found.items():
            if any(self._timing(tuple(crews)).overrun):
                self._timings[tuple(crews)] = Timing([0] * self.width, starts)
                self._stale.add(position)
        return seats

    def schedule(self) -> Iterator[Assignment]:
        rules, ids = self.rules, self.rules.instance.ids
        for position in self.positions():
            for task, start in self._timing(self.crews_at(position)).starts.items():
                letter = rules.letter(task, self.seats[task])
                yield Assignment(ids[task], position, letter, start, start + rules.time[task])

    def positions(self) -> list[int]:
        width = self.width
        return sorted({seat // width for seat in self.crews})

    def crews_at(self, position: int) -> tuple[int, ...]:
        return tuple([self.crews.get(seat, 0) for seat in self.rules.at(position)])

    def tasks_at(self, seat: int) -> list[int]:
        return list(ascending(self.crews.get(seat, 0)))

    def _toggle(self, task: int, seat: int, sign: int) -> None:
        rules = self.rules
        for each in (seat,) if rules.workers[task] == 1 else rules.taken(task, seat):
            if crew := self.crews.get(each, 0) ^ 1 << task:
                self.crews[each] = crew
                self.loads[each] = self.loads.get(each, 0) + sign * rules.time[task]
            else:
                del self.crews[each], self.loads[each]
        self._stale.add(seat // self.width)
        if sign < 0:
            self.moved.discard(task)
        elif rules.homes[task] and seat not in rules.homes[task]:
            self.moved.add(task)

    def _measure(self, position: int) -> None:
        rules, loads = self.rules, self.loads
        seats = range(self.width * position, self.width * (position + 1))
        excess: Sequence[int] = [
            loads[seat] - rules.limits.get(seat, rules.cycle) if seat in loads else 0
            for seat in seats
        ]
        if max(excess) <= 0 and (self.width > 1 or rules.anchored):
            # One worker with no anchor never waits, so the load says all.
            crews = self.crews_at(position)
            if crews.count(0) + 1 < len(crews) or union(crews) & rules.anchored:
                excess = self._timing(crews).overrun
        _note(self._excess, seats, excess)
        if rules.resources.users:
            _note(self.overuse, seats, rules.resources.overuse(self.crews_at(position)))

    def _timing(self, crews: tuple[int, ...]) -> Timing:
        timing = self._timings.get(crews)
        if timing is None:
            timing = self._timings[crews] = time_position(self.rules, crews)
            self.work += len(timing.starts) * (6 if any(timing.overrun) else 2)
        return timing

    def _find_surplus(self) -> None:
        self.surplus, self.cramped = self.rules.closed & self.crews.keys(), {}
        if self.rules.instance.rules.fixtures or self.rules.instance.rules.floor:
            self._fit_the_floor()
        extra = len(self.crews) - len(self.surplus) - self.allowed
        if extra > 0:
            staying = self.crews.keys() - self.surplus
            self.surplus.update(nsmallest(extra, staying, key=self._reluctance))
            self.work += len(staying) // 8

    def _fit_the_floor(self) -> None:
        """Give up the lightest positions wherever there are more than the floor has room for."""
        staffed, rules = self.positions(), self.rules.instance.rules
        marks = [(0, -1, -1)]
        for tie in rules.fixtures:
            task = tie.tasks[0]
            marks.append((tie.location, staffed.index(self.seats[task] // self.width), task))
        if rules.floor:
            marks.append((rules.floor.locations + 1, len(staffed), -1))
        for (i, rank_i, first), (j, rank_j, second) in pairwise(marks):
            if (extra := rank_j - rank_i - (j - i)) > 0:
                self.cramped.update({task: extra for task in (first, second) if task >= 0})
                between = [
                    [seat for seat in self.rules.at(position) if seat in self.crews]
                    for position in staffed[rank_i + 1 : rank_j]
                ]
                between.sort(key=lambda seats: sum(map(self._reluctance, seats)))
                self.surplus.update(seat for seats in between[:extra] for seat in seats)

    def _reluctance(self, seat: int) -> int:
        """How hard it would be to empty a seat."""
        is_anchored = self.crews[seat] & self.rules.anchored
        return self.loads[seat] + (self.rules.cycle if is_anchored else 0)


def _note(faults: dict[int, Amount], seats: range, amounts: Sequence[Amount]) -> None:
    for seat, amount in zip(seats, amounts, strict=True):
        if amount > 0:
            faults[seat] = amount
        else:
            faults.pop(seat, None)
