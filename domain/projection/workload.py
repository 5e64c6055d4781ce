"""What one station has to do, on average and in each model."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..model.assignment import Assignment
from ..model.product import Product


class Workload(NamedTuple):
    """Times are in ticks, or weighted as `model.mix` explains. Models are in the mix's order."""

    tasks: tuple[str, ...]
    """In the order done."""
    copies: int
    load: int
    weighted: int
    """The load, exactly."""
    weighted_busy: int
    """The load and the mean waiting, which the mean rule holds to the cycle."""
    model_loads: tuple[int, ...]
    """With every option fitted."""
    finishes: tuple[int, ...]
    """When each model is done, which the peak rule holds to the peak."""
    least_window: int
    """The least cycle time × copies at which both rules hold."""


def workload_of(
    product: Product,
    schedule: Sequence[Assignment],
    starts: Mapping[str, Sequence[int]],
    copies: int,
) -> Workload:
    mix, load = product.mix, 0
    loads, finishes = [0] * len(mix.names), [0] * len(mix.names)
    for here in schedule:
        task = product.tasks[here.task]
        load += mix.weighted_load(task)
        for model, time in enumerate(mix.times(task)):
            if time or not mix.skips:
                start = starts[here.task][model] if starts else here.start
                loads[model] += time
                finishes[model] = max(finishes[model], start + time)
    busy = load + mix.weighted(finishes) - mix.weighted(loads)
    tasks, least = tuple(here.task for here in schedule), mix.least_window(busy, max(finishes))
    return Workload(tasks, copies, mix.ticks(load), load, busy, (*loads,), (*finishes,), least)
