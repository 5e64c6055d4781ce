"""What is marked beside and over a station's bar: each model's time, and what goes wrong."""

from collections.abc import Callable, Iterator, Mapping
from math import hypot
from typing import TypeAlias

from markupsafe import Markup

from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.text import isolate
from ...domain.wording import count
from .lens import Lens
from .svg import Way, element, line
from .tasks import Frame

Point: TypeAlias = tuple[float, float]

# Circle, square, triangle, diamond, triangle on its point, and cross: each about 7 pixels across.
_SHAPES = (
    "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0 -6.4 0z",
    "m-2.8 -2.8h5.6v5.6h-5.6z",
    "m0 -3.8l3.8 6.6h-7.6z",
    "m0 -4l4 4l-4 4l-4 -4z",
    "m0 3.8l3.8 -6.6h-7.6z",
    "m-1.2 -3.6h2.4v2.4h2.4v2.4h-2.4v2.4h-2.4v-2.4h-2.4v-2.4h2.4z",
)
MOST_SHAPES = len(_SHAPES)
"""With more models than this, each gets a tick on one scale, and only the longest gets a shape."""
_LANE = 7
_NAMED = 5
"""How many of the longest models a tooltip names."""


def marks_breadth(product: Product) -> float:
    """The room that the marks of one station would like, across the time axis."""
    models = len(product.mix.names)
    return 3 + _LANE * (models if models <= MOST_SHAPES else 1)


def model_shape(index: int, at: Point, title: str = "", is_late: bool = False) -> Markup:
    return element(
        "path",
        element("title", title) if title else "",
        d=f"M{at[0]:.1f} {at[1]:.1f}{_SHAPES[index]}",
        class_=f"model model-{index + 1}{' late' * is_late}",
    )


def model_marks(
    lens: Lens, station: Station, point: Callable[[int, float], Point], way: Way
) -> Iterator[Markup]:
    """Each model's load where time runs up or down, and its finish where it runs across.

    `point` places a time in a lane, from 0 to 1 across the room that the marks have.
    """
    product, work = lens.product, lens.balance.workloads[station]
    names, deadline = product.mix.names, product.mix.deadline(lens.window(station))
    times = work.finishes if way[0] else work.model_loads

    def describe(index: int) -> str:
        load, finish = work.model_loads[index], work.finishes[index]
        words = f"{isolate(names[index]) or 'With every option'}: {product.spell(load)}"
        words += f", done at {product.spell(finish)}" * (finish > load)
        return words + ", which is too late" * (finish > deadline)

    def shape(index: int, kind: int, lane: float, title: str) -> Iterator[Markup]:
        at, is_late = point(times[index], lane), work.finishes[index] > deadline
        if is_late and work.finishes[index] > times[index]:
            yield line(*at, *point(work.finishes[index], lane), "whisker late")
        yield model_shape(kind, at, title, is_late)

    if len(names) <= MOST_SHAPES:
        for index in range(len(names)):
            lane = index / (len(names) - 1) if names[1:] else 0.5
            yield from shape(index, index, lane, describe(index))
        return
    longest = sorted(range(len(names)), key=lambda at: (work.finishes[at] <= deadline, -times[at]))
    rest = len(names) - _NAMED - 1
    lines = [*map(describe, longest[:_NAMED]), f"… {count(rest, 'more model')} …"]
    title = "\n".join([*lines, describe(longest[-1])])
    yield element(
        "g",
        element("title", title),
        model_range([point(time, 0.5) for time in sorted(set(times))], way),
        *shape(longest[0], 0, 0.5, ""),
        class_="models",
    )


def model_range(points: list[Point], way: Way) -> Markup:
    """A line from the first of the points to the last, with a tick across it at each."""
    (x, y), (last_x, last_y) = points[0], points[-1]
    tick = "m0 -3v6" if way[0] else "m-3 0h6"
    ticks = "".join(f"M{x:.1f} {y:.1f}{tick}" for x, y in points)
    return element("path", d=f"M{x:.1f} {y:.1f}L{last_x:.1f} {last_y:.1f}{ticks}", class_="whisker")


def broken_precedences(lens: Lens, boxes: Mapping[str, Frame]) -> Iterator[Markup]:
    """An arrow back to each task that comes before its predecessor, if both are in `boxes`."""
    for kind, tasks, _ in lens.balance.problems:
        if kind == "precedence" and all(task in boxes for task in tasks):
            before, after = (boxes[task] for task in tasks)
            yield arrow(_anchor(before), _anchor(after))


def _anchor(box: Frame) -> Point:
    """Near the mark of the problem, and clear of the label."""
    return box.x + min(box.width / 2, 12), box.y + min(box.height / 2, 5)


def arrow(start: Point, end: Point) -> Markup:
    (x, y), (to_x, to_y) = start, end
    length = hypot(to_x - x, to_y - y) or 1
    right, down = (to_x - x) / length, (to_y - y) / length
    barbs = (
        (to_x - 8 * right + side * down, to_y - 8 * down - side * right) for side in (3.5, -3.5)
    )
    head = " ".join(f"{a:.1f},{b:.1f}" for a, b in (end, *barbs))
    return element(
        "g", line(x, y, to_x, to_y, "shaft"), element("polygon", points=head), class_="broken"
    )
