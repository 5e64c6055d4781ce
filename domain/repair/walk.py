"""Tabu search for any feasible line. Stations that stay strained weigh more and more."""

from collections.abc import Callable, Mapping
from heapq import heapify, heappop
from math import inf
from random import Random

from .effort import Effort
from .layout import Changes, Layout
from .moves import Neighbourhood

_TRIALS = 12
_STUCK = 0.3
"""The weight that a station gains when no move relieves it."""
_MOVE_PRICE = 0.5
_NOISE = 0.1
_BARRED_STEPS = 3, 10


def walk(layout: Layout, effort: Effort, random: Random, *, downhill: bool = False) -> bool:
    """`downhill` sheds work towards the end of the line, where stations can be added."""
    weights: dict[int, float] = {}
    barred_until: dict[tuple[int, int], int] = {}
    step = 0

    def is_barred(changes: Changes) -> bool:
        return any(barred_until.get(change, 0) > step for change in changes.items())

    while strain := layout.strain():
        if effort.is_spent():
            return False
        step += 1
        focus = min(strain) if downhill else random.choice(list(strain))
        if downhill:
            weights[focus] = weights.get(focus, 1) + 1
        score, changes = _best(Neighbourhood(layout, strain, weights, ()), focus, is_barred, random)
        if score >= 0:
            weights[focus] = weights.get(focus, 1) + _STUCK
        for way_back in layout.apply(changes).items():
            barred_until[way_back] = step + random.randint(*_BARRED_STEPS)
    return True


def _best(
    around: Neighbourhood, focus: int, is_barred: Callable[[Changes], bool], random: Random
) -> tuple[float, Changes]:
    """Try the most hopeful moves until no other can beat the best of them."""
    layout, moves = around.layout, around.moves(focus, random)

    def weighted(strain: Mapping[int, float]) -> float:
        return sum(around.weights.get(seat, 1) * price for seat, price in strain.items())

    heap = [
        (guess + _MOVE_PRICE * more + _NOISE * random.random(), index)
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
