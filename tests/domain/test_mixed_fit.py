"""The projection of lines with models, options and parallel positions."""

from decimal import Decimal
from random import Random

import pytest
from attrs import evolve

from linewright.domain.model.assignment import Assignment
from linewright.domain.model.precedence import placing_order
from linewright.domain.model.product import Product
from linewright.domain.model.station import Lock, Station
from linewright.domain.model.task import Task
from linewright.domain.projection.balance import balance
from linewright.domain.projection.mixed_fit import mixed_fit
from linewright.domain.projection.plan import checked_plan, with_plan
from tests.builders import product_of
from tests.checker import count_workers, faults, has_models
from tests.plants import ONE, random_plant


def test_it_has_problems_exactly_when_the_checker_finds_faults():
    feasible = 0
    for seed in range(600):
        line = balance(product := random_plant(seed))
        assert bool(line.problems) == bool(faults(product, line.assignments.values())), seed
        assert line.workers == count_workers(product, line.assignments.values())
        if not line.problems:
            assert line.lower_bound <= line.workers
            feasible += 1
    assert feasible > 100


def random_schedule(product, random):
    """Stations at random along a random order, each task as early as one model would do it."""
    order = placing_order(evolve(product, order=tuple(random.sample(product.order, 6))))
    position, placed, free = 1, {}, {}
    for turn, name in enumerate(order):
        task = product.tasks[name]
        position += random.random() < 0.3
        side = task.side.replace("E", random.choice("LR")) if product.sides == 2 else ""
        here = Assignment(name, position, side, turn, turn + 1)
        if not has_models(product):
            before = (placed[each] for each in product.predecessors[name])
            ready = [each.finish for each in before if each.position == position]
            start = max(*ready, *(free.get(at, 0) for at in here.stations), 0)
            here = here._replace(start=start, finish=start + task.time)
            free |= dict.fromkeys(here.stations, here.finish)
        placed[name] = here
    return list(placed.values())


def test_any_feasible_schedule_is_kept_as_a_plan_and_a_manual_line_shows_any_other():
    feasible, random = 0, Random(1)
    for seed in range(1500):
        features = [f for f in ("models", "rates", "parallel", "limits") if random.random() < 0.6]
        product = random_plant(seed, 6, features)
        schedule = random_schedule(product, random)
        planned, is_feasible = with_plan(product, schedule), not faults(product, schedule)
        if product.varies or not has_models(product):
            manual = balance(evolve(planned, manual=True))
            assert not manual.displaced
            assert is_feasible == (not manual.problems), seed
            assert not is_feasible or checked_plan(product, schedule), seed
            feasible += is_feasible
    assert feasible > 300


def test_with_one_model_it_is_bartholdis_first_fit():
    for seed in range(200):
        product = random_plant(seed, 25, ["limits"])
        tasks = {
            task.id: evolve(task, time=task.time or ONE, side=task.side.replace("B", "E"))
            for task in product.tasks.values()
        }
        product = evolve(product, tasks=tasks)
        assert mixed_fit(product, product.cycle)[0] == balance(product).assignments, seed


def two_models(*tasks, arcs=(), **settings):
    return Product(
        "s",
        {task.id: task for task in tasks},
        tuple(task.id for task in tasks),
        frozenset(arcs),
        cycle=10 * ONE,
        models={"A": Decimal(3), "B": Decimal(1)},
        **settings,
    )


@pytest.mark.parametrize(("peak", "stations"), [("1", 2), ("1.29", 2), ("1.3", 1)])
def test_the_peak_lets_one_model_run_over_while_the_mean_fits(peak, stations):
    tasks = Task("a", 4 * ONE, times={"B": 8 * ONE}), Task("b", 5 * ONE)
    assert balance(two_models(*tasks, peak=Decimal(peak))).stations == stations


def test_a_skipped_task_keeps_no_worker_waiting_but_passes_the_order_on():
    tasks = [
        Task("a", 4 * ONE, "R"),
        Task("skipped", ONE, "L", times={"B": 0}),
        Task("free", 5 * ONE, "L"),
        Task("c", ONE, "R"),
    ]
    line = balance(two_models(*tasks, arcs=[("a", "skipped"), ("skipped", "c")], sides=2))
    starts = {m: {t: at.start // ONE for t, at in line.model_schedule(m).items()} for m in "AB"}
    assert starts["A"] == {"a": 0, "skipped": 4, "free": 5, "c": 5}
    assert starts["B"] == {"a": 0, "free": 0, "c": 4}
    assert line.loads[Station(1, "L")] == 5.75 * ONE


def test_a_long_task_widens_its_position_for_both_sides():
    tasks = Task("short", 6 * ONE, "R"), Task("long", 21 * ONE, "L"), Task("more", 9 * ONE, "L")
    line = balance(two_models(*tasks, sides=2, parallel=True))
    assert (line.copies, line.stations, line.workers, line.problems) == ({1: 3}, 2, 6, ())
    assert line.idle == 24 * ONE
    assert line.heaviest == 10 * ONE


def test_a_task_that_is_too_long_is_told_by_the_rule_that_it_breaks():
    def message(task):
        (problem,) = balance(two_models(task, peak=Decimal("1.2"))).problems
        return problem.message

    assert "13 s in B, longer than the peak of 12 s" in message(Task("a", 0, times={"B": 13 * ONE}))
    assert "11.25 s on average" in message(Task("a", 11 * ONE, times={"B": 12 * ONE}))


def test_a_locked_start_that_only_the_slowest_model_keeps_is_a_problem():
    # If both models waited until 8, the station would take 12 on average.
    tasks = {"a": Task("a", 8, times={"B": 2}), "b": Task("b", 4)}
    product = evolve(
        product_of("a:8 b:4", "a>b", cycle=10),
        tasks=tasks,
        models={"A": Decimal(1), "B": Decimal(1)},
        peak=Decimal("1.5"),
        locks={"b": Lock(Station(1), 8)},
    )
    assert [problem.kind for problem in balance(product).problems] == ["lock"]
