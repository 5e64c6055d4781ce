"""The most work at a station."""

from collections.abc import Iterator, Sequence
from typing import Self

from attrs import frozen

from ..model.product import Product
from ..model.station import Station
from .base import Constraint, Numbering, Placed, Problem, Term
from .requirements import Allowance, Requirement


@frozen
class LimitConstraint(Constraint):
    kind, attribute, title, plural = "limit", "limits", "Limit", "limits"
    terms = Term("station", "station"), Term("limit", "time")

    station: Station
    limit: int

    @classmethod
    def of(cls, product: Product) -> list[Self]:
        return [cls(*entry) for entry in sorted(product.limits.items())]

    @classmethod
    def stored(cls, constraints: Sequence[Self]) -> object:
        return {each.station: each.limit for each in constraints}

    @property
    def key(self) -> object:
        return self.station

    def name(self, product: Product) -> str:
        what = f"limit of {product.spell(self.limit)} on" if self.limit else "closing of"
        return f"the {what} station {self.station}"

    def describe(self, product: Product) -> str:
        return (
            f"of {product.spell(self.limit)} at {self.station}"
            if self.limit
            else f"closes {self.station}"
        )

    def row(self, product: Product) -> tuple[str, str]:
        return f"Limit of {self.station}", product.spell(self.limit)

    def suits(self, product: Product) -> bool:
        return bool(self.station.side) == (product.sides == 2)

    def compile(self, number: Numbering) -> Iterator[Requirement]:
        yield Allowance(self.station, self.limit)

    @classmethod
    def violations(cls, product: Product, placed: Placed) -> Iterator[Problem]:
        """None: First Fit keeps to every limit."""
        return iter(())
