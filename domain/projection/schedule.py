"""One worker's cycle: what to do, when, and what to wait for."""

from typing import NamedTuple

from ..errors import RefusedError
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


def station_schedule(line: Balance, station: Station) -> Schedule:
    product, placed = line.product, line.assignments
    steps, free = [], 0
    for here in line.schedules.get(station, ()):
        opposite = tuple(
            before
            for before in product.predecessors[here.task]
            if placed[before].position == station.position and not placed[before].is_at(station)
        )
        task = product.tasks[here.task]
        steps.append(Step(task, here.start, here.finish, here.start - free, opposite))
        free = here.finish
    work = line.loads.get(station, 0)
    return Schedule(
        station,
        tuple(steps),
        work,
        work / (product.cycle * line.copies_at(station)) if product.cycle else 0.0,
        product.limits.get(station),
        total_parts(part for step in steps for part in step.task.parts),
    )
