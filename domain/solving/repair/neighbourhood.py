"""The moves that might relieve a strained station, each with a hopeful guess at its effect."""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import count
from random import Random

from .seating import Changes, Seating

Neighbour = tuple[float, int, Changes]
"""The change in strain at best, the change in the number of moved tasks, and the new seats."""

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
        self._width, overuse = seating.width, seating.overuse
        self._for_time = {
            s: p - overuse.get(s, 0) for s, p in strain.items() if p != overuse.get(s)
        }
        """The strain that guesses go by. What a move does to the resources is added exactly."""
        self._positions = seating.positions()
        self._rooms: dict[int, int] = {}
        self._windows: dict[int, tuple[int, int]] = {}
        self._partners: dict[tuple[int, int], list[int]] = {}
        self._roomiest = sorted(seating.loads, key=seating.loads.__getitem__)
        self._waiting: dict[int, list[int]] = {}
        """By position, the seats that are late only because they wait for another."""
        for seat in self._for_time:
            if self._room(seat) >= 0:
                self._waiting.setdefault(seat // self._width, []).append(seat)

    def moves(self, seat: int, random: Random) -> list[Neighbour]:
        seating, rules = self.seating, self.rules
        tasks = seating.tasks_at(seat)
        if seat not in self._for_time:
            tasks = [rules.mates[task][0] for task in tasks if task in rules.resources.used_by]
        elif self._room(seat) >= 0:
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
        return [*map(self._with_resources, found)] if rules.resources.users else found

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
        alone = task not in rules.tied and rules.workers[task] == 1
        # No other task's move can part two that must be apart, so theirs may drag more along.
        most = _MOST_FOR_A_RESOURCE if self._is_overusing(task) else _MOST_FOLLOWERS
        first, last, sides = rules.first[task], rules.last[task], rules.sides[task]
        for position in positions:
            if not first <= position <= last:
                continue
            for side in sides:
                seat = width * position + side
                if seat == here or seat in rules.closed:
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
        time, homes = rules.time, rules.homes
        room_here, room_there = self._room(here), self._room(seat)
        weight_here, weight_there = self.weights.get(here, 1), self.weights.get(seat, 1)
        relief = self._weighted(here) + self._weighted(seat)
        if self._waiting:
            relief += self._waiting_beside(here, (here, seat))
        moved = (here in homes[task]) - (seat in homes[task])

        emptied = self.seating.crews[here] == 1 << task
        stays = 0 if emptied else weight_here * price(-room_here - time[task])
        arrives = weight_there * price(time[task] - room_there)
        yield stays + arrives - relief, moved, {task: seat}
        # To be rid of a resource, an exchange for a task of any length may do.
        any_partner = self._is_overusing(task)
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
                    task in rules.tied or rules.workers[task] > 1 or task in self.frozen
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
                if task not in self.frozen and rules.may_take(task, position):
                    for side in rules.sides[task]:
                        seat = self._width * position + side
                        if changes := shift(seating, task, seat, len(rules.tasks)):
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
        strain = 0.0
        for seat, time in added.items():
            if time > 0 or seating.loads.get(seat, 0) + time:
                strain += self.weights.get(seat, 1) * seating.price(time - self._room(seat))
            if seat in self._for_time:
                strain -= self._weighted(seat)
            if self._waiting:
                strain -= self._waiting_beside(seat, added)
        return strain, moved, changes

    def _with_resources(self, move: Neighbour) -> Neighbour:
        rules, seating, (strain, moved, changes) = self.rules, self.seating, move
        crews: dict[int, list[int]] = {}
        for task in changes.keys() & rules.resources.used_by.keys():
            for seat in (
                *rules.taken(task, seating.seats[task]),
                *rules.taken(task, changes[task]),
            ):
                position, worker = divmod(seat, self._width)
                crews.setdefault(position, [*seating.crews_at(position)])[worker] ^= 1 << task
        for position, after in crews.items():
            seating.work += 2
            for seat, price in zip(rules.at(position), rules.resources.overuse(after), strict=True):
                strain += self.weights.get(seat, 1) * (price - seating.overuse.get(seat, 0))
        return strain, moved, changes

    def _is_overusing(self, task: int) -> bool:
        return (
            task in self.rules.resources.used_by
            and self.seating.seats[task] in self.seating.overuse
        )

    def _weighted(self, seat: int) -> float:
        return self.weights.get(seat, 1) * self._for_time.get(seat, 0)

    def _waiting_beside(self, seat: int, counted: Container[int]) -> float:
        """The strain of the other stations of a position that are late only through waiting."""
        late = self._waiting.get(seat // self._width, ())
        return sum([self._weighted(other) for other in late if other not in counted])

    def _room(self, seat: int) -> int:
        if seat not in self._rooms:
            self._rooms[seat] = self.seating.capacity(seat) - self.seating.loads.get(seat, 0)
        return self._rooms[seat]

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
