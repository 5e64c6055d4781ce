"""Locks, moves and fixtures in one shape: a task that is held at a place."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ...constraints.base import Problem
from ...model.product import Product
from ...model.station import Station, spell_lock
from ...wording import listing
from ..instance.ties import Tie, Ties


class Anchor(NamedTuple):
    name: str
    task: str
    position: int
    side: str = ""
    start: int | None = None
    either_side: bool = False
    """Whether naming no side leaves the choice open. A lock has to name one."""

    @property
    def tasks(self) -> tuple[str, ...]:
        return (self.task,)


def lock_anchors(product: Product, pinned: Mapping[str, Station]) -> list[Anchor]:
    locks = [
        Anchor(
            f"the lock of task {task} to {spell_lock(lock, product.unit)}",
            task,
            *lock.station,
            lock.start,
        )
        for task, lock in sorted(product.locks.items())
    ]
    return locks + [
        Anchor(f"the move of task {task} to {station}", task, *station, either_side=True)
        for task, station in sorted(pinned.items())
    ]


def fixture_anchors(ties: Ties) -> list[Anchor]:
    return [
        Anchor(tie.name, task, tie.location or 0) for tie in ties.fixtures for task in tie.tasks
    ]


def conflict(kind: str, causes: Iterable[Anchor | Tie], reason: str) -> Problem:
    causes = list(causes)
    tasks = tuple(dict.fromkeys(task for cause in causes for task in cause.tasks))
    return Problem(kind, tasks, cannot_hold([cause.name for cause in causes], reason))


def cannot_hold(names: Iterable[str], reason: str) -> str:
    """`The lock of … and the group of … cannot both hold: reason.`"""
    names = list(dict.fromkeys(names))
    verb = {1: "cannot hold", 2: "cannot both hold"}.get(len(names), "cannot all hold")
    subject = listing(names)
    return f"{subject[:1].upper()}{subject[1:]} {verb}: {reason}."
