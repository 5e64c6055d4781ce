"""A line's constraints one by one, so that those in conflict can be told from the rest."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from attrs import evolve

from ...model.product import Product
from ...model.station import Station
from ..instance.ties import Ties
from .anchors import lock_anchors


class Constraint(NamedTuple):
    name: str
    kind: str
    key: Any
    value: Any = None


def constraints_of(product: Product, pinned: Mapping[str, Station]) -> list[Constraint]:
    found = [
        Constraint(anchor.name, "pin", anchor.task, pinned[anchor.task])
        if anchor.either_side
        else Constraint(anchor.name, "lock", anchor.task, product.locks[anchor.task])
        for anchor in lock_anchors(product, pinned)
    ]
    found += [
        Constraint(tie.name, "fixture", Station(tie.location, tie.side), tie.tasks)
        if tie.location
        else Constraint(tie.name, "group", tie.tasks)
        for tie in Ties(product).all
    ]
    for station, limit in sorted(product.limits.items()):
        what = f"limit of {product.spell(limit)} on" if limit else "closing of"
        found.append(Constraint(f"the {what} station {station}", "limit", station, limit))
    if product.floor:
        found.append(Constraint(f"the floor length of {product.floor}", "floor", product.floor))
    return found


def with_only(product: Product, kept: Iterable[Constraint]) -> tuple[Product, dict[str, Station]]:
    """The product and the pins that are left when all other constraints are dropped."""
    kept = list(kept)

    def of(kind: str) -> dict[Any, Any]:
        return {each.key: each.value for each in kept if each.kind == kind}

    relaxed = evolve(
        product,
        locks=of("lock"),
        limits=of("limit"),
        groups=frozenset(of("group")),
        fixtures=of("fixture"),
        floor=next(iter(of("floor")), None),
    )
    return relaxed, of("pin")
