"""The yamazumi: each station's tasks, stacked against the cycle time.

A parallel station's times are divided among its copies, so that one cycle line serves them all.
"""

from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from ...domain.model.places import stations_at
from ...domain.model.station import Station
from ...domain.projection.balance import Balance
from .changes import TaskChanges
from .lens import Lens
from .lettering import text_width
from .marks import Point, broken_precedences, marks_breadth, model_marks
from .scales import round_step, time_marks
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
from .svg import WIDTH, chart, line, notice, rect, ruler, text
from .tasks import SMALL, Frame, task_box

# Margins in pixels, which leave room for the labels around the plot.
_LEFT, _RIGHT, _MARGIN = 48, 58, 8
_FOOT, _NAME_ROW, _SHARES = 30, 10, 20
"""The room between a stack and the middle of the line, for the station's name and load; and what
it gains for a second line of the name, and for the shares of the colours."""
_NARROWEST, _WIDEST, _GAP = 42, 190, 3
"""A column holds at least a station's name and share, and needs no more than a task's name."""
_NARROWEST_DETAILED = 60
"""With names, colours or the models' marks."""
_SCROLLED = 84
"""On a line that has to be scrolled anyway, a column may as well hold a word of a name."""
_NARROWEST_NAMED = 34
"""A column that is squeezed further has only its position's number."""
_COPY, _MOST_COPIES = 3, 3
"""How far each copy stands out from behind a stack, and how many are drawn there."""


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
    model: str | None = None,
    colour_by: str | None = None,
    changes: TaskChanges | None = None,
    fit: bool = False,
    ruled: bool = False,
) -> Markup:
    """All of the line, or just `positions`.

    Charts that are given the same `span` have the same scale. A long line is wider than `width`,
    and if `ruled` is then followed by a `ruler`; but with `fit`, its columns are squeezed.
    """
    product, lens = balance.product, Lens(balance, model, colour_by, changes)
    positions = positions or whole_line(balance)
    if product.cycle is None or not positions:
        return notice("load", why_blank(balance), width)
    column = min(max(fitted_column(positions, width), 0 if fit else full_column(lens)), _WIDEST)
    scrolls = ruled and column > fitted_column(positions, width)
    if scrolls and any(task.name for task in product.tasks.values()):
        column = _SCROLLED
    right, stacks = _LEFT + column * len(positions), _Stacks(lens, column)
    stack, span = (height - 2 * _MARGIN) / product.sides - stacks.foot, span or time_span(balance)
    axes = [_Axis(_MARGIN + stack, -1, stack, span)]
    if product.sides == 2:
        axes.append(_Axis(_MARGIN + stack + 2 * stacks.foot, 1, stack, span))

    content = [part for axis in axes for part in _scale(balance, axis, right)]
    for index, position in enumerate(positions):
        for station, axis in zip(stations_at(product, position), axes, strict=True):
            parts = stacks.draw(station, axis, _LEFT + index * column + stacks.gap)
            content.append(station_group(lens, station, parts))
    for axis in axes:
        content += _ceilings(balance, product.cycle, axis, right)
    if product.sides == 2:
        content.append(line(_LEFT, height / 2, right, height / 2, "axis"))
        content.append(text(right + 4, height / 2 - stacks.foot / 2, "Left", "note"))
        content.append(text(right + 4, height / 2 + stacks.foot / 2, "Right", "note"))
    elif text_width("100", SMALL) <= column < text_width("100%", SMALL):
        content.append(text(right + 4, axes[0].base + 22, "% of cycle", "small note"))
    content += broken_precedences(lens, stacks.boxes)
    label = "Load of each station" + f" in {lens.model}" * bool(lens.model)
    drawn = chart("load", label, max(right + _RIGHT, width), height, content)
    if scrolls:
        marks = [mark for axis in axes for mark in _scale(balance, axis, _LEFT - 1)]
        return drawn + ruler("upright", _LEFT - 1, height, marks)
    return drawn


def fitted_column(positions: range, width: int) -> float:
    """The pixels that each position has, if all are to be seen."""
    return (width - _LEFT - _RIGHT) / len(positions)


def full_column(lens: Lens) -> float:
    """The pixels that a position needs for all its labels."""
    return _NARROWEST_DETAILED if lens.is_detailed else _NARROWEST


