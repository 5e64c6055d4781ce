"""The floor has room for only so many positions."""

from collections.abc import Iterator, Sequence
from typing import Self

from attrs import frozen

from ..model.product import Product
from ..wording import count
from .base import Constraint, Numbering, Placed, Problem
from .requirements import FloorLength, Requirement


@frozen(eq=False, repr=False)
class FloorConstraint(Constraint):
    kind, attribute, title, plural = "floor", "floor", "Floor", "the floor's length"

    length: int

    @classmethod
    def of(cls, product: Product) -> list[Self]:
        return [cls(product.floor)] if product.floor else []

    @classmethod
    def stored(cls, constraints: Sequence[Self]) -> object:
        return constraints[0].length if constraints else None

    def name(self, product: Product) -> str:
        return f"the floor length of {self.length}"

    def describe(self, product: Product) -> str:
        return f"of {count(self.length, 'location')}"

    def compile(self, product: Product, number: Numbering) -> Iterator[Requirement]:
        yield FloorLength(self.length)

    @classmethod
    def violations(cls, product: Product, placed: Placed) -> Iterator[Problem]:
        if product.floor and (used := len({at.position for at in placed.values()})) > product.floor:
            message = f"The line has {used} positions, but the floor holds {product.floor}."
            yield Problem(cls.kind, (), message)
