"""The form in which every study is shown."""

from collections.abc import Sequence
from typing import NamedTuple

from ...domain.model.product import Product


class TextTable(NamedTuple):
    """A table of text."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    right: str
    """Has a `>` at the index of each column of numbers."""

    def trimmed(self) -> "TextTable":
        """Without the columns that are empty."""
        kept = [at for at in range(len(self.header)) if any(row[at] for row in self.rows)]
        right = "".join(self.right.ljust(len(self.header))[at] for at in kept)
        header, *rows = ([row[at] for at in kept] for row in (self.header, *self.rows))
        return TextTable(self.title, header, rows, right)


class Finding(NamedTuple):
    title: str
    scope: str
    """What was asked, in words that can follow the title."""
    verdict: str
    tables: Sequence[TextTable]
    notes: Sequence[str] = ()
    problems: Sequence[str] = ()


def with_unit(heading: str, product: Product) -> str:
    return f"{heading} ({product.unit})" if product.unit else heading


def amount(ticks: int, product: Product) -> str:
    """A time and its unit, to the places of the product's tables."""
    return f"{product.format(ticks)} {product.unit or ''}".rstrip()
