"""Before and after, and what changes for each worker."""

from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from ...application.history.timeline import State
from ...domain.history.diff import Diff, LoadChange, diff
from ...domain.model.assignment import Assignment
from ...domain.model.station import Station
from ...domain.model.task import Task
from ...domain.projection.balance import Balance
from ..charts import legend, position_ranges, time_span
from ..charts.lens import Lens, is_plain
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


def compare_report(request: Request) -> str:
    start, end = request.period()
    new = request.state(end)
    old = request.state(start) if start else _baseline(request, new)
    changes = diff(old.balance, new.balance)
    lines = [line for line in (old.balance, new.balance) if line.stations]
    longer = max(lines, key=lambda line: max(line.schedules), default=new.balance)
    is_detailed = any(Lens(line).is_detailed for line in lines)
    most = _DETAILED_PER_SHEET if is_detailed else _POSITIONS_PER_SHEET
    workers = list(_move_lists(changes))
    return request.render(
        request.stamp(old),
        request.stamp(new),
        diff=changes,
        span=max(map(time_span, lines), default=None),
        ranges=position_ranges(longer, most) if lines else [],
        long_key=not all(map(is_plain, lines)),
        keys=(keys := _keys(changes.old, changes.new)),
        key_height=sum(map(height_of, keys.values())),
        workers=workers,
        affected=sum(max(line.copies_at(each.load.station) for line in lines) for each in workers),
    )


def _keys(old: Balance, new: Balance) -> dict[str, Markup]:
    """One serves both charts, unless they have different models or marks."""
    problems = old.problems + new.problems
    after = legend(new.product, problems=problems)
    before = after if is_plain(old) and is_plain(new) else legend(old.product, problems=problems)
    return {"": after} if before == after else {"Before": before, "After": after}


def _baseline(request: Request, new: State) -> State:
    """The latest version, or else the revision before."""
    workspace = request.store.product(new.name)
    issued = (version.revision for _, version in workspace.versions(new.revision))
    return workspace.state(max(issued, default=max(new.revision - 1, 1)))


def _move_lists(changes: Diff) -> Iterator[MoveList]:
    """Only for the workers whose tasks, order, load or number differ."""
    old, new = changes.old, changes.new
    for load in changes.loads:
        before, after = _sequence(old, load.station), _sequence(new, load.station)
        is_resized = bool(after) and old.copies_at(load.station) != new.copies_at(load.station)
        if before != after or load.old != load.new or is_resized:
            leaving = _handovers(old, new, before, set(after))
            yield MoveList(load, leaving, _handovers(new, old, after, set(before)), after)


def _sequence(line: Balance, station: Station) -> list[str]:
    return [assignment.task for assignment in line.schedules.get(station, ())]


def _handovers(here: Balance, there: Balance, tasks: list[str], kept: set[str]) -> list[Handover]:
    return [
        Handover(here.product.tasks[task], there.assignments.get(task))
        for task in tasks
        if task not in kept
    ]
