"""`optimize` and `level` on lines with models and parallel positions, as a user meets them."""

from random import Random

import pytest
from attrs import evolve

from linewright.application.optimizing.optimum import find_optimum
from linewright.application.optimizing.request import level_goal
from linewright.cli.wording import word
from linewright.domain.errors import RefusedError
from linewright.domain.model.station import Station
from linewright.domain.projection.balance import balance
from linewright.domain.solving.goal import Budget, Goal, Solution
from linewright.infrastructure.solver import optimize
from tests.builders import product_of, vehicle
from tests.checker import count_workers, faults
from tests.domain.solving.search.plant_lines import goals_of, plant_case
from tests.plants import ONE


def best(product, goal=Goal(), optimizer=optimize):
    return find_optimum(product, goal, Budget(60), optimizer)


def check_optimum(seed, size=4, goals=2):
    """Returns how many goals some line meets."""
    tiny, met = plant_case(seed, size), 0
    for goal in Random(seed).sample(goals_of(tiny.product), goals):
        wanted = tiny.optimum(goal)
        try:
            optimum = best(tiny.product, goal)
            words = " ".join(optimum.notices) if optimum.balance.problems else ""
        except RefusedError as error:
            words = str(error)
        assert ("can meet the constraints" in words) == bool(words) == (not wanted), (seed, goal)
        if wanted:
            line, met = optimum.balance, met + 1
            assert (optimum.value, optimum.optimal) == (wanted[0], True), (seed, goal)
            assert not faults(line.product, line.assignments.values()), (seed, goal)
    return met


def test_the_stored_line_is_the_optimum_and_is_proven():
    assert sum(map(check_optimum, range(40))) > 25


def test_the_vehicle_meets_a_tenth_more_demand_with_a_parallel_position():
    product = evolve(vehicle(), cycle=vehicle().cycle * 364 // 400, parallel=True)
    optimum = best(product)
    assert (optimum.value, optimum.optimal) == (16, True)
    assert count_workers(product, optimum.balance.assignments.values()) == 16
    assert optimum.balance.stations < 16


def test_level_evens_the_load_of_each_worker():
    line = balance(product_of("a:12 b:4 c:4 d:2", cycle=10, parallel=True))
    assert (line.workers, line.heaviest) == (3, 10)
    optimum = best(line.product, level_goal(line))
    assert (optimum.balance.workers, optimum.value, optimum.optimal) == (3, 8, True)


@pytest.mark.parametrize("cycle", [10, 9])
def test_a_manual_line_comes_back_as_an_ordinary_plan(cycle):
    homes = {"a": Station(1), "b": Station(1), "c": Station(2)}
    line = best(product_of("a:6 b:4 c:3", cycle=cycle, homes=homes, manual=True)).balance
    assert (line.product.manual, line.problems, line.stations) == (False, (), 2)


def test_a_task_that_is_too_long_leads_to_its_three_remedies():
    (notice,) = best(product_of(f"a:{12 * ONE} b:{4 * ONE}", cycle=10 * ONE)).notices
    assert word(notice).endswith(
        "You can allow parallel positions with `line set --parallel`, split the work with "
        "`task split a T`, or set a cycle time of at least 12."
    )


def test_limits_are_spoken_of_in_workers():
    with pytest.raises(RefusedError, match=r"at most 2 workers .* at least 3 workers"):
        best(product_of("a:12 b:9", cycle=10, parallel=True), Goal("stations", 2))


def test_a_plug_ins_shortest_cycle_is_worked_out_from_its_stations():
    product = product_of("a:12 b:3", cycle=10, parallel=True)
    answer = Solution(tuple(balance(product).assignments.values()))
    assert [best(product, Goal("cycle", n), lambda *_: answer).value for n in (1, 2, 3)] == [
        15,
        8,
        5,
    ]
