"""The launch order, run with random times and options."""

from array import array
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import cycle
from math import trunc
from random import Random
from statistics import NormalDist
from typing import NamedTuple

from ..model.amounts import NumberInput, parse_share
from ..model.mix import Mix
from ..model.product import Product
from ..model.station import Station
from ..model.task import Task
from ..model.times import TICKS
from ..projection.balance import Balance
from .heijunka import Order
from .sequencing import count_units, launch_order
from .zone import Zone, zones_of

USUAL_UNITS = 10_000
"""With so many, a chance is known to about one point in a hundred."""

_USUAL_SHIFT = 8 * TICKS["h"]
_UNTIMED_SHIFT = 500
"""Units. It is about what eight hours hold at one a minute."""


class Shift(NamedTuple):
    units: int
    basis: str
    """Where that number comes from, in words that can follow it."""


class StationRisk(NamedTuple):
    """How one station fared in a simulation."""

    station: Station
    overrun: float
    """The share of its units that it did not finish within the peak."""
    overload: int
    """The work that it leaves to helpers in a shift, in ticks."""


class Simulation(NamedTuple):
    """What became of a run of units on a line."""

    balance: Balance
    units: int
    seed: int
    spread: Decimal | None
    """The share of its time that was every task's standard deviation, if one was given."""
    shift: Shift
    stations: tuple[StationRisk, ...]
    overrun: float
    """The share of units that overran at any station."""

    @property
    def overload(self) -> int:
        return sum(each.overload for each in self.stations)


def simulate(
    line: Balance, units: int | None = None, seed: int = 0, spread: NumberInput | None = None
) -> Simulation:
    """`spread` is a share of each task's time, and takes the place of the tasks' own spreads."""
    product, zones = line.product, zones_of(line)
    share = None if spread is None else parse_share(spread, "spread")
    order = launch_order(zones, product, count_units(product, units, USUAL_UNITS))
    shift, overran, risks = shift_of(product), bytearray(len(order)), []
    for zone in zones:
        draws = (_draws(task, product.mix, order, share, seed) for task in zone.tasks)
        overruns, overloads = _run(zone, zip(*draws, strict=True), overran)
        risks += [
            StationRisk(station, times / len(order), overload * shift.units // len(order))
            for station, times, overload in zip(zone.stations, overruns, overloads, strict=True)
        ]
    return Simulation(line, len(order), seed, share, shift, (*risks,), sum(overran) / len(order))


def shift_of(product: Product) -> Shift:
    cycle = product.cycle or 1
    if product.available:
        running = int(product.available * product.uptime)
        return Shift(max(running // cycle, 1), "as many as the available time holds")
    if product.demand:
        return Shift(product.demand, "the demand")
    if product.unit:
        running = int(_USUAL_SHIFT * product.uptime)
        return Shift(max(running // cycle, 1), "as many as 8 hours hold")
    return Shift(_UNTIMED_SHIFT, "for want of a unit of time or a demand")


def _run(
    zone: Zone, units: Iterator[Sequence[int | None]], overran: bytearray
) -> tuple[list[int], list[int]]:
    """Each station's number of overruns, and its overload. Marks the units that overran."""
    overruns, overloads = [*zone.rest], [*zone.rest]
    lates = [zone.rest] * zone.copies
    for unit, (copy, times) in enumerate(zip(cycle(range(zone.copies)), units)):
        finishes, left = zone.work(lates[copy], times)
        lates[copy] = zone.lateness(finishes)
        for worker, finish in enumerate(finishes):
            if finish > zone.deadline:
                overran[unit] = True
                overruns[worker] += 1
                overloads[worker] += left[worker]
    return overruns, overloads


def _draws(
    task: Task, mix: Mix, order: Order, share: Decimal | None, seed: int
) -> Iterator[int | None]:
    """The task's time on each unit, or None where it is skipped.

    Each task has its own stream, so two lines that are run with one seed meet the same luck.
    """
    means = [time if time or not mix.skips else None for time in mix.times(task)]
    deviations = [
        float((task.spread or 0) if share is None else share * (mean or 0)) for mean in means
    ]
    random = Random(f"{seed} {task.id}")
    drawn: Iterator[int | None] = map(means.__getitem__, order)
    if any(deviations):
        normal, steps = _quantiles(), memoryview(random.randbytes(2 * len(order))).cast("H")
        drawn = (
            (mean := means[model])
            and (time if (time := mean + trunc(deviations[model] * normal[step])) > 0 else 0)
            for model, step in zip(order, steps, strict=True)
        )
    rate = float(task.rate)
    return drawn if rate == 1 else (time if random.random() < rate else None for time in drawn)


@cache
def _quantiles() -> Sequence[float]:
    """The normal distribution in 65,536 equally likely steps: far quicker to draw than `gauss`."""
    quantile, steps = NormalDist().inv_cdf, 1 << 16
    return array("d", [quantile((step + 0.5) / steps) for step in range(steps)])
