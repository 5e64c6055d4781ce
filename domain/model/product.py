"""The whole state of one product: its tasks, its line and its plan."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from math import gcd
from typing import TypeAlias

from attrs import field, frozen

from ..errors import RefusedError
from ..hints import Remedy
from .station import Lock, Scope, Station
from .task import Task
from .times import Unit, decimals, format_time, to_number

# The size up to which the benchmarks measure time and memory.
MAX_TASKS = 50_000

Arc: TypeAlias = tuple[str, str]
Group: TypeAlias = tuple[str, ...]
"""Task ids, sorted, so that equal groups compare equal."""


@frozen
class Product:
    """Never changed in place: events give a new one. Times are in ticks."""

    unit: Unit | None = None
    tasks: Mapping[str, Task] = field(factory=dict)
    order: tuple[str, ...] = ()
    """The list: every task id, in the order in which First Fit takes them."""
    precedences: frozenset[Arc] = frozenset()
    sides: int = 1
    cycle: int | None = None
    floor: int | None = None
    limits: Mapping[Station, int] = field(factory=dict)
    locks: Mapping[str, Lock] = field(factory=dict)
    groups: frozenset[Group] = frozenset()
    fixtures: Mapping[Station, Group] = field(factory=dict)
    """Floor location → the tasks that are done there."""
    homes: Mapping[str, Station] = field(factory=dict)
    """The plan. Empty when the line simply reflows."""
    apart: Mapping[Group, Scope] = field(factory=dict)
    """Tasks → what no two of them may share."""

    @cached_property
    def rank(self) -> Mapping[str, int]:
        """Each task's index in the list."""
        return {task: index for index, task in enumerate(self.order)}

    @cached_property
    def successors(self) -> Mapping[str, Sequence[str]]:
        """Each task's immediate successors, in list order."""
        return self._in_list_order(self.precedences)

    @cached_property
    def predecessors(self) -> Mapping[str, Sequence[str]]:
        """Each task's immediate predecessors, in list order."""
        return self._in_list_order((after, before) for before, after in self.precedences)

    @cached_property
    def time_step(self) -> int:
        """The greatest time that divides every task time and every locked start."""
        starts = (lock.start or 0 for lock in self.locks.values())
        return gcd(*(task.time for task in self.tasks.values()), *starts) or 1

    @cached_property
    def places(self) -> int:
        """The decimal places that line up all of this product's times in a column."""
        step = self.time_step if self.time_step > 1 or self.work else 0
        return max(decimals(step, self.unit), 2 if self.unit == "min" else 0)

    @property
    def work(self) -> int:
        """The time that workers spend on one product. A B task takes two of them."""
        return sum(
            task.time * (self.sides if task.side == "B" else 1) for task in self.tasks.values()
        )

    def task(self, task_id: str) -> Task:
        """The task with that id. Raises `RefusedError` if there is none."""
        try:
            return self.tasks[task_id]
        except KeyError:
            raise RefusedError(f"There is no task {task_id!r}. ", Remedy.LIST_TASKS()) from None

    def number(self, ticks: float) -> float:
        """A time in the product's unit."""
        return to_number(ticks, self.unit)

    def format(self, ticks: float) -> str:
        """A time for a table."""
        return format_time(ticks, self.unit, self.places)

    def numeral(self, ticks: int, *unlike: int | None) -> str:
        """A time on its own. It looks like none of the product's others, nor any in `unlike`."""
        at = bisect_left(self._times, ticks)
        return format_time(
            ticks, self.unit, unlike=(*self._times[max(at - 1, 0) : at + 2], *unlike)
        )

    def spell(self, ticks: int, *unlike: int | None) -> str:
        """A time for a sentence: its numeral and its unit."""
        return f"{self.numeral(ticks, *unlike)} {self.unit or ''}".rstrip()

    @cached_property
    def _times(self) -> Sequence[int]:
        tasks = (task.time for task in self.tasks.values())
        return sorted({*tasks, *self.limits.values(), self.cycle or 0})

    def _in_list_order(self, arcs: Iterable[Arc]) -> Mapping[str, Sequence[str]]:
        neighbours: dict[str, list[str]] = {task: [] for task in self.order}
        for task, neighbour in arcs:
            neighbours[task].append(neighbour)
        rank = self.rank.__getitem__
        for found in neighbours.values():
            if len(found) > 1:
                found.sort(key=rank)
        return neighbours
