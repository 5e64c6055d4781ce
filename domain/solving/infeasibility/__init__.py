"""Quick proofs that no line can satisfy a product's constraints.

Nothing here searches, so an empty answer does not promise that a line exists.
"""

from collections.abc import Mapping

from ...constraints.base import Problem
from ...model.product import Product
from ...model.station import Station
from ...projection.problems import task_problems
from ..instance.compile import compile_instance
from ..instance.instance import Instance
from ..instance.support import RELAXATION
from .anchors import anchor_proofs, station_proofs
from .proof import Proof
from .reach import floor_proofs, line_proofs
from .resources import resource_proofs
from .ties import block_proofs, station_set_proofs

# Simplest first. Each stage relies on those before it, and would only echo their findings.
_STAGES = (
    anchor_proofs,
    station_set_proofs,
    block_proofs,
    station_proofs,
    resource_proofs,
    line_proofs,
    floor_proofs,
)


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
    return next(filter(None, ([*dict.fromkeys(stage(instance))] for stage in _STAGES)), [])
