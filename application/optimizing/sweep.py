"""How many stations each cycle time in a range needs."""

import time
from typing import NamedTuple

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.model.product import Product
from ...domain.solving.goal import Budget, Goal, Optimizer
from .optimum import Optimum, find_optimum

_SHORTEST_SEARCH = 0.05


class Band(NamedTuple):
    """From `cycle` up to the next band, `stations` are enough."""

    cycle: int
    stations: int
    positions: int
    optimal: bool
    """Whether it is proven that no shorter cycle in the range does with so few."""


def sweep(
    product: Product, low: int, high: int, budget: Budget, optimizer: Optimizer
) -> list[Band]:
    """Shortest cycle first. The searches share the budget's time limit."""
    deadline = time.monotonic() + budget.time_limit

    def search(start: Product, goal: Goal, searches_left: int) -> Optimum:
        seconds = max((deadline - time.monotonic()) / searches_left, _SHORTEST_SEARCH)
        return find_optimum(start, goal, budget._replace(time_limit=seconds), optimizer)

    low, high = sorted((low, high))
    slowest = search(evolve(product, cycle=high), Goal(), 4)
    if slowest.balance.problems:
        causes = [*slowest.notices, *(problem.message for problem in slowest.balance.problems[:3])]
        raise RefusedError(f"At a cycle time of {product.spell(high)}: {' '.join(causes)}")
    fastest = search(evolve(product, cycle=low), Goal(), 4)
    if fastest.balance.problems:
        unlimited = Goal("cycle", stations=2 * len(product.tasks))
        start = search(slowest.balance.product, unlimited, 4).balance.product
        fastest = search(evolve(start, cycle=max(start.cycle or 0, low)), Goal(), 4)

    found, line = [], slowest.balance
    for stations in range(line.stations, fastest.balance.stations):
        if budget.stopped():
            break
        best = search(line.product, Goal("cycle", stations), fastest.balance.stations - stations)
        line = best.balance
        found.append(Band(max(best.value, low), line.stations, line.positions, best.optimal))
    for end in (fastest, slowest):
        line = end.balance
        optimal = end is fastest and end.optimal
        found.append(Band(line.product.cycle or 0, line.stations, line.positions, optimal))

    bands: list[Band] = []
    for band in sorted(found, key=lambda band: (band.cycle, band.stations, not band.optimal)):
        if not bands or band.stations < bands[-1].stations:
            bands.append(band)
    return bands
