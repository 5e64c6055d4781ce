"""What a command is, and what deciding it gives."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple, Protocol, TypeAlias

from ..events import Event
from ..hints import Message, Remedy
from ..model.product import Product
from ..model.station import Station

Demand: TypeAlias = Literal["fact", "constraint", "plan", "exact"]

NOW_A_PLAN = Message("The line is now kept as a plan. ", Remedy.CLEAR_PLAN())


class Decision(NamedTuple):
    summary: str
    events: Sequence[Event]
    """Empty if the product is already as asked."""
    demand: Demand = "fact"
    """What the edit asks of the line.

    `fact`: it is accepted whatever it does to the line; a plan that it breaks is repaired.
    `constraint`: it must hold, so tasks shift for it or it is refused.
    `plan`: a constraint that First Fit does not know, so only a plan can hold it.
    `exact`: the events are the whole change, and nothing is repaired.
    """
    pinned: Mapping[str, Station] = MappingProxyType({})
    """Where tasks must be in the new plan. On a two-sided line, no side means either."""
    notices: Sequence[str] = ()
    critical: bool = False
    """Whether it deletes or overwrites measured data, so that a person is asked first."""


class Command(Protocol):
    def decide(self, product: Product) -> Decision:
        """Raises `RefusedError` if the command is invalid for this state."""
