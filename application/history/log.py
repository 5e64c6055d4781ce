"""The history, filtered, with what has been undone marked."""

from collections.abc import Iterator
from typing import NamedTuple, get_args

from ...domain.errors import RefusedError
from ...domain.events import EVENT_TYPES
from ...domain.history.change import Change, Kind
from ...domain.wording import listing
from .references import time_span
from .timeline import Timeline

KINDS: tuple[str, ...] = (
    *get_args(Kind),
    *dict.fromkeys(kind.name.partition(".")[0] for kind in EVENT_TYPES),
    "time",
    "side",
    "part",
    "cycle",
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
    change: Change
    undone_by: int | None
    """The undo that took the change back, unless it has been redone since."""
    reverted_by: int | None
    """Likewise the revert, unless that has been taken back itself."""

    @property
    def fate(self) -> str:
        """How the change was taken back, if it was."""
        if self.undone_by:
            return f"undone by revision {self.undone_by}"
        return f"reverted by revision {self.reverted_by}" if self.reverted_by else ""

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
    # An undo, redo or revert is newer than its target and concerns the same tasks: it comes first.
    undone_by: dict[int | None, int | None] = {}
    reverted_by: dict[int | None, int] = {}
    for change in timeline.newest_first(last, first, task):
        if change.kind in ("undo", "redo"):
            undone_by.setdefault(change.target, change.revision if change.kind == "undo" else None)
        revision = change.revision
        entry = Entry(change, undone_by.pop(revision, None), reverted_by.pop(revision, None))
        if change.kind == "revert" and not entry.fate:
            reverted_by[change.target] = revision
        if task is None or any(task in event.tasks for event in change.events):
            yield entry


def read_log(timeline: Timeline, last: int, wanted: LogFilter) -> Iterator[Entry]:
    since = time_span(wanted.since)[0] if wanted.since else None
    until = time_span(wanted.until)[1] if wanted.until else None
    if wanted.kind and wanted.kind not in (*KINDS, *(kind.name for kind in EVENT_TYPES)):
        raise RefusedError(
            f"{wanted.kind!r} is not a kind of change. There are {listing(KINDS, 30)}."
        )
    change = None
    for entry in entries(timeline, last, wanted.task):
        change = entry.change
        if since and change.time < since:
            return
        if (
            (not until or change.time <= until)
            and (not wanted.author or change.author.casefold() == wanted.author.casefold())
            and (not wanted.kind or _is_kind(change, wanted.kind, wanted.task))
        ):
            yield entry
    if wanted.task and not change:
        raise never_had(timeline, wanted.task)


def never_had(timeline: Timeline, task: str) -> RefusedError:
    return RefusedError(f"{timeline.name} has never had a task {task!r}.")


def _is_kind(change: Change, kind: str, task: str | None) -> bool:
    names = {event.name for event in change.events if task is None or task in event.tasks}
    return kind == change.kind or any(
        kind == name or kind in name.replace("-", ".").split(".") for name in names
    )
