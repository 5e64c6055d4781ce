"""The precedence diagram: every task below all that it waits for."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from attrs import evolve
from markupsafe import Markup

from ...domain.model.precedence import placing_order
from ...domain.model.product import Arc, Product
from ...domain.model.statistics import product_statistics
from ...domain.text import isolate, natural
from .layering import Layers, Node, layers
from .placement import place, row_width
from .svg import WIDTH, chart, element, fit, notice, rect, text, text_width, wrap
from .tasks import SMALL, side_class, task_title

_SIDE_GAP, _ROW_GAP, _ARROW = 10, 26, 5
_MOST_PER_SHEET = 200
"""More boxes than any sheet holds. From here, a tenth is taken off until they fit."""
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
    network = _Network(product, width)
    shown = [task for task in network.order if tasks is None or task in tasks]
    if not shown:
        return notice("network", "There are no tasks.", width)
    return network.draw(network.layers(shown), focus=focus)


def network_sheets(product: Product, width: int, height: int) -> list[Markup]:
    """The diagram, cut into sheets. Each repeats the earlier tasks that its own tasks wait for."""
    network = _Network(product, width)
    sheet_of: dict[str, int] = {}
    sheets: list[Layers] = []
    while rest := network.order[len(sheet_of) :][:_MOST_PER_SHEET]:
        while not network.fits(sheet := network.layers(rest, True), height) and len(rest) > 1:
            rest = rest[: len(rest) * 9 // 10]
        sheets.append(sheet)
        sheet_of.update(dict.fromkeys(rest, len(sheets)))
    drawn = []
    for number, sheet in enumerate(sheets, 1):
        network.spread(sheet, height)
        drawn.append(network.draw(sheet, sheet_of=sheet_of, sheet=number, hurry=len(sheets)))
    return drawn


class _Network:
    def __init__(self, product: Product, width: int) -> None:
        self._product, self._width = product, width
        # Not by the list, so that the diagram stays the same when the line is rebalanced.
        by_id = evolve(product, order=tuple(sorted(product.tasks, key=natural)))
        self.order = list(placing_order(by_id))
        implied = set(product_statistics(product).redundant)
        self._before = {
            task: [first for first in firsts if (first, task) not in implied]
            for task, firsts in by_id.predecessors.items()
        }
        tasks = product.tasks.values()
        self._named = any(task.name for task in tasks)
        needed = max(
            (max(text_width(task.id) + 8, self._time_width(task.id)) for task in tasks), default=0
        )
        self._box = (100.0, 39) if self._named else (min(max(needed, 34), 100), 24)
        self._pitch = self._box[0] + _SIDE_GAP, self._box[1] + _ROW_GAP

    def layers(self, tasks: Sequence[str], with_earlier: bool = False) -> Layers:
        own = set(tasks)
        arcs: list[Arc] = [
            (first, task)
            for task in tasks
            for first in self._before[task]
            if with_earlier or first in own
        ]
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
        *,
        focus: str | None = None,
        sheet_of: dict[str, int] | None = None,
        sheet: int = 0,
        hurry: int = 1,
    ) -> Markup:
        width, height = self._size(rows)
        x = place(rows, self._pitch[0], width, hurry)
        content = [self._arc(arc, route, x) for arc, route in rows.routes.items()]
        continued = {
            first
            for task, home in (sheet_of or {}).items()
            if home > sheet
            for first in self._before[task]
        }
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

    def _top(self, node: Node) -> float:
        return 2 + node.row * self._pitch[1]

    def _arc(self, arc: Arc, route: list[Node], x: dict[Node, float]) -> Markup:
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

    def _task(self, node: Node, middle: float, focused: bool, note: str) -> Markup:
        task, (width, height) = self._product.tasks[node.task], self._box
        kind = "elsewhere" if note else side_class(self._product, task)
        return element(
            "g",
            task_title(self._product, task),
            rect(middle - width / 2, self._top(node), width, height, "box"),
            *self._label(node.task, middle, self._top(node), note or self._time(node.task)),
            class_=f"task {kind}{' focus' * focused}",
            data_task=task.id,
        )

    def _onward_mark(self, node: Node, middle: float) -> Markup:
        x, y = middle + self._box[0] / 2, self._top(node) + self._box[1]
        title = element("title", f"Task {node.task} leads on to a later sheet")
        return element("path", title, d=f"M{x:.1f} {y}h-8l4 7z", class_="onward")

    def _label(self, task: str, middle: float, top: float, note: str) -> Iterator[Markup]:
        room = self._box[0] - 6
        if not self._named:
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

    def _time(self, task_id: str) -> str:
        task = self._product.tasks[task_id]
        side = task.side if self._product.sides == 2 and task.side != "E" else ""
        return f"{self._product.format(task.time)} {side}".rstrip()

    def _time_width(self, task: str) -> float:
        return text_width(self._time(task), SMALL) + 4
