"""Tabu search for any feasible line. Stations that stay strained weigh more and more."""

from collections.abc import Callable, Mapping, Sequence
from heapq import heapify, heappop
from math import inf
from random import Random
from typing import NamedTuple

from .effort import Effort
from .layout import Changes, Layout
from .neighbourhood import Move, Neighbourhood

_TRIALS = 12
_MOVE_PRICE = 0.5


class Gait(NamedTuple):
    stuck: float
    """The weight that a station gains when no move relieves it."""
    barred: tuple[int, int]
    """The fewest and most steps before a task may go back."""
    noise: float
    """How much worse a move may be, and still be chosen by chance."""
    downhill: bool = False
    """Whether to shed work towards the end of the line, where stations can be added."""


GENTLE = Gait(0.3, (3, 10), 0.1)
BOLD = Gait(3, (10, 30), 0.5)
"""It finds a line more often than `GENTLE`, but moves more tasks on the way."""
DOWNHILL = GENTLE._replace(downhill=True)


def walk(layout: Layout, effort: Effort, random: Random, gait: Gait) -> bool:
    """Returns whether the layout has become feasible."""
    weights: dict[int, float] = {}
    barred_until: dict[tuple[int, int], int] = {}
    step = 0

    def is_barred(changes: Changes) -> bool:
        return any(barred_until.get(change, 0) > step for change in changes.items())

    while strain := layout.strain():
        if effort.is_spent():
            return False
        step += 1
        focus = min(strain) if gait.downhill else random.choice(list(strain))
        if gait.downhill:
            weights[focus] = weights.get(focus, 1) + 1
        around = Neighbourhood(layout, strain, weights, ())
        moves = around.moves(focus, random)
        score, changes = _best(around, moves, is_barred, lambda: gait.noise * random.random())
        if score >= 0:
            weights[focus] = weights.get(focus, 1) + gait.stuck
        for way_back in layout.apply(changes).items():
            barred_until[way_back] = step + random.randint(*gait.barred)
    return True


def _best(
    around: Neighbourhood,
    moves: Sequence[Move],
    is_barred: Callable[[Changes], bool],
    noise: Callable[[], float],
) -> tuple[float, Changes]:
    """Try the most hopeful moves until no other can beat the best of them."""
    layout = around.layout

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
        if not is_barred(changes):
            trials += 1
            undo = layout.apply(changes)
            score = hope - guess + weighted(layout.strain()) - now
            layout.apply(undo)
            if score < best[0]:
                best = score, changes
    return best
