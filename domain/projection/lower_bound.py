"""A quick lower bound on the number of workers, shown with every balance."""

from collections.abc import Iterator, Sequence

from ..constraints.registry import constraints_of
from ..constraints.requirements import Requirement, Resource, Restriction
from ..model.product import Product


def station_bound(product: Product, cycle: int) -> int:
    """No fewer workers can do the work in this cycle. The optimiser works out stronger bounds."""
    needs = list(_requirements(product))
    if not all(isinstance(need, Restriction) for need in needs):
        return min(len(product.tasks), 1)
    return max(
        [_workers(product, sizes, capacity) for sizes, capacity in _dimensions(product, cycle)]
        + [need.fewest_places for need in needs if isinstance(need, Resource)]
    )


def is_only_restricted(product: Product) -> bool:
    """Whether a bound that goes by each task's one time, and one worker to a station, holds."""
    is_plain = not (product.varies or product.parallel)
    return is_plain and all(isinstance(need, Restriction) for need in _requirements(product))


def _requirements(product: Product) -> Iterator[Requirement]:
    constraints = constraints_of(product)
    return (need for each in constraints for need in each.compile(product, product.rank))


def _dimensions(product: Product, cycle: int) -> Iterator[tuple[Sequence[int], int]]:
    """The size of each task, and how much of that one worker can take: by each rule in turn."""
    tasks, mix = product.tasks.values(), product.mix
    if not product.varies:
        yield [task.time for task in tasks], cycle
        return
    yield [mix.weighted_load(task) for task in tasks], cycle * mix.scale
    for times in zip(*map(mix.times, tasks), strict=True):
        yield [time * mix.peak[1] for time in times], cycle * mix.peak[0]


def _workers(product: Product, sizes: Sequence[int], capacity: int) -> int:
    by_side: dict[str, list[int]] = {"L": [], "R": [], "E": []}
    for task, size in zip(product.tasks.values(), sizes, strict=True):
        for side in "E" if product.sides == 1 else task.side.replace("B", "LR"):
            by_side[side].append(size)
    left, right, either = by_side.values()

    def bins(sizes: Sequence[int]) -> int:
        # No two tasks of more than half a cycle share a station, unless it is built several times.
        halves = sum(2 if 2 * size > capacity else 1 for size in sizes if 2 * size >= capacity)
        pairs = 0 if product.parallel else -(-halves // 2)
        return max(-(-sum(sizes) // capacity), pairs, min(len(sizes), 1))

    return max(bins(left + right + either), bins(left) + bins(right))
