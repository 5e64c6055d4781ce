"""The most work at a station."""

from collections.abc import Iterator

from attrs import frozen

from ..model.product import Product
from ..model.station import Station
from .base import Constraint, Numbering, Placed, Problem, Term
from .requirements import Allowance, Requirement


@frozen(eq=False, repr=False)
class LimitConstraint(Constraint):
    kind, attribute, title, plural = "limit", "limits", "Limit", "limits"
    terms = Term("station", "station"), Term("limit", "time")

    station: Station
    limit: int

    def name(self, product: Product) -> str:
        what = f"limit of {product.spell(self.limit)} on" if self.limit else "closing of"
        return f"the {what} station {product.label(self.station)}"

    def describe(self, product: Product) -> str:
        return (
            f"of {product.spell(self.limit)} at {product.label(self.station)}"
            if self.limit
            else f"closes {product.label(self.station)}"
        )

    def row(self, product: Product) -> tuple[str, str]:
        return f"Limit of {product.label(self.station)}", product.spell(self.limit)

    def suits(self, product: Product) -> bool:
        return bool(self.station.side) == (product.sides == 2)

    def compile(self, product: Product, number: Numbering) -> Iterator[Requirement]:
        yield Allowance(self.station, self.limit)

    @classmethod
    def violations(cls, product: Product, placed: Placed) -> Iterator[Problem]:
        """None: First Fit keeps to every limit."""
        return iter(())
