"""Breaches that plain First Fit never makes, but that a manual line shows."""

from collections.abc import Iterator, Mapping

from ..constraints.base import Placed, Problem
from ..model.product import Product
from ..model.station import Station
from ..model.task import SIDE_NAMES
from .workload import Workload


def overloads(product: Product, workloads: Mapping[Station, Workload]) -> Iterator[Problem]:
    """Stations that break the mean rule, the peak rule or their limit."""
    mix = product.mix
    for station, work in workloads.items():
        window, name = work.copies * (product.cycle or 0), product.label(station)
        limit = product.limits.get(station)
        if limit is not None and (not limit or work.weighted > limit * work.copies * mix.scale):
            fault = "is closed, but has work"
            if limit:
                most = product.spell(limit * work.copies)
                fault = f"has {product.spell(work.load, limit)} of work, and a limit of {most}"
            yield Problem("limit", work.tasks, f"Station {name} {fault}.")
        if work.least_window <= window or _has_only_long_task(product, work):
            continue
        finish, model = max(zip(work.finishes, mix.names, strict=True))
        busy, deadline = mix.ticks(work.weighted_busy), mix.deadline(window)
        if work.weighted_busy > window * mix.scale:
            over, waits = product.spell(max(busy - window, 1)), busy > work.load
            takes = product.spell(busy, window) + " on average" * product.varies
            fault = f"takes {takes}{', waiting included' * waits}, which is {over} too long"
        else:
            unit = model or "a unit with every option"
            fault = f"takes {product.spell(finish)} for {unit}, and has {product.spell(deadline)}"
        yield Problem("overload", work.tasks, f"Station {name} {fault}.")


def misplacements(product: Product, placed: Placed) -> Iterator[Problem]:
    """Tasks on the wrong side, or before a predecessor. `placed` is in the order done."""
    turn = {task: index for index, task in enumerate(placed)}
    for task, here in placed.items():
        side, where = product.tasks[task].side, product.label(here.station)
        if here.side and side not in ("E", here.side):
            message = f"Task {task} is done on the {SIDE_NAMES[side]}, but stands at {where}."
            yield Problem("side", (task,), message)
        for before in product.predecessors[task]:
            if turn[before] > turn[task]:
                message = (
                    f"Task {task}, at {where}, comes before its predecessor {before}, at "
                    f"{product.label(placed[before].station)}."
                )
                yield Problem("precedence", (before, task), message)


def _has_only_long_task(product: Product, work: Workload) -> bool:
    """Then that task's own problem says it all."""
    if product.parallel or work.tasks[1:]:
        return False
    return product.mix.span(product.tasks[work.tasks[0]]) > (product.cycle or 0)
