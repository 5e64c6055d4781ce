"""Against the normal distribution, where that is exact: with no peak, no unit starts late."""

from decimal import Decimal
from math import hypot, sqrt
from statistics import NormalDist

import pytest
from attrs import evolve

from linewright.domain.errors import RefusedError
from linewright.domain.launching.sequencing import sequence
from linewright.domain.launching.simulation import shift_of, simulate
from linewright.domain.model.times import TICKS
from linewright.domain.projection.balance import balance
from tests.builders import product_of
from tests.plants import ONE

from .test_sequencing import uneven_line, with_models

UNITS = 20_000


def timed(tasks, arcs="", cycle=60, spreads=(), **line):
    """In seconds."""
    product = product_of(tasks, arcs, cycle=cycle * ONE, unit="s", **line)
    spread = dict(zip(product.tasks, spreads, strict=False))
    tasks = {
        name: evolve(task, time=task.time * ONE, spread=spread.get(name, 0) * ONE)
        for name, task in product.tasks.items()
    }
    return evolve(product, tasks=tasks)


def chance_over(limit, mean, deviation):
    return about(1 - NormalDist(mean, deviation).cdf(limit))


def about(chance):
    """Within four standard errors."""
    return pytest.approx(chance, abs=4 * sqrt(chance * (1 - chance) / UNITS))


def overruns(product, **options):
    return [each.overrun for each in simulate(balance(product), UNITS, **options).stations]


def test_a_stations_chance_and_overload_are_those_of_the_sum_of_its_tasks():
    found = simulate(balance(timed("a:30 b:25 c:58", spreads=(3, 4, 1))), UNITS)
    first, second = found.stations
    assert (first.overrun, second.overrun) == (chance_over(60, 55, 5), chance_over(60, 58, 1))
    normal = NormalDist()
    loss = 5 * (normal.pdf(1) - (1 - normal.cdf(1)))
    assert first.overload / ONE == pytest.approx(480 * loss, rel=0.08)
    assert found.overrun == about(1 - normal.cdf(1) * normal.cdf(2))


def test_a_percentage_takes_the_place_of_every_spread():
    product = timed("a:30 b:25", spreads=(9, 9))
    assert overruns(product, spread="10%") == [chance_over(60, 55, hypot(3, 2.5))]


def test_a_worker_who_waits_takes_on_the_spread_of_the_other_side():
    product = timed("a:30L b:25R", "a>b", spreads=(3, 4), sides=2)
    assert overruns(product) == [0, chance_over(60, 55, 5)]


def test_a_parallel_station_has_a_cycle_for_each_copy():
    assert overruns(timed("a:110", spreads=(8,), parallel=True)) == [chance_over(120, 110, 8)]


def test_models_and_options_weigh_by_their_shares():
    product = timed("a:50 b:8", spreads=(4,))
    option = evolve(product.tasks["b"], rate=Decimal("0.3"))
    product = evolve(product, tasks=product.tasks | {"b": option})
    product = with_models(product, {"A": 3, "B": 1}, "1", a={"B": 0})
    base, fitted = (1 - NormalDist(mean, 4).cdf(60) for mean in (50, 58))
    assert overruns(product) == [about(0.75 * (0.7 * base + 0.3 * fitted))]


def test_a_peak_absorbs_overruns_but_a_late_start_carries_over():
    product = evolve(timed("a:58", spreads=(5,)), peak=Decimal("1.1"))
    alone, closed = (1 - NormalDist(58, 5).cdf(limit) for limit in (66, 60))
    assert 1.5 * alone < overruns(product)[0] < closed / 2


def test_with_nothing_random_it_is_the_order_that_sequence_gives():
    product = uneven_line(2, {"A": 5, "B": 3, "C": 2}).product
    tasks = {name: evolve(task, rate=Decimal(1)) for name, task in product.tasks.items()}
    line = balance(evolve(product, tasks=tasks, demand=10))
    found = {each.station: each.overload for each in simulate(line, 10).stations if each.overload}
    assert found == sequence(line).best.overloads != {}


def test_a_seed_gives_one_result():
    line = balance(timed("a:58", spreads=(5,)))
    assert simulate(line, 500, 1) == simulate(line, 500, 1)
    assert simulate(line, 500, 1).stations != simulate(line, 500, 2).stations


def test_a_shift_is_the_available_time_or_else_the_demand():
    product = timed("a:1")
    counted = evolve(product, demand=300)
    stated = evolve(counted, available=7 * TICKS["h"], uptime=Decimal("0.9"))
    products = stated, counted, product, evolve(product, unit=None)
    assert [shift_of(each).units for each in products] == [378, 300, 480, 500]


@pytest.mark.parametrize(("spread", "words"), [("20", "write 20%"), ("-1%", "negative")])
def test_a_bad_spread_is_refused(spread, words):
    with pytest.raises(RefusedError, match=words):
        simulate(balance(timed("a:1")), spread=spread)
