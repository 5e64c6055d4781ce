"""The whole state of one product: its tasks, its line and its plan."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from math import gcd
from operator import attrgetter
from typing import TypeAlias

from attrs import evolve, field, frozen

from ..errors import RefusedError
from ..hints import Remedy
from ..wording import listing
from .amounts import WHOLE
from .mix import Mix, mix_of
from .station import Equipment, Lock, Scope, Station
from .task import Task
from .times import TICKS, Unit, decimals, format_time, to_number

# The size up to which the benchmarks measure time and memory.
MAX_TASKS = 50_000
# Each model has a schedule of its own. Variants beyond this are better told as take rates.
MAX_MODELS = 200

Arc: TypeAlias = tuple[str, str]
Group: TypeAlias = tuple[str, ...]
"""Task ids, sorted, so that equal groups compare equal."""

_details = attrgetter("times", "rate", "spread", "needs", "value", "attributes")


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
    models: Mapping[str, Decimal] = field(factory=dict)
    """Name → demand. Only their proportions matter."""
    peak: Decimal = WHOLE
    """How long any one model may take at a station, in cycles."""
    parallel: bool = False
    caps: Mapping[str, Decimal] = field(factory=dict)
    """Attribute → the most of it at a station."""
    equipment: Mapping[str, Equipment] = field(factory=dict)
    most_equipment: int | None = None
    station_names: Mapping[Station, str] = field(factory=dict)
    fixture_names: Mapping[Station, str] = field(factory=dict)
    """By floor location."""
    demand: int | None = None
    """The units to build in the time `available`, of which the line runs the share `uptime`."""
    available: int | None = None
    uptime: Decimal = WHOLE
    manual: bool = False
    """Whether every task stays at its home and in the list's order, whatever that breaks."""
    title: str = ""
    archived: bool = False
    needs_reason: bool = False
    worker_worth: int | None = None
    """A repair takes on a worker to save more moves than this. With None, it never does."""

    def in_place_of(self, other: "Product") -> "Product":
        """With those of the other's facts that no fork, merge, restore or import carries over."""
        own = {name: getattr(other, name) for name in ("title", "archived", "needs_reason")}
        is_same = all(getattr(self, name) == value for name, value in own.items())
        return self if is_same else evolve(self, **own)

    @cached_property
    def has_details(self) -> bool:
        """Whether any task has a field that a plain line's tasks lack."""
        return any(map(_details(Task("", 0)).__ne__, map(_details, self.tasks.values())))

    @cached_property
    def mix(self) -> Mix:
        """The models, with what each task asks of a worker."""
        rates = {task.rate for task in self.tasks.values()} if self.has_details else ()
        return mix_of(self.models, rates, self.peak)

    @cached_property
    def varies(self) -> bool:
        """Whether any task differs between models, is skipped or is an option."""
        return bool(self.models or self.has_details) and any(
            task.rate != 1
            or any(time != task.time for time in task.times.values())
            or (self.models and not task.time)
            for task in self.tasks.values()
        )

    @cached_property
    def needing(self) -> Mapping[str, Sequence[str]]:
        """Each kind of equipment → the tasks that need it, in list order."""
        found: dict[str, list[str]] = {}
        for task in self.order if self.has_details else ():
            for need in self.tasks[task].needs:
                found.setdefault(need, []).append(task)
        return dict(sorted(found.items()))

    @property
    def takt(self) -> int | None:
        """The longest cycle time that meets the demand in the time available, if both are known."""
        if not (self.demand and self.available):
            return None
        return int(self.available * self.uptime) // self.demand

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
        """The greatest time that divides every task time, in any model, and every locked start."""
        starts = (lock.start or 0 for lock in self.locks.values())
        tasks = self.tasks.values()
        by_model = (time for task in tasks for time in task.times.values()) if self.models else ()
        return gcd(*(task.time for task in tasks), *by_model, *starts) or 1

    @cached_property
    def places(self) -> int:
        """The decimal places that line up all of this product's times in a column."""
        step = self.time_step if self.time_step > 1 or self.work else 0
        least = 2 if self.unit == "min" else 0
        # A mean falls between the steps, and one more place is enough to show that.
        return max(decimals(step, self.unit), least) + (self.varies and step >= TICKS[self.unit])

    @property
    def work(self) -> int:
        """The time that workers spend on the average product. A B task takes two of them."""
        tasks, mix = self.tasks.values(), self.mix
        if not self.varies:
            return sum(task.time * (self.sides if task.side == "B" else 1) for task in tasks)
        loads = (mix.weighted_load(t) * (self.sides if t.side == "B" else 1) for t in tasks)
        return mix.ticks(sum(loads))

    def work_in(self, model: str) -> int:
        """The same for one model, with every option fitted."""
        return sum(
            task.times.get(model, task.time) * (self.sides if task.side == "B" else 1)
            for task in self.tasks.values()
        )

    def load(self, task: Task) -> int:
        """What a task adds to its station's load: its time, averaged over models and options."""
        return self.mix.load(task) if self.varies else task.time

    def label(self, station: Station) -> str:
        """A station's name if it has one, and otherwise its number."""
        return self.station_names.get(station) or str(station)

    def model(self, name: str) -> str:
        """The model of that name, in any case. Raises `RefusedError` if there is none."""
        for model in (name, *self.models):
            if model in self.models and model.casefold() == name.strip().casefold():
                return model
        known = f"The models are {listing(self.mix.names)}." if self.models else "Add it first."
        raise RefusedError(f"There is no model {name!r}. {known}")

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
