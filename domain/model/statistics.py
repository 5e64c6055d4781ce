"""Figures that describe a product, whatever its line."""

from collections import Counter
from statistics import mean, median, pstdev
from typing import NamedTuple

from .precedence import descendants
from .product import Arc, Product
from .task import SIDE_NAMES, Side


class Statistics(NamedTuple):
    """Times are in ticks. Where a task's time varies, it counts as its mean load."""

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


def _total(product: Product) -> int:
    """Rounded once, as the product's work is."""
    return product.mix.ticks(sum(map(product.mix.weighted_load, product.tasks.values())))


def product_statistics(product: Product) -> Statistics:
    times = [product.load(task) for task in product.tasks.values()] or [0]
    sides = Counter(task.side for task in product.tasks.values())
    size, ordered_pairs, redundant = len(product.tasks), 0, []
    for task, mask, implied in descendants(product):
        ordered_pairs += mask.bit_count()
        redundant += [(task, after) for after in implied]
    return Statistics(
        tasks=size,
        total_time=_total(product) if product.varies else sum(times),
        sides={side: sides[side] for side in SIDE_NAMES},
        shortest=min(times),
        median=median(times),
        mean=mean(times),
        longest=max(times),
        deviation=pstdev(times),
        precedences=len(product.precedences),
        order_strength=ordered_pairs / max(size * (size - 1) // 2, 1),
        redundant=tuple(sorted(redundant, key=lambda arc: product.rank[arc[0]])),
    )