def _scale(balance: Balance, axis: _Axis, right: float) -> Iterator[Markup]:
    unit = balance.product.unit
    for time, label in time_marks(axis.span, max(int(axis.height // 40), 2), unit):
        yield line(_LEFT - 3, axis.y(time), right, axis.y(time), "grid")
        yield text(_LEFT - 6, axis.y(time), label if time else f"0 {unit or ''}", "note end")
    # Behind the stacks, where it cannot strike through the figure of an overload.
    if peak := peak_time(balance.product, balance.product.cycle or 0, axis.span):
        yield line(_LEFT, axis.y(peak), right, axis.y(peak), "peak")


def _ceilings(balance: Balance, cycle: int, axis: _Axis, right: float) -> Iterator[Markup]:
    product, y = balance.product, axis.y(cycle)
    yield line(_LEFT, y, right, y, "cycle")
    yield text(right + 4, y, "Cycle", "strong")
    yield text(right + 4, y - axis.direction * 12, product.numeral(cycle))
    if peak := peak_time(product, cycle, axis.span):
        clear = y + axis.direction * max(abs(axis.y(peak) - y), 12)
        yield text(
            right + 4,
            clear,
            f"Peak {min(product.numeral(peak), product.format(peak), key=len)}",
            "small strong",
        )


class _Stacks:
    def __init__(self, lens: Lens, column: float) -> None:
        self.gap = _GAP if column >= _NARROWEST else column / 20
        self._lens, self._column, self._width = lens, column, column - 2 * self.gap
        self._marks = min(marks_breadth(lens.product), self._width / 3) * lens.marks_models
        names = lens.product.station_names if column >= _NARROWEST_NAMED else {}
        wraps = any(name_lines(lens.balance, at, column - 2, 2)[0][1:] for at in names)
        self._name_rows = 1 + wraps
        self.foot = _FOOT + _NAME_ROW * wraps + _SHARES * bool(lens.colouring)
        self.boxes: dict[str, Frame] = {}
        """Where each task has been drawn."""

    def draw(self, station: Station, axis: _Axis, x: float) -> Iterator[Markup]:
        lens, width = self._lens, self._width
        top = axis.base - (axis.height if axis.direction < 0 else self.foot - 1)
        yield rect(x, top, width, axis.height + self.foot - 1, "area")
        if station in lens.balance.loads:
            own = axis._replace(span=axis.span * lens.balance.copies_at(station))
            yield from self._stack(station, own, x, width - self._marks)
            if lens.marks_models:
                yield from self._model_marks(station, own, x + width - self._marks)
        if (limit := lens.product.limits.get(station)) and not lens.model:
            yield line(x, axis.y(limit), x + width, axis.y(limit), "limit")
        yield from self._foot(station, x, axis.base - (axis.direction > 0) * self.foot)

    def _stack(self, station: Station, axis: _Axis, x: float, width: float) -> Iterator[Markup]:
        lens, way = self._lens, (0, axis.direction)
        behind = min(lens.balance.copies_at(station) - 1, _MOST_COPIES)
        step = min(_COPY, width / 6)
        width -= behind * step
        for copy in range(behind):
            y, height = axis.band(0, lens.load(station))
            yield rect(x + width + copy * step, y, step, height, "copy")
        done = 0
        for task in lens.tasks(station):
            y, height = axis.band(done, done := done + lens.time(task))
            box = self.boxes[task.id] = Frame(x, y, width, height)
            yield task_box(lens, task, box, way)
        if not lens.is_plain and lens.is_over(station):
            yield from self._overload(station, axis, x, width)
            done = lens.busy(station)
        if done > axis.span:
            yield overrun_mark((x + width / 2, axis.y(done)), way, width, lens.product.format(done))

    def _overload(self, station: Station, axis: _Axis, x: float, width: float) -> Iterator[Markup]:
        """The waiting that adds to the load, and by how much the two are too long."""
        lens = self._lens
        load, busy, allowed = lens.load(station), lens.busy(station), lens.allowed(station)
        if busy > load:
            y, height = axis.band(load, busy)
            yield hatching(x, y, width, height)
        if busy > allowed:
            y, height = axis.band(allowed, busy)
            yield rect(x, y, width, height, "excess")
        if allowed < busy <= axis.span:
            figure, y = f"+{lens.product.format(busy - allowed)}", axis.y(busy) + axis.direction * 6
            yield text(x + width / 2, y, figure, "small strong alarm middle")

    def _model_marks(self, station: Station, axis: _Axis, x: float) -> Iterator[Markup]:
        def point(time: int, lane: float) -> Point:
            return x + min(5, self._marks / 2) + lane * max(self._marks - 9, 0), axis.y(time)

        return model_marks(self._lens, station, point, (0, axis.direction))

    def _foot(self, station: Station, x: float, top: float) -> Iterator[Markup]:
        lens, middle = self._lens, x + self._width / 2
        y = top + 22 + (self._name_rows - 1) * _NAME_ROW
        if self._column < _NARROWEST_NAMED:
            yield from self._numbers(station, middle, top + 9, y)
        else:
            lines, classes = name_lines(lens.balance, station, self._column - 2, self._name_rows)
            for row, words in enumerate(lines, self._name_rows - len(lines)):
                yield text(middle, top + 9 + row * _NAME_ROW, words, f"{classes} middle")
            yield text(middle, y, load_label(lens, station, self._column), "load-label middle")
        if lens.colouring:
            yield from self._shares(station, x, y + 8)

    def _numbers(self, station: Station, x: float, top: float, bottom: float) -> Iterator[Markup]:
        """The position and the share in per cent, wherever there is room for them."""
        lens, number = self._lens, str(station.position)
        needed = text_width(number.zfill(2), SMALL) + 2
        if station.position % round_step(needed / self._column, 1) == 0:
            yield text(x, top, number, "small strong middle")
        if station in lens.balance.loads and text_width("100", SMALL) <= self._column:
            sign = "%" * (text_width("100%", SMALL) <= self._column)
            share = f"{100 * lens.load(station) / (lens.window(station) or 1):.0f}{sign}"
            yield text(x, bottom, share, "small load-label middle")

    def _shares(self, station: Station, x: float, y: float) -> Iterator[Markup]:
        """A bar of them all, over the figures of as many as fit."""
        shares, done = self._lens.shares(station), 0.0
        for category, share in shares.items():
            left = x + done * self._width
            yield rect(left, y, share * self._width, 6, f"band share {category.style}")
            done += share
        shown = list(shares)
        # Value is read in its own order. Of an attribute, the largest shares say most.
        if self._lens.colouring and self._lens.colouring.attribute:
            shown.sort(key=lambda category: -shares[category])
        figures = [f"{each.letter} {shares[each]:.0%}" for each in shown]
        while figures and text_width(" · ".join(figures), SMALL) > self._column:
            figures.pop()
        yield text(x + self._width / 2, y + 13, " · ".join(figures), "small middle")
