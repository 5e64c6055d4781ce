"""Bartholdi's First Fit, with locks and homes.

Stored states are projected by this rule for ever. A change to any placement that it makes is a
change to every user's history: a different rule has to be a new, named method.
"""

from ..model.assignment import Assignment
from ..model.places import side_at
from ..model.precedence import placing_order
from ..model.product import Product
from ..model.station import Station
from ..model.task import Task
from .timetable import Timetable


def first_fit(product: Product, cycle: int) -> dict[str, Assignment]:
    """Place every task. One whose lock cannot be kept goes where it would without the lock."""
    table = Timetable(cycle, product.sides, product.limits)
    reserved = _reserve_timed_locks(product, table)
    tasks, predecessors = product.tasks, product.predecessors
    wanted = {**product.homes, **{task: lock.station for task, lock in product.locks.items()}}
    placed: dict[str, Assignment] = {}

    for task_id in placing_order(product):
        if task_id in reserved:
            placed[task_id] = reserved[task_id]
            continue
        task = tasks[task_id]

        position, ready, right_first = 1, -1, False
        for before in predecessors[task_id]:
            _, there, side, _, finish = placed[before]
            if there > position or (there == position and finish > ready):
                position, ready, right_first = there, finish, side == "R"
            elif there == position and finish == ready and side != "R":
                right_first = False
        if ready < 0:
            ready = 0

        spot = None
        if task_id in wanted:
            spot = _at_station(product, table, task, wanted[task_id], position, ready)
        if spot is None:
            sides: tuple[str, ...] = (task.side,)
            if product.sides == 1:
                sides = ("",)
            elif task.side == "E":
                sides = ("R", "L") if right_first else ("L", "R")
            # A task longer than the cycle takes a station to itself, and overruns.
            spot = _first_gap(table, sides, position, ready, min(task.time, cycle))
        position, side, start = spot
        table.book(position, side, start, start + task.time)
        placed[task_id] = Assignment(task_id, position, side, start, start + task.time)
    return placed


def _reserve_timed_locks(product: Product, table: Timetable) -> dict[str, Assignment]:
    reserved = {}
    for task_id in sorted(product.locks, key=product.rank.__getitem__):
        task, lock = product.tasks[task_id], product.locks[task_id]
        if lock.start is None:
            continue
        spot = _at_station(product, table, task, lock.station, lock.station.position, lock.start)
        if spot and spot[2] == lock.start:
            table.book(*spot, lock.start + task.time)
            reserved[task_id] = Assignment(task_id, *spot, lock.start + task.time)
    return reserved


def _at_station(
    product: Product, table: Timetable, task: Task, station: Station, position: int, ready: int
) -> tuple[int, str, int] | None:
    side = side_at(product, task, station)
    if side is None or station.position < position:
        return None
    if station.position > position:
        ready = 0
    start = table.earliest(station.position, side, ready, task.time)
    return None if start is None else (station.position, side, start)


def _first_gap(
    table: Timetable, sides: tuple[str, ...], position: int, ready: int, time: int
) -> tuple[int, str, int]:
    while True:
        for side in sides:
            start = table.earliest(position, side, ready, time)
            if start is not None:
                return position, side, start
        position = min([table.next_with_room(position + 1, side, time) for side in sides])
        ready = 0
