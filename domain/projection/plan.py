"""Storing a schedule as a plan."""

from collections.abc import Iterable, Sequence
from math import inf

from attrs import evolve

from ..model.assignment import Assignment
from ..model.product import Product
from .balance import Balance, balance


def with_plan(product: Product, schedule: Iterable[Assignment]) -> Product:
    """The product, with the list and homes that make First Fit reproduce a feasible schedule.

    Taken by position and start, each task finds its old time still free, so it gets the same
    station and a start that is no later. Where times vary by model, the starts only give the order.
    """
    rank, tasks = product.rank, product.tasks
    cycle = inf if product.varies or product.parallel else product.cycle or inf

    def turn(at: Assignment) -> tuple[int, ...]:
        # A task that is too long takes the first empty station, so it waits for the others of its
        # position, and one that could take either side waits longest.
        wait = 1 + (tasks[at.task].side == "E") if tasks[at.task].time > cycle else 0
        return at.position, wait, at.start, at.finish, rank[at.task]

    ordered = sorted(schedule, key=turn)
    return evolve(
        product,
        order=tuple(assignment.task for assignment in ordered),
        homes={assignment.task: assignment.station for assignment in ordered},
        manual=False,
    )


def checked_plan(product: Product, schedule: Sequence[Assignment]) -> Balance | None:
    """A schedule as a plan, or None if it breaks a rule. It may come from a plug-in."""
    if sorted(assignment.task for assignment in schedule) != sorted(product.tasks):
        return None
    line = balance(with_plan(product, schedule))
    return None if line.problems or line.displaced else line
