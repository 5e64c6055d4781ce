"""Where a kind of equipment or skill is, how much of it there is, and how many kinds can meet."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Self

from attrs import evolve, frozen

from ..model.product import Product
from ..model.station import Equipment, Station
from ..wording import count, listing, name_tasks
from .base import Constraint, Numbering, Placed, Problem, Term, copies_of, tasks_by_station
from .requirements import Confinement, Requirement, Scarcity, Variety


@frozen(eq=False, repr=False)
class EquipmentConstraint(Constraint):
    kind, attribute, title, plural = "equipment", "equipment", "Equipment", "equipment"
    terms = (
        Term("name", "word", field="need"),
        Term("stations", "stations", required=False),
        Term("most", "count", required=False),
    )
    removal, format_version = "RemoveEquipment", 2

    need: str
    stations: tuple[Station, ...] = ()
    most: int | None = None

    @classmethod
    def of(cls, product: Product) -> list[Self]:
        return [cls(need, *rule) for need, rule in sorted(product.equipment.items())]

    @classmethod
    def stored(cls, constraints: Sequence[Self]) -> object:
        return {each.need: Equipment(each.stations, each.most) for each in constraints}

    def name(self, product: Product) -> str:
        return f"the rule that has {self.describe(product)}"

    def describe(self, product: Product) -> str:
        return f"{self.need} {self.row(product)[1]}"

    detail = describe

    def row(self, product: Product) -> tuple[str, str]:
        return f"Equipment {self.need}", Equipment(self.stations, self.most).spell(product.label)

    def suits(self, product: Product) -> bool:
        return all(bool(at.side) == (product.sides == 2) for at in self.stations)

    def compile(self, product: Product, number: Numbering) -> Iterator[Requirement]:
        tasks = tuple(number[task] for task in product.needing.get(self.need, ()))
        if tasks and self.stations:
            yield Confinement(tasks, self.stations)
        if tasks and self.most is not None:
            yield Scarcity(tasks, self.most)

    def excusing(self, product: Product, ids: Collection[str]) -> Product:
        return _with_needs(product, ids, lambda needs: {*needs} - {self.need})

    @classmethod
    def violations(cls, product: Product, placed: Placed) -> Iterator[Problem]:
        copies = copies_of(product, placed) if product.equipment else {}
        for rule in cls.of(product):
            users = product.needing.get(rule.need, ())
            used = tasks_by_station(users, placed)
            for station, tasks in used.items():
                if rule.stations and station not in rule.stations:
                    message = (
                        f"Station {product.label(station)} needs {rule.need} for "
                        f"{name_tasks(tasks)}, but that is only at "
                        f"{listing(map(product.label, rule.stations))}."
                    )
                    yield Problem(cls.kind, tuple(tasks), message)
            workers = sum(copies.get(station.position, 1) for station in used)
            if rule.most is not None and workers > rule.most:
                message = (
                    f"As the tasks stand, {count(workers, 'worker')} use {rule.need}, at "
                    f"{listing(map(product.label, used))}, and only {rule.most} may."
                )
                yield Problem(cls.kind, tuple(users), message)


@frozen(eq=False, repr=False)
class MostEquipmentConstraint(Constraint):
    kind, attribute, title = "most-equipment", "most_equipment", "Most equipment"
    plural, format_version = "the most kinds of equipment", 2

    most: int

    @classmethod
    def of(cls, product: Product) -> list[Self]:
        return [cls(product.most_equipment)] if product.most_equipment else []

    @classmethod
    def stored(cls, constraints: Sequence[Self]) -> object:
        return constraints[0].most if constraints else None

    def name(self, product: Product) -> str:
        return f"the rule {self.describe(product)}"

    def describe(self, product: Product) -> str:
        return f"of at most {count(self.most, 'kind')} of equipment at a station"

    def compile(self, product: Product, number: Numbering) -> Iterator[Requirement]:
        if len(product.needing) > self.most:
            kinds = (tuple(number[task] for task in tasks) for tasks in product.needing.values())
            yield Variety(tuple(kinds), self.most)

    def excusing(self, product: Product, ids: Collection[str]) -> Product:
        needs = {need for task in ids for need in product.tasks[task].needs}
        # Those with a rule of their own stay, so that it still holds.
        kept = sorted(needs, key=lambda need: (need not in product.equipment, need))[: self.most]
        return _with_needs(product, ids, {*kept}.intersection)

    @classmethod
    def violations(cls, product: Product, placed: Placed) -> Iterator[Problem]:
        for rule in cls.of(product):
            users = (task for task in product.order if product.tasks[task].needs)
            for station, tasks in tasks_by_station(users, placed).items():
                kinds = sorted({need for task in tasks for need in product.tasks[task].needs})
                if len(kinds) > rule.most:
                    message = (
                        f"Station {product.label(station)} needs {listing(kinds)}, and may have "
                        f"only {count(rule.most, 'kind')} of equipment."
                    )
                    yield Problem(cls.kind, tuple(tasks), message)


def _with_needs(
    product: Product, ids: Collection[str], left: Callable[[Sequence[str]], Iterable[str]]
) -> Product:
    tasks = (product.tasks[task] for task in ids)
    changed = {task.id: evolve(task, needs=tuple(sorted(left(task.needs)))) for task in tasks}
    return evolve(product, tasks={**product.tasks, **changed})
