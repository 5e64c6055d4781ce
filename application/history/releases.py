"""Which version is in force on the floor, and from when."""

from collections.abc import Sequence
from datetime import datetime
from typing import Literal, NamedTuple

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.history.change import Change, Release
from ..editing.proposal import Proposal
from ..ports import Services
from .instants import spell_instant, time_span
from .timeline import State, Timeline
from .versions import RELEASED, as_record, find_version, saved_versions


class Standing(NamedTuple):
    """How a state stands, in a product that has had a release."""

    word: Literal["released", "scheduled", "superseded", "draft"]
    release: Release | None = None


def release(
    services: Services, timeline: Timeline, head: State, name: str, start: str | None
) -> Proposal:
    from .approvals import approvals

    _, version = find_version(timeline, name)
    signed = [change.revision for change, each in approvals(timeline) if each.version == name]
    if not signed and services.journal.accounts().changes():
        raise RefusedError(f"Version {name} has to be approved before it is released.")
    now = services.clock()
    first, last = time_span(start) if start else (now, now)
    # Today means from now on, so that it supersedes what was released this morning.
    begins = now if first <= now <= last else first
    new = Release(name, version.revision, begins, signed[-1] if signed else None)
    notices = []
    if begins < now:
        notices.append("That date has passed. The record shows that it was released only now.")
    if (current := in_force([*(each for _, each in releases(timeline)), new], now)) is not new:
        notices.append(f"Version {current.version} is in force now." if current else _NONE_YET)
    if any(each.name == RELEASED for _, each in saved_versions(timeline)):
        notices.append(f"`{RELEASED}` still names the version of that name. Add a date to it.")
    summary = f"Release version {name} from {spell_instant(begins)}"
    record = as_record("release", summary, head, lambda it: evolve(it, release=new))
    return record._replace(notices=notices)


_NONE_YET = "No version is in force until then."


def releases(timeline: Timeline) -> list[tuple[Change, Release]]:
    """In the order in which they were recorded."""
    changes = map(timeline.change, timeline.journal.revisions(timeline.name, "release"))
    return [(change, change.release) for change in changes if change.release]


def in_force(recorded: Sequence[Release], time: datetime) -> Release | None:
    """The one that began last. Of two that began together, the later supersedes the earlier."""
    begun = [each for each in reversed(recorded) if each.start <= time]
    return max(begun, key=lambda each: each.start, default=None)


def released_revision(timeline: Timeline, time: datetime) -> int:
    recorded = [each for _, each in releases(timeline)]
    if found := in_force(recorded, time):
        return found.revision
    if not recorded:
        raise RefusedError(f"{timeline.name} has had no release.")
    raise RefusedError(
        f"No version of {timeline.name} was in force at {spell_instant(time)}. The first is "
        f"released from {spell_instant(min(each.start for each in recorded))}."
    )


def standing(timeline: Timeline, versions: Sequence[str], now: datetime) -> Standing | None:
    """Of the state that these versions name. None while the product has had no release."""
    if not (recorded := [each for _, each in releases(timeline)]):
        return None
    own = [each for each in recorded if each.version in versions]
    if (current := in_force(recorded, now)) in own:
        return Standing("released", current)
    for each in own:
        if each.start > now and in_force(recorded, each.start) is each:
            return Standing("scheduled", each)
    return Standing("superseded", own[-1]) if own else Standing("draft")
