"""Events about the models, and about what tasks have beyond a plain line's."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, Self

from attrs import evolve, frozen

from ..model.amounts import spell_amount
from ..model.fields import DETAIL_FIELDS
from ..model.product import Product
from .base import Draft, EntryChanged, Fact, Replacement, Units, arrow, times_arrow
from .tasks import FieldChanged, edited_tasks

_FIELDS = {field.attribute: field for field in DETAIL_FIELDS}


@frozen(eq=False, repr=False)
class ModelChanged(EntryChanged):
    name = "model.changed"
    attribute = "models"

    model: str
    old: Decimal | None
    new: Decimal | None

    def describe(self, units: Units) -> str:
        old, new = (None if each is None else spell_amount(each) for each in (self.old, self.new))
        if old and new:
            return f"Model {self.model}: demand {arrow(old, new)}"
        return f"Model {self.model} {'added' if new else 'removed'}: demand {old or new}"


@frozen(eq=False, repr=False)
class _DetailChanged(FieldChanged):
    task: str
    old: Any
    new: Any

    def _values(self, units: Units) -> str:
        pairs = zip((self.old, self.new), units, strict=True)
        return arrow(*(_FIELDS[self.attribute].spell_value(*pair) or None for pair in pairs))

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        if old.has_details or new.has_details:
            yield from super().between(old, new)


class TaskRateChanged(_DetailChanged):
    __slots__ = ()
    name, attribute = "task.rate-changed", "rate"


class TaskSpreadChanged(_DetailChanged):
    __slots__ = ()
    name, attribute = "task.spread-changed", "spread"


class TaskNeedsChanged(_DetailChanged):
    __slots__ = ()
    name, attribute = "task.needs-changed", "needs"


class TaskValueChanged(_DetailChanged):
    __slots__ = ()
    name, attribute = "task.value-changed", "value"


@frozen(eq=False, repr=False)
class _TaskEntryChanged(Replacement):
    """Sets or removes one entry of a task's mapping. None means absent."""

    task: str
    key: str
    old: Any
    new: Any

    @property
    def fact(self) -> Fact:
        return "task", self.task, self.attribute, self.key

    def apply(self, draft: Draft) -> None:
        if task := draft.tasks.get(self.task):
            entries = {**getattr(task, self.attribute), self.key: self.new}
            kept: Any = {key: value for key, value in entries.items() if value is not None}
            draft.tasks[self.task] = evolve(task, **{self.attribute: kept})

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        for tasks in edited_tasks(old, new) if old.has_details or new.has_details else ():
            before, after = (getattr(task, cls.attribute) for task in tasks)
            for key in sorted({*before, *after}):
                if before.get(key) != after.get(key):
                    yield cls(tasks[1].id, key, before.get(key), after.get(key))


class ModelTimeChanged(_TaskEntryChanged):
    __slots__ = ()
    name, attribute = "task.model-time-changed", "times"

    def describe(self, units: Units) -> str:
        # "None" would read as no work.
        change = times_arrow(self.old, self.new, units, "usual")
        return f"Task {self.task}: time in {self.key} {change}"


class AttributeChanged(_TaskEntryChanged):
    __slots__ = ()
    name, attribute = "task.attribute-changed", "attributes"

    def describe(self, units: Units) -> str:
        old, new = (
            f'"{each}"' if isinstance(each, str) else None if each is None else spell_amount(each)
            for each in (self.old, self.new)
        )
        return f"Task {self.task}: {self.key} {arrow(old, new)}"


DETAIL_EVENT_TYPES = (
    *(ModelTimeChanged, TaskRateChanged, TaskSpreadChanged),
    *(TaskNeedsChanged, TaskValueChanged, AttributeChanged),
)
