"""Storing a schedule as a plan."""

from collections.abc import Iterable

from attrs import evolve

from ..model.assignment import Assignment
from ..model.product import Product


def with_plan(product: Product, schedule: Iterable[Assignment]) -> Product:
    """The product, with the list and homes that make First Fit reproduce a feasible schedule.

    Taken by position and start, each task finds its old time still free, so it gets the same
    station and a start that is no later.
    """
    rank = product.rank
    ordered = sorted(schedule, key=lambda a: (a.position, a.start, a.finish, rank[a.task]))
    return evolve(
        product,
        order=tuple(assignment.task for assignment in ordered),
        homes={assignment.task: assignment.station for assignment in ordered},
    )
