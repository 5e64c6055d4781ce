"""Quick proofs that no line can satisfy a product's constraints.

Nothing here searches, so an empty answer does not promise that a line exists.
"""

from collections.abc import Iterator, Mapping

from ...constraints.base import Problem
from ...model.product import Product
from ...model.station import Station
from ...projection.problems import task_problems
from ..instance.ties import Ties
from .anchors import fixture_anchors, lock_anchors
from .groups import block_conflicts, bundle_conflicts
from .locks import lock_conflicts, station_conflicts
from .reach import Stretch, reach_conflicts


def find_conflicts(product: Product, pinned: Mapping[str, Station] | None = None) -> list[Problem]:
    """`pinned` tasks count as locked, and to either side of a station that names none."""
    for stage in _stages(product, pinned or {}):
        if found := list(dict.fromkeys(stage)):
            return found
    return []


def _stages(product: Product, pinned: Mapping[str, Station]) -> Iterator[Iterator[Problem]]:
    """Simplest first. Each stage relies on those before it, and would only echo their findings."""
    ties, locks = Ties(product), lock_anchors(product, pinned)
    yield task_problems(product)
    yield lock_conflicts(product, locks)
    yield bundle_conflicts(ties, locks)
    yield block_conflicts(ties, locks)
    yield station_conflicts(ties, locks)
    if locks:
        yield reach_conflicts(ties, Stretch("lock", "position", locks, product.limits))
    if product.fixtures or product.floor:
        # Any feasible line can be spread over the floor, with each fixture at its own location.
        kind = "fixture" if product.fixtures else "floor"
        floor = Stretch(kind, "location", fixture_anchors(ties), {}, product.floor)
        yield reach_conflicts(ties, floor)
