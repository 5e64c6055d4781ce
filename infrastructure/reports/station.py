"""A sheet for each worker."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from math import ceil
from typing import NamedTuple

from ...domain.model.fields import notes as task_notes
from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.model.task import Part, total_parts
from ...domain.projection.balance import Balance
from ...domain.projection.schedule import (
    Schedule,
    Step,
    find_schedule,
    mean_quantities,
    model_schedules,
    station_schedule,
)
from ...domain.wording import name_tasks
from ..charts import floor_locations
from ..charts.svg import text_width
from .details import model_columns, step_tags
from .page import PORTRAIT_WIDTH, Request
from .problems import problems_by_task

_TEXT_SIZES = (15, 14, 13, 12, 11, 10, 9)
"""In CSS pixels: from what reads at arm's length, down to the least that is legible in print."""
_TEXT_WIDTH, _ROWS_HEIGHT = 430, 680
"""In CSS pixels: the "What to do" column, and what a Letter sheet has left for rows."""
_MODEL_WIDTH = 55
"""What the column of each model after the second takes from that of the text."""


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
    models: Mapping[str, Schedule]
    """Empty unless times vary."""
    columns: Sequence[str]
    """The models whose times stand beside the steps. If none do, they take a sheet of their own."""
    room: float
    """The height that is left for its rows, in CSS pixels."""

    @property
    def has_options(self) -> bool:
        return any(task.rate != 1 for task in self.schedule.tasks)

    def means(self, product: Product, shared: bool) -> Mapping[tuple[str, str], Fraction]:
        """Where it varies, how much of each of its own or its shared parts an average unit uses."""
        tasks = (t for t in self.schedule.tasks if shared == bool(self.opposite and t.side == "B"))
        return mean_quantities(product, tasks) if product.varies else {}

    @property
    def text_size(self) -> int:
        """The largest that keeps the sheet to one page, as far as that can be foreseen."""
        fitting = (size for size in _TEXT_SIZES if self._height(size) <= self.room)
        return next(fitting, _TEXT_SIZES[-1])

    def _height(self, size: int) -> float:
        rows = lines = max(len(self.parts), len(self.shared_parts)) + len(self.problems)
        width = _TEXT_WIDTH - _MODEL_WIDTH * max(len(self.columns) - 2, 0)
        for step, _, notes in self.instructions:
            task, waits = step.task, step.wait > 0 and not self.models
            described = "\n".join(task_notes(task)).splitlines()
            paragraphs = task.name, *described, "; ".join(map(str, task.parts))
            wrapped = (ceil(text_width(each, size) / width) for each in paragraphs)
            # Tags that name models can fill several lines.
            tags = (
                ceil(text_width("    ".join(notes), size) / width) if self.models else bool(notes)
            )
            lines += max(sum(wrapped) + tags, 1) + waits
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
    return request.render_state(
        state, sheets=sheets, locations=locations, fixtures=partial(_fixtures, product)
    )


def _fixtures(product: Product, schedule: Schedule) -> list[str]:
    """The names of those that the station works at."""
    tasks, names = {task.id for task in schedule.tasks}, sorted(product.fixture_names.items())
    return [name for at, name in names if not tasks.isdisjoint(product.fixtures.get(at, ()))]


def _sheet(line: Balance, schedule: Schedule, problems: tuple[str, ...]) -> StationSheet:
    position, side = schedule.station
    opposite = Station(position, "R" if side == "L" else "L") if side else None
    product = line.product
    instructions = tuple(
        Instruction(
            step,
            _cause(line, step, opposite),
            (*_tags(product, step), *_notes(line, step, opposite)),
        )
        for step in schedule.steps
    )
    own: list[Part] = []
    shared: list[Part] = []
    for step in schedule.steps:
        (shared if opposite and step.task.side == "B" else own).extend(step.task.parts)
    models = model_schedules(line, schedule.station) if product.varies else {}
    room = _ROWS_HEIGHT - _extra_height(product, schedule, problems)
    parts = total_parts(own), total_parts(shared)
    return StationSheet(
        schedule, opposite, instructions, *parts, problems, models, model_columns(product), room
    )


def _extra_height(product: Product, schedule: Schedule, problems: tuple[str, ...]) -> float:
    """What a plain line's sheet lacks, as report.css sets it."""
    if not (product.has_details or product.varies or product.parallel or product.station_names):
        return 0
    facts = sum(map(bool, (schedule.copies > 1, schedule.equipment, product.caps)))
    # The marks under each row of the chart, their key, and the totals.
    marks = 16 * product.sides + 70 if product.varies else 0
    names = 30 if product.station_names else 0
    wrapped = sum(text_width(each, 12) // PORTRAIT_WIDTH for each in problems)
    return 24 * facts + marks + names + 16 * wrapped


def _tags(product: Product, step: Step) -> Iterator[str]:
    if product.has_details or product.varies:
        yield from step_tags(step.task, product)
    # The sheet of a line that varies has no column of starts.
    lock = product.locks.get(step.task.id)
    if product.varies and lock and lock.start is not None:
        yield f"Starts at {product.spell(lock.start)}"


def _cause(line: Balance, step: Step, opposite: Station | None) -> str:
    last = [task for task in step.after if line.assignments[task].finish == step.start]
    lock = line.product.locks.get(step.task.id)
    facing = opposite and line.product.label(opposite)
    if last:
        return f"for {facing} to finish {name_tasks(last)}"
    if lock and lock.start == step.start:
        return "for the next task's locked start"
    return f"for {facing} to join you" if opposite and step.task.side == "B" else ""


def _notes(line: Balance, step: Step, opposite: Station | None) -> tuple[str, ...]:
    if opposite is None:
        return ()
    facing = line.product.label(opposite)
    notes = [f"After {name_tasks(step.after)} at {facing}"] if step.after else []
    if step.task.side == "B":
        return f"Together with {facing}", *notes
    successors = line.product.successors[step.task.id]
    waiting = [task for task in successors if line.assignments[task].is_at(opposite)]
    return *notes, *([f"{facing} needs this for {name_tasks(waiting)}"] if waiting else [])
