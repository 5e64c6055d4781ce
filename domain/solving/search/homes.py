"""Where the tasks are today, and how far another line is from that."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...projection.balance import Balance
from ..instance.bitset import union
from ..instance.instance import Instance
from ..instance.question import BOTH, LEFT, RIGHT, WORKERS, Line, Spot
from ..instance.timing import in_order


class Disruption(NamedTuple):
    """Less is better."""

    moves: int
    """The tasks that are not at today's station."""
    splits: int
    """The neighbours in the list that no one worker has."""


class Homes:
    def __init__(self, instance: Instance, current: Balance) -> None:
        tasks = range(len(instance.ids))
        self.planned = bool(current.product.homes)
        """Whether today's stations come from a plan, and not just from First Fit."""
        self.stations: Sequence[Spot | None] = [None] * len(tasks)
        """By task. None on a line with no cycle time, and so no balance."""
        self.order: Sequence[int] = tasks
        """Each task's rank in the order in which they are done."""
        self._tasks: dict[Spot, int] = {}
        if current.assignments:
            line = instance.line_of(current.assignments)
            self.stations = [(position, side) for position, side, _ in line]
            self.order = sorted(tasks, key=in_order(instance, line).__getitem__)
            for task, (position, side, _) in enumerate(line):
                for worker in WORKERS[side]:
                    self._tasks[position, worker] = self.at(position)[worker] | 1 << task

        number = {task: index for index, task in enumerate(instance.ids)}
        self.neighbours: Sequence[list[int]] = [[] for _ in tasks]
        for first, second in pairwise(map(number.__getitem__, current.product.order)):
            self.neighbours[first].append(second)
            self.neighbours[second].append(first)

    def at(self, position: int) -> tuple[int, int]:
        """The tasks of each worker at a position."""
        return self._tasks.get((position, LEFT), 0), self._tasks.get((position, RIGHT), 0)

    def after(self, position: int) -> int:
        return union([tasks for (at, _), tasks in self._tasks.items() if at > position])

    def kept_by(self, line: Line) -> bool:
        return all(here[:2] == home for here, home in zip(line, self.stations, strict=True))

    def disruption(self, line: Line) -> Disruption:
        return self.disruption_of(range(len(line)), {task: at[:2] for task, at in enumerate(line)})

    def disruption_of(self, tasks: Iterable[int], places: Mapping[int, Spot]) -> Disruption:
        """The part of a line's disruption that some tasks have a share in."""
        moves, splits, counted = 0, 0, set()
        for task in tasks:
            position, side = here = places[task]
            moves += here != self.stations[task]
            counted.add(task)
            for other in self.neighbours[task]:
                if other not in counted and (there := places[other]) != here:
                    splits += there[0] != position or BOTH not in (side, there[1])
        return Disruption(moves, splits)
