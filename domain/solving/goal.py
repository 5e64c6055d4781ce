"""What an optimiser is asked, and what it answers."""

from collections.abc import Callable
from typing import Literal, NamedTuple, Self, TypeAlias, TypeVar

from ..model.assignment import Assignment
from ..model.product import Product
from ..named_extras import NamedExtras

Objective: TypeAlias = Literal["stations", "positions", "cycle", "load", "moves"]


class _GoalTuple(NamedTuple):
    minimize: Objective = "stations"
    """`stations`: fewest stations, then positions. `positions`: the other way round.
    `cycle`: the shortest cycle time. `load`: the lightest heaviest load, at the same cycle time.
    `moves`: the fewest tasks that change station.
    """
    stations: int | None = None
    """The most stations allowed. Here and in `minimize`, each copy of a parallel one counts."""
    positions: int | None = None
    """The most positions allowed."""


class Goal(NamedExtras, _GoalTuple):
    """What to minimise, and how large the line may be. It unpacks as its first three fields."""

    max_moves: int | None = None
    """The most tasks that may change station. An optimiser counts them from `product.homes`."""

    def __new__(
        cls,
        minimize: Objective = "stations",
        stations: int | None = None,
        positions: int | None = None,
        max_moves: int | None = None,
    ) -> Self:
        goal = _GoalTuple.__new__(cls, minimize, stations, positions)
        return goal._with_extras(max_moves=max_moves)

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


class _SolutionTuple(NamedTuple):
    schedule: tuple[Assignment, ...] | None
    """A feasible time and station for every task, or None if none was found."""
    lower_bound: int = 0
    """On the first objective. A schedule that reaches it is proven optimal."""
    impossible: bool = False
    """Set only with a proof that no schedule meets the goal."""


class Solution(NamedExtras, _SolutionTuple):
    """An optimiser's best line, and what it has proven. It unpacks as its first three fields."""

    least_moves: int = 0
    """For `moves`, in place of `lower_bound`, which an optimiser that does not know that objective
    would give for another."""

    def __new__(
        cls,
        schedule: tuple[Assignment, ...] | None,
        lower_bound: int = 0,
        impossible: bool = False,
        least_moves: int = 0,
    ) -> Self:
        solution = _SolutionTuple.__new__(cls, schedule, lower_bound, impossible)
        return solution._with_extras(least_moves=least_moves)


Optimizer: TypeAlias = Callable[[Product, Goal, Budget], Solution]
Marked = TypeVar("Marked")


def knows_moves(optimizer: Marked) -> Marked:
    """Marks an optimiser, or a class of them, that may be asked about moves unprompted.

    A plug-in may know only the other objectives, so it is asked only if the user's goal says so.
    """
    setattr(optimizer, knows_moves.__name__, True)
    return optimizer


def may_ask_about_moves(optimizer: Optimizer) -> bool:
    return getattr(optimizer, knows_moves.__name__, False) is True


def meets_caps(goal: Goal, workers: int, positions: int, moves: int) -> bool:
    sizes = (workers, goal.stations), (positions, goal.positions), (moves, goal.max_moves)
    return all(most is None or size <= most for size, most in sizes)


def unwatched(budget: Budget) -> Budget:
    """For a search whose progress is not that of the question that the user has asked."""
    return budget._replace(report=Budget().report)
