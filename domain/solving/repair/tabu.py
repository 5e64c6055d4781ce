"""Tabu search for any feasible line. Stations that stay strained weigh more and more."""

from collections.abc import Callable, Mapping, Sequence
from heapq import heapify, heappop
from math import inf
from random import Random
from typing import NamedTuple

from .effort import Effort
from .neighbourhood import Neighbourhood
from .seating import Changes, Neighbour, Seating

_TRIALS = 12
"""The moves that a step tries out. A trial times the positions anew, and is its main cost."""
_MOVE_PRICE = 0.5
"""What a moved task costs. It is below the least strain, so that feasibility comes first."""


class TabuSettings(NamedTuple):
    penalty: float
    """The weight that a station gains when no move relieves it."""
    tenure: tuple[int, int]
    """The fewest and most steps before a task may go back."""
    noise: float
    """How much worse a move may be, and still be chosen by chance."""
    downhill: bool = False
    """Whether to shed work towards the end of the line, where stations can be added."""


INTENSIFYING = TabuSettings(0.3, (3, 10), 0.1)
DIVERSIFYING = TabuSettings(3, (10, 30), 0.5)
"""It finds a line more often than `INTENSIFYING`, but moves more tasks on the way."""
DOWNHILL = INTENSIFYING._replace(downhill=True)


def tabu_search(seating: Seating, effort: Effort, random: Random, settings: TabuSettings) -> bool:
    """Returns whether the seating has become feasible."""
    weights: dict[int, float] = {}
    tabu_until: dict[tuple[int, int], int] = {}
    step = 0

    def is_tabu(changes: Changes) -> bool:
        return any(tabu_until.get(change, 0) > step for change in changes.items())

    while strain := seating.strain():
        if effort.is_spent():
            return False
        step += 1
        focus = min(strain) if settings.downhill else random.choice(list(strain))
        if settings.downhill:
            weights[focus] = weights.get(focus, 1) + 1
        around = Neighbourhood(seating, strain, weights, frozenset())
        moves = around.moves(focus, random)
        score, changes = _best(around, moves, is_tabu, lambda: settings.noise * random.random())
        if score >= 0:
            weights[focus] = weights.get(focus, 1) + settings.penalty
        for way_back in seating.apply(changes).items():
            tabu_until[way_back] = step + random.randint(*settings.tenure)
    return True


def _best(
    around: Neighbourhood,
    moves: Sequence[Neighbour],
    is_tabu: Callable[[Changes], bool],
    noise: Callable[[], float],
) -> tuple[float, Changes]:
    """Try the most hopeful moves until no other can beat the best of them."""
    seating = around.seating

    def weighted(strain: Mapping[int, float]) -> float:
        return sum(around.weights.get(seat, 1) * price for seat, price in strain.items())

    heap = [
        (guess + _MOVE_PRICE * more + noise(), index)
        for index, (guess, more, _) in enumerate(moves)
    ]
    heapify(heap)
    now, trials = weighted(around.strain), 0
    best: tuple[float, Changes] = inf, {}
    while heap and heap[0][0] < best[0] and trials < _TRIALS:
        hope, index = heappop(heap)
        guess, _, changes = moves[index]
        if not is_tabu(changes):
            trials += 1
            undo = seating.apply(changes)
            score = hope - guess + weighted(seating.strain()) - now
            seating.apply(undo)
            if score < best[0]:
                best = score, changes
    return best
