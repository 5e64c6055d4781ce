"""A task is held at a station, and perhaps at a start time."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import Self

from attrs import frozen

from ..model.product import Product
from ..model.station import Lock, Station, spell_lock
from ..wording import name_tasks
from .base import Constraint, Numbering, Placed, Problem, Term
from .requirements import Anchor, Requirement


@frozen(eq=False, repr=False)
class LockConstraint(Constraint):
    kind, attribute, title, plural = "lock", "locks", "Lock", "locks"
    terms = Term("task", "task"), Term("station", "station"), Term("start", "time", required=False)
    fewest_tasks, removal = 1, "UnlockTask"

    task: str
    station: Station
    start: int | None = None

    @classmethod
    def of(cls, product: Product) -> list[Self]:
        # In the middle of a merge, a lock may outlive its task.
        locks = sorted(product.locks.items(), key=lambda entry: product.rank.get(entry[0], 0))
        return [cls(task, lock.station, lock.start) for task, lock in locks]

    @classmethod
    def stored(cls, constraints: Sequence[Self]) -> object:
        return {each.task: Lock(each.station, each.start) for each in constraints}

    def name(self, product: Product) -> str:
        return f"the lock of task {self.task} {self.describe(product)}"

    def describe(self, product: Product) -> str:
        return f"to {spell_lock(Lock(self.station, self.start), product.unit, product.label)}"

    detail = describe

    def row(self, product: Product) -> tuple[str, str]:
        return f"Lock of {self.task}", self.describe(product).removeprefix("to ")

    def suits(self, product: Product) -> bool:
        if product.sides == 1:
            return not self.station.side
        return bool(self.station.side) or product.tasks[self.task].side == "B"

    def compile(self, product: Product, number: Numbering) -> Iterator[Requirement]:
        yield Anchor(number[self.task], *self.station, self.start)

    @classmethod
    def violations(cls, product: Product, placed: Placed) -> Iterator[Problem]:
        for lock in cls.of(product):
            here = placed[lock.task]
            latest = lock.station.position, inf if lock.start is None else lock.start
            before = map(placed.__getitem__, product.predecessors[lock.task])
            if product.varies:
                # The mean unit's finishes are no model's. A late model shows in the task's start.
                latest = latest[0], inf
            if late := [each.task for each in before if (each.position, each.finish) > latest]:
                fault = f"{name_tasks(late)} must finish first and cannot by then"
            elif here.is_at(lock.station) and lock.start not in (None, here.start):
                fault = f"it does not fit there then, and starts at {product.spell(here.start)}"
            elif not here.is_at(lock.station):
                fault = f"it does not fit there and runs at {product.label(here.station)} instead"
            else:
                continue
            message = f"Task {lock.task} is locked {lock.describe(product)}, but {fault}."
            yield Problem(cls.kind, lock.task_ids, message)


class Pin(LockConstraint):
    """Where a move sends a task. It holds for one repair, is never stored, and may name no side."""

    __slots__ = ()

    def name(self, product: Product) -> str:
        return f"the move of task {self.task} to {self.station}"

    def compile(self, product: Product, number: Numbering) -> Iterator[Requirement]:
        yield Anchor(number[self.task], *self.station, either_side=True)


def pins_of(pinned: Mapping[str, Station]) -> list[Pin]:
    return [Pin(task, station) for task, station in pinned.items()]
