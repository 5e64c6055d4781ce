"""Tasks share a station."""

from collections.abc import Iterator, Sequence
from typing import Self

from attrs import frozen

from ..model.product import Group, Product
from ..model.station import Station
from ..wording import listing, name_tasks
from .base import Constraint, Numbering, Placed, Problem, Term
from .requirements import Requirement, Tie


@frozen(eq=False, repr=False)
class GroupConstraint(Constraint):
    kind, attribute, title, plural = "group", "groups", "Group", "groups"
    terms = (Term("tasks", "tasks"),)
    fewest_tasks, removal = 2, "UngroupTasks"

    tasks: Group

    @classmethod
    def of(cls, product: Product) -> list[Self]:
        return [cls(group) for group in sorted(product.groups)]

    @classmethod
    def stored(cls, constraints: Sequence[Self]) -> object:
        return frozenset(each.tasks for each in constraints)

    def name(self, product: Product) -> str:
        return f"the group of {name_tasks(self.tasks)}"

    def describe(self, product: Product) -> str:
        return f"keeps {listing(self.tasks)} at one station"

    def compile(self, product: Product, number: Numbering) -> Iterator[Requirement]:
        yield Tie(tuple(number[task] for task in self.tasks))

    @classmethod
    def violations(cls, product: Product, placed: Placed) -> Iterator[Problem]:
        for tasks in sorted(product.groups):
            if not shared_stations(tasks, placed):
                stations = where(product, tasks, placed)
                message = f"The group of {name_tasks(tasks)} is split over {stations}."
                yield Problem(cls.kind, tasks, message)


def shared_stations(tasks: Group, placed: Placed) -> set[Station]:
    return set.intersection(*(set(placed[task].stations) for task in tasks))


def where(product: Product, tasks: Group, placed: Placed) -> str:
    return listing(map(product.label, sorted({placed[task].station for task in tasks})))
