"""Before and after, and what changes for each worker."""

from collections.abc import Iterator
from typing import NamedTuple

from ...application.history.timeline import State
from ...domain.history.diff import Diff, LoadChange, diff
from ...domain.model.assignment import Assignment
from ...domain.model.station import Station
from ...domain.model.task import Task
from ...domain.projection.balance import Balance
from ..charts import comparison_keys, task_changes, time_span
from ..charts.changes import TaskChanges, tally
from ..charts.lens import Lens
from ..charts.stations import stretches, used_positions
from ..charts.svg import height_of
from .page import Request

# A sheet holds the charts of both lines, so it takes fewer positions than the line report's.
_POSITIONS_PER_SHEET, _DETAILED_PER_SHEET = 9, 6


class Handover(NamedTuple):
    task: Task
    other: Assignment | None
    """Where the task is in the other state; None if it has no place there."""


class MoveList(NamedTuple):
    load: LoadChange
    leaving: list[Handover]
    arriving: list[Handover]
    sequence: list[str]
    retimed: list[str]


def compare_report(request: Request) -> str:
    start, end = request.period()
    new = request.state(end)
    old = request.state(start) if start else _baseline(request, new)
    changes = diff(old.balance, new.balance)
    lines = [line for line in (old.balance, new.balance) if line.stations]
    used = {position for line in lines for position in used_positions(line)}
    is_detailed = any(Lens(line).is_detailed for line in lines)
    most = _DETAILED_PER_SHEET if is_detailed else _POSITIONS_PER_SHEET
    marked = task_changes(old.balance, new.balance)
    workers = list(_move_lists(changes, marked))
    return request.render(
        request.stamp(old),
        request.stamp(new),
        diff=changes,
        marked=marked,
        tally=tally(marked),
        span=max(map(time_span, lines), default=None),
        ranges=stretches(used, most),
        keys=(keys := comparison_keys(changes.old, changes.new, marked)),
        key_height=sum(map(height_of, keys.values())),
        workers=workers,
        affected=sum(max(line.copies_at(each.load.station) for line in lines) for each in workers),
    )


def _baseline(request: Request, new: State) -> State:
    """The latest version, or else the revision before."""
    workspace = request.store.product(new.name)
    issued = (version.revision for _, version in workspace.versions(new.revision))
    return workspace.state(max(issued, default=max(new.revision - 1, 1)))


def _move_lists(changes: Diff, marked: TaskChanges) -> Iterator[MoveList]:
    """Only for the workers whose tasks, times, order, load or number differ."""
    old, new = changes.old, changes.new
    for load in changes.loads:
        before, after = _sequence(old, load.station), _sequence(new, load.station)
        is_resized = bool(after) and old.copies_at(load.station) != new.copies_at(load.station)
        retimed = [task for task in after if "retimed" in marked.get(task, ())]
        if before != after or load.old != load.new or is_resized or retimed:
            leaving = _handovers(old, new, before, set(after))
            arriving = _handovers(new, old, after, set(before))
            yield MoveList(load, leaving, arriving, after, retimed)


def _sequence(line: Balance, station: Station) -> list[str]:
    return [assignment.task for assignment in line.schedules.get(station, ())]


def _handovers(here: Balance, there: Balance, tasks: list[str], kept: set[str]) -> list[Handover]:
    return [
        Handover(here.product.tasks[task], there.assignments.get(task))
        for task in tasks
        if task not in kept
    ]
