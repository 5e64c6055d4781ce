"""Anchors and fixed equipment that the work ahead of them cannot reach in time."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import pairwise
from types import MappingProxyType
from typing import NamedTuple

from ...constraints.requirements import Allowance, Confinement, Requirement
from ...model.precedence import spell_path
from ...model.station import Station
from ..instance.instance import Instance
from ..instance.places import confined_spots
from .equipment import holds_on
from .measures import Measure
from .proof import Proof, proof


class _Mark(NamedTuple):
    """A task that is held at a place."""

    cause: Requirement
    task: int
    position: int
    start: int | None = None


class _Stretch(NamedTuple):
    """A row of places with tasks held in it: the line and its anchors, or the floor."""

    place: str
    marks: Sequence[_Mark]
    limits: Mapping[Station, int]
    end: _Mark | None = None
    equipped: Mapping[int, Set[int]] = MappingProxyType({})
    """Task → the only places that its equipment leaves it."""


class _Earliest(NamedTuple):
    position: int
    finish: int
    chain: tuple[int, ...] = ()
    """The last few of the tasks that hold this one up, ending with itself."""
    causes: tuple[Requirement, ...] = ()


_OUTSET = _Earliest(1, 0)
_LONGEST_CHAIN = 8
"""As many tasks as fit in a sentence."""


def line_proofs(instance: Instance, measure: Measure) -> Iterator[Proof]:
    rules, limits = instance.rules, instance.product.limits
    marks = [_Mark(a, a.task, a.position, measure.start(a.task, a.start)) for a in rules.anchors]
    equipped = {task: {at for at, _ in spots} for task, spots in confined_spots(rules).items()}
    if marks or equipped:
        yield from _first_proof(
            instance, measure, _Stretch("position", marks, limits, None, equipped)
        )


def floor_proofs(instance: Instance, measure: Measure) -> Iterator[Proof]:
    """Any feasible line can be spread over the floor, with each fixture at its own location."""
    floor, fixtures = instance.rules.floor, instance.rules.fixtures
    marks = [_Mark(tie, task, tie.location) for tie in fixtures for task in tie.tasks]
    if marks or floor:
        end = _Mark(floor, -1, floor.locations) if floor else None
        yield from _first_proof(instance, measure, _Stretch("location", marks, {}, end))


def _first_proof(instance: Instance, measure: Measure, stretch: _Stretch) -> Iterator[Proof]:
    late = _first_late(instance, measure, stretch) if measure.is_timed else None
    if found := late or _first_crowded(instance, measure, stretch):
        yield found


def _first_late(instance: Instance, measure: Measure, stretch: _Stretch) -> Proof | None:
    """Give every task a worker of its own, and see which mark it misses even so."""
    rules, predecessors, copies = instance.rules, instance.network.predecessors, measure.most_copies
    marks: dict[int, list[_Mark]] = {}
    for mark in stretch.marks:
        marks.setdefault(mark.task, []).append(mark)
    ties_of: dict[int, list[Requirement]] = {}
    for tie in rules.ties:
        ties_of.setdefault(tie.tasks[0], []).append(tie)
    starts = {mark.task: mark for mark in stretch.marks if mark.start is not None}
    fixture_before = {
        late.tasks[0]: (early, late)
        for early, late in pairwise(rules.fixtures)
        if early.location != late.location
    }
    earliest: dict[int, _Earliest] = {}

    for block in rules.blocks:
        held = [mark for task in block for mark in marks.get(task, ())]
        behind = [earliest.get(before, _OUTSET) for task in block for before in predecessors[task]]
        for early, late in (fixture_before[task] for task in block if task in fixture_before):
            ahead = earliest[early.tasks[0]]
            behind.append(_Earliest(ahead.position + 1, 0, (), (*ahead.causes, early, late)))
        entry = max(behind, key=lambda each: each.position, default=_OUTSET)._replace(finish=0)
        if held and held[0].position >= entry.position:
            entry = _Earliest(held[0].position, 0, (), (held[0].cause,))
        if len(block) > 1:
            causes = [*entry.causes, *(tie for task in block for tie in ties_of.get(task, ()))]
            entry = entry._replace(causes=tuple(dict.fromkeys(causes)))

        last = _time_block(instance, measure, block, entry, starts, earliest)
        if not held and measure.exceeds(last.finish, copies):
            entry = _Earliest(entry.position + 1, 0, last.chain[:-1], last.causes)
            last = _time_block(instance, measure, block, entry, starts, earliest)
        if confined := [task for task in block if task in stretch.equipped]:
            places = [at for at in stretch.equipped[confined[0]] if at >= entry.position]
            places = [at for at in places if all(at in stretch.equipped[t] for t in confined)]
            if entry.position not in places:
                own = earliest[confined[0]]
                holds = (*own.causes, *last.causes, *holds_on(instance, block))
                if not places:
                    return proof(instance, holds, _too_late(instance, stretch.place, own), confined)
                entry = _Earliest(min(places), 0, (), holds)
                last = _time_block(instance, measure, block, entry, starts, earliest)
        if stretch.end and entry.position > stretch.end.position:
            reason = f"{_spell(instance, last)} does not end before location {entry.position}"
            return proof(instance, [*last.causes, stretch.end.cause], reason)
        for mark in held:
            own = earliest[mark.task]
            if fault := _lateness(instance, measure, stretch.place, mark, own, last):
                return proof(instance, [*own.causes, *last.causes, mark.cause], fault)
    return None


def _time_block(
    instance: Instance,
    measure: Measure,
    block: Sequence[int],
    entry: _Earliest,
    starts: Mapping[int, _Mark],
    earliest: dict[int, _Earliest],
) -> _Earliest:
    """Record the earliest finishes at the entry's position, and return the last of them."""
    last = entry
    for task in block:
        ready = entry
        for before in instance.network.predecessors[task]:
            if earliest[before][:2] > ready[:2]:
                ready = earliest[before]
        if (mark := starts.get(task)) and (start := mark.start or 0) >= ready.finish:
            held_up = ready if entry.position > mark.position else _OUTSET
            ready = _Earliest(entry.position, start, held_up.chain, (*held_up.causes, mark.cause))
        finish, chain = ready.finish + measure.times[task], ready.chain[-_LONGEST_CHAIN:]
        earliest[task] = _Earliest(entry.position, finish, (*chain, task), ready.causes)
        if finish >= last.finish:
            last = earliest[task]
    return last


