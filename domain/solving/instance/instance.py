"""A product compiled for solving: numbered tasks, whole times, and its rules."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from attrs import evolve, frozen

from ...constraints.requirements import Resource
from ...model.assignment import Assignment
from ...model.product import Product
from ...wording import name_tasks
from .bitset import Ranking, Totals, members, union
from .models import Models
from .network import Network
from .question import LEFT, RIGHT, Line, Placement
from .rules import SIDE_LETTERS, Rules


@frozen(eq=False, slots=False)
class Instance:
    product: Product
    ids: Sequence[str]
    step: int
    """The ticks in one unit of time here."""
    times: Sequence[int]
    """Where they vary, those of the mean unit, which only give an order. See `models`."""
    sides: int
    network: Network
    rules: Rules
    backward: bool = False

    @cached_property
    def reversed(self) -> "Instance":
        """The same line, read from its end. Anchors and limits lose their meaning that way."""
        other = evolve(self, network=self.network.reversed(), backward=not self.backward)
        vars(other)["reversed"] = self
        return other

    @cached_property
    def models(self) -> Models:
        return self.reversed.models if self.backward else Models(self.product, self.ids, self.step)

    @cached_property
    def relaxed(self) -> Sequence["Instance"]:
        """For the bounds: a plain line for each of `models.dimensions`, with those as its times."""
        if self.backward:
            return [each.reversed for each in self.reversed.relaxed]
        rules = self.rules.without_times()
        return [evolve(self, times=times, rules=rules) for times in self.models.dimensions]

    @cached_property
    def fixtures(self) -> Sequence[int]:
        """The tasks at each floor location, in this direction."""
        return [*self.rules.located.values()][:: -1 if self.backward else 1]

    @cached_property
    def gaps(self) -> Sequence[int]:
        """The rules' `gaps`, in this direction."""
        return self.rules.gaps[:: -1 if self.backward else 1]

    @cached_property
    def workers(self) -> Sequence[int]:
        """How many each task takes."""
        return [1 + (side == "B") for side in self.rules.task_sides]

    @cached_property
    def everything(self) -> int:
        return (1 << len(self.ids)) - 1

    @cached_property
    def by_time(self) -> Ranking:
        return Ranking(self.times)

    @cached_property
    def taking(self) -> Mapping[int, int]:
        """Time → the tasks that take just so long."""
        found = dict.fromkeys(self.times, 0)
        for task, time in enumerate(self.times):
            found[time] |= 1 << task
        return found

    @cached_property
    def time_of(self) -> Totals:
        return Totals(self.times)

    def work_of(self, tasks: int) -> int:
        """A B task takes the time of two workers."""
        twice = tasks & self.rules.both
        return self.time_of(tasks) + (self.time_of(twice) if twice else 0)

    def use_of(self, resource: Resource) -> dict[int, int]:
        """Task → what it takes from all of the stations, or positions, together."""
        is_shared, amounts = resource.scope == "position", resource.amounts.items()
        return {task: each * (1 if is_shared else self.workers[task]) for task, each in amounts}

    @cached_property
    def needing(self) -> tuple[int, int]:
        """The tasks that cannot do without each side's worker."""
        suits, both = self.rules.suits, self.rules.both
        return suits[LEFT] & ~suits[RIGHT] | both, suits[RIGHT] & ~suits[LEFT] | both

    @cached_property
    def work_after(self) -> Sequence[int]:
        """The work of each task's descendants."""
        return [self.work_of(tasks) for tasks in self.network.descendants]

    @cached_property
    def traits(self) -> Sequence[tuple[float, float, float, int]]:
        """What makes a task urgent, each from 0 to 1: size, chain, work after, little choice."""
        # A group is as hard to place as one task of its whole time.
        sizes = [sum(map(self.times.__getitem__, mates)) for mates in self.rules.mates]
        chains = list(self.times)
        for task in reversed(self.network.order):
            chains[task] += max([chains[t] for t in self.network.successors[task]], default=0)
        awkward = (union(self.needing) if self.sides == 2 else 0) | self.rules.resources.users
        fixed = [awkward >> task & 1 for task in range(len(sizes))]
        columns = _shares(sizes), _shares(chains), _shares(self.work_after), fixed
        return list(zip(*columns, strict=True))

    @cached_property
    def dominators(self) -> Sequence[int]:
        """For each task, those that are no shorter and that have all of its descendants."""
        network, found, greater = self.network, [0] * len(self.ids), 0
        # A strict order, so that of two equal tasks only one dominates the other.
        sizes = zip(self.times, map(int.bit_count, network.descendants), strict=True)
        for _, task in sorted(((size, task) for task, size in enumerate(sizes)), reverse=True):
            found[task] = greater
            for after in network.successors[task]:
                found[task] &= network.ancestors[after]
            greater |= 1 << task
        return found

    @cached_property
    def needs(self) -> Mapping[int, int]:
        """Tasks that share a position → all that cannot be at a later one, they included."""
        sharing, found = self.rules.position_masks, {}
        for block in sorted(set(sharing.values())):
            tasks = fresh = block
            while fresh:
                reached = fresh | self.network.before(fresh)
                tasks |= reached
                fresh = union(sharing[t] for t in members(reached & self.rules.held)) & ~tasks
            found[block] = tasks
        return found

    def needed_by(self, tasks: int) -> int:
        """`needs`, for the tasks of one fixture or one locked position."""
        return self.needs[self.rules.position_masks[next(members(tasks))]]

    def due_with(self, task: int) -> int:
        """A task, and all that cannot be at a later position."""
        block = self.rules.position_masks.get(task)
        return self.needs[block] if block else self.network.ancestors[task] | 1 << task

    def name(self, tasks: Iterable[int]) -> str:
        return name_tasks(self.ids[task] for task in tasks)

    def line_of(self, placed: Mapping[str, Assignment]) -> Line:
        letters = SIDE_LETTERS[self.sides]
        return tuple(
            Placement(here.position, letters.index(here.side), here.start // self.step)
            for here in map(placed.__getitem__, self.ids)
        )

    def schedule_of(self, line: Line) -> tuple[Assignment, ...]:
        letters, step = SIDE_LETTERS[self.sides], self.step
        return tuple(
            Assignment(task, position, letters[side], start * step, (start + time) * step)
            for task, time, (position, side, start) in zip(self.ids, self.times, line, strict=True)
        )


def _shares(numbers: Sequence[int]) -> list[float]:
    most = max(numbers) or 1
    return [number / most for number in numbers]
