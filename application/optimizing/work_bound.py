"""What the work alone proves about each objective, with no search."""

from ...domain.model.product import Product
from ...domain.projection.lower_bound import is_only_restricted, station_bound
from ...domain.solving.goal import Goal


def quick_bound(product: Product, goal: Goal) -> int:
    """What the work alone proves, whatever the optimiser has had time for."""
    if goal.minimize in ("stations", "positions"):
        stations = station_bound(product, product.cycle or 1)
        spans = map(product.mix.span, product.tasks.values()) if product.parallel else ()
        crew = product.sides * max(-(-max(spans, default=1) // (product.cycle or 1)), 1)
        return stations if goal.minimize == "stations" else -(-stations // crew)
    if goal.minimize == "moves" or not is_only_restricted(product):
        return 0
    caps = goal.stations, (goal.positions or len(product.tasks)) * product.sides
    longest = max(task.time for task in product.tasks.values())
    least = rounded_up(product, goal, max(longest, -(-product.work // min(filter(None, caps)))))
    return max(least, 1) if goal.minimize == "cycle" else least


def rounded_up(product: Product, goal: Goal, bound: int) -> int:
    """Loads and the shortest cycle are sums of task times and locked starts, so are whole steps.

    A mean is not, and nor is one worker's share of a parallel station.
    """
    is_whole = goal.minimize in ("cycle", "load") and not (product.varies or product.parallel)
    return bound + -bound % product.time_step if is_whole else bound
