"""Three-way merge of product states. Revert is a merge too, with the change's inverse."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

from attrs import evolve as replace

from .errors import RefusedError
from .events import Event, describe, differences, evolve
from .events.base import Fact
from .events.tasks import PrecedenceAdded
from .precedence import find_loop, spell_path
from .product import Product
from .sides import misplaced
from .wording import listing

Preference: TypeAlias = Literal["ours", "theirs"]


class Conflict(NamedTuple):
    subject: str
    ours: tuple[Event, ...]
    theirs: tuple[Event, ...]

    def spell(self, product: Product, ours: str, theirs: str) -> str:
        """The conflict in a sentence, given a name for each side."""
        here, there = (listing(describe(events, product.unit), 3) for events in self[1:])
        return f"{self.subject}. {ours}: {here}. {theirs}: {there}."


class Merge(NamedTuple):
    product: Product
    """With every conflict settled for the preferred side."""
    conflicts: tuple[Conflict, ...]
    dropped_plan: bool
    """Whether both sides rearranged the line, so that only the preferred arrangement is kept."""


def merge(base: Product, ours: Product, theirs: Product, prefer: Preference = "ours") -> Merge:
    if prefer == "theirs":
        mirrored = merge(base, theirs, ours)
        conflicts = tuple(Conflict(c.subject, c.theirs, c.ours) for c in mirrored.conflicts)
        return mirrored._replace(conflicts=conflicts)

    mine, incoming = differences(base, ours), differences(base, theirs)
    if mine and incoming and (ours.unit is None) != (theirs.unit is None):
        raise RefusedError(
            "One side states a unit of time and the other does not, so their times cannot be "
            "combined."
        )
    conflicts = (*_removal_conflicts(base, ours, theirs, mine, incoming),)
    blocked = {event.fact for conflict in conflicts for event in conflict.theirs}
    incoming = tuple(event for event in incoming if event.fact not in blocked)

    by_fact = {event.fact: event for event in mine}
    clashes = [
        (by_fact[event.fact], event)
        for event in incoming
        if by_fact.get(event.fact, event) != event and _matters(event, ours, theirs)
    ]
    conflicts += tuple(
        Conflict("Both changed the same thing", (own,), (other,))
        for own, other in clashes
        if not other.arranges
    )
    rearranged = [clash for clash in clashes if clash[1].arranges]
    # Repairs rewrite the plan as a by-product, and a repair can do so again. The arrangement is
    # worth a conflict only where it is all that was meant.
    if rearranged and (not ours.homes or all(event.arranges for event in incoming)):
        conflicts += (Conflict("Both rearranged the line", *zip(*rearranged, strict=True)),)

    taken = [e for e in incoming if e.fact not in by_fact and not (rearranged and e.arranges)]
    merged = evolve(ours, taken)
    merged = merged.without({task for task in merged.homes if task not in merged.tasks})
    merged, loops = _open_loops(merged, ours, by_fact)
    if (stranded := misplaced(merged)) and ours.sides != theirs.sides:
        raise RefusedError(
            f"One side changed the number of sides, so {listing(stranded)} would name no station. "
            "Remove them first."
        )
    return Merge(merged, conflicts + loops, bool(rearranged))


def _matters(event: Event, ours: Product, theirs: Product) -> bool:
    """Whether an event on a fact that both changed would still make a difference to ours."""
    if event.arranges and not all(t in ours.tasks and t in theirs.tasks for t in event.tasks):
        return False
    return event.arranges or evolve(ours, [event]) != ours


def _removal_conflicts(
    base: Product, ours: Product, theirs: Product, mine: Sequence[Event], incoming: Sequence[Event]
) -> Iterator[Conflict]:
    """Tasks that one side removed and the other went on using."""
    gone = [task for task in base.order if (task in ours.tasks) != (task in theirs.tasks)]
    own, other = _by_task(mine), _by_task(incoming)
    for task in gone:
        uses, removal = (own, other) if task in ours.tasks else (other, own)
        if any(not e.arranges and e not in removal[task] for e in uses.get(task, ())):
            subject = f"Task {task} is removed on one side and used on the other"
            yield Conflict(subject, tuple(own[task]), tuple(other[task]))


def _by_task(events: Sequence[Event]) -> dict[str, list[Event]]:
    found: dict[str, list[Event]] = {}
    for event in events:
        for task in event.tasks:
            found.setdefault(task, []).append(event)
    return found


def _open_loops(
    merged: Product, ours: Product, mine: dict[Fact, Event]
) -> tuple[Product, tuple[Conflict, ...]]:
    """Drop incoming precedences that close a loop with ours."""
    conflicts = []
    while loop := find_loop(merged.precedences):
        arcs = [PrecedenceAdded(*arc) for arc in pairwise(loop)]
        incoming = tuple(arc for arc in arcs if arc.tasks not in ours.precedences)
        own = tuple(arc for arc in arcs if arc.fact in mine)
        conflicts.append(Conflict(f"Together they make the loop {spell_path(loop)}", own, incoming))
        merged = replace(merged, precedences=merged.precedences - {arc.tasks for arc in incoming})
    return merged, tuple(conflicts)
