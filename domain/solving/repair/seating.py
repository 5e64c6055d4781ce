"""The line while it is repaired: a seat for every task, and what is still wrong with it.

Precedence between positions, sides, anchors, ties and fixed equipment hold at all times. Loads,
waiting, the gauges, scarce equipment, the number of workers and the floor may be broken, and are
measured as *strain*.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from heapq import nsmallest
from typing import TypeVar

from ...model.assignment import Assignment
from ..instance.bitset import ascending, union
from ..instance.rules import CLOSED
from .exact_timing import MOST_NODES, time_exactly
from .floor import cramped_stretches
from .model_timing import time_models
from .scarcity import shortage
from .seats import Seats
from .timing import PositionTiming, time_position

Changes = Mapping[int, int]
"""Task → its new seat."""
Neighbour = tuple[float, int, Changes]
"""The change in strain at best, the change in the number of moved tasks, and the new seats."""
Amount = TypeVar("Amount", int, float)


class Seating:
    def __init__(self, rules: Seats, seats: Sequence[int]) -> None:
        self.rules, self.width = rules, rules.width
        self.seats = list(seats)
        self.unlimited = 2 * len(seats) * max(rules.long.values(), default=1)
        self.allowed = self.unlimited
        """The most workers that the line may have."""
        self.vacancies = 0
        """How many more it may take on, once the `surplus` seats are empty."""
        self.crews: dict[int, int] = {}
        """The staffed seats, each with its tasks as a bit mask."""
        self.loads: dict[int, int] = {}
        self.readings: dict[int, int] = {}
        """Those of the gauges, by seat."""
        self.widened: dict[int, int] = {}
        """The seats of parallel positions, staffed or not, each with its copies."""
        self.moved: set[int] = set()
        self.surplus: set[int] = set()
        """The staffed seats that have to be emptied: closed, or for want of workers or floor."""
        self.cramped: dict[int, int] = {}
        """The fixtures that are too far from their neighbours: a task of each, and by how much."""
        self.overuse: dict[int, float] = {}
        """The part of each seat's strain that comes from the gauges."""
        self.shortages: list[dict[int, int]] = []
        """The part that comes from each kind of scarce equipment."""
        self.late: dict[int, float] = {}
        """The rest, which comes from loads and waiting."""
        self.work = 0
        """A count of the effort spent, which unlike a clock is the same in every run."""
        self._typical = max(2 * sum(rules.time) // max(len(seats), 1), 1)
        self._usage = rules.gauges.usage
        self._excess: dict[int, int] = {}
        self._stale: set[int] = set()
        self._timings: dict[tuple[int, ...], PositionTiming] = {}
        self._retimed: set[tuple[int, ...]] = set()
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

    @property
    def workers(self) -> int:
        return self.staff(self.crews)

    def staff(self, seats: Collection[int]) -> int:
        return sum(map(self.copies, seats)) if self.widened else len(seats)

    def copies(self, seat: int) -> int:
        return self.widened.get(seat, 1)

    def copies_after(self, changes: Changes) -> dict[int, int]:
        """The seats whose copies the changes would alter, each with their new number."""
        rules, positions = self.rules, dict[int, int]()
        for task in changes.keys() & rules.long.keys():
            for position in self.seats[task] // self.width, changes[task] // self.width:
                tasks = positions.get(position, union(self.crews_at(position)))
                positions[position] = tasks ^ 1 << task
        after = {s: rules.copies(tasks) for at, tasks in positions.items() for s in rules.at(at)}
        return {seat: copies for seat, copies in after.items() if copies != self.copies(seat)}

    def culprits(self, seat: int) -> int:
        """The tasks that strain a seat by what they use. Any seat may give up a scarce kind."""
        found = 0
        if seat in self.overuse:
            readings = self.readings[seat], self.readings.get(self.opposite(seat), 0)
            found = self.rules.gauges.culprits(*readings) & self.crews[seat]
        for scarce, short in zip(self.rules.scarce, self.shortages, strict=True):
            found |= scarce.tasks if seat in short else 0
        return found

    def opposite(self, seat: int) -> int:
        """The other seat of the position. With one side it is 0, where nothing ever is."""
        return seat ^ 1 if self.width > 1 else 0

    def capacity(self, seat: int) -> int:
        """As of the last `strain`."""
        copies = self.widened.get(seat, 1)
        if seat in self.surplus or (copies > self.vacancies and seat not in self.crews):
            return CLOSED
        return self.rules.capacity(seat, copies)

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
        self.late = strain
        if self.overuse or self.rules.scarce:
            self.shortages = [shortage(each, self.crews, self.copies) for each in self.rules.scarce]
            strain = dict(strain)
            parts: list[Mapping[int, float]] = [self.overuse, *self.shortages]
            for part in parts:
                for seat, price in part.items():
                    strain[seat] = strain.get(seat, 0) + price
        return strain

    def read(self, schedule: Iterable[Assignment]) -> list[int]:
        """The seats of a feasible schedule. Its times are kept, in case no others are found."""
        rules, seats = self.rules, list(self.seats)
        number = {name: task for task, name in enumerate(rules.instance.ids)}
        found: dict[int, tuple[list[int], dict[int, int]]] = {}
        ordered = sorted(schedule, key=lambda each: (each.start, each.finish, number[each.task]))
        for turn, (name, position, letter, start, _) in enumerate(ordered):
            task = number[name]
            crews, starts = found.setdefault(position, ([0] * self.width, {}))
            seats[task], starts[task] = (
                rules.seat(position, letter),
                turn if rules.varies else start,
            )
            for seat in rules.taken(task, seats[task]):
                crews[seat % self.width] |= 1 << task
        for position, (crews, starts) in found.items():
            if any(self._timing(tuple(crews)).overrun):
                self._timings[tuple(crews)] = PositionTiming([0] * self.width, starts)
                self._stale.add(position)
        return seats

    def schedule(self) -> Iterator[Assignment]:
        """Where times vary, the starts only give the order."""
        rules, ids, times = self.rules, self.rules.instance.ids, self.rules.instance.times
        for position in self.positions():
            for task, start in self._timing(self.crews_at(position)).starts.items():
                letter = rules.letter(task, self.seats[task])
                yield Assignment(ids[task], position, letter, start, start + times[task])

    def positions(self) -> list[int]:
        width = self.width
        return sorted({seat // width for seat in self.crews})

    def crews_at(self, position: int) -> tuple[int, ...]:
        return tuple([self.crews.get(seat, 0) for seat in self.rules.at(position)])

    def overrun(self, crews: tuple[int, ...]) -> Sequence[int]:
        """How late each worker of a position would be with these tasks, in the best order found."""
        return self._timing(crews).overrun

    def retime(self, crews: tuple[int, ...]) -> bool:
        """Try far harder for an order in which a late position fits, once. True if one is found."""
        rules, tasks = self.rules, union(crews)
        if rules.varies or rules.width == 1 or crews in self._retimed:
            return False
        self._retimed.add(crews)
        self.work += MOST_NODES
        if timing := time_exactly(rules, crews, rules.cycle * rules.copies(tasks)):
            self._timings[crews] = timing
            self._stale.update(self.positions())
        return timing is not None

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
            if task in self._usage:
                self.readings[each] = self.readings.get(each, 0) + sign * self._usage[task]
        if task in rules.long:
            self._widen(seat // self.width)
        self._stale.add(seat // self.width)
        if sign < 0:
            self.moved.discard(task)
        elif rules.homes[task] and seat not in rules.homes[task]:
            self.moved.add(task)

    def _widen(self, position: int) -> None:
        copies, seats = self.rules.copies(union(self.crews_at(position))), self.rules.at(position)
        _note(self.widened, seats, [copies if copies > 1 else 0] * self.width)

    def _measure(self, position: int) -> None:
        rules, loads = self.rules, self.loads
        seats = range(self.width * position, self.width * (position + 1))
        copies, is_overused = self.widened.get(seats[0], 1), False
        excess: Sequence[int] = [
            loads[seat] - rules.limits.get(seat, rules.cycle) * copies if seat in loads else 0
            for seat in seats
        ]
        if self._usage:
            readings = [self.readings.get(seat, 0) for seat in seats]
            prices = [rules.gauges.overuse(own, sum(readings) - own, copies) for own in readings]
            _note(self.overuse, seats, prices)
            is_overused = rules.varies and any(prices)
        if max(excess) <= 0 and (self.width > 1 or rules.anchored) and not is_overused:
            # One worker with no anchor never waits, so the load and the gauges say all.
            crews = self.crews_at(position)
            if crews.count(0) + 1 < len(crews) or union(crews) & rules.anchored:
                excess = self._timing(crews).overrun
        _note(self._excess, seats, excess)

    def _timing(self, crews: tuple[int, ...]) -> PositionTiming:
        timing = self._timings.get(crews)
        if timing is None:
            rules = self.rules
            window = rules.cycle // rules.scale * (rules.copies(union(crews)) if rules.long else 1)
            time = time_models if rules.varies else time_position
            timing = self._timings[crews] = time(rules, crews, window)
            self.work += len(timing.starts) * (6 if any(timing.overrun) else 2)
        return timing

    def _find_surplus(self) -> None:
        self.surplus, self.cramped = self.rules.closed & self.crews.keys(), {}
        if self.rules.instance.rules.fixtures or self.rules.instance.rules.floor:
            self._fit_the_floor()
        self.vacancies = self.allowed - self.staff(self.crews) + self.staff(self.surplus)
        if self.vacancies < 0:
            staying = self.crews.keys() - self.surplus
            for seat in nsmallest(-self.vacancies, staying, key=self._reluctance):
                if self.vacancies < 0:
                    self.surplus.add(seat)
                    self.vacancies += self.copies(seat)
            self.work += len(staying) // 8

    def _fit_the_floor(self) -> None:
        """Give up the lightest positions wherever there are more than the floor has room for."""
        for positions, extra, ends in cramped_stretches(self.rules, self.seats, self.positions()):
            self.cramped.update(dict.fromkeys(ends, extra))
            between = [[s for s in self.rules.at(at) if s in self.crews] for at in positions]
            between.sort(key=lambda seats: sum(map(self._reluctance, seats)))
            self.surplus.update(seat for seats in between[:extra] for seat in seats)

    def _reluctance(self, seat: int) -> int:
        """How hard it would be to empty a seat."""
        is_anchored = self.crews[seat] & self.rules.rooted
        return self.loads[seat] + (self.rules.cycle if is_anchored else 0)


def _note(faults: dict[int, Amount], seats: range, amounts: Sequence[Amount]) -> None:
    for seat, amount in zip(seats, amounts, strict=True):
        if amount > 0:
            faults[seat] = amount
        else:
            faults.pop(seat, None)
