"""A quick lower bound on the number of stations, shown with every balance."""

from collections.abc import Iterator, Sequence

from ..constraints.registry import constraints_of
from ..constraints.requirements import Requirement, Resource, Restriction
from ..model.product import Product


def station_bound(product: Product, cycle: int) -> int:
    """No fewer workers can do the work in this cycle. The optimiser works out stronger bounds."""
    if not is_only_restricted(product):
        return min(len(product.tasks), 1)
    times: dict[str, list[int]] = {"L": [], "R": [], "E": []}
    for task in product.tasks.values():
        for side in "E" if product.sides == 1 else task.side.replace("B", "LR"):
            times[side].append(task.time)
    left, right, either = times.values()
    return max(
        _bins(left + right + either, cycle),
        _bins(left, cycle) + _bins(right, cycle),
        *(need.fewest_places for need in _requirements(product) if isinstance(need, Resource)),
    )


def is_only_restricted(product: Product) -> bool:
    """Whether a bound that goes by the task times alone holds."""
    return all(isinstance(need, Restriction) for need in _requirements(product))


def _requirements(product: Product) -> Iterator[Requirement]:
    return (need for each in constraints_of(product) for need in each.compile(product.rank))


def _bins(times: Sequence[int], cycle: int) -> int:
    # No two tasks of more than half a cycle share a station.
    halves = sum(2 if 2 * time > cycle else 1 for time in times if 2 * time >= cycle)
    return max(-(-sum(times) // cycle), -(-halves // 2), min(len(times), 1))
