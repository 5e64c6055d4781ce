"""The launch order, and the stations at which it overruns."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from ...domain.launching.sequencing import Sequencing
from ...domain.launching.simulation import Simulation
from ...domain.text import isolate
from ...domain.wording import shorten
from .colouring import HUES
from .lettering import fit, text_width
from .scales import round_step, time_marks
from .svg import WIDTH, chart, element, line, rect, text
from .tasks import SMALL

# In pixels, which leave room for the labels around the plots.
_LEFT, _RIGHT, _ROW = 70, 10, 18
_PLOT, _HEAD, _FOOT = 130, 34, 22
_UNITS_IN_ROW, _MOST_UNITS = 50, 500
"""The table beside the chart has the rest."""


def order_chart(found: Sequencing) -> Markup:
    """A cell for each unit, with the level order under the best."""
    names = found.balance.product.mix.names
    looks = {
        name: (code, f"share hue-{index % HUES + 1}")
        for index, (name, code) in enumerate(zip(names, _codes(names), strict=True))
    }
    cell = (WIDTH - _LEFT - _RIGHT) / _UNITS_IN_ROW

    def box(x: float, y: float, name: str, title: str) -> Markup:
        code, classes = looks[name]
        label = text(x + cell / 2, y + _ROW / 2, code, "small middle")
        return element("g", element("title", title), rect(x, y, cell, _ROW, classes), label)

    content, x, y = [], float(_LEFT), 2
    for name in names:
        words = isolate(shorten(name, 40))
        if x + cell + text_width(words) > WIDTH - _RIGHT:
            x, y = _LEFT, y + _ROW + 4
        content += [box(x, y, name, isolate(name)), text(x + cell + 5, y + _ROW / 2, words)]
        x += cell + text_width(words) + 20
    y += _ROW
    for first in range(0, min(len(found.best.models), _MOST_UNITS), _UNITS_IN_ROW):
        last = min(first + _UNITS_IN_ROW, len(found.best.models))
        for unit in range(first, last, 10):
            content.append(text(_LEFT + (unit - first) * cell, y + 15, f"{unit + 1}", "note"))
        y += _ROW + 5
        for label, order in (("Least help", found.best), ("Level", found.level)):
            content.append(text(_LEFT - 6, y + _ROW / 2, label, "end"))
            for index, name in enumerate(order.models[first:last]):
                title = f"Unit {first + index + 1}: {isolate(name)}"
                content.append(box(_LEFT + index * cell, y, name, title))
            y += _ROW + 2
    if len(found.best.models) > _MOST_UNITS:
        content.append(text(_LEFT, y + 12, f"These are the first {_MOST_UNITS} units.", "note"))
        y += 22
    return chart("order", "The launch order and the level order", WIDTH, y, content)


def overrun_chart(found: Simulation) -> Markup:
    """For each station, its chance of overrunning above its overload in a shift."""
    product, risks = found.balance.product, found.stations
    labels = [product.label(each.station) for each in risks]
    percents = [100 * each.overrun for each in risks]
    step = round_step(max(percents), 5)
    marks = [(at, f"{at}%") for at in range(0, int(max(percents)) + step + 1, step) if at <= 100]
    content = [text(_LEFT, 10, "Chance of overrunning", "strong")]
    content += _plot(0, labels, percents, [f"{each:.1f}%" for each in percents], marks)
    height = _HEAD + _PLOT + _FOOT
    if found.overload:
        overloads = [each.overload for each in risks]
        unit = f" ({product.unit})" if product.unit else ""
        content.append(text(_LEFT, height + 20, f"Overload in a shift{unit}", "strong"))
        marks = time_marks(max(overloads), 4, product.unit)
        content += _plot(height + 10, labels, overloads, [*map(product.format, overloads)], marks)
        height = 2 * height + 10
    return chart("overrun-chances", "Overruns and overload by station", WIDTH, height, content)


def _plot(
    top: int,
    labels: Sequence[str],
    values: Sequence[float],
    figures: Sequence[str],
    marks: Sequence[tuple[int, str]],
) -> Iterator[Markup]:
    base, rise = top + _HEAD + _PLOT, _PLOT / max(*values, marks[-1][0])
    column = min((WIDTH - _LEFT - _RIGHT) / len(labels), 120)
    for mark, words in marks:
        y = base - mark * rise
        yield line(_LEFT, y, _LEFT + column * len(labels), y, "grid" if mark else "axis")
        yield text(_LEFT - 6, y, words, "note end")
    # On a long line only every so many stations have room for their name.
    names = [isolate(shorten(label, 14)) for label in labels]
    every = int((max(map(text_width, names)) + 2) // column) + 1
    has_room = all(fit(figure, column, SMALL) == figure for figure in figures)
    for index, (value, figure) in enumerate(zip(values, figures, strict=True)):
        x, y = _LEFT + (index + 0.5) * column, base - value * rise
        if value:
            title = element("title", f"{isolate(labels[index])}: {figure}")
            yield element("g", title, rect(x - 0.4 * column, y, 0.8 * column, base - y, "bar"))
            yield text(x, y - 7, figure * has_room, "small middle")
        if index % every == 0:
            yield text(x, base + 11, names[index], "middle")


def _codes(names: Sequence[str]) -> list[str]:
    """Two letters that tell each model from the others, or else its number."""
    for codes in ([n[:1] for n in names], [n[:2] for n in names], [n[-2:] for n in names]):
        if len({*codes}) == len(names):
            return codes
    return [str(number) for number in range(1, len(names) + 1)]
