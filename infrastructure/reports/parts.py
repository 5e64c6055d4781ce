"""What to restock, and where."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import ceil
from typing import NamedTuple

from ...domain.model.places import stations_at
from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.model.task import Part, total_parts
from ...domain.model.times import TICKS
from ...domain.projection.schedule import mean_quantities
from ...domain.text import natural
from .page import Request


class PartDemand(NamedTuple):
    part: Part
    quantity: Fraction | Decimal
    """For one product: the average one, where there are models or options."""
    hourly: int | None
    tasks: list[str]


def parts_report(request: Request) -> str:
    request.refuse_subjects()
    state = request.state()
    product = state.product
    # A task that takes both sides counts once, under its position.
    tasks_at: dict[Station, list[str]] = defaultdict(list)
    for assignment in sorted(state.balance.assignments.values(), key=lambda each: each.start):
        tasks_at[assignment.station].append(assignment.task)
    stations = {at: needs for at in sorted(tasks_at) if (needs := _needs(product, tasks_at[at]))}
    places: dict[tuple[str, str], dict[Station, PartDemand]] = defaultdict(dict)
    for station, needs in stations.items():
        for need in needs:
            places[need.part.key][station] = need
    totals = _needs(product, list(product.order))
    return request.render_state(
        state,
        totals=totals,
        stations=stations,
        places=places,
        both_sides=partial(stations_at, product),
    )


def _needs(product: Product, tasks: list[str]) -> list[PartDemand]:
    """By stock number; parts that have none come last."""
    users = defaultdict(list)
    for task in tasks:
        for part in product.tasks[task].parts:
            users[part.key].append(task)
    parts = total_parts(part for task in tasks for part in product.tasks[task].parts)
    means: Mapping[tuple[str, str], Fraction | Decimal] = {p.key: p.quantity for p in parts}
    if product.varies:
        means = mean_quantities(product, map(product.tasks.__getitem__, tasks))
    return [
        PartDemand(part, means[part.key], _hourly(product, means[part.key]), users[part.key])
        for part in sorted(parts, key=lambda part: (not part.number, natural(part.number)))
    ]


def _hourly(product: Product, quantity: Fraction | Decimal) -> int | None:
    if not (product.unit and product.cycle):
        return None
    return ceil(quantity * TICKS["h"] / product.cycle)
