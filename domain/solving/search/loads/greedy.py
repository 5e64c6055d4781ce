"""One good load for the next position, on any line and under any rules."""

from typing import NamedTuple

from ...instance.bitset import Ranking, members
from ...instance.question import BOTH, LEFT, RIGHT, WORKERS
from ..space import Booking, Load, Node, Opening, Space

_MOST_PLANNED = 32
"""The tasks among which a worker looks for an exact fit. More are slower, and seldom fit better."""


class Dispatch(NamedTuple):
    """What makes one greedy load differ from the next."""

    priority: Ranking
    side: int
    """The worker who chooses first."""
    ending: int
    """With this much time left, a worker begins to plan for an exact fit."""
    urgent: tuple[int, int]
    """The tasks that each worker takes before others."""
    shunned: tuple[int, int] = 0, 0
    """The tasks that each worker leaves alone."""


class GreedyLoad:
    """Again and again, the worker who is free first takes the best task that can start at once."""

    def __init__(self, space: Space, node: Node, opening: Opening) -> None:
        self._instance, self._cycle = space.instance, space.question.cycle
        self._done, self._ready = node.done, node.ready
        self._required = opening.required
        self._suits = [tasks & opening.allowed for tasks in self._instance.rules.suits]
        self._limits = list(opening.limits)
        self._free = [0, 0]
        self._until = [self._cycle, self._cycle]
        """When each worker's next locked start is, or else the end of the cycle."""
        self._blocked = 0
        """The tasks that must wait until both workers are free."""
        self._kept = [0, 0]
        """The tasks with which each worker plans to fill the rest of the cycle."""
        self._crews = [0, 0]
        """Each worker's tasks, with those whose locked start is still to come."""
        self._bookings: list[Booking] = []
        self._appointments: list[Booking] = []
        if self._instance.rules.starts:
            self._book(self._instance.rules.locked.get(opening.position, 0))

    def fill(self, dispatch: Dispatch) -> Load | None:
        """None if the load would be empty or break a rule."""
        priority, side, ending, urgent, shunned = dispatch
        fitting, taking = self._instance.by_time.up_to, self._instance.taking.get
        rules = self._instance.rules
        ruled = rules.held | rules.both | rules.resources.users
        free, until, limits, suits = self._free, self._until, self._limits, self._suits
        suits[LEFT] &= ~shunned[LEFT]
        suits[RIGHT] &= ~shunned[RIGHT]
        passed, kept = False, self._kept
        while True:
            if free[1 - side] < free[side]:
                side = 1 - side
            now, later = free[side], free[1 - side]
            room = until[side] - now
            if room > limits[side]:
                room = limits[side]
            choice = self._ready & suits[side] & fitting(room)
            if later > now:
                choice &= ~self._blocked
            while choice:
                if not choice & choice - 1:
                    task = choice.bit_length() - 1
                elif best := choice & (self._required | kept[side]) or choice & taking(room, 0):
                    task = priority.first(best)
                elif (best := choice & urgent[side]) or room > ending:
                    task = priority.first(best or choice)
                else:
                    leading = priority.sorted(priority.leading(choice, _MOST_PLANNED))
                    task = self._best_fit(leading, room, side)
                if not ruled >> task & 1:
                    self._add(task, side, now)
                    break
                if self._add_ruled(task, side, now):
                    break
                choice ^= 1 << task
            if choice:
                passed = False
            elif self._appointments and (passed or self._appointments[0][2] < later):
                if not self._keep_appointment():
                    return None
                passed = False
            elif passed:
                break
            elif later > now:
                free[side] = later
            else:
                side, passed = 1 - side, True
        if not self._bookings or self._required & ~self._done:
            return None
        return Load(self._bookings, sum(map(bool, self._crews)), self._done, self._ready)

    def _best_fit(self, tasks: list[int], room: int, side: int) -> int:
        """The first of the tasks that, with some of those after it, fills the room best.

        If they fill it exactly, the others are kept for this worker.
        """
        times, grain = self._instance.times, room // 4096 + 1
        sums, within = [1], (2 << room // grain) - 1
        for task in reversed(tasks):
            sums.append(sums[-1] | sums[-1] << times[task] // grain & within)
        rest = sums.pop().bit_length() - 1
        exact, chosen = rest == room // grain, []
        for task in tasks:
            size, later = times[task] // grain, sums.pop()
            if size <= rest and later >> rest - size & 1:
                chosen.append(task)
                rest -= size
                if not (exact and rest):
                    break
        for task in chosen[1:]:
            self._kept[side] |= 1 << task
            self._suits[1 - side] &= ~(1 << task)
        return chosen[0]

    def _add(self, task: int, side: int, start: int) -> None:
        network, time, free = self._instance.network, self._instance.times[task], self._free
        finish = start + time
        if finish > free[LEFT] and finish > free[RIGHT]:
            self._blocked = network.descendants[task]
        for worker in WORKERS[side]:
            free[worker] = finish
            self._limits[worker] -= time
            self._crews[worker] |= 1 << task
        self._bookings.append((task, side, start))
        self._done |= 1 << task
        self._ready ^= 1 << task | network.released(task, self._done)

    def _add_ruled(self, task: int, side: int, start: int) -> bool:
        """Add a task that a rule concerns, if what has to come with it is likely to fit."""
        instance, rules = self._instance, self._instance.rules
        block, mates = rules.position_masks.get(task, 0), rules.station_masks.get(task, 1 << task)
        if rules.both >> task & 1:
            side, start = BOTH, max(self._free)
        time = instance.time_of(mates & ~self._done)
        for worker in WORKERS[side]:
            if time > min(self._limits[worker], self._cycle - start):
                return False
            if start + instance.times[task] > self._until[worker]:
                return False
        if mates & rules.resources.users and not rules.resources.admit(
            mates, WORKERS[side], self._crews
        ):
            return False
        if block & ~self._required:
            if instance.needs[block] & ~block & ~self._done:
                return False
            self._required |= block
        if side != BOTH:
            self._suits[1 - side] &= ~mates
        self._add(task, side, start)
        return True

    def _book(self, locked: int) -> None:
        """Set aside the tasks with a locked start."""
        rules, times = self._instance.rules, self._instance.times
        for task in members(locked):
            if task in rules.starts:
                side = next(iter(rules.allowed_sides[task]), RIGHT)
                self._appointments.append((task, side, rules.starts[task]))
                for worker in WORKERS[side]:
                    self._suits[worker] &= ~(1 << task)
                    self._limits[worker] -= times[task]
                    self._crews[worker] |= 1 << task
        self._appointments.sort(key=lambda each: (each[2], times[each[0]], each[0]))
        self._look_ahead()

    def _keep_appointment(self) -> bool:
        task, side, start = self._appointments.pop(0)
        waits = WORKERS[BOTH if self._blocked >> task & 1 else side]
        if not self._ready >> task & 1 or any(self._free[worker] > start for worker in waits):
            return False
        if not self._instance.rules.resources.admit(1 << task, WORKERS[side], self._crews):
            return False
        for worker in WORKERS[side]:
            if self._limits[worker] < 0:
                return False
            self._limits[worker] += self._instance.times[task]
        self._free[:] = [max(free, start) for free in self._free]
        self._add(task, side, start)
        self._look_ahead()
        return start + self._instance.times[task] <= self._cycle

    def _look_ahead(self) -> None:
        for worker in (LEFT, RIGHT):
            starts = (start for _, side, start in self._appointments if worker in WORKERS[side])
            self._until[worker] = next(starts, self._cycle)
