"""Anchors and fixed equipment that the work ahead of them cannot reach in time."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...constraints.requirements import Requirement
from ...model.precedence import spell_path
from ..instance.instance import Instance
from ..instance.places import confined_spots
from .equipment import holds_on
from .measures import WorkMeasure
from .proof import Proof, proof
from .stretch import Mark, Stretch, first_crowded


class _Earliest(NamedTuple):
    position: int
    finish: int
    chain: tuple[int, ...] = ()
    """The last few of the tasks that hold this one up, ending with itself."""
    causes: tuple[Requirement, ...] = ()


_OUTSET = _Earliest(1, 0)
_LONGEST_CHAIN = 8
"""As many tasks as fit in a sentence."""


def line_proofs(instance: Instance, measure: WorkMeasure) -> Iterator[Proof]:
    rules, limits = instance.rules, instance.product.limits
    marks = [Mark(a, a.task, a.position, measure.start(a.task, a.start)) for a in rules.anchors]
    equipped = confined_spots(rules)
    if marks or equipped:
        yield from _first_proof(
            instance, measure, Stretch("position", marks, limits, None, equipped)
        )


def floor_proofs(instance: Instance, measure: WorkMeasure) -> Iterator[Proof]:
    """Any feasible line can be spread over the floor, with each fixture at its own location."""
    floor, fixtures = instance.rules.floor, instance.rules.fixtures
    marks = [Mark(tie, task, tie.location) for tie in fixtures for task in tie.tasks]
    if marks or floor:
        end = Mark(floor, -1, floor.locations) if floor else None
        yield from _first_proof(instance, measure, Stretch("location", marks, {}, end))


def _first_proof(instance: Instance, measure: WorkMeasure, stretch: Stretch) -> Iterator[Proof]:
    late = _first_late(instance, measure, stretch) if measure.is_timed else None
    if found := late or first_crowded(instance, measure, stretch):
        yield found


def _first_late(instance: Instance, measure: WorkMeasure, stretch: Stretch) -> Proof | None:
    """Give every task a worker of its own, and see which mark it misses even so."""
    rules, predecessors, copies = instance.rules, instance.network.predecessors, measure.most_copies
    marks: dict[int, list[Mark]] = {}
    for mark in stretch.marks:
        marks.setdefault(mark.task, []).append(mark)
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
            causes = [*entry.causes, *rules.ties_in(block)]
            entry = entry._replace(causes=tuple(dict.fromkeys(causes)))

        last = _time_block(instance, measure, block, entry, starts, earliest)
        if not held and measure.exceeds(last.finish, copies):
            entry = _Earliest(entry.position + 1, 0, last.chain[:-1], last.causes)
            last = _time_block(instance, measure, block, entry, starts, earliest)
        if confined := [task for task in block if task in stretch.equipped]:
            shared = set.intersection(*({at for at, _ in stretch.equipped[t]} for t in confined))
            places = [at for at in shared if at >= entry.position]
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
    measure: WorkMeasure,
    block: Sequence[int],
    entry: _Earliest,
    starts: Mapping[int, Mark],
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
    instance: Instance,
    measure: WorkMeasure,
    place: str,
    mark: Mark,
    own: _Earliest,
    last: _Earliest,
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
