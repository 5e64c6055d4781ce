"""A product compiled for searching: numbered tasks, small times and bit masks."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from attrs import evolve, frozen

from ...model.assignment import Assignment
from ...model.precedence import placing_order
from ...model.product import Product
from .bitset import Ranking, Totals, members
from .network import Network, network_of
from .question import LEFT, RIGHT, Line, Placement
from .rules import SIDE_NAMES, Rules, rules_of, with_ancestors


@frozen(eq=False, slots=False)
class Instance:
    ids: Sequence[str]
    step: int
    """The ticks in one unit of time here."""
    times: Sequence[int]
    sides: int
    network: Network
    rules: Rules
    backward: bool = False

    @cached_property
    def reversed(self) -> "Instance":
        """The same line, read from its end. Locks and limits lose their meaning that way."""
        network, rules = self.network.reversed(), self.rules.reversed()
        other = evolve(self, network=network, rules=rules, backward=not self.backward)
        vars(other)["reversed"] = self
        return other

    @property
    def directions(self) -> tuple["Instance", ...]:
        """The ends to search from. One is often far easier than the other."""
        return (self,) if self.rules.horizon else (self, self.reversed)

    @property
    def simple(self) -> bool:
        """One side and no rules: the textbook problem."""
        return self.sides == 1 and self.rules.plain

    @cached_property
    def workers(self) -> Sequence[int]:
        """How many each task takes."""
        both = set(members(self.rules.both))
        return [1 + (task in both) for task in range(len(self.ids))]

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

    @cached_property
    def bound_to(self) -> tuple[int, int]:
        """The tasks that cannot do without each side's worker."""
        suits, both = self.rules.suits, self.rules.both
        return suits[LEFT] & ~suits[RIGHT] | both, suits[RIGHT] & ~suits[LEFT] | both

    @cached_property
    def work_after(self) -> Sequence[int]:
        """The work of each task's descendants."""
        return [self.work_of(tasks) for tasks in self.network.descendants]

    @cached_property
    def chains(self) -> Sequence[int]:
        """The time of the longest chain that each task heads."""
        chains = list(self.times)
        for task in reversed(self.network.order):
            chains[task] += max([chains[t] for t in self.network.successors[task]], default=0)
        return chains

    @cached_property
    def traits(self) -> Sequence[tuple[float, float, float, int]]:
        """What makes a task urgent, each from 0 to 1: size, chain, work after, and a fixed side."""
        # A group is as hard to place as one task of its whole time.
        sizes = list(self.times)
        for task, mates in self.rules.mates.items():
            sizes[task] = self.time_of(mates)
        bound = self.bound_to[LEFT] | self.bound_to[RIGHT] if self.sides == 2 else 0
        fixed = [bound >> task & 1 for task in range(len(sizes))]
        columns = _shares(sizes), _shares(self.chains), _shares(self.work_after), fixed
        return list(zip(*columns, strict=True))

    @cached_property
    def rivals(self) -> Sequence[int]:
        """For each task, those that are no shorter and that have all of its descendants."""
        network, rivals, greater = self.network, [0] * len(self.ids), 0
        # A strict order, so that of two equal tasks only one is the other's rival.
        sizes = zip(self.times, map(int.bit_count, network.descendants), strict=True)
        for _, task in sorted(((size, task) for task, size in enumerate(sizes)), reverse=True):
            rivals[task] = greater
            for after in network.successors[task]:
                rivals[task] &= network.ancestors[after]
            greater |= 1 << task
        return rivals

    @cached_property
    def needs(self) -> Mapping[int, int]:
        """Bundle → the tasks that cannot be at a later position, its own included."""
        bundles = self.rules.bundles
        return {
            bundle: with_ancestors(bundle, bundles, self.network)
            for bundle in sorted(set(bundles.values()))
        }

    def needed_by(self, tasks: int) -> int:
        """`needs`, for the tasks of one fixture or one locked position."""
        return self.needs[self.rules.bundles[next(members(tasks))]]

    def line_of(self, placed: Mapping[str, Assignment]) -> Line:
        names = SIDE_NAMES[self.sides]
        return tuple(
            Placement(here.position, names.index(here.side), here.start // self.step)
            for here in map(placed.__getitem__, self.ids)
        )

    def schedule_of(self, line: Line) -> tuple[Assignment, ...]:
        names, step = SIDE_NAMES[self.sides], self.step
        return tuple(
            Assignment(task, position, names[side], start * step, (start + time) * step)
            for task, time, (position, side, start) in zip(self.ids, self.times, line, strict=True)
        )


def instance_of(product: Product) -> Instance:
    ids = tuple(placing_order(product))
    number = {task: index for index, task in enumerate(ids)}
    network = network_of([[number[other] for other in product.predecessors[task]] for task in ids])
    step = product.time_step
    times = [product.tasks[task].time // step for task in ids]
    return Instance(ids, step, times, product.sides, network, rules_of(product, number, network))


def _shares(numbers: Sequence[int]) -> list[float]:
    most = max(numbers) or 1
    return [number / most for number in numbers]
