"""The history, filtered, with what has been taken back marked."""

from collections.abc import Callable, Iterator
from heapq import merge
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple, get_args

from ...domain.errors import RefusedError
from ...domain.events import EVENT_TYPES
from ...domain.history.change import RECORD_KINDS, Change, Kind
from ...domain.wording import listing
from .instants import time_span
from .timeline import Timeline

KINDS: tuple[str, ...] = (
    *get_args(Kind),
    *dict.fromkeys(kind.name.partition(".")[0] for kind in EVENT_TYPES),
    "time",
    "side",
    "part",
    "cycle",
    "rate",
    "attribute",
)
"""What `LogFilter.kind` takes, beside the full name of an event."""


class LogFilter(NamedTuple):
    """Which changes a log shows. Each field is as the option of `log` with its name."""

    task: str | None = None
    author: str | None = None
    since: str | None = None
    until: str | None = None
    kind: str | None = None


class Entry(NamedTuple):
    """A change, and what has become of it."""

    change: Change
    undone_by: int | None
    """The undo that took the change back, unless it has been redone since."""
    reverted_by: int | None
    """Likewise the revert, unless that has been undone or reverted itself."""
    passed_over_by: int | None = None
    """The restore, still in effect, that went back to before the change."""
    restored_by: int | None = None
    """The restore that brought the change back, by passing over its undo or revert."""

    @property
    def in_effect(self) -> bool:
        """False once the change has been taken back, in any way, and not brought back."""
        return bool(self.restored_by) or not (
            self.undone_by or self.reverted_by or self.passed_over_by
        )

    @property
    def fate(self) -> str:
        """What has become of the change in words, if anything has."""
        verbs = "undone", "reverted", "passed over", "restored"
        marks = zip(verbs, self[1:], strict=True)
        return ", ".join(f"{verb} by revision {revision}" for verb, revision in marks if revision)

    def details(self, task: str | None = None, *, arrangement: bool = True) -> list[str]:
        """The events in plain words: all, or those of one task; with the plan's, or without."""
        return [
            words
            for event, words in zip(self.change.events, self.change.details, strict=True)
            if (task is None or task in event.tasks) and (arrangement or not event.arranges)
        ]


def entries(
    timeline: Timeline, last: int, task: str | None = None, first: int = 1
) -> Iterator[Entry]:
    """Newest first, as the history stood at revision `last`."""
    changes = timeline.newest_first(last, first, task)
    if task is not None:
        # A restore can pass over a task's changes and yet not alter the task.
        restores = map(timeline.change, timeline.turning_points("restore", last, first))
        revision_of = attrgetter("revision")
        both = merge(changes, restores, key=revision_of, reverse=True)
        changes = (next(same) for _, same in groupby(both, revision_of))
    # An undo, redo or revert is newer than its target and concerns the same tasks: it comes first.
    steps: dict[int | None, Entry] = {}
    reverts: dict[int | None, Entry] = {}
    restore, restored_to = None, last
    for change in changes:
        revision, kind, target = change.revision, change.kind, change.target
        passed = restore if revision > restored_to and kind not in RECORD_KINDS else None
        entry = _entry(change, steps.pop(revision, None), reverts.pop(revision, None), passed)
        if kind == "restore" and target and entry.in_effect:
            restore, restored_to = revision, target
        elif target and kind != "restore":
            latest = reverts if kind == "revert" else steps
            if entry.in_effect and not (target in latest and latest[target].in_effect):
                latest[target] = entry
            elif passed and not (entry.undone_by or entry.reverted_by):
                latest.setdefault(target, entry)
        if task is None or any(task in event.tasks for event in change.events):
            yield entry


def _entry(change: Change, step: Entry | None, revert: Entry | None, passed: int | None) -> Entry:
    undo = step if step and step.change.kind == "undo" else None
    restores = [each.passed_over_by for each in (undo, revert) if each]
    restored = restores[0] if restores and all(restores) and not passed else None
    undone, reverted = (each.change.revision if each else None for each in (undo, revert))
    return Entry(change, undone, reverted, passed, restored)


def matcher(wanted: LogFilter) -> Callable[[Change], bool]:
    since = time_span(wanted.since)[0] if wanted.since else None
    until = time_span(wanted.until)[1] if wanted.until else None
    if wanted.kind and wanted.kind not in (*KINDS, *(kind.name for kind in EVENT_TYPES)):
        raise RefusedError(
            f"{wanted.kind!r} is not a kind of change. There are {listing(KINDS, len(KINDS))}."
        )
    return lambda change: (
        (since or change.time) <= change.time <= (until or change.time)
        and (not wanted.author or change.author.casefold() == wanted.author.casefold())
        and (not wanted.kind or _is_kind(change, wanted.kind, wanted.task))
        and (not wanted.task or any(wanted.task in event.tasks for event in change.events))
    )


def read_log(timeline: Timeline, last: int, wanted: LogFilter) -> Iterator[Entry]:
    matches, change = matcher(wanted), None
    since = time_span(wanted.since)[0] if wanted.since else None
    for entry in entries(timeline, last, wanted.task):
        change = entry.change
        if since and change.time < since:
            return
        if matches(change):
            yield entry
    if wanted.task and not change:
        raise never_had(timeline, wanted.task)


def never_had(timeline: Timeline, task: str) -> RefusedError:
    return RefusedError(f"{timeline.name} has never had a task {task!r}.")


def _is_kind(change: Change, kind: str, task: str | None) -> bool:
    names = {event.name for event in change.events if task is None or task in event.tasks}
    return kind == change.kind or any(
        kind in (name, *name.split("."), *name.replace("-", ".").split(".")) for name in names
    )
