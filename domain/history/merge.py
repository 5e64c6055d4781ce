"""Three-way merge of product states. Revert is a merge too, with the change's inverse."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias, get_args

from attrs import evolve as replace

from ..constraints.registry import misplaced, without_tasks
from ..errors import RefusedError
from ..events import Event, describe, differences, evolve, invert
from ..events.base import Fact
from ..events.plan import HomeChanged
from ..events.tasks import PrecedenceAdded, TaskAdded
from ..model.precedence import find_loop, find_path, nearest_kept, spell_path
from ..model.product import Product
from ..wording import listing
from .change import Change

Preference: TypeAlias = Literal["ours", "theirs"]


class Conflict(NamedTuple):
    subject: str
    ours: tuple[Event, ...]
    theirs: tuple[Event, ...]

    @property
    def facts(self) -> frozenset[Fact]:
        return frozenset(event.fact for event in self.ours + self.theirs)

    @property
    def arranges(self) -> bool:
        return all(event.arranges for event in self.ours + self.theirs)

    def causes(self, changes: Iterable[Change], side: Product) -> list[Change]:
        """Those of a side's changes that gave it a value which is in conflict."""
        if self.arranges:
            return [change for change in changes if any(e.arranges for e in change.events)]
        facts = self.facts
        wholes = {fact[:2] for fact in facts}  # A task stands for all its fields.

        def holds(event: Event) -> bool:
            is_related = event.fact in facts or event.fact in wholes or event.fact[:2] in facts
            return is_related and (isinstance(event, TaskAdded) or evolve(side, [event]) == side)

        return [change for change in changes if any(map(holds, change.events))]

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


class Base(NamedTuple):
    """What two sides have in common."""

    product: Product
    disputes: tuple[frozenset[Fact], ...] = ()
    """The facts of each conflict among their common changes, which each side has settled itself."""

    def yielding(self, side: Product, conflict: Conflict) -> "Base":
        """With one side's values for a conflict, so that only the other side has changed them."""
        facts, changed = conflict.facts, differences(self.product, side)
        taken = [e for e in changed if (e.arranges if conflict.arranges else e.fact in facts)]
        moved = evolve(self.product, taken)
        gone = {*self.product.tasks, *side.tasks} - {*moved.tasks}
        disputes = tuple(each for each in self.disputes if each.isdisjoint(facts))
        return Base(without_tasks(moved, gone), disputes)


def merge(common: Base, ours: Product, theirs: Product, prefer: Preference = "ours") -> Merge:
    if prefer not in get_args(Preference):
        raise RefusedError(f"Cannot prefer {prefer!r}. Prefer ours or theirs.")
    if prefer == "theirs":
        mirrored = merge(common, theirs, ours)
        conflicts = tuple(Conflict(c.subject, c.theirs, c.ours) for c in mirrored.conflicts)
        return mirrored._replace(conflicts=conflicts)

    base = common.product
    mine, incoming = differences(base, ours), differences(base, theirs)
    if mine and incoming and (ours.unit is None) != (theirs.unit is None):
        raise RefusedError(
            "One side states a unit of time and the other does not, so their times cannot be "
            "combined."
        )
    conflicts = (*_task_conflicts(base, ours, theirs, mine, incoming),)
    blocked = {event.fact for conflict in conflicts for event in conflict.theirs}
    for facts in common.disputes:
        if unsettled := tuple(e for e in differences(ours, theirs) if e.fact in facts - blocked):
            subject = "Each settled an earlier conflict in its own way"
            conflicts += (Conflict(subject, invert(unsettled), unsettled),)
            blocked |= facts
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
    if ours.sides != theirs.sides:
        # A plan for the other kind of line names no station of this one.
        merged = replace(merged, homes=(ours if ours.sides == merged.sides else theirs).homes)
    merged = without_tasks(merged, {*ours.tasks, *theirs.tasks} - {*merged.tasks})
    for side in (ours, theirs):
        merged = _keep_implied_order(merged, side, base)
    merged, loops = _open_loops(merged, ours, by_fact)
    if (stranded := misplaced(merged)) and ours.sides != theirs.sides:
        raise RefusedError(
            f"One side changed the number of sides, so {listing(stranded)} would name no station. "
            "Remove them first."
        )
    moved = any(isinstance(e, HomeChanged) and e.old and e.new for e in incoming)
    return Merge(merged, conflicts + loops, bool(rearranged) and (moved or not ours.homes))


def _matters(event: Event, ours: Product, theirs: Product) -> bool:
    """Whether an event on a fact that both changed would still make a difference to ours."""
    if event.arranges and not all(t in ours.tasks and t in theirs.tasks for t in event.tasks):
        return False
    return event.arranges or evolve(ours, [event]) != ours


def _task_conflicts(
    base: Product, ours: Product, theirs: Product, mine: Sequence[Event], incoming: Sequence[Event]
) -> Iterator[Conflict]:
    """Tasks whose events stand or fall together: a link must not pass to another task of its id."""
    own, other = _by_task(mine), _by_task(incoming)
    for task in base.order:
        if (task in ours.tasks) != (task in theirs.tasks):
            uses, removal = (own, other) if task in ours.tasks else (other, own)
            if any(_is_use(e, base) and e not in removal[task] for e in uses.get(task, ())):
                subject = f"Task {task} is removed on one side and used on the other"
                yield Conflict(subject, tuple(own[task]), tuple(other[task]))
    for task in ours.order:
        if task not in base.tasks and theirs.tasks.get(task) not in (None, ours.tasks[task]):
            yield Conflict(f"Each added its own task {task}", tuple(own[task]), tuple(other[task]))


def _is_use(event: Event, base: Product) -> bool:
    """A link that was implied already, as the removal of a neighbour adds, says nothing new."""
    if isinstance(event, PrecedenceAdded) and event.before in base.tasks:
        return not find_path(base.successors, event.before, event.after)
    return not event.arranges


def _keep_implied_order(merged: Product, side: Product, base: Product) -> Product:
    """Where one side linked a task that the other removed, link that task's neighbours."""
    for before, after in sorted(side.precedences - base.precedences):
        if before not in merged.tasks or after not in merged.tasks:
            for first in nearest_kept(side.predecessors, before, merged.tasks):
                for second in nearest_kept(side.successors, after, merged.tasks):
                    if not find_path(merged.successors, first, second):
                        merged = replace(merged, precedences=merged.precedences | {(first, second)})
    return merged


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
