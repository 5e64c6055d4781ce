"""The balance: the projection of a product onto its line."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from math import sqrt
from typing import NamedTuple

from attrs import frozen

from ..constraints.base import Problem
from ..model.assignment import Assignment
from ..model.product import Product
from ..model.station import Station
from .first_fit import first_fit
from .lower_bound import station_bound
from .problems import NO_CYCLE, find_problems


class Move(NamedTuple):
    """A task that changes station."""

    task: str
    old: Station
    new: Station


@frozen
class Balance:
    """Where and when each task of a product is done, with the line's figures and problems."""

    product: Product
    assignments: Mapping[str, Assignment]
    """By task id. Empty while the product has no cycle time."""
    problems: tuple[Problem, ...]

    @cached_property
    def schedules(self) -> Mapping[Station, Sequence[Assignment]]:
        """The stations with work, along the line, each with its tasks in the order done."""
        found: dict[Station, list[Assignment]] = {}
        for assignment in sorted(self.assignments.values(), key=lambda a: (a.start, a.finish)):
            for station in assignment.stations:
                found.setdefault(station, []).append(assignment)
        return dict(sorted(found.items()))

    @cached_property
    def loads(self) -> Mapping[Station, int]:
        return {
            station: sum(assignment.finish - assignment.start for assignment in schedule)
            for station, schedule in self.schedules.items()
        }

    @cached_property
    def lower_bound(self) -> int:
        cycle = self.product.cycle
        bound = station_bound(self.product, cycle) if cycle else 0
        # A worker who overruns does more than a cycle's work, so the line may have fewer than that.
        return min(bound, self.stations) if self.overrun else bound

    @property
    def stations(self) -> int:
        """How many have work, and so a worker."""
        return len(self.schedules)

    @property
    def positions(self) -> int:
        """How many have work at either of their stations."""
        return len({station.position for station in self.schedules})

    @property
    def optimal(self) -> bool:
        """Whether the quick bound alone proves that no line has fewer stations."""
        return not self.problems and self.stations == self.lower_bound

    @property
    def heaviest(self) -> int:
        """The greatest load, in ticks."""
        return max(self.loads.values(), default=0)

    @property
    def idle(self) -> int:
        """The time in each cycle that workers are paid for and have nothing to do."""
        cycle = self.product.cycle or 0
        return sum(max(cycle - load, 0) for load in self.loads.values())

    @property
    def overrun(self) -> int:
        """The work that does not fit in the cycle. Work + idle - overrun = stations × cycle."""
        cycle = self.product.cycle or 0
        return sum(max(load - cycle, 0) for load in self.loads.values())

    @property
    def efficiency(self) -> float:
        """The share of the workers' cycles that is work, from 0 to 1. Overrun is not in them."""
        paid = self.stations * (self.product.cycle or 0)
        return 1 - self.idle / paid if paid else 0.0

    @property
    def overrun_note(self) -> str:
        """How the figures add up when tasks are longer than the cycle; otherwise empty."""
        product, paid = self.product, self.stations * (self.product.cycle or 0)
        if not self.overrun:
            return ""
        return (
            f"The work, {product.spell(product.work)}, is {product.work / paid:.1%} of the "
            f"workers' {product.spell(paid)}. But {product.spell(self.overrun)} of it overruns the "
            "cycle, and efficiency counts only the rest."
        )

    @property
    def smoothness(self) -> float:
        """Moodie and Young's smoothness index, in ticks: 0 when all loads are equal."""
        heaviest = self.heaviest
        return sqrt(sum((heaviest - load) ** 2 for load in self.loads.values()))

    @property
    def displaced(self) -> tuple[Move, ...]:
        """The tasks that are not at their home, because it has no room or comes too early."""
        homes = self.product.homes
        return tuple(
            Move(task, homes[task], assignment.station)
            for task, assignment in self.assignments.items()
            if task in homes and not assignment.is_at(homes[task])
        )

    def has_at(self, task: str, station: Station) -> bool:
        """Whether a task is at a station, or at either side of one that names none."""
        here = self.assignments.get(task)
        return here is not None and station in (here.station, Station(here.position))

    def moves_since(self, earlier: "Balance") -> tuple[Move, ...]:
        """The tasks in both balances that changed station."""
        before = earlier.assignments
        return tuple(
            Move(task, before[task].station, assignment.station)
            for task, assignment in self.assignments.items()
            if task in before and before[task][1:3] != assignment[1:3]
        )


def balance(product: Product) -> Balance:
    """Pure and total: what cannot be satisfied is listed under `problems`."""
    if product.cycle is None:
        return Balance(product, {}, (NO_CYCLE,))
    placed = first_fit(product, product.cycle)
    return Balance(product, placed, tuple(find_problems(product, placed)))
