"""Who last set each fact about a task, and whose changes a merge brought in."""

from collections.abc import Iterator
from typing import NamedTuple

from ...domain.events.base import Fact
from ...domain.events.models import ModelChanged, ModelTimeChanged
from ...domain.events.tasks import TaskAdded
from ...domain.history.change import Change
from ...domain.model.fields import DETAIL_FIELDS, TASK_FIELDS, TEXT_FIELDS
from ...domain.text import natural
from .ancestry import Ancestry
from .log import Entry, entries, never_had
from .timeline import Timeline

_FIELDS = (
    "task",
    "time",
    "times",
    "side",
    *(f.attribute for f in TEXT_FIELDS),
    *(f.attribute for f in DETAIL_FIELDS if f.attribute != "times"),
    "part",
    "precedence",
    "lock",
)


class Attribution(NamedTuple):
    """One fact about a task, and the change that set it."""

    field: str
    """`task` for its addition or removal, a field's name, or a kind of constraint, or `plan`."""
    what: str
    change: Change
    original: Change | None = None
    """If `change` is a merge or a fork, the change in another product that it carried over."""

    @property
    def means(self) -> str:
        """How the value came, if the change only carried it over from another."""
        is_carried = self.change.kind in ("restore", "revert", "merge", "fork")
        return self.change.summary if is_carried else ""


def blame(timeline: Timeline, last: int, task: str) -> list[Attribution]:
    """Only changes still in effect count: an undo sets nothing, and a redo credits the edit.

    Nor does renaming a model set its times.
    """
    found: dict[Fact, Attribution] = {}
    later_names: dict[Fact, Fact | None] = {}
    ancestry, latest = Ancestry(timeline.journal), None
    for entry in entries(timeline, last, task):
        change = entry.change
        latest = latest or change
        if not _counts(entry):
            continue
        stated = {each.fact: each for each in _statements(change, task)}
        if renaming := _renaming(change, task):
            old, new = renaming
            later_names |= {old: later_names.get(new, new), new: None}
            del stated[old], stated[new]
        names = {fact: later_names.get(fact, fact) for fact in stated}
        facts = {f: each for f, each in stated.items() if names[f] and names[f] not in found}
        originals = _originals(ancestry, change, facts, task)
        for fact, setting in facts.items():
            field = fact[2] if fact[0] == "task" and len(fact) > 2 else fact[0]
            now = names[fact] or fact
            words = setting.words + f" (now model {now[-1]})" * (now != fact)
            found[now] = Attribution(str(field), words, change, originals.get(fact))
        if any(isinstance(event, TaskAdded) and event.tasks == (task,) for event in change.events):
            break
    if not latest:
        raise never_had(timeline, task)
    if not found:
        return [Attribution("task", f"The addition of task {task} was undone", latest)]

    def turn(fact: Fact) -> tuple[int, tuple[object, ...]]:
        field = found[fact].field
        key = str(fact[3]) if field in ("times", "attributes") else ""
        return (*_FIELDS, field).index(field), natural(key)

    return [found[fact] for fact in sorted(found, key=turn)]


def _renaming(change: Change, task: str) -> tuple[Fact, Fact] | None:
    """The task's time under a model's old name and its new one, if the change renames one."""
    models = [event for event in change.events if isinstance(event, ModelChanged)]
    gone, come = ([e.model for e in models if getattr(e, end) is None] for end in ("new", "old"))
    if len(gone) != 1 or len(come) != 1:
        return None
    times = {e.key: e for e in change.events if isinstance(e, ModelTimeChanged) and e.task == task}
    old, new = times.get(gone[0]), times.get(come[0])
    return (old.fact, new.fact) if old and new and old.old == new.new else None


def brought_in(ancestry: Ancestry, change: Change) -> list[Change]:
    """The changes in other products that a merge carried over, oldest first."""
    if change.kind != "merge":
        return []
    found = _originals(ancestry, change, {each.fact: each for each in _statements(change)})
    distinct = {(each.time, each.product, each.revision): each for each in found.values()}
    return [distinct[key] for key in sorted(distinct)]


class _Statement(NamedTuple):
    fact: Fact
    value: object
    words: str


def _originals(
    ancestry: Ancestry, carrier: Change, wanted: dict[Fact, _Statement], task: str | None = None
) -> dict[Fact, Change]:
    """Follow values back through merges and forks. A merge's own repair has no original."""
    if not (carrier.origin and wanted):
        return {}
    known = ancestry.clock(carrier.product, carrier.revision - 1)
    found: dict[Fact, Change] = {}
    trails = [(carrier.origin, {fact: wanted[fact].value for fact in wanted})]
    while trails:
        (name, last, _), values = trails.pop()
        for entry in entries(Timeline(ancestry.journal, name), last, task, known[name] + 1):
            if not _counts(entry, known[name]):
                continue
            traced = {
                fact: value
                for fact, value, _ in _statements(entry.change, task)
                if fact in values and values.pop(fact) == value
            }
            if not entry.change.origin:
                found |= dict.fromkeys(traced, entry.change)
            elif traced:
                trails.append((entry.change.origin, traced))
            if not values:
                break
    return found


def _counts(entry: Entry, known: int = 0) -> bool:
    """An undo or redo is a change of its own only to those who already knew of its target."""
    if entry.change.kind in ("undo", "redo") and (entry.change.target or 0) > known:
        return False
    return entry.in_effect or not (entry.undone_by or entry.passed_over_by)


def _statements(change: Change, task: str | None = None) -> Iterator[_Statement]:
    for event, words in zip(change.events, change.details, strict=True):
        if task is not None and task not in event.tasks:
            continue
        if not isinstance(event, TaskAdded):
            # A merged list holds the tasks of both sides, so it equals no earlier one.
            value = None if event.fact == ("list",) else getattr(event, "new", event.name)
            yield _Statement(event.fact, value, words)
            continue
        added = event.task
        yield _Statement(event.fact, event.name, f"Task {added.id} added")
        for field in TASK_FIELDS:
            value, fact = getattr(added, field.attribute), (*event.fact, field.attribute)
            for key, entry in value.items() if field.is_mapping else ():
                what = "time in " * (field.holds == "times")
                words = f"Task {added.id}: {what}{field.spell_value({key: entry}, change.unit)}"
                yield _Statement((*fact, key), entry, words)
            if not field.is_mapping and (text := field.spell(added, change.unit)):
                yield _Statement(fact, value, f"Task {added.id}: {field.attribute} {text}")
        for part in added.parts:
            yield _Statement((*event.fact, "part", part.key), part, f"Task {added.id}: part {part}")
