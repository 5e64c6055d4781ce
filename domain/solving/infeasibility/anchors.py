"""Locks and moves that their own station cannot keep."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from ...constraints.requirements import Anchor, Requirement
from ...model.station import Station
from ...model.task import SIDE_NAMES
from ..instance.instance import Instance
from .proof import Proof, proof


def anchor_proofs(instance: Instance) -> Iterator[Proof]:
    first_of: dict[int, Anchor] = {}
    for anchor in instance.rules.anchors:
        if reason := _fault(instance, anchor):
            yield proof(instance, [anchor], reason)
        other = first_of.setdefault(anchor.task, anchor)
        if not set(_choices(instance, anchor)) & set(_choices(instance, other)):
            yield proof(instance, [other, anchor], "a task has only one station")


def station_proofs(instance: Instance) -> Iterator[Proof]:
    """Anchors, with the ties that they bring along, that ask too much of one worker."""
    product, cycle = instance.product, instance.product.cycle
    for station, anchors, causes, tasks in anchored_stations(instance):
        yield from _overlaps(instance, station, anchors)
        work, limit = sum(instance.times[task] for task in tasks), product.limits.get(station)
        load = f"{instance.name(tasks)} would give station {station} {product.spell(work)} of work"
        if limit == 0:
            yield proof(instance, anchors, f"station {station} is closed")
        elif limit is not None and work > limit:
            yield proof(instance, causes, f"{load}, over its limit of {product.spell(limit, work)}")
        elif cycle is not None and work > cycle:
            yield proof(instance, causes, f"{load}, in a cycle of {product.spell(cycle, work)}")


def anchored_stations(
    instance: Instance,
) -> Iterator[tuple[Station, list[Anchor], list[Requirement], list[int]]]:
    """Each station with its anchors, those and the ties that they bring, and all their tasks."""
    rules = instance.rules
    set_of = {task: each for each in rules.station_sets for task in each.tasks}
    held: dict[Station, list[Anchor]] = {}
    for anchor in rules.anchors:
        stations = _choices(instance, anchor)
        for station in stations if len(stations) == instance.workers[anchor.task] else ():
            held.setdefault(station, []).append(anchor)
    for station, anchors in held.items():
        own = [anchor.task for anchor in anchors]
        sets = [set_of[task] for task in own if task in set_of and instance.workers[task] == 1]
        tasks = dict.fromkeys([*own, *(task for each in sets for task in each.tasks)])
        yield station, anchors, [*anchors, *(tie for each in sets for tie in each.ties)], [*tasks]


def _fault(instance: Instance, anchor: Anchor) -> str | None:
    product, side = instance.product, instance.rules.task_sides[anchor.task]
    if instance.sides == 1:
        if anchor.side:
            return "the line has only one side"
    elif side != "B" and not anchor.side and not anchor.either_side:
        return "the line has two sides, and it names neither"
    elif side in "LR" and anchor.side not in ("", side):
        return f"{instance.name([anchor.task])} is done on the {SIDE_NAMES[side]}"
    finish = (anchor.start or 0) + instance.times[anchor.task]
    if product.cycle and finish > product.cycle:
        cycle = product.spell(product.cycle, finish)
        return f"the task would finish at {product.spell(finish)}, past the cycle time of {cycle}"
    return None


def _choices(instance: Instance, anchor: Anchor) -> list[Station]:
    """The stations that the task might keep busy."""
    if instance.sides == 1:
        return [Station(anchor.position)]
    side = instance.rules.task_sides[anchor.task]
    sides = "LR" if side == "B" else anchor.side or side.replace("E", "LR")
    return [Station(anchor.position, each) for each in sides]


def _overlaps(instance: Instance, station: Station, anchors: Sequence[Anchor]) -> Iterator[Proof]:
    spans = [(a.start, a.start + instance.times[a.task], a) for a in anchors if a.start is not None]
    spans.sort(key=lambda span: span[:2])
    for (_, finish, first), (start, _, second) in combinations(spans, 2):
        if start < finish:
            until = instance.product.spell(finish, start)
            reason = (
                f"{instance.name([first.task])} runs until {until}, "
                f"so it overlaps {instance.name([second.task])} at {station}"
            )
            yield proof(instance, [first, second], reason)
