"""The line as an automaton, which a search drives one unit at a time.

Orders pass through the same states again and again, so each transition is worked out once: for a
position, and again for the whole line.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import filterfalse
from typing import TypeAlias

from ..model.mix import Mix
from ..model.station import Station
from .heijunka import Order
from .zone import Lateness, Zone

Transition: TypeAlias = tuple[int, int]
"""The next state, and the overload on the way."""

REST = 0
"""The state in which no worker is late."""

# What each kind of work adds to `effort`, in about tenths of a microsecond.
_LINE_EFFORT, _ZONE_EFFORT, _TASK_EFFORT = 20, 50, 5


class Conveyor:
    """An option takes its rate's share of its time, since no one knows yet which unit gets it."""

    def __init__(self, zones: Sequence[Zone], mix: Mix) -> None:
        self.effort = 0
        """The work so far. Searches end by this and not by a clock, so they can be repeated."""
        models = range(len(mix.names))
        self._zones = [(zone, [[*_times(zone, mix, m)] for m in models]) for zone in zones]
        # Where no model is late from rest, no order makes anyone late.
        self._zones = [
            (zone, times)
            for zone, times in self._zones
            if any(max(zone.work(zone.rest, each)[0]) > zone.window for each in times)
        ]
        # A queue is a position, and the lateness of its copies from the one whose turn it is.
        self._queues = [(at, (z.rest,) * z.copies) for at, (z, _) in enumerate(self._zones)]
        self._queue_numbers = {queue: number for number, queue in enumerate(self._queues)}
        self._lateness = [0] * len(self._queues)
        self._next_queues = [dict[int, int]() for _ in models]
        self._overloads = [dict[int, int]() for _ in models]
        self._states = [tuple(range(len(self._zones)))]
        self._state_numbers = {self._states[REST]: REST}
        self._transitions = [dict[int, Transition]() for _ in models]

    def launch(self, state: int, model: int) -> Transition:
        self.effort += 2
        return self._transitions[model].get(state) or self._work_out(state, model)

    def overload(self, order: Order) -> int:
        state, total = REST, 0
        for model in order:
            state, overload = self.launch(state, model)
            total += overload
        return total

    def lateness(self, state: int) -> int:
        """Of all the workers together."""
        return sum(map(self._lateness.__getitem__, self._states[state]))

    def lower_bound(self, counts: Sequence[int]) -> int:
        """No unit does better than from rest, and no worker does more than there is time for."""
        units, bound = sum(counts), 0
        for zone, times in self._zones:
            launched = [(n, each) for n, each in zip(counts, times, strict=True) if n]
            # Each copy has a window for each of its units, and may run on with the last.
            room = units * zone.window + zone.copies * (zone.deadline - zone.window)
            for worker in range(len(zone.stations)):
                alone = sum(n * zone.work(zone.rest, each)[1][worker] for n, each in launched)
                own = [
                    at for at, duty in enumerate(zone.duties) if worker in (duty.worker, duty.mate)
                ]
                work = sum(n * (each[at] or 0) for n, each in launched for at in own)
                bound += max(alone, work - room)
        return bound

    def by_station(self, order: Order) -> dict[Station, int]:
        """The overload of each station that has any."""
        totals = Counter[Station]()
        for zone, times in self._zones:
            lates, visits = [zone.rest] * zone.copies, Counter[tuple[Lateness, int]]()
            known = {}
            for unit, model in enumerate(order):
                visit = lates[unit % zone.copies], model
                if visit not in known:
                    finishes, left = zone.work(visit[0], times[model])
                    known[visit] = zone.lateness(finishes), left
                lates[unit % zone.copies] = known[visit][0]
                visits[visit] += 1
            for visit, number in visits.items():
                for station, overload in zip(zone.stations, known[visit][1], strict=True):
                    totals[station] += number * overload
        return dict(sorted((+totals).items()))

    def _work_out(self, state: int, model: int) -> Transition:
        queues, following = self._states[state], self._next_queues[model]
        for queue in [*filterfalse(following.__contains__, queues)]:
            self._work_out_zone(queue, model)
        after = tuple(map(following.__getitem__, queues))
        number = self._state_numbers.setdefault(after, len(self._states))
        if number == len(self._states):
            self._states.append(after)
        overload = sum(map(self._overloads[model].__getitem__, queues))
        self._transitions[model][state] = found = number, overload
        self.effort += _LINE_EFFORT + 3 * len(queues)
        return found

    def _work_out_zone(self, number: int, model: int) -> None:
        at, queue = self._queues[number]
        zone, times = self._zones[at]
        finishes, left = zone.work(queue[0], times[model])
        after = at, (*queue[1:], zone.lateness(finishes))
        following = self._queue_numbers.setdefault(after, len(self._queues))
        if following == len(self._queues):
            self._queues.append(after)
            self._lateness.append(sum(map(sum, after[1])))
        self._next_queues[model][number], self._overloads[model][number] = following, sum(left)
        self.effort += _ZONE_EFFORT + _TASK_EFFORT * len(zone.duties) + zone.copies


def _times(zone: Zone, mix: Mix, model: int) -> Iterator[int | None]:
    for task in zone.tasks:
        time = task.times.get(mix.names[model], task.time)
        is_skipped = not task.rate or (mix.skips and not time)
        yield None if is_skipped else round(time * task.rate)
