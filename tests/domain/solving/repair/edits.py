"""Random edits to tiny planned lines, and what exhaustive search says of them."""

from itertools import combinations
from itertools import product as choices
from typing import NamedTuple

from attrs import evolve
from hypothesis import strategies as st

from linewright.domain.constraints.registry import with_constraints, without_tasks
from linewright.domain.model.product import Product
from linewright.domain.model.station import Lock, Station
from linewright.domain.projection.balance import Balance, balance
from linewright.domain.projection.plan import with_plan
from tests.builders import products
from tests.checker import faults
from tests.domain.solving.search.exhaustive import all_sizes


class Edit(NamedTuple):
    product: Product
    before: Balance
    pinned: dict


def planned(product):
    return balance(with_plan(product, balance(product).assignments.values()))


@st.composite
def edits(draw, most_tasks):
    """A line with any constraints, planned before it had them and before one more change."""
    product = draw(products(most_tasks, groups=True))
    task = product.tasks[draw(st.sampled_from(product.order))]
    bare = with_constraints(product, [])
    earlier = [
        bare,
        without_tasks(bare, [task.id]),
        evolve(bare, tasks={**bare.tasks, task.id: evolve(task, time=task.time // 2)}),
        evolve(bare, cycle=bare.cycle + 3),
        evolve(bare, precedences=frozenset()),
        evolve(bare, sides=3 - bare.sides),
    ]
    before = planned(draw(st.sampled_from(earlier)))
    if before.product.sides == product.sides and draw(st.booleans()):
        product = evolve(product, homes=before.product.homes)
    pinned = {}
    if task.id not in product.locks and draw(st.booleans()):
        sides = ["", *task.side.replace("E", "LR").strip("B")] if product.sides == 2 else [""]
        pinned[task.id] = Station(draw(st.integers(1, 4)), draw(st.sampled_from(sides)))
    return Edit(product, before, pinned)


def fewest_stations(product, pinned):
    """None if no line meets the constraints."""
    stations = (
        size["stations"]
        for locks in choices(*(_locks(product, *pin) for pin in pinned.items()))
        for size in all_sizes(evolve(product, locks=dict(locks) | product.locks))
        if size["cycle"] <= product.cycle
    )
    return min(stations, default=None)


def can_be_mended(edit, moves, stations):
    """Whether so many moves are enough for a line of at most so many stations."""
    product, before, pinned = edit
    held = {task: lock.station for task, lock in product.locks.items()} | pinned
    old = {task: here for task, here in before.assignments.items() if task in product.tasks}
    for moved in combinations(old, moves):
        staying = {task: here.station for task, here in old.items() if task not in moved}
        if all(held.get(t, at) in (at, Station(at.position)) for t, at in staying.items()):
            fewest = fewest_stations(product, pinned | staying)
            if fewest is not None and fewest <= stations:
                return True
    return False


def assert_sound(edit, schedule):
    """The schedule is feasible, keeps the pins, and comes back from its plan. Returns that line."""
    assert not faults(edit.product, schedule)
    line = balance(with_plan(edit.product, schedule))
    assert not line.problems
    assert {a[:3] for a in line.assignments.values()} == {a[:3] for a in schedule}
    for task, station in edit.pinned.items():
        here = line.assignments[task]
        assert station in (*here.stations, Station(here.position))
    return line


def _locks(product, task, station):
    side = product.tasks[task].side
    is_open = product.sides == 2 and side != "B" and not station.side
    sides = side.replace("E", "LR") if is_open else [station.side]
    return [(task, Lock(Station(station.position, each))) for each in sides]
