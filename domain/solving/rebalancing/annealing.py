"""Simulated annealing over moves and swaps, within one staffing.

Nearly every step takes a task that is away from home or at a strained station, since a step with
any other only adds a move. Effort is counted in steps, so that a seed always gives one answer.
"""

from collections.abc import Iterator
from math import inf, log
from random import Random

from ..repair.seating import Seating
from .penalties import BASE, Penalties
from .staffing import Size, Staffing

_SWEEP_PER_TASK, _LONGEST_SWEEP = 7, 150
"""The steps between changes to the weights, for each task of a station: enough to try its seats."""
_STEPS_UNTIMED = 300
"""Positions are timed this seldom, since that is dear, but often enough to avoid dead ends."""
# In moves. A needless move is taken once in 20 tries at first, and once in 500 at last.
_HOT, _COLD = 0.33, 0.16
# Up to these draws, a step takes a task of a strained station, and a moved one. The others take
# any task, so that room can be made before it is needed.
_SUSPECTS, _MOVED = 0.55, 0.88
_HOMEWARD = 0.3
"""How often a moved task is offered its home, which is the only step that saves a move."""
_DRAGS = 0.1
"""How often a task that has drawn its own seat drags others along. That costs ten plain steps."""
_NEARBY = 8
"""The positions either way that a task is offered, so that a step costs the same on a long line."""
_MOST_FOLLOWERS = 6
"""A step that adds more moves than this is never taken."""
_PER_MOVED_TASK = 10
"""A run is so many times longer for a moved task than for any other, as most steps take those."""
_LEAST_SIZE = 250
"""However short the line, or the weights have no time to rise."""
_FAULT_PRICE = 3
"""About the moves that mending a fault takes, for each that its price counts."""


