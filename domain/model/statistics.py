"""Figures that describe a product, whatever its line."""

from collections import Counter
from statistics import mean, median, pstdev
from typing import NamedTuple

from .precedence import descendant_masks
from .product import Arc, Product
from .task import SIDE_NAMES, Side


class Statistics(NamedTuple):
    """Times are in ticks."""

    tasks: int
    total_time: int
    sides: dict[Side, int]
    shortest: int
    median: float
    mean: float
    longest: int
    deviation: float
    precedences: int
    order_strength: float
    """The share of all pairs of tasks whose order is fixed, directly or not."""
    redundant: tuple[Arc, ...]
    """Precedences that others already imply."""


def product_statistics(product: Product) -> Statistics:
    times = [task.time for task in product.tasks.values()] or [0]
    sides = Counter(task.side for task in product.tasks.values())
    descendants = descendant_masks(product)
    redundant = []
    for task, successors in product.successors.items():
        indirect = 0
        for after in successors:
            indirect |= descendants[after]
        redundant += [(task, after) for after in successors if indirect >> product.rank[after] & 1]
    size = len(product.tasks)
    ordered_pairs = sum(mask.bit_count() for mask in descendants.values())
    return Statistics(
        tasks=size,
        total_time=sum(times),
        sides={side: sides[side] for side in SIDE_NAMES},
        shortest=min(times),
        median=median(times),
        mean=mean(times),
        longest=max(times),
        deviation=pstdev(times),
        precedences=len(product.precedences),
        order_strength=ordered_pairs / max(size * (size - 1) // 2, 1),
        redundant=tuple(redundant),
    )
