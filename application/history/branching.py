"""Fork, merge and revert."""

from collections.abc import Iterator, Sequence

from ...domain.commands.base import Decision
from ...domain.errors import RefusedError
from ...domain.events import differences, evolve, invert
from ...domain.hints import Message, Option, Remedy, joined
from ...domain.history.change import Origin
from ...domain.history.conflict import Conflict
from ...domain.history.merge import Base, Merge, Preference, merge
from ...domain.model.product import Product
from ...domain.projection.balance import balance
from ...domain.solving.goal import Optimizer
from ...domain.wording import count, listing
from ..editing.proposal import Proposal
from ..editing.settling import settle
from .ancestry import Ancestry, Descendant
from .log import entries
from .timeline import State, Timeline

# About a screenful. `ConflictError.conflicts` has them all.
_CONFLICTS_SHOWN = 30


class ConflictError(RefusedError):
    """A merge or revert that needs to be told which side to prefer."""

    def __init__(
        self, action: str, conflicts: Sequence[str], advice: str, in_the_way: Sequence[str] = ()
    ) -> None:
        self.heading = f"Cannot {action}: {count(len(conflicts), 'conflict')}."
        self.conflicts = tuple(conflicts)
        self.in_the_way = tuple(in_the_way)
        """The later changes that a revert would override."""
        lines = [f"- {sentence}" for sentence in conflicts[:_CONFLICTS_SHOWN]]
        if len(conflicts) > _CONFLICTS_SHOWN:
            lines.append(f"- and {len(conflicts) - _CONFLICTS_SHOWN} more")
        super().__init__(joined("\n", [self.heading, *lines, advice]))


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
    timeline: Timeline, head: State, other: State, prefer: Preference | None, optimizer: Optimizer
) -> Proposal:
    if other.name == head.name:
        raise RefusedError(f"Cannot merge {head.name} into itself. ", Remedy.CHOOSE_TARGET())
    ancestry = Ancestry(timeline.journal)
    ours, theirs = (ancestry.clock(state.name, state.revision) for state in (head, other))
    if not ours & theirs:
        raise RefusedError(
            f"{other.name} and {head.name} do not come from one product, so there is nothing to "
            f"merge from. ",
            Remedy.COMPARE(head.name, other.name),
        )
    base = ancestry.base(ours & theirs)
    own, incoming = (state.product.in_place_of(Product()) for state in (head, other))
    merged = ancestry.merge(
        base, Descendant(own, ours), Descendant(incoming, theirs), prefer or "ours"
    )
    merged = merged._replace(product=merged.product.in_place_of(head.product))
    sentences = [
        each.spell(head.product, f"In {head.name}", f"In {other.name}") for each in merged.conflicts
    ]
    if sentences and not prefer:
        advice = Message("Settle with ", _either_side(head.name, other.name))
        raise ConflictError(f"merge {other.name}", sentences, advice)
    summary = f"Merge {other.name} at revision {other.revision}"
    winner = other.name if prefer == "theirs" else head.name
    decision = _decision(head, merged, summary, winner, sentences)
    proposal = settle(head.balance, decision, "merge", optimizer)
    # A merge that alters nothing is still kept if it tells later merges what has been seen.
    if decision.events or sentences or ancestry.has_news(ours, theirs):
        return proposal._replace(origin=_origin(other))
    return proposal


def revert(
    timeline: Timeline, head: State, revision: int, prefer: Preference | None, optimizer: Optimizer
) -> Proposal:
    then = timeline.state(revision)
    if not then.change.can_be_reverted:
        raise RefusedError(f"Revision {revision} ({then.change.summary}) cannot be reverted.")
    without = evolve(then.product, invert(then.change.events))
    merged = merge(Base(then.product), head.product, without, prefer or "ours")
    sentences = [each.spell(head.product, "Since then", "Reverting") for each in merged.conflicts]
    if sentences and not prefer:
        obstacles = list(_in_the_way(timeline, revision, head.revision, merged.conflicts))
        advice = Message(
            f"In the way: {listing(obstacles, 8)}. Revert those first, or settle with ",
            _either_side("keep them", "override them"),
        )
        raise ConflictError(f"revert revision {revision}", sentences, advice, obstacles)
    summary = f"Revert revision {revision}: {then.change.summary}"
    winner = "the revert" if prefer == "theirs" else "the later changes"
    decision = _decision(head, merged, summary, winner, sentences)
    return settle(head.balance, decision, "revert", optimizer)._replace(target=revision)


def _either_side(ours: str, theirs: str) -> Message:
    return Message(
        Option("prefer", "ours"), f" ({ours}) or ", Option("prefer", "theirs"), f" ({theirs})."
    )


def _origin(state: State) -> Origin:
    return Origin(state.name, state.revision, state.digest)


def _decision(
    head: State, merged: Merge, summary: str, winner: str, conflicts: Sequence[str]
) -> Decision:
    notices = [f"Settled for {winner}: {sentence}" for sentence in conflicts]
    if conflicts:
        summary += f" ({count(len(conflicts), 'conflict')} settled for {winner})"
    if merged.dropped_plan:
        notices.append(f"Both sides rearranged the line; the arrangement of {winner} is kept.")
    if head.product.manual and not merged.product.manual:
        notices.append("The line is no longer manual, so tasks move as its rules require.")
    elif merged.product.manual and not head.product.manual:
        notices.append("The line is now manual, so nothing moves unless it is moved.")
    events = differences(head.product, merged.product)
    return Decision(summary, events, notices=notices, critical=True)


def _in_the_way(
    timeline: Timeline, revision: int, head: int, conflicts: Sequence[Conflict]
) -> Iterator[str]:
    facts = {event.fact for conflict in conflicts for event in conflict.ours}
    facts |= {fact[:2] for fact in facts}  # A task may have been added with the value.
    for entry in entries(timeline, head, first=revision + 1):
        change = entry.change
        is_echo = change.kind in ("undo", "redo") and (change.target or 0) > revision
        if entry.in_effect and not is_echo and any(event.fact in facts for event in change.events):
            yield f"revision {change.revision} by {change.author} ({change.summary})"
