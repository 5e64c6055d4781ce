"""The moves that might relieve a strained station, each with a hopeful guess at its effect."""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator, Mapping
from itertools import count
from random import Random

from .layout import Changes, Layout

Move = tuple[float, int, Changes]
"""The change in strain at best, the change in the number of moved tasks, and the new seats."""

_MOST_TASKS = 24
"""Of a station with more, only a sample is tried at a time."""
_MOST_FOLLOWERS = 5
_NEARBY = 7
"""A task is offered to so many positions either way, and to the `_ROOMY` lightest further off."""
_ROOMY = 4


def shift(layout: Layout, task: int, seat: int, most: int) -> dict[int, int] | None:
    """Move a task with all that has to follow it, or return None if that is over `most` tasks."""
    rules, seats = layout.rules, layout.seats
    changes = dict.fromkeys(rules.mates[task], seat)
    direction = 1 if seat > seats[task] else -1
    links = rules.ahead if direction > 0 else rules.behind
    waiting = list(changes)
    most += len(changes)
    while waiting:
        leader = waiting.pop()
        for other, gap in links[leader]:
            position = (changes[leader] >> 1) + gap * direction
            if ((changes.get(other, seats[other]) >> 1) - position) * direction < 0:
                follows = 2 * position + (seats[other] & 1)
                if len(rules.sides[other]) == 2 and (
                    follows ^ 1 in rules.homes[other]
                    or (follows not in layout.crews and follows ^ 1 in layout.crews)
                ):
                    follows ^= 1
                for mate in rules.mates[other]:
                    changes[mate] = follows
                    waiting.append(mate)
        if len(changes) > most:
            return None
    return changes


