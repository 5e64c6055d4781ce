"""How the task times are spread."""

from collections import Counter

from markupsafe import Markup

from ...domain.model.product import Product
from ...domain.model.times import decimals, format_time
from ...domain.wording import count
from .scales import round_step, time_step
from .svg import WIDTH, chart, element, line, notice, rect, text

# Margins in pixels, which leave room for the labels around the plot.
_LEFT, _RIGHT, _TOP, _BOTTOM = 44, 24, 18, 38


def histogram(product: Product, *, width: int = WIDTH, height: int = 240) -> Markup:
    """Each bar counts the tasks from its left edge up to, but not including, its right."""
    if not product.tasks:
        return notice("histogram", "There are no tasks.", width)
    times = [product.load(task) for task in product.tasks.values()]
    step = time_step(max(max(times), product.time_step), width // 48, product.unit)
    counts = Counter(time // step for time in times)
    bins, tallest = max(counts) + 1, max(counts.values())
    column, base = (width - _LEFT - _RIGHT) / bins, height - _BOTTOM
    rise = (base - _TOP) / tallest
    places = decimals(step, product.unit)
    edges = [format_time(index * step, product.unit, places) for index in range(bins + 1)]

    content = []
    for number in range(0, tallest + 1, round_step(tallest, 5)):
        y = base - number * rise
        content.append(line(_LEFT, y, width - _RIGHT, y, "grid" if number else "axis"))
        content.append(text(_LEFT - 6, y, f"{number:,}", "note end"))
    for index, number in sorted(counts.items()):
        x, y = _LEFT + index * column, base - number * rise
        title = f"{count(number, 'task')} from {edges[index]} to under {edges[index + 1]}"
        bar = rect(x + 1, y, column - 2, base - y, "bar")
        label = text(x + column / 2, y - 8, f"{number:,}", "middle")
        content.append(element("g", element("title", title), bar, label, class_="bin"))
    for index, edge in enumerate(edges):
        content.append(text(_LEFT + index * column, base + 11, edge, "note middle"))
    caption = "Mean task time, over models and options" if product.varies else "Task time"
    caption += f" ({product.unit})" if product.unit else ""
    content.append(text((_LEFT + width - _RIGHT) / 2, base + 28, caption, "note middle"))
    return chart("histogram", "Number of tasks by task time", width, height, content)
