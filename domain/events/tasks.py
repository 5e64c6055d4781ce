"""Events about tasks, their parts and their precedences."""

from collections.abc import Iterator
from typing import Self

from attrs import evolve, frozen

from ..model.fields import DETAIL_FIELDS
from ..model.product import Arc, Product
from ..model.task import Part, Side, Task
from ..model.times import Unit, spell_time
from .base import Draft, Event, Fact, MemberChanged, Replacement, Units, arrow, times_arrow


@frozen(eq=False, repr=False)
class _Listing(Event):
    task: Task
    index: int
    """Where the task stands in the list."""

    @property
    def fact(self) -> Fact:
        return "task", self.task.id

    @property
    def tasks(self) -> tuple[str, ...]:
        return (self.task.id,)

    def _spell(self, unit: Unit | None) -> str:
        task = self.task
        details = [task.name, spell_time(task.time, unit), f"side {task.side}", *task.parts]
        details += [f"{f.attribute} {f.spell(task, unit)}" for f in DETAIL_FIELDS if f.is_set(task)]
        return ", ".join(map(str, filter(None, details)))


class TaskAdded(_Listing):
    __slots__ = ()
    name = "task.added"

    def apply(self, draft: Draft) -> None:
        if self.task.id not in draft.tasks:
            draft.order.insert(self.index, self.task.id)
        draft.tasks[self.task.id] = self.task

    def inverse(self) -> Event:
        return TaskRemoved(self.task, self.index)

    def describe(self, units: Units) -> str:
        return f"Task {self.task.id} added: {self._spell(units[1])}"

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        for index, task in enumerate(new.order):
            if task not in old.tasks:
                yield cls(new.tasks[task], index)


class TaskRemoved(_Listing):
    __slots__ = ()
    name = "task.removed"

    def apply(self, draft: Draft) -> None:
        task = self.task.id
        if draft.tasks.pop(task, None):
            in_place = draft.order[self.index : self.index + 1] == [task]
            del draft.order[self.index if in_place else draft.order.index(task)]

    def inverse(self) -> Event:
        return TaskAdded(self.task, self.index)

    def describe(self, units: Units) -> str:
        return f"Task {self.task.id} removed: {self._spell(units[0])}"

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        # Last first, so that each index still holds when its turn comes.
        for added in reversed(list(TaskAdded.between(new, old))):
            yield cls(added.task, added.index)


class FieldChanged(Replacement):
    """Replaces one field of a task. Fields: task, old, new."""

    __slots__ = ()

    task: str

    @property
    def fact(self) -> Fact:
        return "task", self.task, self.attribute

    def apply(self, draft: Draft) -> None:
        if task := draft.tasks.get(self.task):
            draft.tasks[self.task] = evolve(task, **{self.attribute: self.new})

    def describe(self, units: Units) -> str:
        return f"Task {self.task}: {self.attribute} {self._values(units)}"

    def _values(self, units: Units) -> str:
        return arrow(f'"{self.old}"', f'"{self.new}"')

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        for before, after in edited_tasks(old, new):
            values = getattr(before, cls.attribute), getattr(after, cls.attribute)
            if values[0] != values[1]:
                yield cls.of(after.id, *values)


@frozen(eq=False, repr=False)
class _TextChanged(FieldChanged):
    task: str
    old: str
    new: str


class TaskRenamed(_TextChanged):
    __slots__ = ()
    name = "task.renamed"
    attribute = "name"


class TaskDescribed(_TextChanged):
    __slots__ = ()
    name = "task.described"
    attribute = "description"


@frozen(eq=False, repr=False)
class TaskTimeChanged(FieldChanged):
    name = "task.time-changed"
    attribute = "time"

    task: str
    old: int
    new: int

    def _values(self, units: Units) -> str:
        return times_arrow(self.old, self.new, units)


@frozen(eq=False, repr=False)
class TaskSideChanged(FieldChanged):
    name = "task.side-changed"
    attribute = "side"

    task: str
    old: Side
    new: Side

    def _values(self, units: Units) -> str:
        return arrow(self.old, self.new)


@frozen(eq=False, repr=False)
class PartChanged(Replacement):
    name = "task.part-changed"

    task: str
    old: Part | None
    new: Part | None

    @property
    def _key(self) -> tuple[str, str]:
        part = self.new or self.old
        return part.key if part else ("", "")

    @property
    def fact(self) -> Fact:
        return "task", self.task, "part", self._key

    def apply(self, draft: Draft) -> None:
        if task := draft.tasks.get(self.task):
            others = [part for part in task.parts if part.key != self._key]
            draft.tasks[self.task] = evolve(task, parts=[*others, self.new] if self.new else others)

    def describe(self, units: Units) -> str:
        return f"Task {self.task}: part {arrow(self.old, self.new)}"

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        for first, second in edited_tasks(old, new):
            before, after = ({part.key: part for part in task.parts} for task in (first, second))
            for key in sorted({*before, *after}):
                if before.get(key) != after.get(key):
                    yield cls(second.id, before.get(key), after.get(key))


@frozen(eq=False, repr=False)
class _Precedence(MemberChanged):
    attribute = "precedences"

    before: str
    after: str

    @property
    def tasks(self) -> Arc:
        return self.before, self.after

    member = tasks

    def describe(self, units: Units) -> str:
        return f"Precedence {self.before} → {self.after} {self.verb}"

    def inverse(self) -> Event:
        return (PrecedenceRemoved if self.verb == "added" else PrecedenceAdded)(*self.tasks)

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        having, other = (new, old) if cls.verb == "added" else (old, new)
        arcs, rank = having.precedences - other.precedences, having.rank
        return (cls(*arc) for arc in sorted(arcs, key=lambda arc: (rank[arc[0]], rank[arc[1]])))


class PrecedenceAdded(_Precedence):
    __slots__ = ()
    name, verb = "precedence.added", "added"


class PrecedenceRemoved(_Precedence):
    __slots__ = ()
    name, verb = "precedence.removed", "removed"


EVENT_TYPES = (
    *(TaskRemoved, TaskAdded),
    *(TaskRenamed, TaskDescribed, TaskTimeChanged, TaskSideChanged, PartChanged),
    *(PrecedenceRemoved, PrecedenceAdded),
)


def edited_tasks(old: Product, new: Product) -> Iterator[tuple[Task, Task]]:
    for task in () if old.tasks is new.tasks else new.order:
        before, after = old.tasks.get(task), new.tasks[task]
        if before and before is not after:
            yield before, after
