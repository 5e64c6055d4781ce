"""Tasks share a station at one location of the floor."""

from collections.abc import Iterator
from itertools import pairwise

from attrs import frozen

from ..model.product import Group, Product
from ..model.station import Station
from ..wording import count, name_tasks
from .base import Constraint, Numbering, Placed, Problem, Term
from .group import shared_stations, where
from .requirements import Requirement, Tie


@frozen(eq=False, repr=False)
class FixtureConstraint(Constraint):
    kind, attribute, title, plural = "fixture", "fixtures", "Fixture", "fixtures"
    terms = Term("location", "location"), Term("tasks", "tasks")
    fewest_tasks, removal = 1, "RemoveFixture"

    location: Station
    tasks: Group

    def name(self, product: Product) -> str:
        return f"the fixture {self._named(product)}at {self.location}"

    def describe(self, product: Product) -> str:
        return f"{self._named(product)}at floor location {self.location}"

    def row(self, product: Product) -> tuple[str, str]:
        return f"Fixture {self._named(product)}at {self.location}", ", ".join(self.tasks)

    def _named(self, product: Product) -> str:
        return f"{name} " if (name := product.fixture_names.get(self.location)) else ""

    def suits(self, product: Product) -> bool:
        return product.sides == 2 or not self.location.side

    def compile(self, product: Product, number: Numbering) -> Iterator[Requirement]:
        yield Tie(tuple(number[task] for task in self.tasks), *self.location)

    @classmethod
    def violations(cls, product: Product, placed: Placed) -> Iterator[Problem]:
        staffed = sorted({at.position for at in placed.values()}) if product.fixtures else []
        marks: list[tuple[int, int, str, Group]] = [(0, 0, "the start of the floor", ())]
        for fixture in cls.of(product):
            at, tasks = fixture.location, fixture.tasks
            if any(at.side in ("", station.side) for station in shared_stations(tasks, placed)):
                rank = staffed.index(placed[tasks[0]].position) + 1
                marks.append((at.position, rank, fixture.name(product), tasks))
            else:
                name, stations = fixture._named(product), where(product, tasks, placed)
                message = f"The fixture {name}at {at} has {name_tasks(tasks)} at {stations}."
                yield Problem(cls.kind, tasks, message)
        if product.floor and len(marks) > 1:
            marks.append((product.floor + 1, len(staffed) + 1, "the end of the floor", ()))

        for (i, rank_i, first, tasks_i), (j, rank_j, second, tasks_j) in pairwise(marks):
            if i == j and rank_i != rank_j and tasks_j:
                fault = f"{first} and {second} are not at the same position"
            elif i != j and rank_j <= rank_i:
                fault = f"{second} does not come after {first}"
            elif rank_j - rank_i > j - i:
                between, room = count(rank_j - rank_i - 1, "position"), max(j - i - 1, 0)
                fault = f"{first} and {second} have {between} between them, and room for {room}"
            else:
                continue
            yield Problem(cls.kind, tasks_i + tasks_j, f"On the floor, {fault}.")
