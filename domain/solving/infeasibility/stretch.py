"""A row of places with tasks held in it, and the work that those confine to each part of it."""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from types import MappingProxyType
from typing import NamedTuple

from ...constraints.requirements import Allowance, Confinement, Requirement
from ...model.station import Station
from ..instance.instance import Instance
from ..instance.question import Spot
from ..instance.rules import SIDE_LETTERS
from .equipment import holds_on
from .measures import WorkMeasure
from .proof import Proof, proof


class Mark(NamedTuple):
    """A task that is held at a place."""

    cause: Requirement
    task: int
    position: int
    start: int | None = None


class Stretch(NamedTuple):
    """A row of places with tasks held in it: the line and its anchors, or the floor."""

    place: str
    marks: Sequence[Mark]
    limits: Mapping[Station, int]
    end: Mark | None = None
    equipped: Mapping[int, Set[Spot]] = MappingProxyType({})
    """Task → the only places and sides that its equipment leaves it."""


def first_crowded(instance: Instance, measure: WorkMeasure, stretch: Stretch) -> Proof | None:
    """Find places that cannot hold all the work which the marks confine to them."""
    rules, network = instance.rules, instance.network
    firsts, lasts = [*stretch.marks], [*stretch.marks]
    for rule in rules.every(Confinement) if stretch.equipped else ():
        firsts += [Mark(rule, task, min(rule.stations).position) for task in rule.tasks]
        lasts += [Mark(rule, task, max(rule.stations).position) for task in rule.tasks]
    opens = _nearest_marks(rules.blocks, network.predecessors, firsts, 1)
    closes = _nearest_marks(rules.blocks[::-1], network.successors, lasts, -1)
    confined: dict[tuple[Mark | None, Mark], Counter[str]] = {}
    forced = _forced_sides(instance, stretch)
    for task in network.order if instance.product.cycle else ():
        if close := closes[task] or stretch.end:
            work = confined.setdefault((opens[task], close), Counter())
            sides = forced.get(task) or rules.task_sides[task].replace("B", "LR")
            for side in sides if instance.sides == 2 else "E":
                work[side] += measure.times[task]

    windows = sorted(confined, key=lambda window: window[1].position)
    for first in sorted({start.position if start else 1 for start, _ in windows}, reverse=True):
        total: Counter[str] = Counter()
        causes: list[Mark] = []
        for start, close in windows:
            if (start.position if start else 1) >= first:
                total.update(confined[start, close])
                causes += [start, close] if start and first > 1 else [close]
                if reason := _overflow(measure, stretch, total, first, close.position):
                    limits = [
                        each
                        for each in (rules.every(Allowance) if stretch.limits else ())
                        if first <= each.station.position <= close.position
                    ]
                    needs = [*(mark.cause for mark in causes), *limits]
                    if not _overflow(
                        measure, stretch, Counter(E=total.total()), first, close.position
                    ):
                        within = [t for t in forced if closes[t] in causes]
                        needs += holds_on(instance, within)
                    return proof(instance, needs, reason)
    return None


def _forced_sides(instance: Instance, stretch: Stretch) -> dict[int, str]:
    """Tasks that could be on either side, but for their equipment."""
    free = (task for task in stretch.equipped if instance.rules.task_sides[task] == "E")
    sides = {task: {side for _, side in stretch.equipped[task]} for task in free}
    return {
        t: SIDE_LETTERS[instance.sides][min(each)] for t, each in sides.items() if len(each) == 1
    }


def _nearest_marks(
    blocks: Sequence[Sequence[int]],
    neighbours: Sequence[Sequence[int]],
    marks: Sequence[Mark],
    direction: int,
) -> list[Mark | None]:
    """For each task, the mark that bounds it most tightly from one direction."""
    own = {mark.task: mark for mark in sorted(marks, key=lambda mark: direction * mark.position)}
    nearest: list[Mark | None] = [None] * len(neighbours)
    for block in blocks:
        near = [own[task] for task in block if task in own]
        near += filter(None, [nearest[other] for task in block for other in neighbours[task]])
        best = max(near, key=lambda mark: direction * mark.position) if near else None
        for task in block:
            nearest[task] = best
    return nearest


def _overflow(
    measure: WorkMeasure, stretch: Stretch, work: Counter[str], first: int, last: int
) -> str | None:
    spell, full = measure.spell, measure.room(measure.most_copies)
    sides = ["L", "R"] if measure.product.sides == 2 else [""]
    room = dict.fromkeys(sides, (last - first + 1) * full)
    for station in stretch.limits:
        if first <= station.position <= last and station.side in room:
            room[station.side] -= full - measure.room_at(station)
    for what, needed, held in (
        ("work", work.total(), sum(room.values())),
        ("left-side work", work["L"], room.get("L", 0)),
        ("right-side work", work["R"], room.get("R", 0)),
    ):
        if needed > held and first <= last:
            where = f" {first}" if first == last else f"s {first} to {last}"
            return (
                f"at least {spell(needed, held)} of {what}{measure.whose} has to be done "
                f"at {stretch.place}{where}, where there is room for {spell(held, needed)}"
            )
    return None
