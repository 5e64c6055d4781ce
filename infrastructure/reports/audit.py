"""The changes between two points, and whether the history is intact.

A damaged store is when this report is needed most, so it never depends on replaying a state.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from ...application.errors import DamagedError
from ...application.history.ancestry import Ancestry
from ...application.history.blame import brought_in
from ...application.history.log import Entry, entries, matcher
from ...application.history.references import find_revision, split_reference
from ...application.history.releases import releases
from ...application.history.timeline import Timeline
from ...application.history.versions import saved_versions
from ...domain.errors import RefusedError
from ...domain.hints import Remedy
from ...domain.history.change import Change, Release, spell_author
from ...domain.history.diff import Diff
from .page import Request, Stamp


def audit_report(request: Request) -> str:
    start, end = request.period()
    timeline = _timeline(request, start, end)
    last = find_revision(timeline, split_reference(end)[1])
    since = find_revision(timeline, split_reference(start)[1]) if start else 0
    if since > last:
        raise RefusedError(
            f"The audit would run backwards, from revision {since} to {last}. "
            "Give the earlier one first."
        )
    services, matches = request.store.services, matcher(request.wanted)
    history = list(_history(timeline, since + 1, last))[::-1]
    return request.render(
        *(_stamp(request, timeline, revision) for revision in (since, last) if revision),
        audit=request.store.verify(timeline.name),
        since=since,
        verified_at=services.clock(),
        verifier=spell_author(services.author, services.authenticated),
        wanted=request.wanted,
        in_period=len(history),
        # No filter hides damage.
        history=[each for each in history if not isinstance(each, Entry) or matches(each.change)],
        releases=_releases(timeline),
        brought_in=partial(_brought_in, Ancestry(timeline.journal)),
        issued=[
            (change, version)
            for change, version in saved_versions(timeline, reading=0)
            if since <= version.revision <= last
        ],
        net=_net_change(request, timeline.name, since, last),
    )


def _timeline(request: Request, *references: str | None) -> Timeline:
    names = sorted({name for name, _ in map(split_reference, references) if name})
    if len(names) > 1:
        raise RefusedError(
            f"An audit follows one history, but {names[0]} and {names[1]} each have their own. ",
            Remedy.REPORT_COMPARE(),
        )
    name = request.store.product(names[0] if names else request.product).name
    return Timeline(request.store.services.journal, name)


def _stamp(request: Request, timeline: Timeline, revision: int) -> Stamp:
    with suppress(DamagedError):
        # "Draft" would be read as said of the audit itself, which lists the releases anyway.
        return request.stamp(timeline.state(revision))._replace(standing=None)
    with suppress(DamagedError):
        change = timeline.change(revision)
        return Stamp(timeline.name, revision, None, change.digest, change.time)
    return Stamp(timeline.name, revision, None)


def _history(timeline: Timeline, first: int, last: int) -> Iterator[Entry | DamagedError]:
    """Newest first, going on past any revision that cannot be read."""
    while first <= last:
        try:
            for entry in entries(timeline, last, first=first):
                yield entry
                last -= 1
        except DamagedError as damage:
            yield damage
            last -= 1


def _brought_in(ancestry: Ancestry, change: Change) -> list[Change]:
    with suppress(DamagedError):
        return brought_in(ancestry, change)
    return []


def _releases(timeline: Timeline) -> list[tuple[Change, Release]]:
    with suppress(DamagedError):
        return releases(timeline)
    return []


def _net_change(request: Request, name: str, since: int, last: int) -> Diff | None:
    with suppress(DamagedError):
        return request.store.diff(since, last, product=name) if since else None
    return None
