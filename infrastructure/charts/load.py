"""The yamazumi: each station's tasks, stacked against the cycle time."""

from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from ...domain.model.places import stations_at
from ...domain.model.station import Station
from ...domain.projection.balance import Balance
from .stations import (
    load_label,
    overrun_mark,
    station_group,
    time_span,
    troubled_tasks,
    whole_line,
    why_blank,
)
from .svg import WIDTH, chart, fit, line, notice, rect, text, time_marks
from .tasks import task_box

# Margins in pixels, which leave room for the labels around the plot.
_LEFT, _RIGHT, _MARGIN = 48, 58, 8
_FOOT = 30
"""The room between a stack and the middle of the line, for the station's name and load."""
_NARROWEST, _WIDEST, _GAP = 42, 190, 3
"""A column holds at least a station's name and share, and needs no more than a task's name."""


class _Axis(NamedTuple):
    """Left stations stack up from the line, and right ones down, so that the two face."""

    base: float
    direction: int
    height: float
    span: int

    def y(self, time: int) -> float:
        return self.base + self.direction * self.height * min(time / self.span, 1)

    def band(self, start: int, finish: int) -> tuple[float, float]:
        top, bottom = sorted((self.y(start), self.y(finish)))
        return top, bottom - top


def load_chart(
    balance: Balance,
    positions: range | None = None,
    *,
    width: int = WIDTH,
    height: int = 520,
    span: int | None = None,
) -> Markup:
    """All of the line, or just `positions`.

    Charts that are given the same `span` have the same scale.
    """
    product = balance.product
    positions = positions or whole_line(balance)
    if product.cycle is None or not positions:
        return notice("load", why_blank(balance), width)
    column = min(max((width - _LEFT - _RIGHT) / len(positions), _NARROWEST), _WIDEST)
    right = _LEFT + column * len(positions)
    stack, span = (height - 2 * _MARGIN) / product.sides - _FOOT, span or time_span(balance)
    axes = [_Axis(_MARGIN + stack, -1, stack, span)]
    if product.sides == 2:
        axes.append(_Axis(_MARGIN + stack + 2 * _FOOT, 1, stack, span))

    troubled = troubled_tasks(balance)
    content = [part for axis in axes for part in _scale(balance, axis, right)]
    for index, position in enumerate(positions):
        for station, axis in zip(stations_at(product, position), axes, strict=True):
            parts = _stack(balance, station, axis, _LEFT + index * column, column, troubled)
            content.append(station_group(balance, station, parts))
    for axis in axes:
        y = axis.y(product.cycle)
        content.append(line(_LEFT, y, right, y, "cycle"))
        content.append(text(right + 4, y, "Cycle", "strong"))
        content.append(text(right + 4, y - axis.direction * 12, product.numeral(product.cycle)))
    if product.sides == 2:
        content.append(line(_LEFT, height / 2, right, height / 2, "axis"))
        content.append(text(right + 4, height / 2 - _FOOT / 2, "Left", "note"))
        content.append(text(right + 4, height / 2 + _FOOT / 2, "Right", "note"))
    return chart("load", "Load of each station", max(right + _RIGHT, width), height, content)


def _scale(balance: Balance, axis: _Axis, right: float) -> Iterator[Markup]:
    unit = balance.product.unit
    for time, label in time_marks(axis.span, max(int(axis.height // 40), 2), unit):
        yield line(_LEFT - 3, axis.y(time), right, axis.y(time), "grid")
        yield text(_LEFT - 6, axis.y(time), label if time else f"0 {unit or ''}", "note end")


def _stack(
    balance: Balance, station: Station, axis: _Axis, x: float, column: float, troubled: set[str]
) -> Iterator[Markup]:
    product = balance.product
    x, width = x + _GAP, column - 2 * _GAP
    top = axis.base - (axis.height if axis.direction < 0 else _FOOT - 1)
    yield rect(x, top, width, axis.height + _FOOT - 1, "area")
    done = 0
    for assignment in balance.schedules.get(station, ()):
        task = product.tasks[assignment.task]
        y, height = axis.band(done, done + task.time)
        yield task_box(product, task, (x, y, width, height), troubled)
        done += task.time
    if done > axis.span:
        end = x + width / 2, axis.y(done)
        yield overrun_mark(end, (0, axis.direction), width, product.format(done))
    if limit := product.limits.get(station):
        yield line(x, axis.y(limit), x + width, axis.y(limit), "limit")

    foot = axis.base - axis.direction * _FOOT / 2
    load = load_label(balance, station)
    if fit(load, column) != load:
        load = load.rpartition(" ")[2]
    yield text(x + width / 2, foot - 6, str(station), "strong middle")
    yield text(x + width / 2, foot + 7, load, "load-label middle")
