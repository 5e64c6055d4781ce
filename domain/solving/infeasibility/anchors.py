"""Locks and moves that their own station cannot keep."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from ...constraints.requirements import Anchor, Requirement
from ...model.station import Station
from ...model.task import SIDE_NAMES
from ..instance.instance import Instance
from .measures import WorkMeasure
from .proof import Proof, proof


def anchor_proofs(instance: Instance, measure: WorkMeasure) -> Iterator[Proof]:
    first_of: dict[int, Anchor] = {}
    for anchor in instance.rules.anchors:
        if reason := _fault(instance, anchor) or _overrun(measure, anchor):
            yield proof(instance, [anchor], reason)
        other = first_of.setdefault(anchor.task, anchor)
        if not set(choices(instance, anchor)) & set(choices(instance, other)):
            yield proof(instance, [other, anchor], "a task has only one station")


def station_proofs(instance: Instance, measure: WorkMeasure) -> Iterator[Proof]:
    """Anchors, with the ties that they bring along, that ask too much of one worker."""
    product = instance.product
    for station, anchors, causes, tasks in anchored_stations(instance):
        yield from _overlaps(instance, measure, station, anchors)
        work, copies, name = measure.total(tasks), measure.copies(tasks), product.label(station)
        limit, spelt = product.limits.get(station), f"{measure.spell(work)} of work{measure.whose}"
        load = f"{instance.name(tasks)} would give station {name} {spelt}"
        if limit == 0:
            yield proof(instance, anchors, f"station {name} is closed")
        elif limit and measure.holds_limits and work > (most := limit * copies * measure.scale):
            yield proof(instance, causes, f"{load}, over its limit of {measure.spell(most, work)}")
        elif measure.exceeds(work, copies):
            yield proof(
                instance, causes, f"{load}, in {measure.spell_room(copies, work, 'a cycle')}"
            )


def anchored_stations(
    instance: Instance,
) -> Iterator[tuple[Station, list[Anchor], list[Requirement], list[int]]]:
    """Each station with its anchors, those and the ties that they bring, and all their tasks."""
    rules = instance.rules
    set_of = {task: each for each in rules.station_sets for task in each.tasks}
    held: dict[Station, list[Anchor]] = {}
    for anchor in rules.anchors:
        stations = choices(instance, anchor)
        for station in stations if len(stations) == instance.workers[anchor.task] else ():
            held.setdefault(station, []).append(anchor)
    for station, anchors in held.items():
        own = [anchor.task for anchor in anchors]
        sets = [set_of[task] for task in own if task in set_of and instance.workers[task] == 1]
        tasks = dict.fromkeys([*own, *(task for each in sets for task in each.tasks)])
        yield station, anchors, [*anchors, *(tie for each in sets for tie in each.ties)], [*tasks]


def _fault(instance: Instance, anchor: Anchor) -> str | None:
    side = instance.rules.task_sides[anchor.task]
    if instance.sides == 1:
        if anchor.side:
            return "the line has only one side"
    elif side != "B" and not anchor.side and not anchor.either_side:
        return "the line has two sides, and it names neither"
    elif side in "LR" and anchor.side not in ("", side):
        return f"{instance.name([anchor.task])} is done on the {SIDE_NAMES[side]}"
    return None


def _overrun(measure: WorkMeasure, anchor: Anchor) -> str | None:
    finish = (measure.start(anchor.task, anchor.start) or 0) + measure.times[anchor.task]
    if not measure.exceeds(finish, measure.most_copies):
        return None
    room = measure.spell_room(measure.most_copies, finish)
    return f"the task would finish at {measure.spell(finish)}{measure.whose}, past {room}"


def choices(instance: Instance, anchor: Anchor) -> list[Station]:
    """The stations that the task might keep busy."""
    if instance.sides == 1:
        return [Station(anchor.position)]
    side = instance.rules.task_sides[anchor.task]
    sides = "LR" if side == "B" else anchor.side or side.replace("E", "LR")
    return [Station(anchor.position, each) for each in sides]


def _overlaps(
    instance: Instance, measure: WorkMeasure, station: Station, anchors: Sequence[Anchor]
) -> Iterator[Proof]:
    starts = ((measure.start(a.task, a.start), a) for a in anchors)
    spans = [(at, at + measure.times[a.task], a) for at, a in starts if at is not None]
    spans.sort(key=lambda span: span[:2])
    for (_, finish, first), (start, _, second) in combinations(spans, 2):
        if start < finish:
            task, other = instance.name([first.task]), instance.name([second.task])
            until = measure.spell(finish, start) + measure.whose
            name = instance.product.label(station)
            reason = f"{task} runs until {until}, so it overlaps {other} at {name}"
            yield proof(instance, [first, second], reason)
