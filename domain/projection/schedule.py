"""One worker's cycle: what to do, when, and what to wait for."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..errors import RefusedError
from ..model.assignment import Assignment
from ..model.mix import Mix
from ..model.places import find_place, one_station
from ..model.product import Product
from ..model.station import Station
from ..model.task import Part, Task, total_parts
from .balance import Balance


class Step(NamedTuple):
    task: Task
    start: int
    finish: int
    wait: int
    """How long the worker stands idle just before this task."""
    after: tuple[str, ...]
    """Predecessors that the opposite worker does in the same cycle."""

    @property
    def time(self) -> int:
        return self.finish - self.start


class Schedule(NamedTuple):
    """Times are those of one unit, for which a parallel station has a cycle for each copy."""

    station: Station
    steps: tuple[Step, ...]
    work: int
    utilisation: float
    limit: int | None
    """For each copy."""
    parts: tuple[Part, ...]
    waiting: int
    copies: int

    @property
    def tasks(self) -> list[Task]:
        return [step.task for step in self.steps]

    @property
    def finish(self) -> int:
        return max((step.finish for step in self.steps), default=0)

    @property
    def equipment(self) -> dict[str, list[str]]:
        """Each kind that the station needs → the tasks that need it."""
        found: dict[str, list[str]] = {}
        for task in self.tasks:
            for kind in task.needs:
                found.setdefault(kind, []).append(task.id)
        return dict(sorted(found.items()))

    def total(self, attribute: str) -> Decimal:
        """The sum that a cap on the attribute holds."""
        amounts = (task.attributes.get(attribute) for task in self.tasks)
        return sum((each for each in amounts if isinstance(each, Decimal) and each > 0), Decimal())


def find_schedule(line: Balance, name: str) -> Schedule:
    """The schedule of a station that a user names."""
    station = find_place(line.product, name)
    if station not in line.schedules:
        one_station(line.product, name)
        known = *line.schedules, *line.product.limits, *line.product.station_names
        last = max((at.position for at in known), default=0)
        if station.position > last:
            extent = f"ends at position {last}" if last else "has no stations yet"
            raise RefusedError(f"There is no station {station}: the line {extent}.")
    return station_schedule(line, station)


def station_schedule(line: Balance, station: Station, model: str | None = None) -> Schedule:
    """Of one model, with every option fitted; or else of the mean unit.

    Where times vary, the mean unit's steps give the order that all models keep, and its work and
    waiting are averages over the models.
    """
    product, placed, copies = line.product, line.assignments, line.copies_at(station)
    done: Iterable[Assignment] = line.schedules.get(station, ())
    if model is not None:
        done = line.in_model(model, done)
    steps, free = [], 0
    for here in done:
        opposite = tuple(
            before
            for before in product.predecessors[here.task]
            if placed[before].position == station.position and not placed[before].is_at(station)
        )
        task = product.tasks[here.task]
        steps.append(Step(task, here.start, here.finish, here.start - free, opposite))
        free = here.finish
    work = line.loads.get(station, 0) if model is None else sum(step.time for step in steps)
    waiting = sum(step.wait for step in steps)
    if steps and model is None and product.varies:
        workload = line.workloads[station]
        waiting = product.mix.ticks(workload.weighted_busy - workload.weighted)
    return Schedule(
        station,
        tuple(steps),
        work,
        work / (product.cycle * copies) if product.cycle else 0.0,
        product.limits.get(station),
        total_parts(part for step in steps for part in step.task.parts),
        waiting,
        copies,
    )


def model_schedules(line: Balance, station: Station) -> dict[str, Schedule]:
    """Each model's. With options but no models there is one, which has no name."""
    product = line.product
    names = product.mix.names if product.models or product.varies else ()
    return {name: station_schedule(line, station, name) for name in names}


def mean_quantities(product: Product, tasks: Iterable[Task]) -> dict[tuple[str, str], Fraction]:
    """Each part's key → how many of it the tasks use on the average unit."""
    found: dict[tuple[str, str], Fraction] = {}
    for task in tasks:
        usage = _usage(product.mix, task) if task.parts and product.varies else 1
        for part in task.parts:
            found[part.key] = found.get(part.key, 0) + Fraction(part.quantity) * usage
    return found


def _usage(mix: Mix, task: Task) -> Fraction:
    """The share of all units that get the task."""
    having = (
        each
        for each, time in zip(mix.weights, mix.times(task), strict=True)
        if time or not mix.skips
    )
    return Fraction(sum(having), sum(mix.weights)) * Fraction(task.rate)
