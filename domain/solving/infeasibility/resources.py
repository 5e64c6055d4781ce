"""Tasks that anchors and ties bring together, and that use more of a resource than there is."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from ...constraints.requirements import Requirement, Resource
from ...model.amounts import spell_amount
from ...model.station import Scope
from ..instance.instance import Instance
from .anchors import anchored_stations
from .proof import Proof, proof
from .ties import tied_blocks


def resource_proofs(instance: Instance) -> Iterator[Proof]:
    used_by, refuted = instance.rules.resources.used_by, set()
    for scope, causes, tasks in gatherings(instance, used_by) if used_by else ():
        for resource in instance.rules.resources.of(tasks):
            users = [task for task in tasks if task in resource.amounts]
            # A position has a station's capacity for each side, and a B task draws on both.
            spread = scope == "position" and resource.scope == "station"
            use = sum(resource.amounts[t] * (instance.workers[t] if spread else 1) for t in users)
            is_over = use > resource.capacity * (instance.sides if spread else 1)
            if is_over and (not causes or resource not in refuted):
                refuted.add(resource)
                where = f"would be at one {scope}" if users[1:] else "is over it alone"
                reason = f"{instance.name(users)} {where}{spell_use(resource, users)}"
                yield proof(instance, [*causes, resource], reason, users)


def spell_use(resource: Resource, users: Sequence[int]) -> str:
    """`, with 26 of strain`, or nothing for a resource that has no name."""
    total = Decimal(sum(map(resource.amounts.__getitem__, users))) / resource.unit
    return f", with {spell_amount(total)} of {resource.name}" if resource.name else ""


def gatherings(
    instance: Instance, alone: Iterable[int]
) -> Iterator[tuple[Scope, Sequence[Requirement], Sequence[int]]]:
    """Tasks that have to share a station or a position, with the reasons. The fewest come first."""
    rules = instance.rules
    yield from (("station", (), [task]) for task in alone)
    yield from (("station", each.ties, each.tasks) for each in rules.station_sets)
    yield from (("station", causes, tasks) for _, _, causes, tasks in anchored_stations(instance))
    blocks = list(tied_blocks(instance))
    yield from (("position", ties, block) for block, ties in blocks)
    for position in rules.locked:
        anchors = [anchor for anchor in rules.anchors if anchor.position == position]
        causes, tasks = list[Requirement](anchors), [anchor.task for anchor in anchors]
        for block, ties in blocks:
            if any(anchor.task in block for anchor in anchors):
                causes, tasks = [*causes, *ties], [*tasks, *block]
        yield "position", causes, [*dict.fromkeys(tasks)]
