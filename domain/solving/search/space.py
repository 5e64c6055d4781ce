"""Part-built lines. Every search here fills one position after another."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ..bounds.packing import Scales
from ..bounds.quick import positions_to_end
from ..instance.bitset import Ranking, union
from ..instance.instance import Instance
from ..instance.question import LEFT, RIGHT, Line, Placement, Question
from ..instance.rules import CLOSED

Step: TypeAlias = tuple[int, int, int]
"""A task, its side and its start."""


class Load(NamedTuple):
    """The work of one position."""

    steps: Sequence[Step]
    stations: int
    done: int
    """The tasks here and at earlier positions."""
    ready: int
    """The other tasks whose predecessors are all done."""


class State(NamedTuple):
    done: int
    ready: int
    weight: int
    """Of the tasks that remain, on the scales."""
    stations: int
    """How many more may be staffed; likewise `positions`."""
    positions: int
    position: int
    """The last one filled."""
    fixture: int
    """The index of the next one."""
    leeway: int
    """How many positions may yet be staffed before that fixture, or the end of the floor."""
    steps: Sequence[Step] = ()
    parent: "State | None" = None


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

    def __init__(self, instance: Instance, question: Question) -> None:
        self.instance, self.question = instance, question
        self.scales = Scales(instance, question.load)
        self._by_urgency = Ranking(positions_to_end(instance, question))
        floor = sum(instance.rules.gaps) + len(instance.rules.fixtures)
        self.root = State(
            done=0,
            ready=instance.network.sources,
            weight=sum(self.scales.weights),
            stations=question.stations,
            positions=min(question.positions, floor),
            position=0,
            fixture=0,
            leeway=instance.rules.gaps[0],
        )

    def key(self, state: State) -> Hashable:
        """States with one key have the same future, given as many stations and positions."""
        rules = self.instance.rules
        if rules.plain:
            return state.done
        return state.done, min(state.position, rules.horizon), min(state.leeway, state.positions)

    def openings(self, state: State) -> Iterator[Opening]:
        rules, load = self.instance.rules, self.question.load
        required = ~self._by_urgency.up_to(state.positions - 1)
        allowed = self.instance.everything & ~state.done
        required &= allowed
        idle = state.stations * load - self.scales.work(state.weight)
        if rules.plain:
            limits = load, load if self.instance.sides == 2 else CLOSED
            yield Opening(state.position + 1, limits, allowed, required, idle)
            return
        if fixtures := rules.fixtures[state.fixture :]:
            allowed &= ~union(fixtures[1:])
            if not state.leeway:
                required |= self.instance.needed_by(fixtures[0]) & ~state.done
        elif not state.leeway:
            return
        for position in self._next_positions(state.position):
            later = union(tasks for at, tasks in rules.locked.items() if at > position)
            locked = rules.locked.get(position, 0)
            due = locked and self.instance.needed_by(locked) & ~state.done
            limits = self.limit(position, LEFT), self.limit(position, RIGHT)
            yield Opening(position, limits, allowed & ~later, required | due, idle)

    def limit(self, position: int, side: int) -> int:
        load = self.question.load if side < self.instance.sides else CLOSED
        return min(load, self.instance.rules.limits.get((position, side), load))

    def after(self, state: State, opening: Opening, load: Load) -> State | None:
        """The state with one more position, unless that can lead to no answer."""
        steps, staffed, done, ready = load
        if opening.required & ~done or (done ^ state.done) & ~opening.allowed:
            return None
        stations = min(state.stations - staffed, (state.positions - 1) * self.instance.sides)
        positions = min(state.positions - 1, stations)
        weights, weight = self.scales.weights, state.weight
        for task, _, _ in steps:
            weight -= weights[task]
        if stations < 0 or not self.scales.holds(weight, stations, positions):
            return None
        if ready and not (stations and self._locks_in_reach(done, opening.position)):
            return None
        rules, fixture, leeway = self.instance.rules, state.fixture, state.leeway - 1
        if fixture < len(rules.fixtures) and rules.fixtures[fixture] & done:
            fixture += 1
            leeway = rules.gaps[fixture]
        position = opening.position
        return State(
            done, ready, weight, stations, positions, position, fixture, leeway, steps, state
        )

    def line(self, last: State) -> Line:
        """The line that a finished state stands for, read from its start."""
        state, placed = last, {}
        while state.parent:
            for task, side, start in state.steps:
                if self.instance.backward:
                    start = self.question.cycle - start - self.instance.times[task]
                    placed[task] = Placement(last.position + 1 - state.position, side, start)
                else:
                    placed[task] = Placement(state.position, side, start)
            state = state.parent
        return tuple(placed[task] for task in range(len(placed)))

    def _next_positions(self, last: int) -> Iterator[int]:
        """Positions may stay empty, but passing one without a limit only helps to reach a lock."""
        rules = self.instance.rules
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
