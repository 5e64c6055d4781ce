"""The bin-packing bound of Gilmore and Gomory (1961), by column generation.

Its dual prices are the best sizes that any measure could give the tasks. They are worked out in
floating point, then rounded, and the most that a station holds is worked out anew in whole
numbers. So rounding can weaken the measure, but never makes it wrong.
"""

from collections.abc import Generator, Mapping
from operator import mul

from .packing import Measure

_SCALE = 10**5
"""A station's size, roughly: fine enough that rounding each task down loses no station."""
_TOLERANCE = 1e-7
_MOST_PIVOTS_PER_TIME = 12
"""The simplex method takes about three for each distinct time. More are a sign of cycling."""


def is_affordable(counts: Mapping[int, int], load: int) -> bool:
    """Within some hundredths of a second. It is with few and coarse times that it gains most."""
    return 0 < len(counts) <= 40 and load <= 500


def best_measure(counts: Mapping[int, int], load: int) -> Generator[None, None, Measure]:
    """The revised simplex method, which yields after each pivot. No time is 0 or over the load."""
    times = sorted(counts, reverse=True)
    rows = range(len(times))
    alone = [min(load // time, counts[time]) for time in times]
    inverse = [[(row == column) / alone[row] for column in rows] for row in rows]
    used = [counts[time] / most for time, most in zip(times, alone, strict=True)]
    prices = [1 / most for most in alone]
    for _ in range(_MOST_PIVOTS_PER_TIME * len(times)):
        if (least := min(prices)) < -_TOLERANCE:
            # To cover a time more often than it occurs costs nothing.
            column, gain = [-(row == prices.index(least)) for row in rows], -least
        else:
            worth, column = _fullest(times, counts, prices, load)
            if (gain := worth - 1) < _TOLERANCE:
                break
        step = [sum(map(mul, row, column)) for row in inverse]
        _, out = min((used[row] / step[row], row) for row in rows if step[row] > _TOLERANCE)
        pivot, amount = [each / step[out] for each in inverse[out]], used[out] / step[out]
        for row in rows:
            if factor := step[row]:
                inverse[row] = [a - factor * b for a, b in zip(inverse[row], pivot, strict=True)]
                used[row] -= factor * amount
        inverse[out], used[out] = pivot, amount
        prices = [price - gain * each for price, each in zip(prices, pivot, strict=True)]
        yield
    sizes = [max(int(price * _SCALE + 0.5), 0) for price in prices]
    station = int(_fullest(times, counts, sizes, load)[0])
    return Measure({0: 0, **dict(zip(times, sizes, strict=True))}, max(station, 1))


def _fullest(
    times: list[int], counts: Mapping[int, int], prices: list[float] | list[int], load: int
) -> tuple[float, list[int]]:
    """The bounded knapsack: the most that one station is worth, and how many of each time do it."""
    best: list[float] = [0] * (load + 1)
    steps = []
    for row, (time, price) in enumerate(zip(times, prices, strict=True)):
        for _ in range(min(counts[time], load // time) if price > 0 else 0):
            steps.append((row, best))
            pairs = zip(best, best[time:], strict=False)
            best = best[:time] + [a + price if a + price > b else b for a, b in pairs]
    worth, room, column = best[load], load, [0] * len(times)
    for row, before in reversed(steps):
        if best[room] != before[room]:
            column[row] += 1
            room -= times[row]
        best = before
    return worth, column
