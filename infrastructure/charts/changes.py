"""What happened to each task between two lines, and the marks that say so."""

from collections.abc import Mapping, Sequence
from typing import Literal, TypeAlias

from markupsafe import Markup

from ...domain.model.task import retimed_tasks
from ...domain.projection.balance import Balance
from .svg import element

TaskChange: TypeAlias = Literal["moved", "retimed", "added", "removed"]
TaskChanges: TypeAlias = Mapping[str, Mapping[TaskChange, str]]
"""Each task that changed → how, with the words for its tooltip."""

# An arrow, a clock, a plus and a cross, each 7 pixels across, from their middles.
_SIGNS: dict[TaskChange, str] = {
    "moved": "m-3.5 0h7m-3 -3l3 3l-3 3",
    "retimed": "m-3.3 0a3.3 3.3 0 1 0 6.6 0a3.3 3.3 0 1 0 -6.6 0m3.3 -2v2h1.8",
    "added": "m-3.5 0h7m-3.5 -3.5v7",
    "removed": "m-3 -3l6 6m0 -6l-6 6",
}
SIGN_SIZE = 9


def task_changes(old: Balance, new: Balance) -> TaskChanges:
    """For the charts of both."""
    before, after = old.product, new.product
    found: dict[str, dict[TaskChange, str]] = {}
    for task_id, source, target in new.moves_since(old):
        found[task_id] = {"moved": f"moved from {before.label(source)} to {after.label(target)}"}
    for task_id in retimed_tasks(before.tasks, after.tasks):
        was, now = (each.spell(each.load(each.tasks[task_id])) for each in (before, after))
        times = f"from {was} to {now}" if was != now else f"and still takes {now}"
        mean = " on average" * (before.varies or after.varies)
        found.setdefault(task_id, {})["retimed"] = f"retimed {times}{mean}"
    found |= {each: {"added": "added"} for each in after.tasks if each not in before.tasks}
    found |= {each: {"removed": "removed"} for each in before.tasks if each not in after.tasks}
    return found


def tally(changes: TaskChanges) -> Mapping[TaskChange, int]:
    """How many tasks had each kind of change that any had."""
    numbers = {kind: sum(kind in each for each in changes.values()) for kind in _SIGNS}
    return {kind: number for kind, number in numbers.items() if number}


def change_signs(kinds: Sequence[TaskChange], right: float, y: float) -> Markup:
    """In a row that ends at `right`."""
    first = right - SIGN_SIZE * (len(kinds) - 0.5)
    paths = (
        f"M{first + SIGN_SIZE * at:.1f} {y:.1f}{_SIGNS[kind]}" for at, kind in enumerate(kinds)
    )
    return element("path", d="".join(paths), class_="sign")
