"""Lines with models, parallel positions and equipment, against exhaustive search."""

from decimal import Decimal
from itertools import count
from random import Random

import pytest
from attrs import evolve

from benchmarks.plant_lines import planted_plant
from linewright.domain.model.assignment import Assignment
from linewright.domain.model.station import Equipment, Station
from linewright.domain.model.task import Task
from linewright.domain.projection.balance import balance
from linewright.domain.projection.plan import checked_plan
from linewright.domain.solving.bounds.quick import ruled_out
from linewright.domain.solving.goal import Goal
from linewright.domain.solving.instance.compile import compile_instance
from linewright.domain.solving.search.branch_and_bound import branch_and_bound
from linewright.domain.solving.search.homes import Homes
from linewright.domain.solving.search.incumbent import Incumbent, Score
from linewright.domain.solving.search.nearest_line import move_nearer
from linewright.domain.solving.search.plant.smoothing import smoothed
from linewright.domain.solving.search.priority_rules import PriorityRule
from linewright.domain.solving.search.spaces import directions, space_of
from linewright.domain.solving.search.strategy import search
from tests.builders import product_of
from tests.checker import count_workers, faults
from tests.domain.solving.search.lines import finish
from tests.domain.solving.search.plant_lines import assert_best, edge_targets, goals_of, plant_case
from tests.plants import ONE, random_plant


def searched(product, goal=Goal(), beats=50_000, seed=0):
    incumbent, spent = Incumbent(compile_instance(product), goal), count()
    search(incumbent, seed, lambda: next(spent) > beats)
    return incumbent


def check_search(seed, size=4, goals=3):
    """Returns how many goals some line meets."""
    tiny, met = plant_case(seed, size), 0
    for goal in Random(seed).sample(goals_of(tiny.product), goals):
        incumbent = searched(tiny.product, goal, seed=seed)
        assert incumbent.settled, (seed, goal)
        assert_best(tiny, goal, incumbent)
        met += incumbent.line is not None
    return met


def check_proofs(seed, size=4, goals=3):
    """Each method alone, since a lucky beam would hide a bound or a dominance that is too strong.

    Returns how many questions only branch and bound has refuted.
    """
    tiny, refuted = plant_case(seed, size), 0
    instance = compile_instance(tiny.product)
    for goal in Random(seed).sample(goals_of(tiny.product), goals):
        incumbent = Incumbent(instance, goal)
        for target, is_met in edge_targets(tiny, goal, incumbent):
            question = incumbent.question(target)
            if ruled_out(instance, question):
                assert not is_met, (seed, goal, target)
                continue
            for end in directions(instance):
                space = space_of(end, question)
                line = finish(branch_and_bound(space, PriorityRule(space, Random(seed))))
                assert bool(line) == is_met, (seed, goal, target)
                if line:
                    incumbent.offer(line, even_if_equal=True)
                    assert_best(tiny, goal, incumbent)
            refuted += not is_met
    return refuted


def test_every_objective_equals_exhaustive_search():
    assert sum(map(check_search, range(40))) > 40


def test_bounds_and_dominance_rule_out_no_line():
    assert sum(map(check_proofs, range(40))) > 10


def test_a_shorter_cycle_can_do_where_a_longer_one_cannot():
    # From 6 to 8, the long task's two copies leave room for the other. From 9 it has only one.
    product = product_of("a:9 b:3", parallel=True)
    incumbent = searched(product, Goal("cycle", 2, 1))
    assert (incumbent.best.first, incumbent.settled) == (6, True)

    fresh = Incumbent(incumbent.instance, Goal("cycle", 2, 1))
    assert ruled_out(fresh.instance, fresh.question(Score(11, 0)))
    fresh.refute(Score(11, 0))
    assert fresh.is_open(Score(6, 0))


def test_the_shortest_cycle_under_the_mean_rule_falls_between_the_steps():
    tasks = {"a": Task("a", 10 * ONE, times={"B": 11 * ONE})}
    product = evolve(product_of("a:1"), tasks=tasks, peak=Decimal(2))
    product = evolve(product, models={"A": Decimal(2), "B": Decimal(1)})
    incumbent = searched(product, Goal("cycle", 1))
    assert (incumbent.best.first, incumbent.settled) == (10_333_334, True)


def test_positions_stay_empty_to_reach_fixed_equipment():
    product = product_of("a:5 b:5 c:5", "a>b b>c", cycle=5)
    tasks = {**product.tasks, "b": evolve(product.tasks["b"], needs=("press",))}
    product = evolve(product, tasks=tasks, equipment={"press": Equipment((Station(40),))})
    assert [at.position for at in searched(product).line] == [1, 40, 41]


@pytest.mark.parametrize("family", ["mixed", "parallel", "floor", "all"])
@pytest.mark.parametrize(("sides", "positions"), [(1, 6), (2, 4)])
def test_a_planted_optimum_is_found_and_proven(family, sides, positions):
    product, planted, workers = planted_plant(family, sides, positions, 1)
    assert not faults(product, planted)
    incumbent, spent = Incumbent(compile_instance(product), Goal()), count()
    search(incumbent, 0, lambda: next(spent) > 50_000 or (incumbent.best or [0])[0] == workers)
    schedule = incumbent.instance.schedule_of(incumbent.line)
    assert not faults(product, schedule)
    assert count_workers(product, schedule) == incumbent.lower.first == workers
    assert checked_plan(product, schedule).workers == workers


@pytest.mark.parametrize("objective", ["cycle", "load", "peak"])
@pytest.mark.parametrize(("sides", "positions"), [(1, 6), (2, 4)])
def test_smoothing_breaks_no_rule_and_relieves_the_worst_station(objective, sides, positions):
    product, planted, workers = planted_plant("all", sides, positions, 2)
    instance = compile_instance(product)
    line = instance.line_of({entry[0]: Assignment(*entry) for entry in planted})
    goal = Incumbent(instance, Goal("cycle" if objective == "cycle" else "load", workers))
    question = Incumbent(instance, Goal("load", workers)).widest
    if objective != "peak":
        # The planted loads are even, so something has to unsettle them first.
        *_, line = filter(None, smoothed(instance, question, line, "peak", Random(0)))
    *_, smooth = filter(None, smoothed(instance, question, line, objective, Random(0)))
    assert not faults(product, instance.schedule_of(smooth))
    assert getattr(goal.sizes(smooth), objective) < getattr(goal.sizes(line), objective)


def test_the_nearest_line_breaks_no_rule_and_moves_fewer_tasks():
    nearer = 0
    for seed in range(30):
        product = random_plant(seed, 12)
        incumbent = searched(product, beats=500)
        if incumbent.line:
            homes, best = Homes(incumbent.instance, balance(product)), incumbent.best
            before = homes.disruption(incumbent.line)
            move_nearer(incumbent, homes, 0, lambda: False)
            assert not faults(product, incumbent.instance.schedule_of(incumbent.line)), seed
            assert incumbent.best <= best
            assert homes.disruption(incumbent.line) <= before
            nearer += homes.disruption(incumbent.line) < before
    assert nearer > 5
