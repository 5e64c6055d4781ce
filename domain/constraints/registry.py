"""Every kind of constraint. Whatever concerns them all iterates over this."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from attrs import evolve

from ..model.fields import TASK_FIELDS, exported_notes, used_details
from ..model.product import Product
from ..model.settings import used_settings
from .apart import ApartConstraint
from .base import Constraint
from .cap import CapConstraint
from .equipment import EquipmentConstraint, MostEquipmentConstraint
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
    ApartConstraint,
    CapConstraint,
    EquipmentConstraint,
    MostEquipmentConstraint,
)
LISTED_TYPES = tuple(kind for kind in CONSTRAINT_TYPES if kind.terms)
"""Those of which a product has a list. The others are settings of the line."""
LATEST_FORMAT = max(
    *(kind.format_version for kind in CONSTRAINT_TYPES),
    *(field.format_version for field in TASK_FIELDS),
)
"""Of the JSON and xlsx exports."""


def constraints_of(product: Product) -> list[Constraint]:
    return [each for kind in CONSTRAINT_TYPES for each in kind.of(product)]


def listed_constraints(product: Product) -> list[Constraint]:
    """As pages and reports list them: those that tie several tasks come first."""
    return [each for kind in reversed(LISTED_TYPES) for each in kind.of(product)]


def constraints_by_task(product: Product) -> Mapping[str, list[str]]:
    """In words, for cards and tooltips."""
    found = defaultdict(list)
    for each in listed_constraints(product):
        words = f"{each.title} {each.describe(product)}"
        for task in each.task_ids:
            found[task].append(words)
    return found


def format_version(product: Product) -> int:
    """The earliest that holds the product, so that as many releases as possible can read it."""
    versions = [each.format_version for each in constraints_of(product)]
    versions += [field.format_version for field in exported_notes(product) + used_details(product)]
    has_names = product.station_names or product.fixture_names
    return max(*versions, 2 if product.models or has_names or used_settings(product) else 1)


def exported_types(product: Product) -> list[type[Constraint]]:
    """The kinds that get a key or a sheet. Those of the first format get one even if empty."""
    return [kind for kind in LISTED_TYPES if kind.format_version == 1 or any(kind.of(product))]


def with_constraints(product: Product, constraints: Iterable[Constraint | None]) -> Product:
    """The product with these constraints and no others."""
    wanted = list(constraints)
    stored: dict[str, Any] = {
        kind.attribute: kind.stored([each for each in wanted if type(each) is kind])
        for kind in CONSTRAINT_TYPES
    }
    # The same product keeps what it has worked out about itself.
    is_same = all(getattr(product, name) == value for name, value in stored.items())
    return product if is_same else evolve(product, **stored)


def without_tasks(product: Product, ids: Collection[str]) -> Product:
    """The product with some tasks gone, along with every mention of them."""
    order = tuple(task for task in product.order if task not in ids)
    rest = with_constraints(product, (each.without(ids) for each in constraints_of(product)))
    return evolve(
        rest,
        fixture_names={at: n for at, n in rest.fixture_names.items() if at in rest.fixtures},
        tasks={task: product.tasks[task] for task in order},
        order=order,
        precedences=frozenset((a, b) for a, b in product.precedences if not (a in ids or b in ids)),
        homes={task: home for task, home in product.homes.items() if task not in ids},
    )


def misplaced(product: Product) -> list[str]:
    """The names of the constraints that were written for a line with another number of sides."""
    named = (n for at, n in product.station_names.items() if bool(at.side) != (product.sides == 2))
    unsuited = (each for each in constraints_of(product) if not each.suits(product))
    return [*(each.name(product) for each in unsuited), *(f"the name {name}" for name in named)]
