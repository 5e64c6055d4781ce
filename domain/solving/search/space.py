"""Part-built lines. Every search here fills one position after another."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ...constraints.requirements import Allowance, Anchor, FloorLength, Resource, Tie, TwoSides
from ..bounds.packing import Weights, packing_dimensions
from ..bounds.relaxations import least_positions_to_end
from ..instance.bitset import Ranking, union
from ..instance.instance import Instance
from ..instance.question import LEFT, RIGHT, Line, Placement, Question
from ..instance.rules import CLOSED
from ..instance.support import Support

SUPPORTS = Support(TwoSides, Anchor, Tie, Allowance, FloorLength, Resource)
"""What the nodes and loads here keep to, and so what the beams and branch and bound know."""
_ALIKE = Support(TwoSides, FloorLength, Resource)
"""Where one position is like any other, so that the tasks done say all about a node."""
REVERSIBLE = Support(TwoSides, Tie, FloorLength, Resource)

Booking: TypeAlias = tuple[int, int, int]
"""A task, its side and its start."""


class Load(NamedTuple):
    """The work of one position."""

    bookings: Sequence[Booking]
    stations: int
    done: int
    """The tasks here and at earlier positions."""
    ready: int
    """The other tasks whose predecessors are all done."""
    spare: tuple[int, ...] = ()
    """How many more workers may have each scarce kind of equipment."""
    is_far: bool = False
    """Whether it fills the far end of a line that is built from both."""


class Node(NamedTuple):
    done: int
    ready: int
    weight: int
    """Of the tasks that remain, as `Weights` has it."""
    stations: int
    """How many more may be staffed; likewise `positions`."""
    positions: int
    position: int
    """The last one filled."""
    fixture: int
    """The index of the next one."""
    leeway: int
    """How many positions may yet be staffed before that fixture, or the end of the floor."""
    bookings: Sequence[Booking] = ()
    parent: "Node | None" = None
    spare: tuple[int, ...] = ()
    far_ready: int = 0


class Opening(NamedTuple):
    """A position that is about to be filled."""

    position: int
    limits: tuple[int, int]
    allowed: int
    required: int
    idle: int
    """The most idle time that its stations can have, if the rest of the work is to fit."""


class Space:
    """The part-built lines that could still answer one question."""

    has_direction = True

    def __init__(self, instance: Instance, question: Question) -> None:
        self.instance, self.question = instance, question
        self.alike = _ALIKE(instance)
        self.packing = self._weights()
        self._by_urgency = Ranking(least_positions_to_end(instance, question))
        self._most_workers = self._crew()
        floor = sum(instance.gaps) + len(instance.fixtures)
        self.root = Node(
            done=0,
            ready=instance.network.sources,
            weight=sum(self.packing.weights),
            stations=question.stations,
            positions=min(question.positions, floor),
            position=0,
            fixture=0,
            leeway=instance.gaps[0],
        )

    def key(self, node: Node) -> Hashable:
        """Nodes with one key have the same future, given as many stations and positions."""
        rules = self.instance.rules
        if self.alike:
            return node.done
        return node.done, min(node.position, rules.horizon), min(node.leeway, node.positions)

    def openings(self, node: Node) -> Iterator[Opening]:
        rules, load = self.instance.rules, self.question.load
        required = ~self._by_urgency.up_to(node.positions - 1)
        allowed = self.instance.everything & ~node.done
        required &= allowed
        idle = node.stations * load - self.packing.work(node.weight)
        if self.alike:
            limits = load, load if self.instance.sides == 2 else CLOSED
            yield Opening(node.position + 1, limits, allowed, required, idle)
            return
        if fixtures := self.instance.fixtures[node.fixture :]:
            allowed &= ~union(fixtures[1:])
            if not node.leeway:
                required |= self.instance.needed_by(fixtures[0]) & ~node.done
        elif not node.leeway:
            return
        for position in self._next_positions(node):
            later = union(tasks for at, tasks in rules.locked.items() if at > position)
            locked = rules.locked.get(position, 0)
            due = locked and self.instance.needed_by(locked) & ~node.done
            limits = self.limit(position, LEFT), self.limit(position, RIGHT)
            yield Opening(position, limits, allowed & ~later, required | due, idle)

    def limit(self, position: int, side: int) -> int:
        load = self.question.load if side < self.instance.sides else CLOSED
        return min(load, self.instance.rules.limits.get((position, side), load))

    def after(self, node: Node, opening: Opening, load: Load) -> Node | None:
        """The node with one more position, unless that can lead to no answer."""
        bookings, staffed, done, ready, spare, _ = load
        if opening.required & ~done or (done ^ node.done) & ~opening.allowed:
            return None
        stations = min(node.stations - staffed, (node.positions - 1) * self._most_workers)
        positions = min(node.positions - 1, stations)
        weights, weight = self.packing.weights, node.weight
        for task, _, _ in bookings:
            weight -= weights[task]
        if stations < 0 or not self.packing.holds(weight, stations, positions):
            return None
        if ready and not (stations and self._locks_in_reach(done, opening.position)):
            return None
        fixtures, fixture, leeway = self.instance.fixtures, node.fixture, node.leeway - 1
        if fixture < len(fixtures) and fixtures[fixture] & done:
            fixture += 1
            leeway = self.instance.gaps[fixture]
        at = opening.position
        return Node(
            done, ready, weight, stations, positions, at, fixture, leeway, bookings, node, spare
        )

    def line(self, last: Node) -> Line:
        """The line that a finished node stands for, read from its start."""
        node, placed = last, {}
        while node.parent:
            for task, side, start in node.bookings:
                if self.instance.backward:
                    start = self.question.cycle - start - self.instance.times[task]
                    placed[task] = Placement(last.position + 1 - node.position, side, start)
                else:
                    placed[task] = Placement(node.position, side, start)
            node = node.parent
        return tuple(placed[task] for task in range(len(placed)))

    def _weights(self) -> Weights:
        dimensions = packing_dimensions(self.instance, max(self.question.load, 1))
        return Weights(dimensions, max(self.question.stations, self.question.positions))

    def _crew(self) -> int:
        """The most workers at a position."""
        return self.instance.sides

    def _next_positions(self, node: Node) -> Iterator[int]:
        """Positions may stay empty, but passing one without a limit only helps to reach a lock."""
        rules, last = self.instance.rules, node.position
        lock = next((position for position in rules.locked if position > last), None)
        position = last + 1
        while position != lock:
            yield position
            if (position, LEFT) not in rules.limits and (position, RIGHT) not in rules.limits:
                break
            position += 1
        if lock:
            yield lock

    def _locks_in_reach(self, done: int, position: int) -> bool:
        instance, due = self.instance, 0
        for at, locked in instance.rules.locked.items():
            if at > position:
                due |= instance.needed_by(locked) & ~done
                if instance.work_of(due) > (at - position) * instance.sides * self.question.load:
                    return False
        return True
