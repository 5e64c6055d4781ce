"""How many units of each model to launch, and the order that spreads each most evenly."""

from collections.abc import Sequence
from typing import TypeAlias

Order: TypeAlias = Sequence[int]
"""A model for each unit, by its index in the mix."""
Batch: TypeAlias = tuple[int, ...]
"""How many units of each model."""


def apportion(weights: Sequence[int], units: int) -> list[int]:
    """Hamilton's method: each model's whole share, and the rest to the largest remainders."""
    shares = [divmod(weight * units, sum(weights)) for weight in weights]
    counts = [whole for whole, _ in shares]
    for model in sorted(range(len(weights)), key=lambda m: -shares[m][1])[: units - sum(counts)]:
        counts[model] += 1
    return counts


def level_order(counts: Sequence[int]) -> list[int]:
    """Inman and Bulfin's rule: the kth of a model's n units is due at (k − ½) / n of the way."""
    due = (((k + 0.5) / n, model) for model, n in enumerate(counts) for k in range(n))
    return [model for _, model in sorted(due)]
