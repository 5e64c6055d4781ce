"""Part-built lines, where workers are not stations, and equipment is fixed or runs out."""

from collections.abc import Hashable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from ....constraints.requirements import (
    Allowance,
    Anchor,
    Confinement,
    FloorLength,
    Mixed,
    Parallel,
    Resource,
    Scarcity,
    Tie,
    TwoSides,
    Variety,
)
from ...bounds.packing import Weights
from ...bounds.relaxations import mean_load
from ...bounds.workers import ScarceNeeds, worker_weights
from ...instance.bitset import Ranking, mask_of, members, union
from ...instance.instance import Instance
from ...instance.question import LEFT, RIGHT, Line, Placement, Question
from ...instance.rules import CLOSED
from ...instance.support import Support
from ..space import Load, Node, Opening, Space

_RULES = Tie, FloorLength, Resource, Scarcity, Variety
SUPPORTS = Support(TwoSides, Mixed, Parallel, Anchor, Allowance, Confinement, *_RULES)
REVERSIBLE = Support(TwoSides, Parallel, *_RULES), Support(Mixed, Parallel, *_RULES)
"""The mean rule counts the waiting before a worker's last task, and not that after it."""


class Window(NamedTuple):
    """What a position allows, once it is settled how many times it is built."""

    copies: int
    deadlines: int
    """Clocks, by the peak rule."""
    most_busy: int
    """Weighted, by the mean rule."""
    rooms: tuple[int, int]
    """Each worker's greatest load, weighted."""
    suits: tuple[int, int]
    """The tasks that each worker could take."""
    long: int
    """The tasks that need this many copies, of which the position must have one. Or all."""


