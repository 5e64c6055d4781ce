"""Every kind of constraint. Whatever concerns them all iterates over this."""

from collections.abc import Collection, Iterable
from typing import Any

from attrs import evolve

from ..model.product import Product
from .base import Constraint
from .fixture import FixtureConstraint
from .floor import FloorConstraint
from .group import GroupConstraint
from .limit import LimitConstraint
from .lock import LockConstraint

CONSTRAINT_TYPES: tuple[type[Constraint], ...] = (
    FloorConstraint,
    LimitConstraint,
    LockConstraint,
    GroupConstraint,
    FixtureConstraint,
)


def constraints_of(product: Product) -> list[Constraint]:
    return [each for kind in CONSTRAINT_TYPES for each in kind.of(product)]


def with_constraints(product: Product, constraints: Iterable[Constraint | None]) -> Product:
    """The product with these constraints and no others."""
    wanted = list(constraints)
    stored: dict[str, Any] = {
        kind.attribute: kind.stored([each for each in wanted if type(each) is kind])
        for kind in CONSTRAINT_TYPES
    }
    return evolve(product, **stored)


def without_tasks(product: Product, ids: Collection[str]) -> Product:
    """The product with some tasks gone, along with every mention of them."""
    order = tuple(task for task in product.order if task not in ids)
    return evolve(
        with_constraints(product, (each.without(ids) for each in constraints_of(product))),
        tasks={task: product.tasks[task] for task in order},
        order=order,
        precedences=frozenset((a, b) for a, b in product.precedences if not (a in ids or b in ids)),
        homes={task: home for task, home in product.homes.items() if task not in ids},
    )


def misplaced(product: Product) -> list[str]:
    """The names of the constraints that were written for a line with another number of sides."""
    return [each.name(product) for each in constraints_of(product) if not each.suits(product)]
