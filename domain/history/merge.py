"""Three-way merge of product states. Revert is a merge too, with the change's inverse."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias, get_args

from attrs import evolve as replace

from ..constraints.registry import misplaced, without_tasks
from ..errors import RefusedError
from ..events import Event, differences, evolve, invert
from ..events.base import Fact
from ..events.line import CycleChanged
from ..events.models import ModelTimeChanged
from ..events.plan import HomeChanged
from ..events.tasks import PrecedenceAdded
from ..model.precedence import find_loop, find_path, nearest_kept, spell_path
from ..model.product import Product
from ..wording import listing
from .conflict import Conflict
from .entangled import disentangle
from .manual import merge_by_hand, rival_lines

Preference: TypeAlias = Literal["ours", "theirs"]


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


def merge(
    common: Base,
    ours: Product,
    theirs: Product,
    prefer: Preference = "ours",
    conceded: Collection[Conflict] = (),
) -> Merge:
    """`conceded` are conflicts between moves by hand that go to the other side all the same."""
    if prefer not in get_args(Preference):
        raise RefusedError(f"Cannot prefer {prefer!r}. Prefer ours or theirs.")
    if prefer == "theirs":
        mirrored = merge(common, theirs, ours)
        return mirrored._replace(conflicts=tuple(each.mirrored for each in mirrored.conflicts))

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
    if rivalry := rival_lines(ours, theirs, mine, incoming):
        conflicts += (rivalry,)
        blocked |= {event.fact for event in incoming if event.arranges} | rivalry.facts
    # Where both take the cycle time from the demand, so does the merge.
    follows_takt = all(side.takt and side.takt == side.cycle for side in (ours, theirs))
    if follows_takt:
        blocked.add(CycleChanged(None, None).fact)
    is_by_hand = ours.manual and theirs.manual and not rivalry
    is_by_hand &= all(any(event.arranges for event in side) for side in (mine, incoming))
    incoming = tuple(
        e for e in incoming if e.fact not in blocked and not (is_by_hand and e.arranges)
    )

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
        own, other = zip(*rearranged, strict=True)
        conflicts += (Conflict("Both rearranged the line", own, other, is_whole_line=True),)

    taken = [e for e in incoming if e.fact not in by_fact and not (rearranged and e.arranges)]
    merged = evolve(ours, taken)
    if follows_takt:
        merged = replace(merged, cycle=merged.takt or ours.cycle)
    if is_by_hand:
        merged, moves = merge_by_hand(base, ours, theirs, merged, blocked, conceded)
        conflicts += moves
    if ours.sides != theirs.sides:
        # A plan for the other kind of line names no station of this one.
        merged = replace(merged, homes=(ours if ours.sides == merged.sides else theirs).homes)
    gone = {*ours.tasks, *theirs.tasks} - {*merged.tasks}
    merged, knots = disentangle(base, ours, theirs, without_tasks(merged, gone))
    if knots:
        merged, tied = without_tasks(merged, gone), frozenset().union(*(k.facts for k in knots))
        conflicts = (*(each for each in conflicts if not each.facts <= tied), *knots)
    for side in (ours, theirs):
        merged = keep_implied_order(merged, side, base)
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
    if isinstance(event, ModelTimeChanged) and event.key not in base.models:
        # Nor does a time that is only carried over to a model's new name.
        return event.new not in base.tasks[event.task].times.values()
    return not (event.arranges or (isinstance(event, ModelTimeChanged) and event.new is None))


def keep_implied_order(merged: Product, side: Product, base: Product) -> Product:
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
