"""A sheet for each worker."""

from math import ceil
from typing import NamedTuple

from ...domain.model.fields import notes as task_notes
from ...domain.model.station import Station
from ...domain.model.task import Part, total_parts
from ...domain.projection.balance import Balance
from ...domain.projection.schedule import Schedule, Step, find_schedule, station_schedule
from ...domain.wording import name_tasks
from ..charts import floor_locations
from ..charts.svg import text_width
from .page import Request
from .problems import problems_by_task

_TEXT_SIZES = (15, 14, 13, 12, 11, 10, 9)
"""In CSS pixels: from what reads at arm's length, down to the least that is legible in print."""
_TEXT_WIDTH, _ROWS_HEIGHT = 430, 680
"""In CSS pixels: the "What to do" column, and what a Letter sheet has left for rows."""


class Instruction(NamedTuple):
    step: Step
    cause: str
    """What the worker waits for, if the step begins with a wait."""
    notes: tuple[str, ...]


class StationSheet(NamedTuple):
    schedule: Schedule
    opposite: Station | None
    instructions: tuple[Instruction, ...]
    parts: tuple[Part, ...]
    shared_parts: tuple[Part, ...]
    """Those of the tasks that both workers do, which must not be stocked twice."""
    problems: tuple[str, ...]

    @property
    def text_size(self) -> int:
        """The largest that keeps the sheet to one page, as far as that can be foreseen."""
        fitting = (size for size in _TEXT_SIZES if self._height(size) <= _ROWS_HEIGHT)
        return next(fitting, _TEXT_SIZES[-1])

    def _height(self, size: int) -> float:
        rows = lines = max(len(self.parts), len(self.shared_parts)) + len(self.problems)
        for step, _, notes in self.instructions:
            task, waits = step.task, step.wait > 0
            described = "\n".join(task_notes(task)).splitlines()
            paragraphs = task.name, *described, "; ".join(map(str, task.parts))
            wrapped = (ceil(text_width(each, size) / _TEXT_WIDTH) for each in paragraphs)
            lines += max(sum(wrapped) + bool(notes), 1) + waits
            rows += 1 + waits
        # The line height and the padding of a row in report.css, in ems.
        return size * (1.35 * lines + 0.6 * rows)


def station_report(request: Request) -> str:
    state = request.state()
    line, product = state.balance, state.product
    named = [find_schedule(line, name).station for name in request.subjects]
    problems = problems_by_task(line)
    sheets = []
    for station in dict.fromkeys(named) or line.schedules:
        schedule = station_schedule(line, station)
        messages = (message for step in schedule.steps for message in problems[step.task.id])
        sheets.append(_sheet(line, schedule, tuple(dict.fromkeys(messages))))
    standing = floor_locations(line) if product.fixtures else {}
    locations = {position: location for location, position in standing.items()}
    return request.render_state(state, sheets=sheets, locations=locations)


def _sheet(line: Balance, schedule: Schedule, problems: tuple[str, ...]) -> StationSheet:
    position, side = schedule.station
    opposite = Station(position, "R" if side == "L" else "L") if side else None
    instructions = tuple(
        Instruction(step, _cause(line, step, opposite), _notes(line, step, opposite))
        for step in schedule.steps
    )
    own: list[Part] = []
    shared: list[Part] = []
    for step in schedule.steps:
        (shared if opposite and step.task.side == "B" else own).extend(step.task.parts)
    return StationSheet(
        schedule, opposite, instructions, total_parts(own), total_parts(shared), problems
    )


def _cause(line: Balance, step: Step, opposite: Station | None) -> str:
    last = [task for task in step.after if line.assignments[task].finish == step.start]
    lock = line.product.locks.get(step.task.id)
    if last:
        return f"for {opposite} to finish {name_tasks(last)}"
    if lock and lock.start == step.start:
        return "for the next task's locked start"
    return f"for {opposite} to join you" if opposite and step.task.side == "B" else ""


def _notes(line: Balance, step: Step, opposite: Station | None) -> tuple[str, ...]:
    if opposite is None:
        return ()
    notes = [f"After {name_tasks(step.after)} at {opposite}"] if step.after else []
    if step.task.side == "B":
        return f"Together with {opposite}", *notes
    successors = line.product.successors[step.task.id]
    waiting = [task for task in successors if line.assignments[task].is_at(opposite)]
    return *notes, *([f"{opposite} needs this for {name_tasks(waiting)}"] if waiting else [])
