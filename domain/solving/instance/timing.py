"""Start times, once stations and order are settled."""

from collections.abc import Iterable, Mapping

from ...constraints.requirements import Mixed
from .instance import Instance
from .question import WORKERS, Line, Placement, Spot


def in_order(instance: Instance, line: Line) -> list[int]:
    """Tasks as they are done. Among tasks of zero time, the number puts predecessors first."""
    times = instance.times
    keys = sorted((at.position, at.start, times[task], task) for task, at in enumerate(line))
    return [key[-1] for key in keys]


def timed(
    instance: Instance, order: Iterable[int], places: Mapping[int, Spot]
) -> dict[int, Placement]:
    """The tasks at their stations, each as early as the order and its locked start allow."""
    times, predecessors = instance.times, instance.network.predecessors
    placed: dict[int, Placement] = {}
    free: dict[tuple[int, int], int] = {}
    for task in order:
        position, side = places[task]
        start = instance.rules.starts.get(task, 0)
        for worker in WORKERS[side]:
            start = max(start, free.get((position, worker), 0))
        for before in predecessors[task]:
            if before in placed and placed[before].position == position:
                start = max(start, placed[before].start + times[before])
        for worker in WORKERS[side]:
            free[position, worker] = start + times[task]
        placed[task] = Placement(position, side, start)
    return placed


def without_slack(instance: Instance, line: Line) -> Line:
    if Mixed in instance.rules.features:
        return line
    places = {task: here[:2] for task, here in enumerate(line)}
    placed = timed(instance, in_order(instance, line), places)
    return tuple(placed[task] for task in range(len(line)))


def crews_of(tasks: Iterable[int], places: Mapping[int, Spot], sides: int) -> list[int]:
    """The tasks of one position, as a bit mask for each of its workers."""
    crews = [0] * sides
    for task in tasks:
        for worker in WORKERS[places[task][1]]:
            crews[worker] |= 1 << task
    return crews
