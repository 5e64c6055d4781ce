"""The precedence diagram: every task below all that it waits for."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from attrs import evolve
from markupsafe import Markup

from ...domain.model.precedence import placing_order
from ...domain.model.product import Arc, Product
from ...domain.model.statistics import product_statistics
from ...domain.text import isolate, natural
from .caching import once_each
from .layering import Layers, Vertex, layers
from .lettering import fit, text_width, wrap
from .placement import place, row_width
from .svg import WIDTH, chart, element, notice, rect, text
from .tasks import SMALL, side_class, task_title

# In pixels. Rows stand further apart than neighbours, because the arcs run between them.
_SIDE_GAP, _ROW_GAP, _ARROW = 10, 26, 5
_MOST_PER_SHEET = 200
"""More boxes than any sheet holds. From here, a tenth is taken off until they fit."""
_MOST_DRAWN = 500
"""In one diagram. The work grows with tasks times rows, and so large a one cannot be read."""
_FAN = 50
"""As many predecessors of one task as a sheet holds, in boxes of the largest size."""
_SHRINK = 0.92
"""A sheet may be printed this much smaller rather than be cut in two."""


def network_chart(
    product: Product,
    tasks: Collection[str] | None = None,
    *,
    focus: str | None = None,
    width: int = WIDTH,
) -> Markup:
    """All tasks, or only `tasks`, with `focus` marked. Arcs that others imply are left out."""
    if len(product.tasks if tasks is None else tasks) > _MOST_DRAWN:
        return notice("network", "There are too many tasks to draw.", width)
    network = _NetworkChart(product, width)
    rank = network.outline.rank
    shown = sorted(
        rank if tasks is None else filter(rank.__contains__, tasks), key=rank.__getitem__
    )
    if not shown:
        return notice("network", "There are no tasks.", width)
    return network.draw(network.layers(shown, network.arcs_among(shown)), focus=focus)


def network_sheets(product: Product, width: int, height: int) -> list[Markup]:
    """The diagram, cut into sheets. Each repeats the earlier tasks that its own tasks wait for."""
    network = _NetworkChart(product, width)
    order, before, more = list(network.outline.rank), {}, []
    for task, firsts in network.outline.before.items():
        size = _FAN if len(firsts) > _MOST_PER_SHEET else _MOST_PER_SHEET
        before[task] = firsts[:size]
        more += [(task, firsts[start : start + size]) for start in range(size, len(firsts), size)]
    sheet_of: dict[str, int] = {}
    sheets: list[Layers] = []
    size = _MOST_PER_SHEET
    while rest := order[len(sheet_of) : len(sheet_of) + size]:
        while True:
            sheet = network.layers(rest, [(first, task) for task in rest for first in before[task]])
            if len(rest) == 1 or network.fits(sheet, height):
                break
            rest = rest[: len(rest) * 9 // 10]
        sheets.append(sheet)
        sheet_of.update(dict.fromkeys(rest, len(sheets)))
        # Trying from the top every time is slow, and neighbouring sheets are much alike.
        if len(order) > _MOST_DRAWN:
            size = min(len(rest) * 5 // 4 + 1, _MOST_PER_SHEET)
    sheets += [network.layers([task], [(first, task) for first in fan]) for task, fan in more]
    last_sheet = {first: at for at, sheet in enumerate(sheets, 1) for first, _ in sheet.routes}
    drawn = []
    for number, sheet in enumerate(sheets, 1):
        network.spread(sheet, height)
        own = (node.task for row in sheet.rows for node in row)
        continued = {task for task in own if last_sheet.get(task, 0) > number}
        drawn.append(network.draw(sheet, None, sheet_of, number, continued, len(sheets)))
    return drawn


class _Outline(NamedTuple):
    rank: dict[str, int]
    """Every task's place in an order of precedence, in that order."""
    before: dict[str, list[str]]
    """The predecessors that others do not imply."""
    named: bool
    box: tuple[float, int]


@once_each
def _outline(product: Product) -> _Outline:
    # Not by the list, so that the diagram stays the same when the line is rebalanced.
    by_id = evolve(product, order=tuple(sorted(product.tasks, key=natural)))
    implied = set(product_statistics(product).redundant)
    before = {
        task: [first for first in firsts if (first, task) not in implied]
        for task, firsts in by_id.predecessors.items()
    }
    named = any(task.name for task in product.tasks.values())
    widths = (max(text_width(t) + 8, text_width(_time(product, t), SMALL) + 4) for t in before)
    box = (100.0, 39) if named else (min(max([34, *widths]), 100), 24)
    return _Outline({task: at for at, task in enumerate(placing_order(by_id))}, before, named, box)


def _time(product: Product, task_id: str) -> str:
    task = product.tasks[task_id]
    side = task.side if product.sides == 2 and task.side != "E" else ""
    return f"{product.format(product.load(task))} {side}".rstrip()


