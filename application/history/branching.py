"""Fork, merge and revert."""

from collections.abc import Iterable, Sequence
from functools import cache, partial
from operator import attrgetter

from ...domain.errors import RefusedError
from ...domain.events import Event, differences, evolve, invert
from ...domain.hints import Remedy
from ...domain.history.change import Change, Origin
from ...domain.history.conflict import Conflict
from ...domain.history.merge import Base
from ...domain.model.product import Product
from ...domain.projection.balance import balance
from ...domain.solving.goal import Optimizer
from ..editing.proposal import Proposal
from ..editing.settling import settle
from .ancestry import Ancestry, Clock, Descendant
from .conflicts import Settlement
from .log import entries
from .meeting import Causes, Meeting, Party
from .timeline import State, Timeline


def fork(source: State) -> Proposal:
    product = source.product.in_place_of(Product())
    return Proposal(
        "fork",
        f"Fork {source.name} at revision {source.revision}",
        differences(Product(), product),
        source.balance if product is source.product else balance(product),
        origin=_origin(source),
        stacks=(0, 0),
    )


def bring_in(
    timeline: Timeline, head: State, other: State, choices: Settlement, optimizer: Optimizer
) -> Proposal:
    if other.name == head.name:
        raise RefusedError(f"Cannot merge {head.name} into itself. ", Remedy.CHOOSE_TARGET())
    ancestry = Ancestry(timeline.journal)
    clocks = [ancestry.clock(state.name, state.revision) for state in (head, other)]
    if not (common := clocks[0] & clocks[1]):
        raise RefusedError(
            f"{other.name} and {head.name} do not come from one product, so there is nothing to "
            f"merge from. ",
            Remedy.COMPARE(head.name, other.name),
        )
    own, incoming = sides = [
        Descendant(state.product.in_place_of(Product()), clock)
        for state, clock in zip((head, other), clocks, strict=True)
    ]
    ours, theirs = (
        Party(name, side.product, f"In {name}", name, _authors(ancestry, common, name, side))
        for name, side in zip((head.name, other.name), sides, strict=True)
    )
    base = partial(ancestry.fair_base, ancestry.base(common), own, incoming)
    meeting = Meeting(f"merge {other.name}", cache(base), ours, theirs)
    decision = meeting.decide(head, f"Merge {other.name} at revision {other.revision}", choices)
    proposal = settle(head.balance, decision, "merge", optimizer)
    # A merge that alters nothing is still kept if it tells later merges what has been seen.
    if decision.events or decision.notices or ancestry.has_news(*clocks):
        return proposal._replace(origin=_origin(other))
    return proposal


def revert(
    timeline: Timeline, head: State, revision: int, choices: Settlement, optimizer: Optimizer
) -> Proposal:
    then = timeline.state(revision)
    if not then.change.can_be_reverted:
        raise RefusedError(f"Revision {revision} ({then.change.summary}) cannot be reverted.")
    without = evolve(then.product, invert(then.change.events))
    later = _in_the_way(timeline, revision, head.revision)
    ours = Party("the later changes", head.product, "Since then", "keep them", later)
    theirs = Party("the revert", without, "Reverting", "override them", lambda _: [then.change])
    base = Base(then.product)
    meeting = Meeting(f"revert revision {revision}", lambda _: base, ours, theirs, is_revert=True)
    decision = meeting.decide(head, f"Revert revision {revision}: {then.change.summary}", choices)
    return settle(head.balance, decision, "revert", optimizer)._replace(target=revision)


def _origin(state: State) -> Origin:
    return Origin(state.name, state.revision, state.digest)


def _authors(ancestry: Ancestry, common: Clock, name: str, side: Descendant) -> Causes:
    """The edits behind a side's values, wherever they were made; or else the merge that chose."""
    timeline = Timeline(ancestry.journal, name)

    @cache
    def edits() -> list[Change]:
        return sorted(ancestry.edits(common, side.clock), key=attrgetter("time"), reverse=True)

    def find(events: Sequence[Event]) -> list[Change]:
        found = _setting(events, edits(), side.product)
        # As in `blame`, an undo or a redo credits the edit that it leaves in effect.
        found = [each for each in found if each.kind not in ("undo", "redo")] or found
        merges = (at for at in timeline.revisions("merge")[::-1] if at <= side.clock[name])
        return found or _setting(events, map(timeline.change, merges), side.product)[:1]

    return find


def _setting(events: Sequence[Event], changes: Iterable[Change], side: Product) -> list[Change]:
    if not any(event.arranges for event in events):
        return Conflict("", (*events,), ()).causes(changes, side)
    facts, found = {event.fact for event in events}, []
    for change in changes:
        if met := facts.intersection(event.fact for event in change.events):
            facts -= met
            found.append(change)
    return found


def _in_the_way(timeline: Timeline, revision: int, head: int) -> Causes:
    @cache
    def later() -> list[Change]:
        return [
            change
            for entry in entries(timeline, head, first=revision + 1)
            if entry.in_effect
            if (change := entry.change).kind not in ("undo", "redo")
            or (change.target or 0) <= revision
        ]

    def find(events: Sequence[Event]) -> list[Change]:
        facts = {event.fact for event in events}
        facts |= {fact[:2] for fact in facts}  # A task may have been added with the value.
        return [change for change in later() if any(e.fact in facts for e in change.events)]

    return find