class Neighbourhood:
    """Good only for the layout as it stands."""

    def __init__(
        self,
        layout: Layout,
        strain: Mapping[int, float],
        weights: Mapping[int, float],
        frozen: Container[int],
    ) -> None:
        self.layout, self.rules = layout, layout.rules
        self.strain, self.weights, self.frozen = strain, weights, frozen
        self._positions = layout.positions()
        self._rooms: dict[int, int] = {}
        self._windows: dict[int, tuple[int, int]] = {}
        self._partners: dict[tuple[int, int], list[int]] = {}
        self._roomiest = sorted(layout.loads, key=layout.loads.__getitem__)

    def moves(self, seat: int, random: Random) -> list[Move]:
        layout = self.layout
        tasks = layout.tasks_at(seat)
        if self._room(seat) >= 0:
            # The trouble is waiting, which the opposite worker's tasks can cause.
            tasks += [task for task in layout.tasks_at(seat ^ 1) if not self.rules.both[task]]
        tasks = [t for t in tasks if t == self.rules.mates[t][0] and t not in self.frozen]
        if len(tasks) > _MOST_TASKS:
            random.shuffle(tasks)
            tasks.sort(key=lambda task: layout.seats[task] in self.rules.homes[task])
            del tasks[_MOST_TASKS:]
        nearby = self._nearby(seat >> 1)
        found = [move for task in tasks for move in self._moves_of(task, nearby)]
        if seat in layout.surplus:
            found += self._fixture_moves(nearby)
        layout.work += 20 + len(self._positions) // 4 + 5 * len(tasks) + len(found)
        return found

    def _nearby(self, position: int) -> list[int]:
        """The nearest staffed positions, and the empty ones up to the first with no limit."""
        positions, limits = self._positions, self.rules.limits
        index = bisect_left(positions, position)
        found = {*positions[max(index - _NEARBY, 0) : index + _NEARBY + 1]}
        # Work that has no room must not flee down an endless floor.
        end = max(self.layout.crews.keys() - self.layout.surplus, default=0) >> 1
        added = len(positions) - bisect_right(positions, self.rules.end)
        end = min(end, self.rules.end + added + 1)
        for edge in (0, min(position, end), end):
            for following in count(edge + 1):
                found.add(following)
                if 2 * following not in limits and 2 * following + 1 not in limits:
                    break
        return sorted(found | {position - 1} - {0})

    def _moves_of(self, task: int, nearby: list[int]) -> Iterator[Move]:
        rules, layout = self.rules, self.layout
        here = layout.seats[task]
        low, high = self._window(task)
        positions = {*nearby, *(home >> 1 for home in rules.homes[task])}
        if len(self._positions) > _NEARBY:
            roomy = (seat >> 1 for seat in self._roomiest if low <= seat >> 1 <= high)
            positions.update(position for position, _ in zip(roomy, range(_ROOMY), strict=False))
        alone = task not in rules.tied and not rules.both[task]
        for position in positions:
            if not rules.may_take(task, position):
                continue
            for side in rules.sides[task]:
                seat = 2 * position + side
                if seat == here or seat in rules.closed:
                    continue
                if alone and low <= position <= high:
                    yield from self._simple_moves(task, here, seat)
                elif self._room(seat) > 0 or abs(position - (here >> 1)) <= 1 or not alone:
                    changes = shift(layout, task, seat, _MOST_FOLLOWERS)
                    layout.work += 4
                    if changes and not any(each in self.frozen for each in changes):
                        yield self._judge(changes)

    def _simple_moves(self, task: int, here: int, seat: int) -> Iterator[Move]:
        """One task on its own, and then in exchange for each shorter one."""
        rules, price = self.rules, self.layout.price
        time, homes = rules.time, rules.homes
        room_here, room_there = self._room(here), self._room(seat)
        weight_here, weight_there = self.weights.get(here, 1), self.weights.get(seat, 1)
        relief = self._weighted(here) + self._weighted(seat) + self._waiting(here ^ 1, seat)
        moved = (here in homes[task]) - (seat in homes[task])

        emptied = self.layout.crews[here] == 1 << task
        stays = 0 if emptied else weight_here * price(-room_here - time[task])
        arrives = weight_there * price(time[task] - room_there)
        yield stays + arrives - relief, moved, {task: seat}
        if not arrives:
            return
        for other in self._partners_at(seat, here):
            net = time[task] - time[other]
            if net <= 0:
                break
            after = weight_here * price(-room_here - net) + weight_there * price(net - room_there)
            if after < arrives + stays and not (
                other in rules.successors[task] or other in rules.predecessors[task]
            ):
                also = (seat in homes[other]) - (here in homes[other])
                yield after - relief, moved + also, {task: seat, other: here}

    def _partners_at(self, seat: int, here: int) -> list[int]:
        """The tasks at `seat` that could come `here` on their own, shortest first."""
        if (seat, here) not in self._partners:
            rules, found = self.rules, []
            for task in self.layout.tasks_at(seat)[: 2 * _MOST_TASKS]:
                if here & 1 in rules.sides[task] and not (
                    task in rules.tied or rules.both[task] or task in self.frozen
                ):
                    low, high = self._window(task)
                    if low <= here >> 1 <= high:
                        found.append(task)
            self._partners[seat, here] = sorted(found, key=rules.time.__getitem__)
            self.layout.work += 8
        return self._partners[seat, here]

    def _fixture_moves(self, nearby: list[int]) -> Iterator[Move]:
        """Bring fixtures closer together, which can save emptying the positions between them."""
        rules, layout = self.rules, self.layout
        saving = sum(map(self._weighted, layout.surplus))
        for task in layout.cramped:
            for position in nearby:
                if task not in self.frozen and rules.may_take(task, position):
                    for side in rules.sides[task]:
                        if changes := shift(layout, task, 2 * position + side, len(rules.ids)):
                            strain, moved, _ = self._judge(changes)
                            yield strain - saving, moved, changes

    def _judge(self, changes: Changes) -> Move:
        rules, layout = self.rules, self.layout
        added: dict[int, int] = {}
        moved = 0
        for task, seat in changes.items():
            here, time = layout.seats[task], rules.time[task]
            moved += (here in rules.homes[task]) - (seat in rules.homes[task])
            for offset in (0, 1) if rules.both[task] else (0,):
                added[here + offset] = added.get(here + offset, 0) - time
                added[seat + offset] = added.get(seat + offset, 0) + time
        strain = 0.0
        for seat, time in added.items():
            if time > 0 or layout.loads.get(seat, 0) + time:
                strain += self.weights.get(seat, 1) * layout.price(time - self._room(seat))
            if seat in self.strain:
                strain -= self._weighted(seat)
            if seat ^ 1 in self.strain and seat ^ 1 not in added:
                strain -= self._waiting(seat ^ 1, seat)
        return strain, moved, changes

    def _weighted(self, seat: int) -> float:
        return self.weights.get(seat, 1) * self.strain.get(seat, 0)

    def _waiting(self, seat: int, unless: int) -> float:
        """The strain of a station that is late only because it waits for the opposite one."""
        late = seat != unless and seat in self.strain and self._room(seat) >= 0
        return self._weighted(seat) if late else 0

    def _room(self, seat: int) -> int:
        if seat not in self._rooms:
            self._rooms[seat] = self.layout.capacity(seat) - self.layout.loads.get(seat, 0)
        return self._rooms[seat]

    def _window(self, task: int) -> tuple[int, int]:
        """The positions that a task can take while all others stay."""
        if task not in self._windows:
            rules, seats = self.rules, self.layout.seats
            low, high = rules.first[task], rules.last[task]
            for other in rules.predecessors[task]:
                if seats[other] >> 1 > low:
                    low = seats[other] >> 1
            for other in rules.successors[task]:
                if seats[other] >> 1 < high:
                    high = seats[other] >> 1
            self._windows[task] = low, high
        return self._windows[task]
