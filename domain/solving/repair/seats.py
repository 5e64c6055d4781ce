"""An instance as the repair sees it: by seat, and against the line as it was.

A *seat* is a station as one number: its position times the workers at a position, plus the index
of its worker. A task that takes several workers has the first of their seats. Times here are loads,
in ticks × `Seats.scale`, which makes them whole where they vary by model.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping

from attrs import evolve

from ...model.precedence import placing_order
from ...model.product import Product
from ...model.station import MAX_POSITION, Station
from ...projection.balance import Balance
from ..instance.bitset import mask_of, members
from ..instance.compile import compile_instance
from ..instance.instance import Instance
from ..instance.places import confined_spots, long_tasks
from ..instance.question import WORKERS
from ..instance.rules import CLOSED, SIDE_LETTERS
from .gauges import Gauges


def compile_for_repair(
    product: Product, before: Balance, pinned: Mapping[str, Station]
) -> Instance:
    """Tasks are numbered in precedence order, and otherwise as they were done before the edit."""
    reference = _reference_stations(product, before)

    def when(task: str) -> tuple[int, int, int]:
        position, old = reference.get(task, Station(0)).position, before.assignments.get(task)
        return (position, *old[3:]) if old and old.position == position else (position, 0, 0)

    order = placing_order(evolve(product, order=tuple(sorted(product.order, key=when))))
    return compile_instance(product, pinned, order=tuple(order), in_ticks=True)


class Seats:
    """Only for an instance with a cycle time, of which no quick proof holds."""

    def __init__(self, instance: Instance, before: Balance) -> None:
        rules, network = instance.rules, instance.network
        self.instance, self.width = instance, instance.sides
        self.tasks, self.time, self.workers = network.order, instance.times, instance.workers
        self.varies, self.scale = instance.product.varies, 1
        if self.varies:
            self.scale = instance.models.scale
            self.time = [load * instance.models.grain for load in instance.models.loads]
        self.cycle = (instance.product.cycle or 0) * self.scale
        self.long = long_tasks(instance)
        self._long = mask_of(self.long)
        self.gauges, self.scarce = Gauges(instance), rules.equipment.scarce
        self.predecessors, self.successors = network.predecessors, network.successors
        self.mates, self.starts = rules.mates, rules.starts
        self.reference = _reference_stations(instance.product, before)
        self.homes = [self._homes(task) for task in self.tasks]
        self.sides = [tuple(WORKERS[side][0] for side in sides) for sides in rules.allowed_sides]
        """For each task, the workers whose seat it may have."""
        self.limits = {
            self.width * position + worker: CLOSED
            if limit == CLOSED
            else min(limit * self.scale, self.cycle)
            for (position, worker), limit in rules.limits.items()
        }
        self.limited = {position for position, _ in rules.limits}
        self.closed = {seat for seat, limit in self.limits.items() if limit == CLOSED}
        self.anchored = mask_of(anchor.task for anchor in rules.anchors)
        self.equipped = {
            task: {self.width * position + WORKERS[side][0] for position, side in spots}
            for task, spots in confined_spots(rules).items()
        }
        """Task → the only seats that its equipment leaves it, if that stands at some stations."""
        self.stops = {t: sorted({s // self.width for s in at}) for t, at in self.equipped.items()}
        """The positions of those seats."""
        self.rooted = self.anchored | mask_of(t for t, at in self.equipped.items() if len(at) == 1)
        """The tasks that can hardly leave their seat."""
        self.tied = {task for lag in rules.lags for task in lag[:2]}
        self.ahead = [[(other, 0) for other in others] for others in self.successors]
        """For each task, those that cannot be earlier, with the fewest positions in between."""
        self.behind = [[(other, 0) for other in others] for others in self.predecessors]
        for task, other, gap in rules.lags:
            self.ahead[task].append((other, gap))
            self.behind[other].append((task, gap))

        first, last = [1] * len(self.tasks), [MAX_POSITION] * len(self.tasks)
        for anchor in rules.anchors:
            first[anchor.task] = last[anchor.task] = anchor.position
        self.first, self.last = self.spread(first, 1), self.spread(last, -1)
        self.end = max(
            [*self.first, *rules.marked, *(at.position for at in self.reference.values())]
        )
        """The last position that the old line, a lock, a limit or fixed equipment knows."""

    def at(self, position: int) -> range:
        return range(self.width * position, self.width * (position + 1))

    def seat(self, position: int, letter: str) -> int:
        return self.width * position + WORKERS[SIDE_LETTERS[self.width].index(letter)][0]

    def letter(self, task: int, seat: int) -> str:
        return "B" if self.workers[task] > 1 else SIDE_LETTERS[self.width][seat % self.width]

    def taken(self, task: int, seat: int) -> range:
        return range(seat, seat + self.workers[task])

    def may_take(self, task: int, seat: int) -> bool:
        """Whether anchors and equipment, its own and its relatives', leave a task this seat."""
        is_equipped = task not in self.equipped or seat in self.equipped[task]
        return is_equipped and self.first[task] <= seat // self.width <= self.last[task]

    def capacity(self, seat: int, copies: int) -> int:
        return max(self.limits.get(seat, self.cycle) * copies, CLOSED)

    def next_stop(self, task: int, position: int, direction: int) -> int:
        """The nearest position with a confined task's equipment, from this one on or back."""
        stops = self.stops[task]
        return stops[
            bisect_left(stops, position) if direction > 0 else bisect_right(stops, position) - 1
        ]

    def copies(self, tasks: int) -> int:
        """How many times over a position with these tasks is built."""
        return max(map(self.long.__getitem__, members(tasks & self._long)), default=1)

    def spread(self, positions: list[int], direction: int) -> list[int]:
        """Push tasks later (1) or earlier (-1), as far as precedences, ties and equipment need."""
        positions, links = list(positions), self.ahead if direction > 0 else self.behind
        unsettled = True
        while unsettled:
            unsettled = False
            for task in self.tasks[::direction]:
                if task in self.stops:
                    positions[task] = self.next_stop(task, positions[task], direction)
                for other, gap in links[task]:
                    if (positions[other] - positions[task]) * direction < gap:
                        positions[other] = positions[task] + gap * direction
                        unsettled |= (other - task) * direction < 0
        return positions

    def _homes(self, task: int) -> tuple[int, ...]:
        station = self.reference.get(self.instance.ids[task])
        if station is None:
            return ()
        if self.workers[task] > 1:
            return (self.width * station.position,)
        return (self.seat(*station),) if station.side else tuple(self.at(station.position))


def _reference_stations(product: Product, before: Balance) -> Mapping[str, Station]:
    """Where each task counts as not having moved. A task that is missing is free to place."""
    found = {}
    if before.product.sides == product.sides:
        found = {task: here.station for task, here in before.assignments.items()}
    found.update(product.homes)
    return {
        task: station
        for task, station in found.items()
        if task in product.tasks and (product.sides == 2 or not station.side)
    }
