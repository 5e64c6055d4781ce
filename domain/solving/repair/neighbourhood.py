"""The moves that might relieve a strained station, each with a hopeful guess at its effect."""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import count
from math import inf
from random import Random

from ..instance.bitset import ascending
from .seating import Changes, Neighbour, Seating
from .side_effects import SideEffects

_MOST_TASKS = 24
"""Of a station with more, only a sample is tried at a time, so that a step's cost is bounded."""
_MOST_FOLLOWERS = 5
"""A move that drags more along is dearer than the chain of single moves that it would save."""
_MOST_FOR_A_RESOURCE = 60
"""About the tasks of two full positions."""
_NEARBY = 7
"""A task is offered to so many positions either way, which on most lines is all of them, and to the
`_ROOMY` lightest further off. So a step costs the same on a long line."""
_ROOMY = 4
_NO_ROOMS: Mapping[int, int] = {}


def shift(seating: Seating, task: int, seat: int, most: int) -> dict[int, int] | None:
    """Move a task with all that has to follow it, or return None if that is over `most` tasks."""
    rules, seats, width = seating.rules, seating.seats, seating.width
    changes = dict.fromkeys(rules.mates[task], seat)
    direction = 1 if seat > seats[task] else -1
    links = rules.ahead if direction > 0 else rules.behind
    waiting = list(changes)
    most += len(changes)
    while waiting:
        leader = waiting.pop()
        reached = changes[leader] // width
        for other, gap in links[leader]:
            position = reached + gap * direction
            if (changes.get(other, seats[other]) // width - position) * direction < 0:
                if other in rules.stops:
                    position = rules.next_stop(other, position, direction)
                follows = width * position + seats[other] % width
                if len(sides := rules.sides[other]) > 1:
                    follows = _best_seat(seating, other, follows, sides)
                for mate in rules.mates[other]:
                    changes[mate] = follows
                    waiting.append(mate)
                if len(changes) > most:
                    return None
    return changes


def _best_seat(seating: Seating, task: int, seat: int, sides: Sequence[int]) -> int:
    """A follower keeps its side, unless another is its home or saves opening a station."""
    first, homes, crews = seat - seat % seating.width, seating.rules.homes[task], seating.crews
    if equipped := seating.rules.equipped.get(task):
        sides = [side for side in sides if first + side in equipped]
        seat = seat if seat in equipped else first + sides[0]
    for side in sides:
        other = first + side
        if other != seat and (other in homes or (seat not in crews and other in crews)):
            return other
    return seat


class Neighbourhood:
    """Good only for the seating as it stands."""

    def __init__(
        self,
        seating: Seating,
        strain: Mapping[int, float],
        weights: Mapping[int, float],
        frozen: frozenset[int],
    ) -> None:
        self.seating, self.rules = seating, seating.rules
        self.strain, self.weights, self.frozen = strain, weights, frozen
        self._width = seating.width
        self._for_time = seating.late
        """The strain that guesses go by. A move's side effects are added to them."""
        self._culprits: Container[int] = ()
        """The tasks that the seat in hand is strained by, other than for their time."""
        self._is_over_peak = False
        self._positions = seating.positions()
        self._seats: dict[int, tuple[int, float, float]] = {}
        self._windows: dict[int, tuple[int, int]] = {}
        self._partners: dict[tuple[int, int], list[int]] = {}
        self._roomiest = sorted(seating.loads, key=seating.loads.__getitem__)
        self._waiting: dict[int, list[int]] = {}
        """By position, the seats that are late only because they wait for another."""
        for seat in self._for_time:
            if self._room(seat) >= 0:
                self._waiting.setdefault(seat // self._width, []).append(seat)

    def moves(self, seat: int, random: Random, fewer_than: float = inf) -> list[Neighbour]:
        """Those that add `fewer_than` so many moved tasks."""
        seating, rules = self.seating, self.rules
        tasks = seating.tasks_at(seat)
        culprits = [*dict.fromkeys(rules.mates[t][0] for t in ascending(seating.culprits(seat)))]
        self._culprits, self._is_over_peak = {*culprits}, seat in seating.overuse and not culprits
        if culprits:
            tasks = [*dict.fromkeys(culprits + tasks)] if seat in self._for_time else culprits
        if seat in self._for_time and self._room(seat) >= 0:
            # The trouble is waiting, which the other workers' tasks can cause.
            others = (other for other in rules.at(seat // self._width) if other != seat)
            tasks += [t for other in others for t in seating.tasks_at(other) if t not in tasks]
        tasks = [t for t in tasks if t == self.rules.mates[t][0] and t not in self.frozen]
        if len(tasks) > _MOST_TASKS:
            random.shuffle(tasks)
            tasks.sort(key=lambda task: seating.seats[task] in self.rules.homes[task])
            del tasks[_MOST_TASKS:]
        nearby = self._nearby(seat // self._width)
        found = [move for task in tasks for move in self._moves_of(task, nearby)]
        if seat in seating.surplus:
            found += self._fixture_moves(nearby)
        seating.work += 20 + len(self._positions) // 4 + 5 * len(tasks) + len(found)
        if fewer_than < inf:
            found = [move for move in found if move[1] < fewer_than]
        if not (rules.gauges.usage or rules.scarce):
            return found
        return SideEffects(seating, self.weights).best_of(found, seat)

    def _nearby(self, position: int) -> list[int]:
        """The nearest staffed positions, and the empty ones up to the first with no limit."""
        positions = self._positions
        index = bisect_left(positions, position)
        found = {*positions[max(index - _NEARBY, 0) : index + _NEARBY + 1]}
        # Work that has no room must not flee down an endless floor.
        end = max(self.seating.crews.keys() - self.seating.surplus, default=0) // self._width
        added = len(positions) - bisect_right(positions, self.rules.end)
        end = min(end, self.rules.end + added + 1)
        for edge in (0, min(position, end), end):
            for following in count(edge + 1):
                found.add(following)
                if following not in self.rules.limited:
                    break
        return sorted(found | {position - 1} - {0})

    def _moves_of(self, task: int, nearby: list[int]) -> Iterator[Neighbour]:
        rules, seating, width = self.rules, self.seating, self._width
        here = seating.seats[task]
        low, high = self._window(task)
        positions = {*nearby, *(home // width for home in rules.homes[task])}
        if len(self._positions) > _NEARBY:
            roomy = (seat // width for seat in self._roomiest if low <= seat // width <= high)
            positions.update(position for position, _ in zip(roomy, range(_ROOMY), strict=False))
        for tasks, _ in rules.scarce:
            if tasks >> task & 1:
                positions.update(seating.seats[other] // width for other in ascending(tasks))
        equipped = rules.equipped.get(task)
        alone = task not in rules.tied and rules.workers[task] == 1 and task not in rules.long
        # No other task's move can part two that must be apart, so theirs may drag more along.
        most = _MOST_FOR_A_RESOURCE if task in self._culprits else _MOST_FOLLOWERS
        first, last, sides = rules.first[task], rules.last[task], rules.sides[task]
        for position in rules.stops.get(task, positions):
            if not first <= position <= last:
                continue
            for side in sides:
                seat = width * position + side
                if seat == here or seat in rules.closed or (equipped and seat not in equipped):
                    continue
                if alone and low <= position <= high:
                    yield from self._simple_moves(task, here, seat)
                elif self._room(seat) > 0 or abs(position - here // width) <= 1 or not alone:
                    changes = shift(seating, task, seat, most)
                    seating.work += 4
                    if changes and self.frozen.isdisjoint(changes):
                        yield self._judge(changes)

    def _simple_moves(self, task: int, here: int, seat: int) -> Iterator[Neighbour]:
        """One task on its own, and then in exchange for each one that helps."""
        rules, price = self.rules, self.seating.price
        time, homes, known = rules.time, rules.homes, self._seats
        room_here, weight_here, strain_here = known.get(here) or self._seat(here)
        room_there, weight_there, strain_there = known.get(seat) or self._seat(seat)
        relief = strain_here + strain_there
        if self._waiting:
            relief += self._waiting_beside(here, (here, seat))
        moved = (here in homes[task]) - (seat in homes[task])

        emptied = self.seating.crews[here] == 1 << task
        stays = 0 if emptied else weight_here * price(-room_here - time[task])
        arrives = weight_there * price(time[task] - room_there)
        yield stays + arrives - relief, moved, {task: seat}
        # To be rid of a resource or a peak, an exchange for a task of any length may do.
        any_partner = self._is_over_peak or task in self._culprits
        if not (arrives or any_partner):
            return
        for other in self._partners_at(seat, here):
            net = time[task] - time[other]
            if net <= 0 and not any_partner:
                break
            after = weight_here * price(-room_here - net) + weight_there * price(net - room_there)
            if (after < arrives + stays or any_partner) and not (
                other in rules.successors[task] or other in rules.predecessors[task]
            ):
                also = (seat in homes[other]) - (here in homes[other])
                yield after - relief, moved + also, {task: seat, other: here}

    def _partners_at(self, seat: int, here: int) -> list[int]:
        """The tasks at `seat` that could come `here` on their own, shortest first."""
        if (seat, here) not in self._partners:
            rules, found = self.rules, []
            for task in self.seating.tasks_at(seat)[: 2 * _MOST_TASKS]:
                if here % self._width in rules.sides[task] and not (
                    task in rules.tied
                    or rules.workers[task] > 1
                    or task in self.frozen
                    or task in rules.long
                    or (task in rules.equipped and here not in rules.equipped[task])
                ):
                    low, high = self._window(task)
                    if low <= here // self._width <= high:
                        found.append(task)
            self._partners[seat, here] = sorted(found, key=rules.time.__getitem__)
            self.seating.work += 8
        return self._partners[seat, here]

    def _fixture_moves(self, nearby: list[int]) -> Iterator[Neighbour]:
        """Bring fixtures closer together, which can save emptying the positions between them."""
        rules, seating = self.rules, self.seating
        saving = sum(map(self._weighted, seating.surplus))
        for task in seating.cramped:
            for position in nearby:
                for seat in (self._width * position + side for side in rules.sides[task]):
                    is_free = task not in self.frozen and rules.may_take(task, seat)
                    if is_free and (changes := shift(seating, task, seat, len(rules.tasks))):
                        strain, moved, _ = self._judge(changes)
                        yield strain - saving, moved, changes

    def _judge(self, changes: Changes) -> Neighbour:
        rules, seating = self.rules, self.seating
        added: dict[int, int] = {}
        seats, times, workers, moved = seating.seats, rules.time, rules.workers, 0
        for task, seat in changes.items():
            here, time, homes = seats[task], times[task], rules.homes[task]
            moved += (here in homes) - (seat in homes)
            added[here] = added.get(here, 0) - time
            added[seat] = added.get(seat, 0) + time
            for offset in range(1, workers[task]) if workers[task] > 1 else ():
                added[here + offset] = added.get(here + offset, 0) - time
                added[seat + offset] = added.get(seat + offset, 0) + time
        strain, rooms = 0.0, _NO_ROOMS
        if rules.long and (copies := seating.copies_after(changes)):
            strain, rooms = self._resized(copies, added)
        for seat, time in added.items():
            if time > 0 or seating.loads.get(seat, 0) + time:
                room = rooms[seat] if seat in rooms else self._room(seat)
                strain += self.weights.get(seat, 1) * seating.price(time - room)
            if seat in self._for_time:
                strain -= self._weighted(seat)
            if self._waiting:
                strain -= self._waiting_beside(seat, added)
        return strain, moved, changes

    def _resized(
        self, copies: Mapping[int, int], added: dict[int, int]
    ) -> tuple[float, dict[int, int]]:
        """The price of the workers that new copies take, and their seats' rooms. Adds the seats."""
        seating, loads = self.seating, self.seating.loads
        rooms = {s: self.rules.capacity(s, n) - loads.get(s, 0) for s, n in copies.items()}
        hired = -seating.staff(copies.keys() & loads.keys() - seating.surplus) - seating.vacancies
        for seat, workers in copies.items():
            hired += workers * bool(loads.get(seat, 0) + added.setdefault(seat, 0))
        if hired < 0:
            return -sum(map(self._weighted, seating.surplus - copies.keys())), rooms
        return hired * seating.price(self.rules.cycle), rooms

    def _weighted(self, seat: int) -> float:
        return self.weights.get(seat, 1) * self._for_time.get(seat, 0)

    def _waiting_beside(self, seat: int, counted: Container[int]) -> float:
        """The strain of the other stations of a position that are late only through waiting."""
        late = self._waiting.get(seat // self._width, ())
        return sum([self._weighted(other) for other in late if other not in counted])

    def _room(self, seat: int) -> int:
        return (self._seats.get(seat) or self._seat(seat))[0]

    def _seat(self, seat: int) -> tuple[int, float, float]:
        """Its room, its weight and its weighted strain, noted for the next move that asks."""
        room = self.seating.capacity(seat) - self.seating.loads.get(seat, 0)
        found = self._seats[seat] = room, self.weights.get(seat, 1), self._weighted(seat)
        return found

    def _window(self, task: int) -> tuple[int, int]:
        """The positions that a task can take while all others stay."""
        if task not in self._windows:
            rules, seats, width = self.rules, self.seating.seats, self._width
            low, high = rules.first[task], rules.last[task]
            for other in rules.predecessors[task]:
                if seats[other] // width > low:
                    low = seats[other] // width
            for other in rules.successors[task]:
                if seats[other] // width < high:
                    high = seats[other] // width
            self._windows[task] = low, high
        return self._windows[task]
