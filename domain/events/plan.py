"""Events about the task order and the plan."""

from collections.abc import Iterator
from typing import Self

from attrs import frozen

from ..model.product import Product
from ..model.station import Station
from ..wording import name_tasks
from .base import Draft, EntryChanged, Fact, Replacement, Units, arrow


@frozen(eq=False, repr=False)
class ListReordered(Replacement):
    name = "list.reordered"
    arranges = True

    moved: tuple[str, ...]
    """The tasks that the user asked to move, if any."""
    old: tuple[str, ...]
    new: tuple[str, ...]

    @property
    def fact(self) -> Fact:
        return ("list",)

    @property
    def tasks(self) -> tuple[str, ...]:
        return self.moved

    def apply(self, draft: Draft) -> None:
        # In a merge, the draft may have gained or lost tasks since this order was chosen.
        draft.order = [
            task for task in dict.fromkeys([*self.new, *draft.order]) if task in draft.tasks
        ]

    def describe(self, units: Units) -> str:
        return "Task order changed" + (f" to move {name_tasks(self.moved)}" if self.moved else "")

    @classmethod
    def between(cls, old: Product, new: Product) -> Iterator[Self]:
        # Added tasks take their own places first, so only the others can be out of order.
        kept = (task for task in old.order if task in new.tasks)
        reached = tuple(next(kept) if task in old.tasks else task for task in new.order)
        if reached != new.order:
            yield cls((), reached, new.order)


@frozen(eq=False, repr=False)
class HomeChanged(EntryChanged):
    name = "plan.home-changed"
    attribute = "homes"
    arranges = True

    task: str
    old: Station | None
    new: Station | None

    def describe(self, units: Units) -> str:
        if self.old is None:
            return f"Task {self.task}: planned at station {self.new}"
        if self.new is None:
            return f"Task {self.task}: no longer planned at station {self.old}"
        return f"Task {self.task}: planned station {arrow(self.old, self.new)}"
