"""What the charts of the line share: which stations there are, and the state of each."""

from collections.abc import Collection, Iterable
from math import ceil

from markupsafe import Markup

from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.projection.balance import Balance
from .svg import WIDTH, chart, element, line, once_each, rect, text, text_width
from .tasks import SMALL, side_class, state_mark


def stretches(used: Collection[int], most: int) -> list[range]:
    """From 1 to the last of `used`, in even stretches of at most `most`, less the unused ones."""
    if not (last := max(used, default=0)):
        return []
    size = ceil(last / ceil(last / most))
    starts = sorted({number - (number - 1) % size for number in used})
    return [range(start, min(start + size, last + 1)) for start in starts]


def position_ranges(balance: Balance, most: int) -> list[range]:
    """The line, cut up to be drawn a stretch at a time. One with no work or limit is left out."""
    return stretches(_used_positions(balance), most)


def whole_line(balance: Balance) -> range:
    return range(1, max(_used_positions(balance), default=0) + 1)


def _used_positions(balance: Balance) -> set[int]:
    return {at.position for at in (*balance.schedules, *balance.product.limits)}


def why_blank(balance: Balance) -> str:
    return "No cycle time is set." if balance.product.cycle is None else "There are no tasks."


@once_each
def troubled_tasks(balance: Balance) -> set[str]:
    return {task for problem in balance.problems for task in problem.tasks}


@once_each
def time_span(balance: Balance) -> int:
    """The length of the time axis. One absurd task must not flatten all the others, so it ends a
    quarter past the cycle: enough to show a usual overload whole, or else an `overrun_mark`."""
    cycle = balance.product.cycle or 1
    latest = max((assignment.finish for assignment in balance.assignments.values()), default=0)
    return min(max(cycle, latest), cycle * 5 // 4)


def load_label(balance: Balance, station: Station) -> str:
    product = balance.product
    if station not in balance.loads:
        return "closed" if product.limits.get(station) == 0 else "empty"
    load = balance.loads[station]
    return f"{product.format(load)} · {load / (product.cycle or 1):.0%}"


def station_group(balance: Balance, station: Station, content: Iterable[str]) -> Markup:
    product = balance.product
    load, limit = balance.loads.get(station), product.limits.get(station)
    states = {
        "empty": load is None,
        "closed": limit == 0,
        "over": (load or 0) > (product.cycle or 0),
    }
    title = f"Station {station} · {load_label(balance, station)}"
    return element(
        "g",
        element("title", title + (f" · limit {product.spell(limit)}" if limit else "")),
        *content,
        class_=" ".join(["station", *(state for state, holds in states.items() if holds)]),
        data_station=str(station),
    )


def overrun_mark(
    end: tuple[float, float], way: tuple[int, int], breadth: float, figure: str
) -> Markup:
    """An arrowhead with the true figure, over the `end` of a bar that runs off the axis."""
    (x, y), (right, down), half = end, way, breadth / 2
    depth = text_width(figure, SMALL) + 6 if right else SMALL + 3
    outline = ((-depth, -half), (0, -half), (6, 0), (0, half), (-depth, half))
    points = (f"{x + right * a + down * b:.1f},{y + down * a + right * b:.1f}" for a, b in outline)
    return element(
        "g",
        element("polygon", points=" ".join(points)),
        text(x - right * depth / 2, y - down * depth / 2, figure, "small strong middle"),
        class_="overrun",
    )


def hatching(x: float, y: float, width: float, height: float) -> Markup:
    """Stripes, drawn as one broad dashed line: a pattern would need an id in the page."""
    middle = y + height / 2
    return element(
        "line", x1=x, y1=middle, x2=x + width, y2=middle, stroke_width=height, class_="hatching"
    )


def legend(
    product: Product, *, problems: bool = False, waiting: bool = False, constraints: bool = True
) -> Markup:
    """The key to the colours and marks that this product's charts use."""
    kinds = _side_classes(product)
    entries = [
        ("either", "Either side" if product.sides == 2 else "Task", "either" in kinds),
        ("sided", "Left or right only", "sided" in kinds),
        ("both", "Both sides at once", "both" in kinds),
        ("either locked", "Locked", constraints and bool(product.locks)),
        ("problem", "Problem", problems),
        ("wait", "Waiting", waiting),
        ("limit", "Station limit", constraints and any(product.limits.values())),
    ]
    content, x = [], 1.0
    for classes, label, used in entries:
        if used:
            content += [_swatch(x, classes), text(x + 26, 10, label)]
            x += 44 + text_width(label)
    return chart("legend", "Key", min(x, WIDTH), 20, content)


@once_each
def _side_classes(product: Product) -> set[str]:
    return {side_class(product, task) for task in product.tasks.values()}


def _swatch(x: float, classes: str) -> Markup:
    if classes == "wait":
        return hatching(x, 4, 20, 12)
    if classes == "limit":
        return line(x, 10, x + 20, 10, "limit")
    state = classes.split()[-1]
    mark = state_mark(x + 6.5, 10, state) if state in ("locked", "problem") else ""
    return element("g", rect(x, 3, 20, 14, "box"), mark, class_=f"swatch {classes}")
