"""A product's constraints, numbered for the search.

Tasks are numbered in precedence order, and otherwise as they were done before the edit. A *seat*
is a station as a number: twice its position, plus 1 on the right. A B task has the left seat.
"""

from collections.abc import Iterator, Mapping, Sequence

from attrs import evolve

from ...model.precedence import placing_order
from ...model.product import Product
from ...model.station import MAX_POSITION, Station
from ...projection.balance import Balance
from ..instance.ties import Ties

CLOSED = -1
"""The capacity of a station that takes nothing, not even a task of zero time."""


def _reference_stations(product: Product, before: Balance) -> dict[str, Station]:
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


def members(mask: int) -> Iterator[int]:
    """The tasks in a bit mask, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Rules:
    """Only for a product in which `find_conflicts` finds nothing."""

    def __init__(self, product: Product, before: Balance, pinned: Mapping[str, Station]) -> None:
        self.product = product
        self.cycle = product.cycle or 0
        self.reference = _reference_stations(product, before)
        self.ids = _in_old_order(product, before, self.reference)
        self.number = number = {task: index for index, task in enumerate(self.ids)}
        self.tasks = range(len(self.ids))
        self.time = [product.tasks[task].time for task in self.ids]
        self.both = [product.tasks[task].side == "B" for task in self.ids]
        self.predecessors = [[number[a] for a in product.predecessors[task]] for task in self.ids]
        self.successors = [[number[b] for b in product.successors[task]] for task in self.ids]
        self.homes = [self._seats(self.reference.get(task)) for task in self.ids]
        self.starts = {
            number[task]: lock.start
            for task, lock in product.locks.items()
            if lock.start is not None
        }
        self.limits = {
            self._seats(station)[0]: min(limit, self.cycle) or CLOSED
            for station, limit in product.limits.items()
            if bool(station.side) == (product.sides == 2)
        }
        self.closed = {seat for seat, limit in self.limits.items() if limit == CLOSED}
        ties = Ties(product)
        self.fixtures = [(tie.location or 0, number[tie.tasks[0]]) for tie in ties.fixtures]
        held = [(task, lock.station) for task, lock in product.locks.items()] + [*pinned.items()]
        self.held = sum({1 << number[task] for task, _ in held})
        self._link(ties)
        self._choose_sides(ties, held)
        self._bound_positions(held)
        marked = [*self.reference.values(), *product.limits]
        self.end = max([*self.first, *(station.position for station in marked)])
        """The last position that the old line, a lock or a limit knows."""

    def side_name(self, task: int, seat: int) -> str:
        return "" if self.product.sides == 1 else "B" if self.both[task] else "LR"[seat & 1]

    def seats_taken(self, task: int, seat: int) -> tuple[int, ...]:
        return (seat, seat + 1) if self.both[task] else (seat,)

    def may_take(self, task: int, position: int) -> bool:
        """Whether the locks, its own and its relatives', leave a position open to a task."""
        return self.first[task] <= position <= self.last[task]

    def spread(self, positions: list[int], direction: int) -> list[int]:
        """Push tasks later (1) or earlier (-1), no further than the links need."""
        positions, links = list(positions), self.ahead if direction > 0 else self.behind
        unsettled = True
        while unsettled:
            unsettled = False
            for task in self.tasks[::direction]:
                for other, gap in links[task]:
                    if (positions[other] - positions[task]) * direction < gap:
                        positions[other] = positions[task] + gap * direction
                        unsettled |= (other - task) * direction < 0
        return positions

    def _seats(self, station: Station | None) -> tuple[int, ...]:
        if station is None:
            return ()
        left = 2 * station.position
        if station.side or self.product.sides == 1:
            return (left + (station.side == "R"),)
        return left, left + 1

    def _link(self, ties: Ties) -> None:
        """Give each task the others that it is tied to, with the fewest positions in between."""
        self.ahead = [[(other, 0) for other in others] for others in self.successors]
        self.behind = [[(other, 0) for other in others] for others in self.predecessors]
        self.tied = {self.number[task] for link in ties.links for task in link[:2]}
        for first, second, gap in ties.links:
            self.ahead[self.number[first]].append((self.number[second], gap))
            self.behind[self.number[second]].append((self.number[first], gap))

    def _choose_sides(self, ties: Ties, held: Sequence[tuple[str, Station]]) -> None:
        """Set the sides that each task may take, and the mates that take a side with it."""
        named = {"L": (0,), "R": (1,), "B": (0,), "E": (0, 1)}
        two_sided = self.product.sides == 2
        self.sides = [named[self.product.tasks[t].side if two_sided else "L"] for t in self.ids]
        self.mates: list[tuple[int, ...]] = [(task,) for task in self.tasks]
        wanted = [(task, station.side) for task, station in held]
        for name, side in wanted + [(task, tie.side) for tie in ties.all for task in tie.tasks]:
            if side and not self.both[self.number[name]]:
                self.sides[self.number[name]] = named[side]
        for bundle in ties.bundles:
            mates = tuple(self.number[t] for t in bundle.tasks if not self.both[self.number[t]])
            sides = min((self.sides[task] for task in mates), key=len, default=())
            for task in mates:
                self.mates[task], self.sides[task] = mates, sides
        for task in self.tasks:
            if self.both[task] and self.homes[task]:
                self.homes[task] = (self.homes[task][0] & ~1,)

    def _bound_positions(self, held: Sequence[tuple[str, Station]]) -> None:
        first, last = [1] * len(self.ids), [MAX_POSITION] * len(self.ids)
        for task, station in held:
            first[self.number[task]] = last[self.number[task]] = station.position
        self.first, self.last = self.spread(first, 1), self.spread(last, -1)


def _in_old_order(product: Product, before: Balance, reference: Mapping[str, Station]) -> list[str]:
    def when(task: str) -> tuple[int, int, int]:
        position, old = reference.get(task, Station(0)).position, before.assignments.get(task)
        return (
            (position, old.start, old.finish)
            if old and old.position == position
            else (position, 0, 0)
        )

    return list(placing_order(evolve(product, order=tuple(sorted(product.order, key=when)))))
