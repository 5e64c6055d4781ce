"""Who does what when, within one cycle.

A parallel station has several cycles for a unit. Beside others, its row is shrunk to one.
"""

from collections.abc import Iterator

from markupsafe import Markup

from ...domain.model.places import stations_at
from ...domain.model.station import Station
from ...domain.projection.balance import Balance
from ...domain.projection.schedule import Step, station_schedule
from ...domain.wording import name_tasks
from .lens import Lens
from .lettering import text_width
from .marks import Point, broken_precedences, marks_breadth, model_marks
from .scales import time_marks
from .stations import (
    hatching,
    load_label,
    name_lines,
    overrun_mark,
    peak_time,
    station_group,
    time_span,
    whole_line,
    why_blank,
)
from .svg import WIDTH, chart, element, line, notice, rect, ruler, text
from .tasks import SMALL, Frame, task_box

# Margins in pixels, which leave room for the labels around the plot. Names widen the left one.
_LEFT, _MOST_LEFT, _RIGHT, _TOP = 48, 130, 92, 34
# A row holds two lines of type, and the gap sets one position apart from the next.
_ROW, _GAP = 27, 8
_MOST_MARKS = 16
"""The height that a row gains for the marks of the models."""


def schedule_chart(
    balance: Balance,
    positions: range | None = None,
    *,
    width: int = WIDTH,
    model: str | None = None,
    colour_by: str | None = None,
    ruled: bool = False,
) -> Markup:
    """A row for each station, left above right: of all of the line, or just of `positions`.

    If `ruled`, it is followed by a `ruler`.
    """
    product, lens = balance.product, Lens(balance, model, colour_by)
    positions = positions or whole_line(balance)
    if product.cycle is None or not positions:
        return notice("schedule", why_blank(balance), width)
    span, stations = time_span(balance), [stations_at(product, each) for each in positions]
    rows = _StationRows(lens, span, width, [station for pair in stations for station in pair])
    pitch = (rows.height + _GAP / 2) * product.sides
    bottom = _TOP + pitch * len(positions)
    # Where every row has as many cycles, the axis can give their true times.
    copies = {balance.copies.get(position, 1) for position in positions}
    cycles = copies.pop() if len(copies) == 1 else 1

    content, scale = [], []
    for time, label in time_marks(span * cycles, width // 80, product.unit):
        x = rows.x(time, cycles)
        content.append(line(x, _TOP - 6, x, bottom, "grid"))
        scale.append(text(x, 20, label if time else f"0 {product.unit or ''}", "note middle"))
    for index, pair in enumerate(stations):
        for row, station in enumerate(pair):
            parts = rows.draw(station, _TOP + index * pitch + row * rows.height)
            content.append(station_group(lens, station, parts))
    x, window = rows.x(product.cycle), product.cycle * cycles
    words = f"{'Cycle' if cycles == 1 else f'{cycles} cycles'} {product.spell(window)}"
    content.append(line(x, _TOP - 6, x, bottom, "cycle"))
    scale.append(text(x, 7, words, "strong middle"))
    if peak := peak_time(product, window, span * cycles):
        at, label = rows.x(peak, cycles), f"Peak {product.spell(peak)}"
        content.append(line(at, _TOP - 6, at, bottom, "peak"))
        clear = max(at, x + (text_width(words) + text_width(label)) / 2 + 10)
        scale.append(text(clear, 7, label, "strong middle"))
    content += broken_precedences(lens, rows.boxes)
    label = "Schedule of each station" + f" in {lens.model}" * bool(lens.model)
    drawn = chart("schedule", label, width, bottom + 1, [*scale, *content])
    return drawn + ruler("level", width, _TOP - 6, scale) if ruled else drawn


class _StationRows:
    def __init__(self, lens: Lens, span: int, width: int, stations: list[Station]) -> None:
        self._lens, self._span, self._width = lens, span, width
        self._marks = min(marks_breadth(lens.product), _MOST_MARKS) * lens.marks_models
        self._left: float = _LEFT
        if lens.product.station_names or lens.balance.copies:
            widest = max(text_width(f"{lens.product.label(at)} ×2") for at in stations)
            self._left = min(max(widest * 1.1 + 9, _LEFT), _MOST_LEFT)
        self.height = _ROW + self._marks
        self.boxes: dict[str, Frame] = {}
        """Where each task has been drawn."""

    def x(self, time: int, copies: int = 1) -> float:
        share = min(time / (self._span * copies), 1)
        return self._left + (self._width - self._left - _RIGHT) * share

    def draw(self, station: Station, y: float) -> Iterator[Markup]:
        lens, product, balance = self._lens, self._lens.product, self._lens.balance
        copies = balance.copies_at(station)
        yield rect(0, y, self._width, self.height - 1, "area")
        lines, classes = name_lines(balance, station, self._left - 8, 2)
        for row, words in enumerate(lines):
            middle = y + _ROW / 2 + (row - (len(lines) - 1) / 2) * (SMALL + 1)
            yield text(self._left - 6, middle, words, f"{classes} end")
        yield text(self._width - 4, y + _ROW / 2, load_label(lens, station), "load-label end")
        steps = station_schedule(balance, station, lens.model).steps
        for step in steps:
            if step.wait > 0:
                yield self._wait(step, y, copies)
            left = self.x(step.start, copies)
            box = Frame(left, y, self.x(step.finish, copies) - left, _ROW - 1)
            self.boxes[step.task.id] = box
            when = f"{product.format(step.start)} to {product.format(step.finish)}"
            yield task_box(lens, step.task, box, (1, 0), when)
        finish = max((step.finish for step in steps), default=0)
        if steps and not lens.is_plain:
            yield from self._marked(station, y, finish)
        if finish > self._span * copies:
            end = self.x(finish, copies), y + (_ROW - 1) / 2
            yield overrun_mark(end, (1, 0), _ROW - 1, product.format(finish))

    def _marked(self, station: Station, y: float, finish: int) -> Iterator[Markup]:
        lens, copies = self._lens, self._lens.balance.copies_at(station)

        def point(time: int, lane: float) -> Point:
            return self.x(time, copies), y + _ROW + 3.5 + lane * (self._marks - 9)

        if lens.is_over(station) and finish > lens.allowed(station):
            left = self.x(lens.allowed(station), copies)
            yield rect(left, y, self.x(finish, copies) - left, _ROW - 1, "excess")
        if lens.marks_models:
            yield from model_marks(lens, station, point, (1, 0))

    def _wait(self, step: Step, y: float, copies: int) -> Markup:
        left = self.x(step.start - step.wait, copies)
        cause = f" for {name_tasks(step.after)}" if step.after else ""
        return element(
            "g",
            element("title", f"Waits {self._lens.product.spell(step.wait)}{cause}"),
            hatching(left, y + 5, self.x(step.start, copies) - left, _ROW - 11),
            class_="wait",
        )
