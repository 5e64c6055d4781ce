from collections import Counter
from decimal import Decimal
from random import Random

import pytest
from attrs import evolve

from linewright.domain.errors import RefusedError
from linewright.domain.launching.conveyor import Conveyor
from linewright.domain.launching.heijunka import apportion, level_order
from linewright.domain.launching.sequencing import sequence
from linewright.domain.launching.zone import zones_of
from linewright.domain.model.station import Station
from linewright.domain.projection.balance import balance
from tests.builders import product_of
from tests.plants import ONE, random_plant

from .floor_walk import every_order, overloads


def with_models(product, demands, peak="1.5", **times):
    tasks = {task: evolve(product.tasks[task], times=each) for task, each in times.items()}
    models = {name: Decimal(demand) for name, demand in demands.items()}
    return evolve(product, models=models, peak=Decimal(peak), tasks=product.tasks | tasks)


def uneven_line(seed, demands, size=10):
    """Its models differ so much, and its stations are so full, that the order matters."""
    random = Random(seed)
    product = random_plant(seed, size, ["locks", *["parallel"] * (seed % 2)])
    tasks = {
        name: evolve(task, rate=Decimal(random.choice(("1", "1", "0.8"))))
        for name, task in product.tasks.items()
    }
    times = {
        task.id: {name: random.choice((0, 1, 2, 3, 4)) * task.time // 2 for name in demands}
        for task in tasks.values()
    }
    line = balance(with_models(evolve(product, tasks=tasks), demands, "2", **times))
    done = sorted(line.assignments.values(), key=lambda at: (at.position, at.start, at.finish))
    homes, cycle = {at.task: at.station for at in done}, line.heaviest * 9 // 10
    held = evolve(line.product, manual=True, homes=homes, order=tuple(homes))
    return balance(evolve(held, cycle=cycle, peak=Decimal("1.3")))


def test_a_worker_runs_on_to_the_peak_and_leaves_the_rest():
    product = with_models(product_of("a:10", cycle=10), {"H": 1, "L": 1}, a={"H": 14, "L": 6})
    conveyor = Conveyor(zones_of(balance(product)), product.mix)
    # The second H starts 4 late and is let go at 15, and the third starts 5 late.
    assert [conveyor.overload([0] * units) for units in (1, 2, 3)] == [0, 3, 7]
    assert conveyor.overload([0, 1, 0, 1]) == 0


def test_a_late_worker_makes_the_opposite_one_late():
    product = product_of("a:4L b:4R", "a>b", cycle=10, sides=2)
    product = with_models(product, {"H": 1, "L": 9}, "1.2", a={"H": 11, "L": 3})
    homes = {"a": Station(1, "L"), "b": Station(1, "R")}
    line = balance(evolve(product, manual=True, homes=homes))
    by_station = Conveyor(zones_of(line), product.mix).by_station
    assert by_station([0]) == {Station(1, "R"): 3}
    assert by_station([0, 0, 0]) == {Station(1, "L"): 1, Station(1, "R"): 11}


def test_copies_take_units_in_turn():
    product = product_of("a:20", cycle=10, parallel=True)
    line = balance(with_models(product, {"H": 1, "L": 1}, a={"H": 28, "L": 12}))
    found = sequence(line, 4)
    # Every other unit goes to the same copy, so the level order gives one of them both H.
    assert (found.level.models, found.level.overload) == (tuple("HLHL"), 6)
    assert (found.best.overload, found.optimal) == (0, True)


@pytest.mark.parametrize("seed", range(7))
def test_ten_units_get_the_best_of_all_orders(seed):
    line = uneven_line(seed, {"A": 7, "B": 2, "C": 1} if seed % 3 else {"A": 5, "B": 5})
    found = sequence(line, 10)
    orders = every_order(Counter(found.level.models))
    totals = [sum(overloads(line, each).values()) for each in orders]
    assert found.best.overload == min(totals) < max(totals)
    assert found.optimal


def test_six_units_that_all_differ_get_the_best_of_all_orders():
    line = uneven_line(5, dict.fromkeys("ABCDEF", 1))
    found = sequence(line)
    totals = [sum(overloads(line, each).values()) for each in every_order(Counter("ABCDEF"))]
    assert found.best.overload == min(totals) < found.level.overload


@pytest.mark.parametrize(("seed", "units"), [(0, 45), (5, 1003)])
def test_a_long_order_holds_the_mix_and_is_no_worse_than_the_level_one(seed, units):
    line = uneven_line(seed, {"A": 47, "B": 31, "C": 22})
    found = sequence(line, units)
    assert len(found.best.models) == units
    assert Counter(found.best.models) == Counter(found.level.models)
    assert found.best.overload < found.level.overload
    for order in (found.best, found.level):
        assert order.overloads == overloads(line, order.models)


@pytest.mark.parametrize("seed", range(40))
def test_the_bound_that_proves_long_orders_is_never_above_the_optimum(seed):
    line = uneven_line(seed, {"A": 3, "B": 2, "C": 2})
    bound = Conveyor(zones_of(line), line.product.mix).lower_bound([3, 2, 2])
    assert bound <= sequence(line, 7).best.overload


@pytest.mark.parametrize("seed", range(60))
def test_one_unit_keeps_the_times_of_the_balance(seed):
    line = balance(random_plant(seed, 12))
    mix = line.product.mix
    for zone in zones_of(line):
        for model in range(len(mix.names)):
            times = [mix.times(task)[model] or (None if mix.skips else 0) for task in zone.tasks]
            finishes = [line.workloads[at].finishes[model] for at in zone.stations]
            assert line.problems or zone.work(zone.rest, times)[0] == finishes


def test_the_level_order_spreads_each_model():
    assert apportion([45, 30, 15, 10, 0], 12) == [5, 4, 2, 1, 0]
    assert level_order([4, 2, 1]) == [0, 1, 0, 2, 0, 1, 0]


def test_the_units_follow_the_demand_unless_it_is_a_share():
    product = with_models(product_of("a:5", cycle=10), {"A": 6, "B": 2})
    shares = with_models(product, {"A": "0.75", "B": "0.25"})
    products = product, evolve(product, demand=40), shares
    assert [len(sequence(balance(each)).best.models) for each in products] == [8, 40, 100]


@pytest.mark.parametrize(
    ("product", "units", "words"),
    [
        (product_of("a:1", cycle=5), 0, "from 1 to 100,000"),
        (product_of("a:1", cycle=5), 10**9, "from 1 to 100,000"),
        (product_of("a:1", cycle=5), 2.5, "whole number"),
        (product_of(" ".join(f"t{n}:1" for n in range(400)), cycle=5), 60_000, "With 400 tasks"),
        (product_of("a:1"), 5, "no cycle time"),
        (product_of("", cycle=5), 5, "no tasks"),
        (product_of(f"a:{ONE}", cycle=5, parallel=True), 5, "200,000 times over"),
    ],
)
def test_what_cannot_be_sequenced_is_refused(product, units, words):
    with pytest.raises(RefusedError, match=words):
        sequence(balance(product), units)
