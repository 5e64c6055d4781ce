"""Refill a one-sided line from end to end, keeping as many tasks at home as will fit.

On a full line, work has to be handed on through many stations, each of which must be filled almost
exactly. Single moves rarely find such exchanges; a small knapsack for each station does.
With one worker at a position, a seat is the position's number. A task that makes its position
parallel stays where it is, so that each station's room is known beforehand.

The sizes below bound the work at each station, so that a refill's cost is linear in the line.
"""

from collections.abc import Iterator
from itertools import accumulate, count, islice
from math import inf
from typing import NamedTuple

from ..instance.bitset import Ranking, ascending
from ..instance.question import ENDLESS
from ..instance.rules import CLOSED
from .effort import Effort
from .seating import Seating

_CARRIED = 7
"""The most tasks that a station considers of those left over by the stations before it."""
_BORROWED = 7
"""The most that it considers from further on, out of the next `_LOOKED_AT`."""
_LOOKED_AT = 40
_LOADS = 100
"""The partial loads that a station's knapsack keeps, at a breadth of 1."""
_FRONTS = 900
"""The fronts to extend along the whole line, and the fewest and most to keep at any station."""
_NARROWEST, _WIDEST = 3, 10


class _Front(NamedTuple):
    """The line up to some station."""

    moves: int
    left: int
    """The work that is still to place."""
    placed: int
    load: int = 0
    behind: "_Front | None" = None