class Annealing:
    def __init__(self, seating: Seating, staffing: Staffing, size: Size, random: Random) -> None:
        """It sets out from the seating as it stands."""
        rules = self._rules = seating.rules
        self._staffing, self._random = staffing, random
        self.line = Penalties(seating, staffing, size)
        self.below = inf
        """Only a line with fewer moves is of interest."""
        self.promise, self.closest = inf, self.line.seats
        """The least that a line has cost, with its faults at a fixed price; and that line."""
        self._windows: list[list[int] | None] = [None] * len(rules.tasks)
        """For each task, the seats that it can take while all others stay, once that is needed."""
        crew = max(len(rules.tasks) / len(staffing.copies), 2)
        self._steps = min(round(_SWEEP_PER_TASK * crew), _LONGEST_SWEEP)
        self._is_simple = [t not in rules.tied and rules.workers[t] == 1 for t in rules.tasks]

    def run(self, length: float) -> Iterator[list[int] | None]:
        """Yields each line that has no known fault and moves less than `below`; and None, often."""
        line, sweeps = self.line, 0
        yield from self._evacuate()
        effort = length * max(len(line.seats) + _PER_MOVED_TASK * len(line.moved), _LEAST_SIZE)
        begin = line.work
        while (spent := (line.work - begin) / effort) < 1:
            sweeps += 1
            if self._sweep(_HOT + (_COLD - _HOT) * spent) or not sweeps % (
                _STEPS_UNTIMED // self._steps
            ):
                line.look_for_waiting()
                if len(line.moved) < self.below:
                    line.retime()
                self._appraise()
            is_found = len(line.moved) < self.below and not (line.strained or line.shared)
            yield line.seats[:] if is_found else None
            line.reweigh(has_moves_to_spare=len(line.moved) < self.below)

    def _appraise(self) -> None:
        line = self.line
        faults = line.shared + sum(
            line.faults[seat] + (BASE + line.excess[seat] * line.slope) * (line.excess[seat] > 0)
            for seat in line.strained
        )
        if (cost := len(line.moved) + _FAULT_PRICE * faults) < self.promise:
            self.promise, self.closest = cost, line.seats[:]

    def _sweep(self, temperature: float) -> bool:
        """True if it ends early, at a line that may be the best yet.

        This is where the time goes, so it weighs the commonest steps without a call.
        """
        line, rules, random = self.line, self._rules, self._random.random
        seats, excess, weights, crews = line.seats, line.excess, line.weights, line.crews
        times, homes, moved, slope, faults = (
            rules.time,
            rules.homes,
            line.moved,
            line.slope,
            line.faults,
        )
        windows, is_simple, flip = self._windows, self._is_simple, rules.width - 1
        suspects, tasks, has_gauges = line.suspects(), len(seats), bool(rules.gauges.usage)
        line.work += self._steps
        if len(moved) < self.below and not suspects:
            return True
        for _ in range(self._steps):
            draw = random()
            if draw < _SUSPECTS and suspects:
                task = suspects[int(random() * len(suspects))]
            elif draw < _MOVED and moved:
                task = moved[int(random() * len(moved))]
            else:
                task = int(random() * tasks)
            here, home = seats[task], homes[task]
            window = windows[task] or self._window(task)
            there = window[int(random() * len(window))]
            if here not in home and home and random() < _HOMEWARD:
                there = home[-1]
            allowance = -temperature * log(1 - random())

            if there == here or there not in window or not is_simple[task]:
                if (there == here and random() > _DRAGS) or not (
                    changes := self._drag(task, there)
                ):
                    continue
                line.work += 8
                allowance -= line.cost(changes)
                hope = sum(faults) * max(weights) if allowance < 0 else 0.0
            else:
                time, over, under = times[task], excess[here], excess[there]
                weight, other_weight = weights[here], weights[there]
                allowance += (there in home) - (here in home)
                if over > 0:
                    allowance += weight * (BASE + over * slope)
                if under > 0:
                    allowance += other_weight * (BASE + under * slope)
                hope = 0.0
                if faults[here] or faults[there] or faults[here ^ flip] or faults[there ^ flip]:
                    hope = sum(
                        [weights[s] * faults[s] for s in {here, there, here ^ flip, there ^ flip}]
                    )
                over, under = over - time, under + time
                cost = weight * (BASE + over * slope) if over > 0 else 0.0
                if under > 0:
                    cost += other_weight * (BASE + under * slope)
                partner, partners = -1, crews[there]
                if (hope or has_gauges) and partners and random() < 0.5:
                    # The loads do not say which exchange would mend a fault.
                    cost, partners = inf, [partners[int(random() * len(partners))]]
                elif under <= 0 and draw > _MOVED / 2 and here in home:
                    partners = []
                ceiling = allowance + hope + line.shared * line.shared_weight
                for other in partners if ceiling >= -1 else ():
                    price: float = (there in homes[other]) - (here in homes[other])
                    if price > ceiling:
                        continue
                    time = times[other]
                    if under > time:
                        price += other_weight * (BASE + (under - time) * slope)
                    if over + time > 0:
                        price += weight * (BASE + (over + time) * slope)
                    if price < cost and price <= ceiling and self._may_swap(task, other):
                        cost, partner = price, other
                if cost > ceiling:
                    continue
                allowance -= cost
                changes = {task: there} if partner < 0 else {task: there, partner: here}

            if allowance + hope + line.shared * line.shared_weight >= 0 and line.attempt(
                changes, allowance
            ):
                self._forget_windows(changes)
                suspects = line.suspects()
                if not suspects and len(moved) < self.below:
                    return True
        return False

    def _window(self, task: int) -> list[int]:
        rules, seats, width = self._rules, self.line.seats, self._rules.width
        position = seats[task] // width
        first, last = position - _NEARBY, position + _NEARBY
        for other, gap in rules.behind[task]:
            first = max(first, seats[other] // width + gap)
        for other, gap in rules.ahead[task]:
            last = min(last, seats[other] // width - gap)
        window = self._windows[task] = self._staffing.between(task, first, last)
        self.line.work += 2
        return window

    def _forget_windows(self, changes: dict[int, int]) -> None:
        rules, windows = self._rules, self._windows
        for task in changes:
            windows[task] = None
            for other, _ in (*rules.ahead[task], *rules.behind[task]):
                windows[other] = None

    def _may_swap(self, task: int, other: int) -> bool:
        rules, seats = self._rules, self.line.seats
        if not self._is_simple[other] or seats[task] not in (
            self._windows[other] or self._window(other)
        ):
            return False
        is_linked = other in rules.successors[task] or other in rules.predecessors[task]
        return not is_linked or seats[task] // rules.width == seats[other] // rules.width

    def _drag(self, task: int, seat: int) -> dict[int, int] | None:
        """Move a task with its followers: to a seat, or if it is there already, to one nearby."""
        if seat == self.line.seats[task]:
            position = seat // self._rules.width
            seat = self._random.choice(self._staffing.between(task, position - 2, position + 2))
        if seat == self.line.seats[task] or not self._staffing.allows(task, seat):
            return None
        return self._shift(task, seat, _MOST_FOLLOWERS)

    def _shift(self, task: int, seat: int, most: int) -> dict[int, int] | None:
        """As the repair's `shift`, among the open seats."""
        rules, staffing, line = self._rules, self._staffing, self.line
        seats, width = line.seats, rules.width
        changes = dict.fromkeys(rules.mates[task], seat)
        direction = 1 if seat > seats[task] else -1
        links, waiting = rules.ahead if direction > 0 else rules.behind, list(changes)
        most += len(changes)
        while waiting:
            leader = waiting.pop()
            for other, gap in links[leader]:
                due = changes[leader] // width + gap * direction
                if (changes.get(other, seats[other]) // width - due) * direction < 0:
                    ends = staffing.first if direction > 0 else staffing.last
                    due = direction * max(due * direction, ends[other] * direction)
                    due = staffing.nearest(other, due, direction) or due
                    follows = min(
                        staffing.between(other, due, due),
                        key=lambda s: (s not in rules.homes[other], line.excess[s]),
                    )
                    changes.update(dict.fromkeys(rules.mates[other], follows))
                    waiting += rules.mates[other]
                    if len(changes) > most:
                        return None
        return changes

    def _evacuate(self) -> Iterator[None]:
        """Give each task that has lost its seat the cheapest of those nearby, longest first."""
        rules, staffing, line = self._rules, self._staffing, self.line
        lost = [task for task, seat in enumerate(line.seats) if not staffing.allows(task, seat)]
        for task in sorted(lost, key=lambda t: -rules.time[t] * (1 + self._random.random())):
            if not staffing.allows(task, line.seats[task]):
                at = min(
                    max(line.seats[task] // rules.width, staffing.first[task]), staffing.last[task]
                )
                near = staffing.between(task, at - _NEARBY, at + _NEARBY)
                near = near or staffing.between(task, staffing.first[task], staffing.last[task])
                ways = [self._shift(task, seat, _MOST_FOLLOWERS) for seat in near]
                closest = min(near, key=lambda seat: abs(seat - line.seats[task]))
                line.work += 10 * len(near)
                ways = ways if any(ways) else [self._shift(task, closest, len(line.seats))]
                line.attempt(min(filter(None, ways), key=line.cost), inf)
                yield