class _NetworkChart:
    def __init__(self, product: Product, width: int) -> None:
        self._product, self._width = product, width
        self.outline = _outline(product)
        self._box = self.outline.box
        self._pitch = self._box[0] + _SIDE_GAP, self._box[1] + _ROW_GAP

    def arcs_among(self, tasks: Sequence[str]) -> list[Arc]:
        own, before = set(tasks), self.outline.before
        return [(first, task) for task in tasks for first in before[task] if first in own]

    def layers(self, tasks: Sequence[str], arcs: Sequence[Arc]) -> Layers:
        own = set(tasks)
        earlier = dict.fromkeys(first for first, _ in arcs if first not in own)
        # A twentieth of the width is kept for the lanes of long arcs.
        return layers([*earlier, *tasks], arcs, max(int(self._width * 0.95 / self._pitch[0]), 1))

    def fits(self, rows: Layers, height: int) -> bool:
        width, tall = self._size(rows)
        return min(self._width / width, height / tall) >= _SHRINK

    def spread(self, rows: Layers, height: int) -> None:
        """Use the sheet's height: arcs that run steeper are easier to tell apart."""
        gap = height // (rows.rows[-1][0].row + 1) - self._box[1]
        self._pitch = self._pitch[0], self._box[1] + min(max(gap, _ROW_GAP), 3 * _ROW_GAP)

    def draw(
        self,
        rows: Layers,
        focus: str | None = None,
        sheet_of: dict[str, int] | None = None,
        sheet: int = 0,
        continued: Collection[str] = (),
        hurry: int = 1,
    ) -> Markup:
        width, height = self._size(rows)
        x = place(rows, self._pitch[0], width, hurry)
        content = [self._arc(arc, route, x) for arc, route in rows.routes.items()]
        for node in x:
            if not node.lane:
                home = sheet_of[node.task] if sheet_of else sheet
                note = f"sheet {home}" if home != sheet else ""
                content.append(self._task(node, x[node], node.task == focus, note))
                if home == sheet and node.task in continued:
                    content.append(self._onward_mark(node, x[node]))
        return chart("network", "Precedence diagram", width, height, content)

    def _size(self, rows: Layers) -> tuple[float, float]:
        widest = max(row_width(row, self._pitch[0]) for row in rows.rows)
        return max(widest, self._width), self._top(rows.rows[-1][0]) + self._box[1] + 8

    def _top(self, node: Vertex) -> float:
        return 2 + node.row * self._pitch[1]

    def _arc(self, arc: Arc, route: list[Vertex], x: dict[Vertex, float]) -> Markup:
        tall = self._box[1]
        path = f"M{x[route[0]]:.1f} {self._top(route[0]) + tall}"
        for upper, lower in pairwise(route):
            start, end = (
                self._top(upper) + tall,
                self._top(lower) - (0 if lower.lane else _ARROW - 1),
            )
            bend = (end - start) / 3
            path += f"C{x[upper]:.1f} {start + bend:.0f} {x[lower]:.1f} {end - bend:.0f} "
            path += f"{x[lower]:.1f} {end}" + (f"v{tall}" if lower.lane else "")
        tip = f"M{x[route[-1]]:.1f} {self._top(route[-1])}l-2.5 -{_ARROW}h5z"
        return element(
            "g",
            element("title", " → ".join(map(isolate, arc))),
            element("path", d=path, class_="arc"),
            element("path", d=tip, class_="arrow"),
            class_="precedence",
            data_before=arc[0],
            data_after=arc[1],
        )

    def _task(self, node: Vertex, middle: float, focused: bool, note: str) -> Markup:
        task, (width, height) = self._product.tasks[node.task], self._box
        kind = "elsewhere" if note else side_class(self._product, task)
        return element(
            "g",
            task_title(self._product, task),
            rect(middle - width / 2, self._top(node), width, height, "box"),
            *self._label(
                node.task, middle, self._top(node), note or _time(self._product, node.task)
            ),
            class_=f"task {kind}{' focus' * focused}",
            data_task=task.id,
        )

    def _onward_mark(self, node: Vertex, middle: float) -> Markup:
        x, y = middle + self._box[0] / 2, self._top(node) + self._box[1]
        title = element("title", f"Task {node.task} leads on to a later sheet")
        return element("path", title, d=f"M{x:.1f} {y}h-8l4 7z", class_="onward")

    def _label(self, task: str, middle: float, top: float, note: str) -> Iterator[Markup]:
        room = self._box[0] - 6
        if not self.outline.named:
            yield text(middle, top + 7.5, isolate(fit(task, room)), "strong middle")
            note = note if text_width(note, SMALL) <= room + 4 else note.replace("sheet ", "sh.")
            yield text(middle, top + 18, note, "small middle")
            return
        label = fit(task, room - text_width(note, SMALL) - 6) or fit(task, room)
        yield text(middle - room / 2, top + 8, isolate(label), "strong")
        if text_width(label) + text_width(note, SMALL) <= room:
            yield text(middle + room / 2, top + 8, note, "small end")
        name = self._product.tasks[task].name
        for row, words in enumerate(wrap(name, room, 2, SMALL)):
            yield text(middle - room / 2, top + 21 + row * 10.5, isolate(words, name), "small")
