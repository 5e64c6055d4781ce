"""Stepping through a row of things with two keys."""

from collections.abc import Sequence
from typing import TypeVar

Item = TypeVar("Item")


def neighbours(items: Sequence[Item], current: Item | None) -> tuple[Item | None, Item | None]:
    """The items before and after `current`. From outside, the steps lead to the two ends."""
    if current is None or current not in items:
        return (items[-1], items[0]) if items else (None, None)
    padded = [None, *items, None]
    index = items.index(current)
    return padded[index], padded[index + 2]
