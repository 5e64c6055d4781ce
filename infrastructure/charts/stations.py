"""What the charts of the line share: which stations there are, and the state of each."""

from collections.abc import Collection, Iterable
from math import ceil

from markupsafe import Markup

from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.projection.balance import Balance
from ...domain.text import isolate
from .caching import once_each
from .lens import Lens, is_plain
from .lettering import FONT_SIZE, text_width, wrap_name
from .svg import Way, element, text
from .tasks import SMALL


def stretches(used: Collection[int], most: int) -> list[range]:
    """From 1 to the last of `used`, in even stretches of at most `most`, less the unused ones."""
    if not (last := max(used, default=0)):
        return []
    size = ceil(last / ceil(last / most))
    starts = sorted({number - (number - 1) % size for number in used})
    return [range(start, min(start + size, last + 1)) for start in starts]


def position_ranges(balance: Balance, most: int) -> list[range]:
    """The line, cut up to be drawn a stretch at a time. One with no work or limit is left out."""
    return stretches(used_positions(balance), most)


def whole_line(balance: Balance) -> range:
    return range(1, max(used_positions(balance), default=0) + 1)


def used_positions(balance: Balance) -> set[int]:
    return {at.position for at in (*balance.schedules, *balance.product.limits)}


def why_blank(balance: Balance) -> str:
    return "No cycle time is set." if balance.product.cycle is None else "There are no tasks."


@once_each
def time_span(balance: Balance) -> int:
    """The length of the time axis, for one worker. One absurd task must not flatten all the others,
    so it ends a quarter past the cycle or the peak: enough to show a usual overload whole, or else
    an `overrun_mark`. Overloads are what a manual line is drawn for, so there it goes on to double.
    """
    product, cycle = balance.product, balance.product.cycle or 1
    if is_plain(balance):
        latest = max((assignment.finish for assignment in balance.assignments.values()), default=0)
        return min(max(cycle, latest), cycle * 5 // 4)
    peak = product.mix.deadline(cycle) if product.varies else cycle
    ends = (max(work.finishes) // work.copies for work in balance.workloads.values())
    # A peak that is far off, and that no model nears, is left off the axis.
    needed = max([min(peak, cycle * 3 // 2), *ends])
    # A twelfth more holds the marks and figures at the end of the longest bar.
    return min(needed * 13 // 12, peak * 2 if product.manual else peak * 5 // 4)


def peak_time(product: Product, window: int, span: int) -> int | None:
    """Where the line of the peak is drawn, if it matters and is on the axis."""
    peak = product.mix.deadline(window) if product.varies else window
    return peak if window < peak <= span else None


def load_label(lens: Lens, station: Station, room: float | None = None) -> str:
    """The load and its share of the workers' cycles; or just the share, if `room` is short."""
    product = lens.product
    if station not in lens.balance.loads:
        return "closed" if product.limits.get(station) == 0 else "empty"
    load, alarm = lens.load(station), "! " * (not lens.is_plain and lens.is_over(station))
    share = f"{load / (lens.window(station) or 1):.0%}"
    whole = f"{alarm}{product.format(load)} · {share}"
    return whole if room is None or text_width(whole) <= room else alarm + share


def name_lines(balance: Balance, station: Station, room: float, most: int) -> tuple[list[str], str]:
    """A station's name and its copies, in at most `most` lines; and the classes of their type."""
    name, copies = balance.product.label(station), balance.copies_at(station)
    words = f"{name} ×{copies}" if copies > 1 and station in balance.loads else name
    # Bold type is about a tenth wider.
    if words == str(station) or text_width(words, FONT_SIZE * 1.1) <= room:
        return [isolate(words, name)], "strong"
    lines = wrap_name(words, room, most, SMALL * 1.05)
    return [isolate(each, name) for each in lines], "small strong"


def station_group(lens: Lens, station: Station, content: Iterable[str]) -> Markup:
    balance, product = lens.balance, lens.product
    limit, is_staffed = product.limits.get(station), station in balance.loads
    states = {
        "empty": not is_staffed,
        "closed": limit == 0,
        "over": is_staffed and lens.is_over(station),
    }
    name = product.station_names.get(station)
    facts = [f"Station {isolate(name)} ({station})" if name else f"Station {station}"]
    if is_staffed and (copies := balance.copies_at(station)) > 1:
        facts.append(f"{copies} workers in parallel")
    facts.append(load_label(lens, station))
    if limit:
        facts.append(f"limit {product.spell(limit)}")
    if lens.colouring:
        facts += [each.spell(share) for each, share in lens.shares(station).items()]
    return element(
        "g",
        element("title", " · ".join(facts)),
        *content,
        class_=" ".join(["station", *(state for state, holds in states.items() if holds)]),
        data_station=str(station),
    )


def overrun_mark(end: tuple[float, float], way: Way, breadth: float, figure: str) -> Markup:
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
