"""Fork, merge and revert."""

from collections.abc import Iterator, Sequence

from ...domain.commands.base import Decision
from ...domain.errors import RefusedError
from ...domain.events import differences, evolve, invert
from ...domain.history.change import Origin
from ...domain.history.merge import Conflict, Merge, Preference, merge
from ...domain.model.product import Product
from ...domain.solving.goal import Optimizer
from ...domain.wording import count, listing
from ..editing.proposal import Proposal
from ..editing.settling import settle
from .log import entries
from .timeline import State, Timeline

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
        super().__init__("\n".join([self.heading, *lines, advice]))


def fork(source: State) -> Proposal:
    return Proposal(
        "fork",
        f"Fork {source.name} at revision {source.revision}",
        differences(Product(), source.product),
        source.balance,
        origin=_origin(source),
        stacks=(0, 0),
    )


def bring_in(
    timeline: Timeline, head: State, other: State, prefer: Preference | None, optimizer: Optimizer
) -> Proposal:
    if other.name == head.name:
        raise RefusedError(
            f"Cannot merge {head.name} into itself. Put --product before `merge` to name the "
            "product that takes the changes."
        )
    base = _common_base(timeline, head, other)
    merged = merge(base, head.product, other.product, prefer or "ours")
    sentences = [
        each.spell(head.product, f"In {head.name}", f"In {other.name}") for each in merged.conflicts
    ]
    if sentences and not prefer:
        advice = f"Settle with --prefer ours ({head.name}) or --prefer theirs ({other.name})."
        raise ConflictError(f"merge {other.name}", sentences, advice)
    summary = f"Merge {other.name} at revision {other.revision}"
    decision = _decision(head, merged, summary, prefer, sentences)
    proposal = settle(head.balance, decision, "merge", optimizer)
    # A merge settled wholly for our side changes nothing, but must be kept or it would recur.
    return proposal._replace(origin=_origin(other) if decision.events or sentences else None)


def revert(
    timeline: Timeline, head: State, revision: int, prefer: Preference | None, optimizer: Optimizer
) -> Proposal:
    then = timeline.state(revision)
    if then.change.kind in ("new", "fork", "version"):
        raise RefusedError(f"Revision {revision} ({then.change.summary}) cannot be reverted.")
    without = evolve(then.product, invert(then.change.events))
    merged = merge(then.product, head.product, without, prefer or "ours")
    sentences = [each.spell(head.product, "Since then", "Reverting") for each in merged.conflicts]
    if sentences and not prefer:
        obstacles = list(_in_the_way(timeline, revision, head.revision, merged.conflicts))
        advice = (
            f"In the way: {listing(obstacles, 8)}. Revert those first, or settle with --prefer "
            "ours (keep them) or --prefer theirs (override them)."
        )
        raise ConflictError(f"revert revision {revision}", sentences, advice, obstacles)
    summary = f"Revert revision {revision}: {then.change.summary}"
    decision = _decision(head, merged, summary, prefer, sentences)
    return settle(head.balance, decision, "revert", optimizer)._replace(target=revision)


def _origin(state: State) -> Origin:
    return Origin(state.name, state.revision, state.digest)


def _decision(
    head: State, merged: Merge, summary: str, prefer: Preference | None, conflicts: Sequence[str]
) -> Decision:
    notices = [f"Settled for {prefer}: {sentence}" for sentence in conflicts]
    if conflicts:
        summary += f" ({count(len(conflicts), 'conflict')} settled for {prefer})"
    if merged.dropped_plan:
        notices.append(
            f"Both sides rearranged the line; the arrangement kept is {prefer or 'ours'}."
        )
    events = differences(head.product, merged.product)
    return Decision(summary, events, notices=notices, critical=True)


def _in_the_way(
    timeline: Timeline, revision: int, head: int, conflicts: Sequence[Conflict]
) -> Iterator[str]:
    facts = {event.fact for conflict in conflicts for event in conflict.ours}
    for change, undone_by, _ in entries(timeline, head, first=revision + 1):
        is_echo = change.kind in ("undo", "redo") and (change.target or 0) > revision
        if not (undone_by or is_echo) and any(event.fact in facts for event in change.events):
            yield f"revision {change.revision} by {change.author} ({change.summary})"


def _common_base(timeline: Timeline, head: State, other: State) -> Product:
    """The latest state that both products have taken in."""
    journal = timeline.journal
    ours, theirs = (
        _ancestry(Timeline(journal, state.name), state.revision) for state in (head, other)
    )
    reached = {name: min(ours[name], theirs[name]) for name in ours if name in theirs}
    shared = []
    for name, last in reached.items():
        source = Timeline(journal, name)
        # A merge that one of the two has taken back since is no longer common ground.
        for revision, origin in _origins(source, last):
            if reached.get(origin.product, 0) < origin.revision:
                last = min(last, max(revision - 1, 1))
        shared.append(source.state(last))
    if not shared:
        raise RefusedError(
            f"{other.name} and {head.name} do not come from one product, so there is nothing to "
            f"merge from. `diff {head.name}@head {other.name}@head` shows how they differ."
        )
    return max(shared, key=lambda state: state.change.time).product


def _ancestry(timeline: Timeline, revision: int) -> dict[str, int]:
    """For each product that has flowed into this revision, the latest revision that did."""
    reached: dict[str, int] = {}
    waiting = [(timeline.name, revision)]
    while waiting:
        name, last = waiting.pop()
        if last > reached.get(name, 0):
            reached[name] = last
            origins = _origins(Timeline(timeline.journal, name), last)
            waiting += [(origin.product, origin.revision) for _, origin in origins]
    return reached


def _origins(timeline: Timeline, last: int) -> Iterator[tuple[int, Origin]]:
    """The fork that began the product and the merges still in effect, each with its revision."""
    if origin := timeline.change(1).origin:
        yield 1, origin
    merges = timeline.journal.revisions(timeline.name, "merge")
    restored_to, reverted = last, set()
    for change, undone_by, _ in entries(timeline, last, first=min(merges, default=last + 1)):
        if undone_by or change.revision > restored_to or change.revision in reverted:
            continue
        if change.kind == "restore":
            restored_to = change.target or restored_to
        elif change.kind == "revert":
            reverted.add(change.target)
        elif change.kind == "merge" and change.origin:
            yield change.revision, change.origin
