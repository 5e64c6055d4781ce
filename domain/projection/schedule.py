"""One worker's cycle: what to do, when, and what to wait for."""

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import RefusedError
from ..model.assignment import Assignment
from ..model.places import find_place, one_station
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
    station: Station
    steps: tuple[Step, ...]
    work: int
    utilisation: float
    limit: int | None
    parts: tuple[Part, ...]

    @property
    def waiting(self) -> int:
        return sum(step.wait for step in self.steps)


def find_schedule(line: Balance, name: str) -> Schedule:
    """The schedule of a station that a user names."""
    station = find_place(line.product, name)
    if station not in line.schedules:
        one_station(line.product, name)
        last = max((at.position for at in (*line.schedules, *line.product.limits)), default=0)
        if station.position > last:
            extent = f"ends at position {last}" if last else "has no stations yet"
            raise RefusedError(f"There is no station {station}: the line {extent}.")
    return station_schedule(line, station)


def station_schedule(line: Balance, station: Station, model: str | None = None) -> Schedule:
    """Of the mean unit; or of one model, with every option fitted."""
    product, placed = line.product, line.assignments
    steps, free = [], 0
    for here in (
        line.schedules.get(station, ()) if model is None else _in_model(line, station, model)
    ):
        opposite = tuple(
            before
            for before in product.predecessors[here.task]
            if placed[before].position == station.position and not placed[before].is_at(station)
        )
        task = product.tasks[here.task]
        steps.append(Step(task, here.start, here.finish, here.start - free, opposite))
        free = here.finish
    work = line.loads.get(station, 0) if model is None else sum(step.time for step in steps)
    return Schedule(
        station,
        tuple(steps),
        work,
        work / (product.cycle * line.copies_at(station)) if product.cycle else 0.0,
        product.limits.get(station),
        total_parts(part for step in steps for part in step.task.parts),
    )


def _in_model(line: Balance, station: Station, model: str) -> Iterator[Assignment]:
    mix = line.product.mix
    index = mix.names.index(model)
    for here in line.schedules.get(station, ()):
        task = line.product.tasks[here.task]
        start = line.starts[task.id][index] if line.starts else here.start
        if (time := task.times.get(model, task.time)) or not mix.skips:
            yield here._replace(start=start, finish=start + time)
