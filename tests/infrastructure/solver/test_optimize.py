import subprocess
import sys
from itertools import count
from random import Random

import pytest
from attrs import evolve
from hypothesis import given, settings

from linewright.domain.model.station import parse_station
from linewright.domain.projection.balance import balance
from linewright.domain.projection.plan import with_plan
from linewright.domain.solving.goal import Budget, Goal, Solution
from linewright.infrastructure.solver import optimize, portfolio
from tests.builders import DATA, ROOT, minutes, products, read_rows, vehicle
from tests.checker import faults
from tests.domain.solving.search.exhaustive import all_sizes, optimum, score, sizes
from tests.domain.solving.search.lines import assert_projects, case, plain_line

PATIENT = Budget(time_limit=300)


def check_optimum(product, goal, every_size):
    solution, best = optimize(product, goal, PATIENT), optimum(product, goal, every_size)
    assert solution.impossible == (best is None), (product, goal)
    if best is None:
        assert solution.schedule is None
        return False
    size = sizes(solution.schedule)
    assert score(product, goal, size) == best, (product, goal)
    assert solution.lower_bound == best[0], (product, goal)
    if goal.minimize == "cycle":
        product = evolve(product, cycle=max(size["cycle"], 1))
    assert not faults(product, solution.schedule)
    assert_projects(product, solution.schedule)
    return True


def check_goals(seed, most_tasks=5):
    tiny = case(seed, most_tasks)
    return [check_optimum(tiny.product, goal, tiny.sizes) for goal in tiny.goals()]


def test_every_optimum_and_every_impossible_is_true():
    outcomes = [outcome for seed in range(50) for outcome in check_goals(seed)]
    assert min(outcomes.count(True), outcomes.count(False)) > 150


@settings(max_examples=60)
@given(products(most_tasks=4, homes=True, groups=True))
def test_a_stored_plan_does_not_hide_the_optimum(product):
    check_optimum(product, Goal(), all_sizes(product))


def test_a_line_that_is_already_best_is_left_alone():
    planned = with_plan(vehicle(), optimize(vehicle(), Goal(), PATIENT).schedule)
    again = optimize(planned, Goal(), PATIENT._replace(seed=5))
    assert set(again.schedule) == set(balance(planned).assignments.values())


@pytest.mark.parametrize(("cycle", "stations"), [("4.59", 13), ("5.00", 12)])
def test_the_vehicle_with_all_its_fixtures(cycle, stations):
    rows = read_rows(DATA / "fixtures.csv")
    fixtures = {parse_station(at): tuple(sorted(tasks.split(","))) for at, tasks, _ in rows}
    product = evolve(vehicle(cycle), fixtures=fixtures, floor=34)
    solution = optimize(product, Goal(), PATIENT)
    assert sizes(solution.schedule)["stations"] == solution.lower_bound == stations
    assert not faults(product, solution.schedule)


def test_the_vehicle_is_levelled_down_to_its_longest_task():
    solution = optimize(vehicle(), Goal("load", 15, 8), PATIENT)
    assert sizes(solution.schedule)["load"] == solution.lower_bound == minutes("3.83")


def test_progress_closes_in_from_both_sides():
    reports = []
    optimize(vehicle(), Goal(), PATIENT._replace(report=reports.append))
    bests, bounds = map(list, zip(*reports, strict=True))
    assert (bests[0], reports[-1]) == (16, (15, 15))
    assert (bests, bounds) == (sorted(bests, reverse=True), sorted(bounds))


@pytest.mark.parametrize("polls", [0, 50, 2000])
def test_a_stop_returns_the_best_so_far(polls):
    product, asked = plain_line(Random(5), 150, 2, 1000, density=0.05), count()
    solution = optimize(product, Goal(), PATIENT._replace(stopped=lambda: next(asked) >= polls))
    assert next(asked) <= polls + 3
    assert not faults(product, solution.schedule)
    assert solution.lower_bound < sizes(solution.schedule)["stations"] <= balance(product).stations


def test_with_no_time_nothing_is_called_impossible():
    solution = optimize(vehicle(), Goal(stations=15), Budget(time_limit=0))
    assert (solution.schedule, solution.impossible) == (None, False)


def test_a_line_too_long_to_search_stays_as_it_is(monkeypatch):
    monkeypatch.setattr(portfolio, "MOST_TASKS", 100)
    assert sizes(optimize(vehicle(), Goal(), PATIENT).schedule)["stations"] == 16
    assert optimize(vehicle(), Goal(stations=15), PATIENT) == Solution(None)


def test_a_quick_search_loads_neither_cp_sat_nor_a_second_process():
    script = """if True:
        import sys
        from linewright.domain.solving.goal import Budget, Goal
        from linewright.infrastructure.solver import optimize, second_core
        from tests.builders import vehicle
        second_core._PATIENCE = 30  # However slow this machine is.
        print(optimize(vehicle(), Goal(), Budget(60)).lower_bound, *sys.modules)
    """
    words = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert words[0] == "15"
    assert not [word for word in words if word.endswith(("ortools", "solver.twin"))]
