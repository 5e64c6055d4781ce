"""Anchored tasks that the work ahead of them cannot reach in time."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...constraints.base import Problem
from ...model.precedence import spell_path
from ...model.product import Product
from ...model.station import Station
from ..instance.ties import Tie, Ties
from .anchors import Anchor, conflict


class Stretch(NamedTuple):
    """A row of places with tasks anchored in it: the line and its locks, or the floor."""

    kind: str
    place: str
    anchors: Sequence[Anchor]
    limits: Mapping[Station, int]
    last: int | None = None


class _Earliest(NamedTuple):
    position: int
    finish: int
    chain: tuple[str, ...] = ()
    """The last few of the tasks that hold this one up, ending with itself."""
    causes: tuple[Anchor | Tie, ...] = ()


_OUTSET = _Earliest(1, 0)
_LONGEST_CHAIN = 8


def reach_conflicts(ties: Ties, stretch: Stretch) -> Iterator[Problem]:
    anchors = list(stretch.anchors)
    found = _first_late(ties, stretch)
    if found is None and ties.product.cycle:
        if stretch.last:
            anchors.append(Anchor(f"the floor length of {stretch.last}", "", stretch.last))
        found = _first_crowded(ties, stretch._replace(anchors=anchors), ties.product.cycle)
    if found:
        yield found._replace(tasks=tuple(filter(None, found.tasks)))


def _first_late(ties: Ties, stretch: Stretch) -> Problem | None:
    """Give every task a worker of its own, and see which anchor it misses even so."""
    product = ties.product
    anchors: dict[str, list[Anchor]] = {}
    for anchor in stretch.anchors:
        anchors.setdefault(anchor.task, []).append(anchor)
    tie_of = {task: tie for tie in ties.all for task in tie.tasks}
    starts = {anchor.task: anchor for anchor in stretch.anchors if anchor.start is not None}
    fixture_before = {
        late.tasks[0]: (early, late)
        for early, late in pairwise(ties.fixtures)
        if early.location != late.location
    }
    earliest: dict[str, _Earliest] = {}

    for block in ties.blocks:
        held = [anchor for task in block for anchor in anchors.get(task, ())]
        behind = [earliest.get(a, _OUTSET) for task in block for a in product.predecessors[task]]
        for early, late in (fixture_before[task] for task in block if task in fixture_before):
            ahead = earliest[early.tasks[0]]
            behind.append(_Earliest(ahead.position + 1, 0, (), (*ahead.causes, early, late)))
        entry = max(behind, key=lambda each: each.position, default=_OUTSET)._replace(finish=0)
        if len(block) > 1:
            causes = dict.fromkeys([*entry.causes, *(tie_of[t] for t in block if t in tie_of)])
            entry = entry._replace(causes=tuple(causes))
        if held and held[0].position >= entry.position:
            entry = _Earliest(held[0].position, 0, (), (held[0],))

        last = _time_block(product, block, entry, starts, earliest)
        if not held and product.cycle and last.finish > product.cycle:
            entry = _Earliest(entry.position + 1, 0, last.chain[:-1], last.causes)
            last = _time_block(product, block, entry, starts, earliest)
        if stretch.last and entry.position > stretch.last:
            floor = Anchor(f"the floor length of {stretch.last}", "", stretch.last)
            reason = f"{_spell(last.chain)} does not end before location {entry.position}"
            return conflict("floor", [*last.causes, floor], reason)
        for anchor in held:
            if fault := _lateness(product, stretch.place, anchor, earliest[anchor.task], last):
                causes = dict.fromkeys([*earliest[anchor.task].causes, *last.causes, anchor])
                return conflict(stretch.kind, causes, fault)
    return None


def _time_block(
    product: Product,
    block: Sequence[str],
    entry: _Earliest,
    starts: Mapping[str, Anchor],
    earliest: dict[str, _Earliest],
) -> _Earliest:
    """Record the earliest finishes at the entry's position, and return the last of them."""
    last = entry
    for task in block:
        ready = entry
        for before in product.predecessors[task]:
            if earliest[before][:2] > ready[:2]:
                ready = earliest[before]
        if task in starts and (start := starts[task].start or 0) >= ready.finish:
            held_up = ready if entry.position > starts[task].position else _OUTSET
            ready = _Earliest(entry.position, start, held_up.chain, (*held_up.causes, starts[task]))
        finish, chain = ready.finish + product.tasks[task].time, ready.chain[-_LONGEST_CHAIN:]
        earliest[task] = _Earliest(entry.position, finish, (*chain, task), ready.causes)
        if finish >= last.finish:
            last = earliest[task]
    return last


