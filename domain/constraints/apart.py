"""No two of some tasks share a station, or a position."""

from collections.abc import Iterator, Sequence
from typing import Self, get_args

from attrs import frozen

from ..model.product import Group, Product
from ..model.station import Scope
from ..wording import listing, name_tasks
from .base import Constraint, Numbering, Placed, Problem, Term
from .requirements import Requirement, Resource


@frozen(eq=False, repr=False)
class ApartConstraint(Constraint):
    kind, attribute, title, plural = "apart", "apart", "Keep apart", "keep-apart rules"
    terms = Term("tasks", "tasks"), Term("scope", "word", required=False, choices=get_args(Scope))
    fewest_tasks, removal, format_version = 2, "RemoveApart", 2

    tasks: Group
    scope: Scope = "station"

    @classmethod
    def stored(cls, constraints: Sequence[Self]) -> object:
        # Of two rules on the same tasks, the one about positions implies the other.
        strictest_last = sorted(constraints, key=lambda each: each.scope == "position")
        return {each.tasks: each.scope for each in strictest_last}

    @property
    def key(self) -> object:
        return self.tasks, self.scope

    def name(self, product: Product) -> str:
        return f"the rule that keeps {name_tasks(self.tasks)} {self.detail(product)}"

    def describe(self, product: Product) -> str:
        return f"{listing(self.tasks)}, {self.detail(product)}"

    def detail(self, product: Product) -> str:
        return f"at different {self.scope}s"

    def compile(self, product: Product, number: Numbering) -> Iterator[Requirement]:
        yield Resource({number[task]: 1 for task in self.tasks}, 1, self.scope)

    @classmethod
    def violations(cls, product: Product, placed: Placed) -> Iterator[Problem]:
        for rule in cls.of(product):
            found: dict[object, list[str]] = {}
            for here in map(placed.__getitem__, rule.tasks):
                stations = map(product.label, here.stations)
                for place in stations if rule.scope == "station" else [here.position]:
                    found.setdefault(place, []).append(here.task)
            shared = [f"{at} has {listing(tasks)}" for at, tasks in found.items() if tasks[1:]]
            if shared:
                message = (
                    f"Tasks {listing(rule.tasks)} must be {rule.detail(product)}, "
                    f"but {rule.scope} {f', and {rule.scope} '.join(shared[:3])}."
                )
                yield Problem(cls.kind, rule.tasks, message)
