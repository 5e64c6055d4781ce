"""The local search on its own, with no optimiser to fall back on."""

from random import Random

import pytest
from attrs import evolve
from hypothesis import assume, given, settings

from linewright.domain.model.product import Product
from linewright.domain.model.station import Lock, Station
from linewright.domain.model.task import Task
from linewright.domain.projection.balance import balance
from linewright.domain.solving.infeasibility import why_infeasible
from linewright.domain.solving.repair.effort import Effort
from linewright.domain.solving.repair.seating import Seating
from linewright.domain.solving.repair.seats import Seats, compile_for_repair
from linewright.domain.solving.repair.strategy import Repairer
from linewright.domain.solving.repair.tabu import INTENSIFYING, tabu_search
from tests.builders import minutes, product_of, vehicle
from tests.domain.solving.repair.edits import (
    Edit,
    assert_sound,
    can_be_mended,
    edits,
    fewest_stations,
    planned,
)


def search(edit, stopped=lambda: False):
    repairer = Repairer(compile_for_repair(*edit), edit.before, seed=0)
    repairer.mend(stopped)
    repairer.pull_back(stopped)
    return repairer.schedule()


def mended(edit):
    schedule = search(edit)
    return schedule and assert_sound(edit, schedule)


def moves(before, pinned=None, **changes):
    line = mended(Edit(evolve(before.product, **changes), before, pinned or {}))
    return {move.task: str(move.new) for move in line.moves_since(before)}


def retimed(product, task, time):
    return {**product.tasks, task: evolve(product.tasks[task], time=time)}


@settings(max_examples=200)
@given(edits(most_tasks=12))
def test_every_line_found_is_feasible_and_comes_back_from_its_plan(edit):
    assume(not why_infeasible(edit.product, edit.pinned))
    schedule = search(edit)
    assume(schedule)
    assert_sound(edit, schedule)


@settings(max_examples=100)
@given(edits(most_tasks=4))
def test_it_finds_a_line_within_one_of_the_fewest_moves(edit):
    product, before, pinned = edit
    assume(not why_infeasible(product, pinned) and before.product.sides == product.sides)
    fewest, line = fewest_stations(product, pinned), mended(edit)
    assert (line is None) == (fewest is None)
    if line:
        moved = len(line.moves_since(before))
        assert moved < 2 or not can_be_mended(edit, moved - 2, line.stations)


def test_two_tasks_trade_places_rather_than_open_a_station():
    before = planned(product_of("a:5 b:5 c:4 d:4", cycle=10))
    assert moves(before, tasks=retimed(before.product, "a", 6)) in (
        {"b": "2", "c": "1"},
        {"b": "2", "d": "1"},
        {"a": "2", "c": "1"},
        {"a": "2", "d": "1"},
    )


def test_work_is_handed_along_a_chain_to_where_there_is_room():
    before = planned(product_of("a:8 b:2 c:6 d:2 e:2 f:6", "a>b b>c c>d d>e e>f", cycle=10))
    assert moves(before, tasks=retimed(before.product, "a", 9)) == {"b": "2", "e": "3"}


def test_waiting_for_the_other_side_is_mended_by_a_new_order_and_no_move():
    before = planned(product_of("a:5L b:5L c:5R", cycle=10, sides=2))
    assert moves(before, precedences=frozenset([("b", "c")])) == {}


def test_a_station_that_has_only_a_task_for_both_sides_is_there_already():
    before = planned(product_of("a:2B b:5L c:4B", "a>b b>c", cycle=10, sides=2))
    assert moves(before, limits={Station(2, "L"): 4}) == {}


def test_a_task_passes_stations_whose_limit_is_too_low():
    before = planned(product_of("a:7 b:7", cycle=10))
    assert moves(before, limits={Station(1): 0, Station(3): 3}) == {"a": "4"}


def test_a_move_to_an_empty_station_empties_no_other():
    before = planned(product_of("a:2 b:2", cycle=10))
    assert moves(before, {"b": Station(2)}) == {"b": "2"}


def test_a_timed_lock_pushes_on_what_no_longer_fits_after_it():
    before = planned(product_of("a:5 b:5", "a>b", cycle=12))
    assert moves(before, locks={"a": Lock(Station(1), 5)}) == {"b": "2"}


def test_fixtures_at_one_position_are_drawn_apart():
    before = planned(product_of("a:4 b:3 c:2", "a>c", cycle=11))
    fixtures = {Station(1): ("a",), Station(4): ("b", "c")}
    assert moves(before, fixtures=fixtures) == {"b": "2", "c": "2"}


@pytest.mark.parametrize("task", ["1", "36", "79", "141"])
def test_a_longer_task_on_the_vehicle_moves_few_others(task):
    before = planned(vehicle())
    tasks = retimed(before.product, task, before.product.tasks[task].time + minutes("0.15"))
    line = mended(Edit(evolve(before.product, tasks=tasks), before, {}))
    assert line.stations <= before.stations
    assert len(line.moves_since(before)) <= 3


def test_a_long_and_nearly_full_line_is_refilled_for_a_shorter_cycle():
    random = Random(1)
    tasks = {str(number): Task(str(number), random.randint(20, 60)) for number in range(120)}
    arcs = {(str(random.randrange(max(b - 8, 0), b)), str(b)) for b in range(1, 120)}
    before = planned(Product(None, tasks, tuple(tasks), frozenset(arcs), 1, 200))
    shorter = evolve(before.product, cycle=190)
    assert mended(Edit(shorter, before, {})).stations < balance(shorter).stations


def test_work_that_has_no_room_does_not_drift_down_the_floor():
    before = planned(product_of("a:6 b:6 c:6 d:1", "a>b b>c c>d", cycle=13))
    instance = compile_for_repair(evolve(before.product, cycle=10), before, {})
    seating = Seating(Seats(instance, before), [1, 2, 3, 3])
    seating.allowed = 2
    assert not tabu_search(seating, Effort(seating, 50_000, lambda: False), Random(0), INTENSIFYING)
    assert seating.positions()[-1] < 10


def test_a_seed_always_gives_the_same_line():
    before = planned(vehicle())
    assert moves(before, cycle=minutes("3.85")) == moves(before, cycle=minutes("3.85")) != {}


def test_a_search_that_is_stopped_gives_no_line_rather_than_a_wrong_one():
    before = planned(vehicle())
    edit = Edit(evolve(before.product, cycle=minutes("3.85")), before, {})
    assert search(edit, stopped=lambda: True) is None