def _lateness(
    instance: Instance, measure: Measure, place: str, mark: _Mark, own: _Earliest, last: _Earliest
) -> str | None:
    start, copies = own.finish - measure.times[mark.task], measure.most_copies
    if own.position > mark.position:
        return _too_late(instance, place, own)
    if mark.start is not None and start > mark.start:
        until = measure.spell(start, mark.start) + measure.whose
        return f"{_spell(instance, own)} keeps {instance.name([mark.task])} waiting until {until}"
    if measure.exceeds(last.finish, copies):
        return (
            f"{_spell(instance, last)} runs until {measure.spell(last.finish)}{measure.whose} at "
            f"{place} {last.position}, past {measure.spell_room(copies, last.finish)}"
        )
    return None


def _too_late(instance: Instance, place: str, own: _Earliest) -> str:
    cause = f"{_spell(instance, own)} puts" if len(own.chain) > 1 else "they put"
    return f"{cause} {instance.name(own.chain[-1:])} at {place} {own.position} or later"


def _spell(instance: Instance, end: _Earliest) -> str:
    ids = [instance.ids[task] for task in end.chain]
    return f"the chain {spell_path(['…', *ids[1:]] if len(ids) > _LONGEST_CHAIN else ids)}"


def _first_crowded(instance: Instance, measure: Measure, stretch: _Stretch) -> Proof | None:
    """Find places that cannot hold all the work which the marks confine to them."""
    rules, network = instance.rules, instance.network
    firsts, lasts = [*stretch.marks], [*stretch.marks]
    for rule in rules.every(Confinement) if stretch.equipped else ():
        firsts += [_Mark(rule, task, min(rule.stations).position) for task in rule.tasks]
        lasts += [_Mark(rule, task, max(rule.stations).position) for task in rule.tasks]
    opens = _nearest_marks(rules.blocks, network.predecessors, firsts, 1)
    closes = _nearest_marks(rules.blocks[::-1], network.successors, lasts, -1)
    confined: dict[tuple[_Mark | None, _Mark], Counter[str]] = {}
    for task in network.order if instance.product.cycle else ():
        if close := closes[task] or stretch.end:
            work = confined.setdefault((opens[task], close), Counter())
            for side in rules.task_sides[task].replace("B", "LR") if instance.sides == 2 else "E":
                work[side] += measure.times[task]

    windows = sorted(confined, key=lambda window: window[1].position)
    for first in sorted({start.position if start else 1 for start, _ in windows}, reverse=True):
        total: Counter[str] = Counter()
        causes: list[_Mark] = []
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
                    return proof(instance, [*(mark.cause for mark in causes), *limits], reason)
    return None


def _nearest_marks(
    blocks: Sequence[Sequence[int]],
    neighbours: Sequence[Sequence[int]],
    marks: Sequence[_Mark],
    direction: int,
) -> list[_Mark | None]:
    """For each task, the mark that bounds it most tightly from one direction."""
    own = {mark.task: mark for mark in sorted(marks, key=lambda mark: direction * mark.position)}
    nearest: list[_Mark | None] = [None] * len(neighbours)
    for block in blocks:
        near = [own[task] for task in block if task in own]
        near += filter(None, [nearest[other] for task in block for other in neighbours[task]])
        best = max(near, key=lambda mark: direction * mark.position) if near else None
        for task in block:
            nearest[task] = best
    return nearest


def _overflow(
    measure: Measure, stretch: _Stretch, work: Counter[str], first: int, last: int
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
