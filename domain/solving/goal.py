"""What an optimiser is asked, and what it answers."""

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

from ..model.assignment import Assignment
from ..model.product import Product

Objective: TypeAlias = Literal["stations", "positions", "cycle", "load", "moves"]


class Goal(NamedTuple):
    """What to minimise, and how large the line may be."""

    minimize: Objective = "stations"
    """`stations`: fewest stations, then positions. `positions`: the other way round.
    `cycle`: the shortest cycle time. `load`: the lightest heaviest load, at the same cycle time.
    `moves`: the fewest tasks that change station.
    """
    stations: int | None = None
    """The most stations allowed. Here and in `minimize`, each copy of a parallel one counts."""
    positions: int | None = None
    """The most positions allowed."""
    max_moves: int | None = None
    """The most tasks that may change station. An optimiser counts them from `product.homes`."""

    @property
    def counts_moves(self) -> bool:
        """Whether moves are the objective, or are capped."""
        return self.minimize == "moves" or self.max_moves is not None


class Progress(NamedTuple):
    """The first objective so far: a count, or ticks for `cycle` and `load`."""

    best: int | None
    lower_bound: int


class Budget(NamedTuple):
    """How long a search may take, and how it is steered and watched."""

    time_limit: float = 10.0
    """In seconds."""
    seed: int = 0
    stopped: Callable[[], bool] = lambda: False
    """Polled during the search. Once it is true, the best so far is returned."""
    report: Callable[[Progress], None] = lambda progress: None


class Solution(NamedTuple):
    """An optimiser's answer: its best line, and what it has proven."""

    schedule: tuple[Assignment, ...] | None
    """A feasible time and station for every task, or None if none was found."""
    lower_bound: int = 0
    """On the first objective. A schedule that reaches it is proven optimal."""
    impossible: bool = False
    """Set only with a proof that no schedule meets the goal."""
    least_moves: int = 0
    """For `moves`, in place of `lower_bound`, which an optimiser that does not know that objective
    would give for another."""


Optimizer: TypeAlias = Callable[[Product, Goal, Budget], Solution]
