"""Checking a benchmark's lines with the tests' brute-force checker."""

import sys
from collections.abc import Iterable

from linewright.domain.model.product import Product
from tests.checker import faults


def check(product: Product, schedule: Iterable[tuple[str, int, str, int, int]]) -> None:
    """A figure for a wrong line means nothing, so that ends the benchmark."""
    if found := faults(product, schedule):
        sys.exit(f"A wrong line: {found[:10]}")
