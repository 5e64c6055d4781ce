"""The sum of a numeric attribute over a station's tasks has a ceiling."""

from collections.abc import Collection, Iterator
from decimal import Decimal
from math import lcm

from attrs import evolve, frozen

from ..model.amounts import spell_amount
from ..model.product import Product
from ..wording import name_tasks
from .base import Constraint, Numbering, Placed, Problem, Term, tasks_by_station
from .requirements import Requirement, Resource


@frozen(eq=False, repr=False)
class CapConstraint(Constraint):
    kind, attribute, title, plural = "cap", "caps", "Cap", "caps"
    terms = Term("attribute", "word", field="capped"), Term("most", "amount")
    removal, format_version = "SetCap", 2

    capped: str
    most: Decimal

    def name(self, product: Product) -> str:
        return f"the cap {self.describe(product)}"

    def describe(self, product: Product) -> str:
        return f"of {spell_amount(self.most)} on {self.capped}"

    def detail(self, product: Product) -> str:
        return f"{self.capped}, at most {spell_amount(self.most)} at a station"

    def row(self, product: Product) -> tuple[str, str]:
        return f"Cap on {self.capped}", f"{spell_amount(self.most)} at a station"

    def amounts(self, product: Product) -> dict[str, Decimal]:
        values = ((task.id, task.attributes.get(self.capped)) for task in product.tasks.values())
        return {task: value for task, value in values if isinstance(value, Decimal) and value > 0}

    def compile(self, product: Product, number: Numbering) -> Iterator[Requirement]:
        if amounts := self.amounts(product):
            whole = lcm(*(each.as_integer_ratio()[1] for each in amounts.values()))
            scaled = {number[task]: int(amount * whole) for task, amount in amounts.items()}
            yield Resource(scaled, int(self.most * whole), name=self.capped, unit=whole)

    def excusing(self, product: Product, ids: Collection[str]) -> Product:
        tasks = dict(product.tasks)
        for task in map(tasks.__getitem__, self.amounts(product).keys() & set(ids)):
            tasks[task.id] = evolve(task, attributes={**task.attributes, self.capped: Decimal()})
        return evolve(product, tasks=tasks)

    @classmethod
    def violations(cls, product: Product, placed: Placed) -> Iterator[Problem]:
        for cap in cls.of(product):
            amounts = cap.amounts(product)
            for station, tasks in tasks_by_station(amounts, placed).items():
                if (total := sum(map(amounts.__getitem__, tasks), Decimal())) > cap.most:
                    message = (
                        f"Station {product.label(station)} has {spell_amount(total)} of "
                        f"{cap.capped} from {name_tasks(tasks)}, and the cap is "
                        f"{spell_amount(cap.most)}."
                    )
                    yield Problem(cls.kind, tuple(tasks), message)