class Refill:
    """Forwards (1) or backwards (-1). Task masks are numbered in that direction."""

    def __init__(self, seating: Seating, direction: int, breadth: int) -> None:
        self.seating, self.direction, self.breadth = seating, direction, breadth
        rules, seats = seating.rules, seating.seats
        self.tasks = sorted(rules.tasks, key=lambda task: (seats[task], task))[::direction]
        bit = {task: 1 << index for index, task in enumerate(self.tasks)}
        behind = rules.predecessors if direction > 0 else rules.successors
        self.needs = [sum(bit[other] for other in behind[task]) for task in self.tasks]
        self.time = [rules.time[task] for task in self.tasks]
        self.usage = [rules.gauges.usage.get(task, 0) for task in self.tasks]
        self.equipped = [rules.equipped.get(task) for task in self.tasks]
        self.everything = (1 << len(seats)) - 1

        first, last = list(rules.first), list(rules.last)
        for task in (*rules.tied, *rules.long):
            first[task] = last[task] = seats[task]
        opens, closes = (rules.spread(first, 1), rules.spread(last, -1))[::direction]
        self.opens = [direction * opens[task] for task in self.tasks]
        self.closing = Ranking([direction * closes[task] for task in self.tasks])
        self.now = [direction * seats[task] for task in self.tasks]
        homes = (rules.homes[task] for task in self.tasks)
        self.homes = Ranking([direction * home[0] if home else inf for home in homes])
        self.having_homes = self.homes.up_to(ENDLESS)
        self.standing = Ranking(self.now)

    def run(self, effort: Effort, *, open_ended: bool = False) -> dict[int, int] | None:
        """New seats that overload no station. If `open_ended`, stations are added as needed."""
        places = self._roster()
        start, settled = self._span(places)
        room = sum(map(self._capacity, places[start:]))
        placed = self.standing.up_to(places[start - 1]) if start else 0
        fronts = [_Front(0, sum(self.time[t] for t in ascending(self.everything ^ placed)), placed)]
        width = min(max(_FRONTS // (len(places) - start), _NARROWEST), _WIDEST)
        extras = self._open_places(max(places)) if open_ended else iter(())

        for index in count(start):
            if effort.is_spent():
                break
            place = places[index]
            room -= self._capacity(place)
            fronts = self._extend(fronts, place, places[index + 1 : index + 2])
            if fronts and (min(front.left for front in fronts) > room or index + 1 == len(places)):
                unfinished = all(front.placed != self.everything for front in fronts)
                if unfinished and (extra := next(extras, None)):
                    places.append(extra)
                    room += self._capacity(extra)
            fronts = _thinned([front for front in fronts if front.left <= room], width)
            # Once a front has caught up with the line as it stands, the rest can stay.
            goal = self.standing.up_to(place) if index >= settled else self.everything
            for front in fronts:
                if front.placed in (goal, self.everything):
                    return self._seats(front, places[: index + 1])
            if not fronts or index + 1 == len(places):
                break
        return None

    def _roster(self) -> list[int]:
        """The positions to fill, signed so that they rise in the direction of the refill."""
        seating = self.seating
        seating.strain()
        staffed = [seat for seat in seating.crews if seating.capacity(seat) != CLOSED]
        empty = (place for place in self._open_places(0) if place not in seating.crews)
        spare = islice(empty, max(seating.allowed - seating.staff(staffed), not staffed))
        return sorted(self.direction * position for position in [*staffed, *spare])

    def _open_places(self, after: int) -> Iterator[int]:
        return (place for place in count(after + 1) if self._capacity(place) != CLOSED)

    def _span(self, places: list[int]) -> tuple[int, int]:
        """Where to start so that most free time lies ahead, and where the last strain is passed."""
        seating = self.seating
        strained = [self.direction * seat for seat in seating.strain()]
        first, last = min(strained, default=places[0]), max(strained, default=places[0])
        free = [self._capacity(place) - seating.loads.get(abs(place), 0) for place in places]
        spare = sum(map(self._capacity, places)) - sum(self.time)
        start = sum(place < first for place in places[:-1])
        passed = [0, *accumulate(free)]
        while start and 2 * passed[start] > spare:
            start -= 1
        return start, sum(place < last for place in places)

    def _extend(self, fronts: list[_Front], place: int, following: list[int]) -> list[_Front]:
        """The fronts one station on, from fewest moves to most."""
        due = self.closing.up_to(following[0] - 1 if following else place)
        at_home = self.homes.up_to(place) ^ self.homes.up_to(place - 1)
        early = self.having_homes ^ self.homes.up_to(place)
        overdue = self.closing.up_to(place - 1)
        found = []
        for front in (front for front in fronts if not overdue & ~front.placed):
            for load, time in self._loads(front.placed, place, due, at_home, early):
                moves = (at_home & ~front.placed & ~load | early & load).bit_count()
                placed = front.placed | load
                found.append(_Front(front.moves + moves, front.left - time, placed, load, front))
        found.sort(key=lambda front: front[:2])
        return found

    def _loads(
        self, placed: int, place: int, due: int, at_home: int, early: int
    ) -> list[tuple[int, int]]:
        """The fullest loads for a station, each with its time, for each number of moves."""
        capacity, loads = self._capacity(place), [(0, 0, 0, 0)]
        is_within = self.seating.rules.gauges.test(self.seating.copies(abs(place)))
        for task in self._candidates(placed, place, due | at_home):
            bit, time, needs = 1 << task, self.time[task], self.needs[task] & ~placed
            # A move costs 3. Handing on a task that has moved already only delays it, and costs 1.
            # Only differences count, so a load that leaves the task stays as it is.
            take = 3 if early & bit else -3 if at_home & bit else -1
            usage, room = self.usage[task], capacity - time
            taken = [
                (cost + take, load | bit, total + time, reading + usage)
                for cost, load, total, reading in loads
                if total <= room and (not needs or load & needs == needs)
            ]
            if usage:
                taken = [each for each in taken if is_within(each[3])]
                self.seating.work += len(taken) // 4
            loads = taken if due & bit else sorted(taken + loads)[: _LOADS * self.breadth]
            self.seating.work += len(loads) // 4
        fullest: dict[int, tuple[int, int]] = {}
        due &= ~placed
        for cost, load, total, _ in loads:
            if load & due == due and total >= fullest.get(cost, (0, 0))[1]:
                fullest[cost] = load, total
        return list(fullest.values())

    def _candidates(self, placed: int, place: int, wanted: int) -> Iterator[int]:
        """The station's own tasks, with a few that were carried here and a few from further on."""
        carried = borrowed = passed = 0
        for task in ascending(self.everything ^ placed):
            is_ahead = self.now[task] > place
            passed += is_ahead
            if borrowed == _BORROWED or passed > _LOOKED_AT:
                return
            if self.needs[task] & ~placed or self.opens[task] > place:
                continue
            if (equipped := self.equipped[task]) and abs(place) not in equipped:
                continue
            if is_ahead and not wanted >> task & 1:
                borrowed += 1
            elif self.now[task] < place and not wanted >> task & 1:
                carried += 1
                if carried > _CARRIED:
                    continue
            placed |= 1 << task
            yield task

    def _capacity(self, place: int) -> int:
        return self.seating.rules.capacity(abs(place), self.seating.copies(abs(place)))

    def _seats(self, front: _Front, places: list[int]) -> dict[int, int]:
        seats = {}
        while front.behind:
            seat = abs(places.pop())
            seats.update({self.tasks[task]: seat for task in ascending(front.load)})
            front = front.behind
        return seats


def _thinned(fronts: list[_Front], width: int) -> list[_Front]:
    """A spread of the best trades between moves and work left, then the runners-up."""
    best: list[_Front] = []
    distinct = {front.placed: front for front in reversed(fronts)}
    others = sorted(distinct.values(), key=lambda front: front[:2])
    for front in others:
        if not best or front.left < best[-1].left:
            best.append(front)
    if len(best) >= width:
        return [best[step * (len(best) - 1) // (width - 1)] for step in range(width)]
    chosen = {front.placed for front in best}
    others = sorted((f for f in others if f.placed not in chosen), key=lambda f: (f.left, f.moves))
    return best + others[: width - len(best)]
