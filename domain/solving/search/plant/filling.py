"""One position while it is filled. Every rule of a position is kept to here, and only here."""

from typing import Self

from ...instance.bitset import members
from ...instance.question import BOTH, LEFT, RIGHT, WORKERS
from ..space import Booking, Load, Node, Opening
from .space import PlantSpace, Window


class Filling:
    """Tasks are added in the order in which they are done. Lists are by worker."""

    __slots__ = (
        "arrivals",
        "bookings",
        "busy",
        "clocks",
        "crews",
        "done",
        "kinds",
        "left_of",
        "ready",
        "required",
        "rooms",
        "space",
        "spare",
        "suits",
        "window",
    )

    def __init__(self, space: PlantSpace, node: Node, opening: Opening, window: Window) -> None:
        self.space, self.window = space, window
        self.done, self.ready, self.spare = node.done, node.ready, node.spare
        self.required = opening.required
        """The tasks without which the position is not complete."""
        self.bookings: list[Booking] = []
        self.crews, self.clocks, self.kinds = [0, 0], [0, 0], [0, 0]
        self.busy = [0, 0]
        """The load and the mean waiting, weighted."""
        self.rooms = list(window.rooms)
        """The load that the limit still allows."""
        self.suits = [tasks & opening.allowed for tasks in window.suits]
        """The tasks that no resource, tie or equipment rules out."""
        self.arrivals: dict[int, int] = {}
        """Task → the clocks at which its predecessors here are done. Only on two sides."""
        self.left_of: dict[tuple[int, int], int] = {}
        """A resource's index and a worker → how much is left, if any has been used."""

    def copy(self) -> Self:
        other = object.__new__(type(self))
        other.space, other.window, other.required = self.space, self.window, self.required
        other.done, other.ready, other.spare = self.done, self.ready, self.spare
        other.bookings, other.crews, other.clocks = self.bookings[:], self.crews[:], self.clocks[:]
        other.kinds, other.busy, other.rooms = self.kinds[:], self.busy[:], self.rooms[:]
        other.suits = self.suits[:]
        other.arrivals, other.left_of = self.arrivals.copy(), self.left_of.copy()
        return other

    def room(self, worker: int) -> int:
        """The most load that a worker could still take."""
        return min(self.rooms[worker], self.window.most_busy - self.busy[worker])

    def timing(self, task: int, side: int) -> tuple[int, int] | None:
        """The clocks at which a ready task would end, and the mean waiting for it, if it fits."""
        models, rules, window = self.space.models, self.space.instance.rules, self.window
        if self.space.equipment.scarce_tasks >> task & 1 and min(self._spare_after(task, side)) < 0:
            return None
        load, arrival, guards = models.loads[task], self.arrivals.get(task, 0), models.guards
        if side != BOTH and task not in rules.starts:
            clocks = self.clocks[side]
            if (clocks | guards) - arrival & guards == guards:
                # Nearly every task comes this way: no model has to wait for it.
                finish = clocks + models.clocks[task]
                if (
                    (window.deadlines | guards) - finish & guards != guards
                    or load > self.rooms[side]
                    or load > window.most_busy - self.busy[side]
                    or not self.suits[side] >> task & 1
                ):
                    return None
                return finish ^ (finish ^ arrival) & models.skipped[task], 0
        free = models.later(*self.clocks) if side == BOTH else self.clocks[side]
        end, waiting = models.finish(task, arrival, free, rules.starts.get(task)), 0
        if end is None:
            return None
        for worker in WORKERS[side]:
            clocks = models.moved_on(self.clocks[worker], task, end)
            busy = models.weighted(clocks - self.clocks[worker]) - models.unfitted[task]
            if (
                not models.within(clocks, window.deadlines)
                or load > self.rooms[worker]
                or busy > window.most_busy - self.busy[worker]
                or not self.suits[worker] >> task & 1
            ):
                return None
            waiting += busy - load
        return end, waiting

    def add(self, task: int, side: int, finish: int, waiting: int) -> None:
        """Add a task with its `timing`."""
        instance, models, bit = self.space.instance, self.space.models, 1 << task
        if self.space.ruled & bit:
            self._note_rules(task, side)
        load, skipped = models.loads[task], models.skipped[task]
        for worker in WORKERS[side]:
            before = self.clocks[worker]
            self.clocks[worker] = clocks = finish ^ (finish ^ before) & skipped
            self.busy[worker] += (
                models.weighted(clocks - before) - models.unfitted[task] if waiting else load
            )
            self.rooms[worker] -= load
            self.crews[worker] |= bit
        self.bookings.append((task, side, len(self.bookings)))
        self.done = done = self.done | bit
        ready, network, arrivals = self.ready ^ bit, instance.network, self.arrivals
        ancestors = network.ancestors
        for after in network.successors[task]:
            if ancestors[after] & done == ancestors[after]:
                ready |= 1 << after
            if instance.sides == 2:
                known = arrivals.get(after)
                arrivals[after] = models.later(known, finish) if known else finish
        self.ready = ready

    def load(self) -> Load | None:
        """None if the position is empty, lacks a task, or is built more times than it needs."""
        left, right = self.crews
        if self.required & ~self.done or not (left | right) & self.window.long:
            return None
        workers = (bool(left) + bool(right)) * self.window.copies
        return Load(self.bookings, workers, self.done, self.ready, self.spare)

    def newly_scarce(self, task: int, side: int) -> bool:
        """Whether the task would take up scarce equipment that its workers do not have yet."""
        is_scarce = self.space.equipment.scarce_tasks >> task & 1
        return bool(is_scarce) and self._spare_after(task, side) != self.spare

    def _spare_after(self, task: int, side: int) -> tuple[int, ...]:
        spare, crews = list(self.spare), self.crews
        for kind, (tasks, _) in enumerate(self.space.equipment.scarce):
            if tasks >> task & 1:
                for worker in WORKERS[side]:
                    if not crews[worker] & tasks:
                        spare[kind] -= self.window.copies
        return tuple(spare)

    def _note_rules(self, task: int, side: int) -> None:
        rules, equipment, suits = self.space.instance.rules, self.space.equipment, self.suits
        if equipment.scarce_tasks >> task & 1:
            self.spare = self._spare_after(task, side)
        if kinds := equipment.kinds_of(task):
            for worker in WORKERS[side]:
                self.kinds[worker] |= kinds
                suits[worker] &= ~equipment.too_varied(self.kinds[worker])
        for index, amount, capacity, is_shared in rules.resources.uses.get(task, ()):
            for worker in (LEFT, RIGHT) if is_shared else WORKERS[side]:
                left = self.left_of.get((index, worker), capacity) - amount
                self.left_of[index, worker] = left
                suits[worker] &= ~rules.resources.larger(index, left)
        if rules.held >> task & 1:
            self.required |= rules.position_masks[task]
            if side != BOTH:
                suits[1 - side] &= ~rules.station_masks.get(task, 0)

    def state(self) -> object:
        """Fillings with one state have the same future."""
        waited_for = [(task, at) for task, at in self.arrivals.items() if not self.done >> task & 1]
        return *self.crews, *self.clocks, *sorted(waited_for)

    def choices(self) -> list[tuple[int, int]]:
        """Each ready task, with each side that it might take."""
        sides = self.space.instance.rules.allowed_sides
        tasks = members(self.ready & (self.suits[LEFT] | self.suits[RIGHT]))
        return [(task, side) for task in tasks for side in sides[task]]
