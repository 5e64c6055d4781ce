"""The balance: the projection of a product onto its line."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from math import sqrt
from typing import TYPE_CHECKING, NamedTuple

from attrs import field, frozen

from ..constraints.base import Problem, copies_of, tasks_by_station
from ..model.assignment import Assignment
from ..model.product import Product
from ..model.station import Station
from .first_fit import first_fit
from .lower_bound import station_bound
from .problems import NO_CYCLE, task_problems, violations

if TYPE_CHECKING:
    from .workload import Workload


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
    """By task id. Empty while the product has no cycle time. Where times vary by model, a start and
    a finish here are those of a unit that takes the mean time for every task."""
    problems: tuple[Problem, ...]
    starts: Mapping[str, Sequence[int]] = field(factory=dict)
    """Task → its start in each model of `product.mix`. Empty if `assignments` holds for all."""

    @cached_property
    def schedules(self) -> Mapping[Station, Sequence[Assignment]]:
        """The stations with work, along the line, each with its tasks in the order done."""
        found: dict[Station, list[Assignment]] = {}
        for assignment in sorted(self.assignments.values(), key=lambda a: (a.start, a.finish)):
            for station in assignment.stations:
                found.setdefault(station, []).append(assignment)
        return dict(sorted(found.items()))

    @cached_property
    def workloads(self) -> "Mapping[Station, Workload]":
        """Each station's load and finish, on average and in each model."""
        from .workload import workload_of

        return {
            station: workload_of(self.product, schedule, self.starts, self.copies_at(station))
            for station, schedule in self.schedules.items()
        }

    @cached_property
    def copies(self) -> Mapping[int, int]:
        """Position → how many times it is built, for the parallel ones."""
        return copies_of(self.product, self.assignments)

    def copies_at(self, station: Station) -> int:
        """How many workers the station has if it has work."""
        return self.copies.get(station.position, 1)

    def stations_needing(self, kind: str) -> list[Station]:
        """Those with a task that needs a kind of equipment, along the line."""
        tasks = self.product.needing.get(kind, ()) if self.assignments else ()
        return list(tasks_by_station(tasks, self.assignments))

    def workers_needing(self, kind: str) -> int:
        """How many of a kind of equipment the line takes."""
        return sum(map(self.copies_at, self.stations_needing(kind)))

    def model_schedule(self, model: str) -> dict[str, Assignment]:
        """The tasks that one model has, with its own starts and finishes."""
        return {here.task: here for here in self.in_model(model, self.assignments.values())}

    def in_model(self, model: str, assignments: Iterable[Assignment]) -> Iterator[Assignment]:
        """The same, of only some of the assignments."""
        tasks, mix = self.product.tasks, self.product.mix
        index = mix.names.index(model)
        for here in assignments:
            task = tasks[here.task]
            start = self.starts[task.id][index] if self.starts else here.start
            if (time := task.times.get(model, task.time)) or not mix.skips:
                yield here._replace(start=start, finish=start + time)

    @cached_property
    def worker_loads(self) -> Mapping[Station, int]:
        """The load for each cycle of one worker: that of the station, shared among its copies."""
        if not self.copies:
            return self.loads
        return {at: -(-load // self.copies_at(at)) for at, load in self.loads.items()}

    @cached_property
    def loads(self) -> Mapping[Station, int]:
        """The work on the average unit."""
        if self.product.varies:
            return {station: work.load for station, work in self.workloads.items()}
        return {
            station: sum(assignment.finish - assignment.start for assignment in schedule)
            for station, schedule in self.schedules.items()
        }

    @cached_property
    def lower_bound(self) -> int:
        cycle = self.product.cycle
        bound = station_bound(self.product, cycle) if cycle else 0
        # With a task that is too long there is no line to bound, and its worker does more than a
        # cycle's work. A manual line's overloads are another matter: the bound says what they need.
        is_capped = not self.product.manual and any(p.kind == "too-long" for p in self.problems)
        return min(bound, self.workers) if is_capped else bound

    @property
    def workers(self) -> int:
        """As many as there are stations, unless positions are parallel."""
        return sum(map(self.copies_at, self.schedules)) if self.copies else self.stations

    @property
    def stations(self) -> int:
        """How many have work."""
        return len(self.schedules)

    @property
    def positions(self) -> int:
        """How many have work at either of their stations."""
        return len({station.position for station in self.schedules})

    @property
    def optimal(self) -> bool:
        """Whether the quick bound alone proves that no line has fewer workers."""
        return not self.problems and self.workers == self.lower_bound

    @property
    def heaviest(self) -> int:
        """The greatest load of a worker, in ticks."""
        return max(self.worker_loads.values(), default=0)

    @property
    def idle(self) -> int:
        """The time in each cycle that workers are paid for and have nothing to do."""
        return sum(max(room, 0) for room in self._rooms())

    @property
    def overrun(self) -> int:
        """The work that does not fit in the cycle. Work + idle - overrun = workers × cycle."""
        return sum(max(-room, 0) for room in self._rooms())

    def _rooms(self) -> list[int]:
        cycle = self.product.cycle or 0
        return [cycle * self.copies_at(station) - load for station, load in self.loads.items()]

    @property
    def efficiency(self) -> float:
        """The share of the workers' cycles that is work, from 0 to 1. Overrun is not in them."""
        paid = self.workers * (self.product.cycle or 0)
        return 1 - self.idle / paid if paid else 0.0

    @property
    def overrun_note(self) -> str:
        """How the figures add up when tasks are longer than the cycle; otherwise empty."""
        product, paid = self.product, self.workers * (self.product.cycle or 0)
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
        return sqrt(sum((heaviest - load) ** 2 for load in self.worker_loads.values()))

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

    def reordered_since(self, old: "Balance") -> tuple[Station, ...]:
        """The stations at which the tasks that stayed are done in another order."""

        def stayed(line: Balance, other: Balance, station: Station) -> list[str]:
            there = {each.task for each in other.schedules[station]}
            return [each.task for each in line.schedules[station] if each.task in there]

        both = (station for station in self.schedules if station in old.schedules)
        return tuple(at for at in both if stayed(self, old, at) != stayed(old, self, at))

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
    is_widened = product.parallel and any(t.time > product.cycle for t in product.tasks.values())
    if product.manual or product.varies or is_widened:
        return _by_models(product, product.cycle)
    placed = first_fit(product, product.cycle)
    return Balance(product, placed, (*task_problems(product), *violations(product, placed)))


def _by_models(product: Product, cycle: int) -> Balance:
    from .manual import as_placed
    from .mixed_fit import mixed_fit
    from .overloads import misplacements, overloads

    placed, starts = as_placed(product) if product.manual else mixed_fit(product, cycle)
    line, problems = Balance(product, placed, (), starts), [*task_problems(product)]
    # First Fit overloads a position only if the long task that was to widen it does not come.
    if product.manual or (product.parallel and (product.homes or product.locks)):
        problems += overloads(product, line.workloads)
    if product.manual:
        problems += misplacements(product, placed)
    return Balance(product, placed, (*problems, *violations(product, _as_locked(line))), starts)


def _as_locked(line: Balance) -> Mapping[str, Assignment]:
    """The assignments, in which a task with a locked start has that of a model that misses it."""
    product, found = line.product, dict(line.assignments)
    for task, lock in product.locks.items():
        if lock.start is not None:
            times = zip(line.starts[task], product.mix.times(product.tasks[task]), strict=True)
            starts = [start for start, time in times if time or not product.mix.skips]
            missed = (start for start in starts if start != lock.start)
            found[task] = found[task]._replace(start=max(missed, default=lock.start))
    return found
