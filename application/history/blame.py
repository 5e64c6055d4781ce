"""Who last set each fact about a task."""

from collections.abc import Iterator
from typing import NamedTuple

from ...domain.events.base import Fact
from ...domain.events.tasks import TaskAdded
from ...domain.history.change import Change
from ...domain.model.fields import TASK_FIELDS, TEXT_FIELDS
from .log import entries, never_had
from .timeline import Timeline

_FIELDS = (
    "task",
    "time",
    "side",
    *(f.attribute for f in TEXT_FIELDS),
    "part",
    "precedence",
    "lock",
)


class Attribution(NamedTuple):
    field: str
    """`task` for its addition or removal, a field's name, or a kind of constraint, or `plan`."""
    what: str
    change: Change

    @property
    def means(self) -> str:
        """How the value came, if the change only carried it over from another."""
        is_carried = self.change.kind in ("restore", "revert", "merge", "fork")
        return self.change.summary if is_carried else ""


def blame(timeline: Timeline, last: int, task: str) -> list[Attribution]:
    """Only changes still in effect count: an undo sets nothing, and a redo credits the edit."""
    found: dict[Fact, Attribution] = {}
    latest = None
    for change, undone_by, _ in entries(timeline, last, task):
        latest = latest or change
        if undone_by or change.kind in ("undo", "redo"):
            continue
        facts = dict(_facts_set(change, task))
        for fact, words in facts.items():
            field = fact[2] if fact[0] == "task" and len(fact) > 2 else fact[0]
            found.setdefault(fact, Attribution(str(field), words, change))
        if any(isinstance(event, TaskAdded) and event.tasks == (task,) for event in change.events):
            break
    if not latest:
        raise never_had(timeline, task)
    if not found:
        return [Attribution("task", f"The addition of task {task} was undone", latest)]
    return sorted(found.values(), key=lambda each: (*_FIELDS, each.field).index(each.field))


def _facts_set(change: Change, task: str) -> Iterator[tuple[Fact, str]]:
    for event, words in zip(change.events, change.details, strict=True):
        if task not in event.tasks:
            continue
        if not isinstance(event, TaskAdded):
            yield event.fact, words
            continue
        added = event.task
        yield event.fact, f"Task {task} added"
        for field in TASK_FIELDS:
            if value := field.spell(added, change.unit):
                yield (*event.fact, field.attribute), f"Task {task}: {field.attribute} {value}"
        for part in added.parts:
            yield (*event.fact, "part", part.key), f"Task {task}: part {part}"
