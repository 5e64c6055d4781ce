"""Quick proofs that no line can satisfy a product's constraints.

Nothing here searches, so an empty answer does not promise that a line exists.
"""

from collections.abc import Iterator, Mapping

from ...constraints.base import Problem
from ...model.product import Product
from ...model.station import Station
from ...projection.problems import task_problems
from ..instance.compile import compile_instance
from ..instance.instance import Instance
from ..instance.support import RELAXATION
from .anchors import anchor_proofs, station_proofs
from .equipment import confinement_proofs, crowding_proofs, scarcity_proofs, variety_proofs
from .measures import measures_of
from .proof import Proof
from .reach import floor_proofs, line_proofs
from .resources import resource_proofs
from .ties import block_proofs, station_set_proofs


def why_infeasible(product: Product, pinned: Mapping[str, Station] | None = None) -> list[Problem]:
    return [proof.problem for proof in prove_infeasible(product, pinned)]


def prove_infeasible(product: Product, pinned: Mapping[str, Station] | None = None) -> list[Proof]:
    """`pinned` tasks count as locked, and to either side of a station that names none."""
    return proofs_about(compile_instance(product, pinned, in_ticks=True))


def proofs_about(instance: Instance) -> list[Proof]:
    """For an instance in ticks."""
    if not RELAXATION(instance):
        return []
    if problems := list(task_problems(instance.product)):
        return [Proof(problem, ()) for problem in problems]
    return next(filter(None, ([*dict.fromkeys(stage)] for stage in _stages(instance))), [])


def _stages(instance: Instance) -> Iterator[Iterator[Proof]]:
    """Simplest first. Each relies on those before it, and would only echo their findings."""
    if not instance.rules.sources:
        return
    measures = measures_of(instance)
    for stage in anchor_proofs, station_set_proofs, block_proofs, station_proofs:
        yield from (stage(instance, measure) for measure in measures)
    yield from (stage(instance) for stage in (resource_proofs, variety_proofs, confinement_proofs))
    for stage in scarcity_proofs, crowding_proofs, line_proofs, floor_proofs:
        yield from (stage(instance, measure) for measure in measures)