class PlantSpace(Space):
    """A booking's start is only its turn, since each model has times of its own."""

    def __init__(self, instance: Instance, question: Question) -> None:
        self.models, self.equipment = instance.models, instance.rules.equipment
        self.capacity = mean_load(instance, question).capacity
        """The greatest load of a worker, weighted."""
        self.most_copies = self.models.most_copies(question.cycle)
        self.needs = ScarceNeeds(instance, question)
        rules, equipment = instance.rules, self.equipment
        self.ruled = rules.held | rules.resources.users | equipment.scarce_tasks
        """The tasks that narrow the choice of others at their position."""
        self.ruled |= equipment.varied_tasks
        self.booked = mask_of(rules.starts)
        """The tasks with a locked start."""
        self.ancestors_of = cache(instance.network.before)
        self._windows: dict[Hashable, Window] = {}
        super().__init__(instance, question)
        self.alike = False
        self.root = self.root._replace(spare=tuple(each.workers for each in self.equipment.scarce))

    def _weights(self) -> Weights:
        return worker_weights(self.instance, self.question)

    def key(self, node: Node) -> Hashable:
        is_tied = self._placed & ~node.done or node.position < self._last_limit
        return node.done, is_tied and node.position, min(node.leeway, node.positions), node.spare

    def openings(self, node: Node) -> Iterator[Opening]:
        for opening in super().openings(node):
            due = self.due.get(opening.position, 0) & ~node.done
            idle = node.stations * self.capacity - self.packing.work(node.weight)
            yield opening._replace(required=opening.required | due, idle=idle)

    def limit(self, position: int, side: int) -> int:
        cycle = self.question.cycle if side < self.instance.sides else CLOSED
        return min(cycle, self.instance.rules.limits.get((position, side), cycle))

    def window(self, opening: Opening, copies: int) -> Window:
        position = opening.position if opening.position in self.instance.rules.marked else 0
        if (key := (position, opening.limits, copies)) not in self._windows:
            self._windows[key] = self._window(*key)
        return self._windows[key]

    def copies_of(self, tasks: int) -> list[int]:
        """The numbers of copies that a position with some of these tasks could have."""
        long = members(tasks & self.long)
        return sorted({1, *(self.models.copies(task, self.question.cycle) for task in long)})

    def work_of(self, tasks: int) -> int:
        """Weighted. A B task takes the time of two workers."""
        load_of, twice = self.models.load_of, tasks & self.instance.rules.both
        return load_of(tasks) + (load_of(twice) if twice else 0)

    def next_due(self, node: Node) -> int:
        """The tasks whose last chance comes soonest."""
        return next(filter(None, (tasks & ~node.done for tasks in self.due.values())), 0)

    @cached_property
    def longest_first(self) -> Ranking:
        return Ranking([-load for load in self.models.loads])

    @cached_property
    def long(self) -> int:
        """The tasks that need more than one copy."""
        short = self.models.by_span.up_to(self.question.cycle)
        return self.instance.everything & ~short if self.models.parallel else 0

    def after(self, node: Node, opening: Opening, load: Load) -> Node | None:
        if load.spare and not self.needs.are_met(load.done, load.spare):
            return None
        return super().after(node, opening, load)

    def line(self, last: Node) -> Line:
        node, placed = last, {}
        while node.parent:
            for task, side, turn in node.bookings:
                placed[task] = Placement(node.position, side, turn)
                if self.instance.backward:
                    position = last.position + 1 - node.position
                    placed[task] = Placement(position, side, len(node.bookings) - turn)
            node = node.parent
        return tuple(placed[task] for task in range(len(placed)))

    def _window(self, position: int, limits: tuple[int, int], copies: int) -> Window:
        instance, models, question = self.instance, self.models, self.question
        window, rules = copies * question.cycle, instance.rules
        deadline = models.deadline(question, copies)
        rooms = [models.room(question, copies, limit) for limit in limits]
        fitting = models.by_span.up_to(window) & ~self.equipment.too_varied(0)
        fitting &= ~rules.resources.too_large
        left, right = (
            fitting & rules.suits[side] & ~self.equipment.barred_from((position, side))
            if limits[side] != CLOSED
            else 0
            for side in (LEFT, RIGHT)
        )
        long = ~models.by_span.up_to(window - question.cycle) & fitting
        most_busy, room = models.most_busy(window), (rooms[LEFT], rooms[RIGHT])
        return Window(copies, models.at(deadline), most_busy, room, (left, right), long)

    def _crew(self) -> int:
        return self.instance.sides * self.most_copies

    def _next_positions(self, node: Node) -> Iterator[int]:
        """Those of any line, and those further on that have equipment for a task that remains."""
        last = min((at for at, tasks in self.due.items() if tasks & ~node.done), default=None)
        found = {*super()._next_positions(node)}
        found.update(at for at, tasks in self.fixed.items() if tasks & ~node.done)
        return (at for at in sorted(found) if node.position < at <= (at if last is None else last))

    def _locks_in_reach(self, done: int, position: int) -> bool:
        for at, tasks in self.due.items():
            if due := tasks & ~done:
                most = (at - position) * self._most_workers * self.capacity
                if at <= position or self.work_of(due) > most:
                    return False
        return True

    @cached_property
    def fixed(self) -> dict[int, int]:
        """Position → the tasks that are confined to some stations, and can be done there."""
        equipment, sides = self.equipment, self.instance.rules.allowed_sides
        tasks = [*members(equipment.confined_tasks)]
        return {
            at: mask_of(t for t in tasks for side in sides[t] if equipment.allows(t, (at, side)))
            for at in equipment.positions
        }

    @cached_property
    def due(self) -> dict[int, int]:
        """Position → the tasks that can be no later, for each that is the last chance of some."""
        instance = self.instance
        last = dict.fromkeys(members(self.equipment.confined_tasks), 0)
        last |= {task: at for at, tasks in self.fixed.items() for task in members(tasks)}
        found = {at: instance.needed_by(tasks) for at, tasks in instance.rules.locked.items()}
        for task, at in last.items():
            found[at] = found.get(at, 0) | instance.due_with(task)
        return {at: union(found[each] for each in found if each <= at) for at in sorted(found)}

    @cached_property
    def _placed(self) -> int:
        """The tasks for which one position is not like another."""
        return union([self.equipment.confined_tasks, *self.instance.rules.locked.values()])

    @cached_property
    def _last_limit(self) -> int:
        return max((position for position, _ in self.instance.rules.limits), default=0)