def _lateness(
    product: Product, place: str, anchor: Anchor, own: _Earliest, last: _Earliest
) -> str | None:
    start = own.finish - product.tasks[anchor.task].time
    if own.position > anchor.position:
        cause = f"{_spell(own.chain)} puts" if len(own.chain) > 1 else "they put"
        return f"{cause} task {anchor.task} at {place} {own.position} or later"
    if anchor.start is not None and start > anchor.start:
        return f"{_spell(own.chain)} keeps task {anchor.task} waiting until {product.spell(start)}"
    if product.cycle and last.finish > product.cycle:
        return (
            f"{_spell(last.chain)} runs until {product.spell(last.finish)} at {place} "
            f"{last.position}, past the cycle time of {product.spell(product.cycle)}"
        )
    return None


def _spell(chain: Sequence[str]) -> str:
    shown = ["…", *chain[1:]] if len(chain) > _LONGEST_CHAIN else chain
    return f"the chain {spell_path(shown)}"


def _first_crowded(ties: Ties, stretch: Stretch, cycle: int) -> Problem | None:
    """Find places that cannot hold all the work which the anchors confine to them."""
    product = ties.product
    opens = _nearest_anchors(ties.blocks, product.predecessors, stretch.anchors, 1)
    closes = _nearest_anchors(ties.blocks[::-1], product.successors, stretch.anchors, -1)
    end = stretch.anchors[-1] if stretch.last else None
    confined: dict[tuple[Anchor | None, Anchor], Counter[str]] = {}
    for task in product.tasks.values():
        if close := closes[task.id] or end:
            work = confined.setdefault((opens[task.id], close), Counter())
            for side in task.side.replace("B", "LR") if product.sides == 2 else "E":
                work[side] += task.time

    windows = sorted(confined, key=lambda window: window[1].position)
    for first in sorted({start.position if start else 1 for start, _ in windows}, reverse=True):
        total: Counter[str] = Counter()
        causes: list[Anchor] = []
        for start, close in windows:
            if (start.position if start else 1) >= first:
                total.update(confined[start, close])
                causes += [start, close] if start and first > 1 else [close]
                if reason := _overflow(product, stretch, total, first, close.position, cycle):
                    return conflict(stretch.kind, causes, reason)
    return None


def _nearest_anchors(
    blocks: Sequence[Sequence[str]],
    neighbours: Mapping[str, Sequence[str]],
    anchors: Sequence[Anchor],
    direction: int,
) -> dict[str, Anchor | None]:
    """For each task, the anchor that bounds it most tightly from one direction."""
    own = {anchor.task: anchor for anchor in anchors}
    nearest: dict[str, Anchor | None] = {}
    for block in blocks:
        near = [own[task] for task in block if task in own]
        near += filter(None, [nearest.get(other) for task in block for other in neighbours[task]])
        best = max(near, key=lambda anchor: direction * anchor.position) if near else None
        for task in block:
            nearest[task] = best
    return nearest


def _overflow(
    product: Product, stretch: Stretch, work: Counter[str], first: int, last: int, cycle: int
) -> str | None:
    room = dict.fromkeys(["L", "R"] if product.sides == 2 else [""], (last - first + 1) * cycle)
    for (position, side), limit in stretch.limits.items():
        if first <= position <= last and side in room:
            room[side] -= max(cycle - limit, 0)
    for what, needed, held in (
        ("work", work.total(), sum(room.values())),
        ("left-side work", work["L"], room.get("L", 0)),
        ("right-side work", work["R"], room.get("R", 0)),
    ):
        if needed > held:
            where = f" {first}" if first == last else f"s {first} to {last}"
            return (
                f"at least {product.spell(needed)} of {what} has to be done "
                f"at {stretch.place}{where}, where there is room for {product.spell(held)}"
            )
    return None
