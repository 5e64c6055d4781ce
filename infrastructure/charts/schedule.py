"""Who does what when, within one cycle."""

from collections.abc import Iterator

from markupsafe import Markup

from ...domain.model.places import stations_at
from ...domain.model.station import Station
from ...domain.projection.balance import Balance
from ...domain.projection.schedule import Step, station_schedule
from ...domain.wording import name_tasks
from .stations import (
    hatching,
    load_label,
    overrun_mark,
    station_group,
    time_span,
    troubled_tasks,
    whole_line,
    why_blank,
)
from .svg import WIDTH, chart, element, line, notice, rect, text, time_marks
from .tasks import task_box

# Margins in pixels, which leave room for the labels around the plot.
_LEFT, _RIGHT, _TOP = 48, 92, 34
# A row holds two lines of type, and the gap sets one position apart from the next.
_ROW, _GAP = 27, 8


def schedule_chart(
    balance: Balance, positions: range | None = None, *, width: int = WIDTH
) -> Markup:
    """A row for each station, left above right: of all of the line, or just of `positions`."""
    product = balance.product
    positions = positions or whole_line(balance)
    if product.cycle is None or not positions:
        return notice("schedule", why_blank(balance), width)
    span = time_span(balance)
    axis = _TimeAxis(balance, span, width)
    pitch = _ROW * product.sides + _GAP * product.sides / 2
    bottom = _TOP + pitch * len(positions)

    content = []
    for time, label in time_marks(span, width // 80, product.unit):
        x = axis.x(time)
        content.append(line(x, _TOP - 6, x, bottom, "grid"))
        content.append(text(x, 20, label if time else f"0 {product.unit or ''}", "note middle"))
    for index, position in enumerate(positions):
        for row, station in enumerate(stations_at(product, position)):
            parts = axis.row(station, _TOP + index * pitch + row * _ROW)
            content.append(station_group(balance, station, parts))
    x = axis.x(product.cycle)
    content.append(line(x, _TOP - 6, x, bottom, "cycle"))
    content.append(text(x, 7, f"Cycle {product.spell(product.cycle)}", "strong middle"))
    return chart("schedule", "Schedule of each station", width, bottom + 1, content)


class _TimeAxis:
    def __init__(self, balance: Balance, span: int, width: int) -> None:
        self._balance, self._span, self._width = balance, span, width
        self._troubled = troubled_tasks(balance)

    def x(self, time: int) -> float:
        return _LEFT + (self._width - _LEFT - _RIGHT) * min(time / self._span, 1)

    def row(self, station: Station, y: float) -> Iterator[Markup]:
        balance, product = self._balance, self._balance.product
        yield rect(0, y, self._width, _ROW - 1, "area")
        yield text(_LEFT - 6, y + _ROW / 2, str(station), "strong end")
        yield text(self._width - 4, y + _ROW / 2, load_label(balance, station), "load-label end")
        steps = station_schedule(balance, station).steps
        for step in steps:
            if step.wait > 0:
                yield self._wait(step, y)
            left = self.x(step.start)
            box = left, y, self.x(step.finish) - left, _ROW - 1
            when = f"{product.format(step.start)} to {product.format(step.finish)}"
            yield task_box(product, step.task, box, self._troubled, when)
        if (finish := max((step.finish for step in steps), default=0)) > self._span:
            end = self.x(finish), y + (_ROW - 1) / 2
            yield overrun_mark(end, (1, 0), _ROW - 1, product.format(finish))

    def _wait(self, step: Step, y: float) -> Markup:
        left = self.x(step.start - step.wait)
        cause = f" for {name_tasks(step.after)}" if step.after else ""
        return element(
            "g",
            element("title", f"Waits {self._balance.product.spell(step.wait)}{cause}"),
            hatching(left, y + 5, self.x(step.start) - left, _ROW - 11),
            class_="wait",
        )
