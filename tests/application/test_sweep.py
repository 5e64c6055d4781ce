"""A band's proof, against exhaustive search; and a sweep's use of time, on a made-up clock."""

from itertools import pairwise
from random import Random

import pytest
from attrs import evolve

from linewright.application.optimizing import sweep as sweeping
from linewright.application.optimizing.sweep import sweep
from linewright.domain.projection.balance import balance
from linewright.domain.projection.plan import with_plan
from linewright.infrastructure import api
from linewright.infrastructure.importers import read_product
from linewright.infrastructure.solver import optimize
from tests.builders import DATA, product_of
from tests.domain.solving.search.exhaustive import all_sizes
from tests.domain.solving.search.lines import plain_line, ruled_line

AMPLE = api.Budget(600)


def as_it_is(product, goal, budget):
    """An optimiser that has had no time."""
    line = balance(product)
    return api.Solution(None if line.problems else tuple(line.assignments.values()))


def hurried(chance):
    """An optimiser whose answers are all true, but whose lines and bounds are often weak."""

    def optimizer(product, goal, budget):
        best = optimize(product, goal, AMPLE)
        if best.schedule is None:
            return best
        schedule = chance.choice([best.schedule, as_it_is(product, goal, budget).schedule])
        return api.Solution(schedule, chance.choice([best.lower_bound, best.lower_bound - 1, 0]))

    return optimizer


def true_bands(product, low, high):
    """(cycle, stations) wherever the fewest stations fall, by trying every line."""
    found = []
    for cycle, stations in sorted(
        (max(s["cycle"], low), s["stations"]) for s in all_sizes(product)
    ):
        if cycle <= high and (not found or stations < found[-1][1]):
            found.append((cycle, stations))
    return found


def in_steps_of_three(product):
    return evolve(product, tasks={k: evolve(t, time=3 * t.time) for k, t in product.tasks.items()})


@pytest.mark.parametrize("seed", range(30))
def test_bands_and_their_proofs_agree_with_exhaustive_search(seed):
    chance = Random(seed)
    product = ruled_line(chance, 4) if seed % 2 else in_steps_of_three(plain_line(chance, 5, 1))
    low = chance.randint(1, 14)
    high = low + chance.randint(0, 60)
    truth = true_bands(product, low, high)
    if not truth:
        with pytest.raises(api.RefusedError, match="No line can meet"):
            sweep(product, low, high, AMPLE, optimize)
        return
    bands = sweep(product, low, high, AMPLE, optimize)
    assert [(band.cycle, band.stations, band.optimal) for band in bands] == [
        (*band, True) for band in truth
    ]
    ends = dict(pairwise([*(cycle for cycle, _ in truth), None]))
    for _ in range(3):
        try:
            bands = sweep(product, low, high, AMPLE, hurried(chance))
        except api.RefusedError as error:
            assert "may still be one" in str(error)  # noqa: PT017
            continue
        for band, after in pairwise([*bands, None]):
            assert any(cycle <= band.cycle and least <= band.stations for cycle, least in truth)
            if band.optimal:
                assert band[:2] in truth
                assert ends[band.cycle] == (after and after.cycle)


def test_a_cycle_from_an_unproven_search_does_not_take_the_proof_of_its_stations():
    product = read_product(DATA / "bad-sweep-proof.json").product
    ticks = 100_000

    def weak_on_cycles(product, goal, budget):
        if goal.minimize == "stations":
            return optimize(product, goal, budget)
        if goal.stations <= 8:
            return as_it_is(product, goal, budget)
        return optimize(evolve(product, cycle=61 * ticks), api.Goal(), budget)._replace(
            lower_bound=0
        )

    bands = sweep(product, 48 * ticks, 78 * ticks, AMPLE, weak_on_cycles)
    assert bands[0].stations == 8
    assert bands[0].cycle > 59 * ticks
    assert not bands[0].optimal


def test_a_band_is_not_proven_while_fewer_stations_might_do_later_in_it():
    def only_at_the_start(product, goal, budget):
        is_start = goal.minimize == "stations" and product.cycle == 8
        return as_it_is(product, goal, budget)._replace(lower_bound=3 * is_start)

    # First Fit needs three stations up to 10, where two would do.
    product = product_of("a:4 b:4 c:6 d:6")
    assert sweep(product, 8, 9, AMPLE, optimize) == [(8, 3, 3, True)]
    assert sweep(product, 8, 8, AMPLE, only_at_the_start) == [(8, 3, 3, True)]
    assert not sweep(product, 8, 10, AMPLE, only_at_the_start)[0].optimal


class Slow:
    """A clock, and an optimiser that moves it: each search takes a second, or all that it has."""

    def __init__(self, monkeypatch):
        self.now, self.searches = 0.0, 0
        monkeypatch.setattr(sweeping, "monotonic", lambda: self.now)
        monkeypatch.setattr(sweeping, "balance", self._balance)

    def _balance(self, product):
        self.now += 0.02
        return balance(product)

    def __call__(self, product, goal, budget):
        self.now += min(budget.time_limit, 1) + 0.05
        self.searches += 1
        return as_it_is(product, goal, budget)


MANY = product_of(" ".join(f"t{number}:{1 + number * 7 % 50}" for number in range(400)))


@pytest.mark.parametrize("limit", [0.1, 1, 3, 12])
def test_a_sweep_keeps_its_time_limit_and_covers_the_whole_range(monkeypatch, limit):
    slow = Slow(monkeypatch)
    bands = sweep(MANY, 60, 120, api.Budget(limit), slow)
    assert slow.now <= limit
    assert (bands[0].cycle, bands[-1].stations) == (60, balance(evolve(MANY, cycle=120)).stations)
    assert not any(band.optimal for band in bands)
    if limit == 12:
        gaps = [band.stations - after.stations for band, after in pairwise(bands)]
        assert max(gaps) <= sum(gaps) / 6


def test_a_sweep_that_is_stopped_keeps_the_bands_so_far(monkeypatch):
    slow = Slow(monkeypatch)
    bands = sweep(MANY, 60, 120, api.Budget(600, stopped=lambda: slow.searches >= 3), slow)
    assert (slow.searches, [band.cycle for band in bands]) == (3, [60, 80, 120])


def test_an_optimiser_that_finds_nothing_leaves_first_fit():
    bands = sweep(MANY, 60, 61, AMPLE, lambda *_: api.Solution(None))
    assert bands[0][:2] == (60, balance(evolve(MANY, cycle=60)).stations)


def test_a_sweep_is_no_worse_than_the_stored_plan():
    product = product_of("a:4 b:4 c:6 d:6", cycle=10)
    planned = with_plan(product, optimize(product, api.Goal(), AMPLE).schedule)
    assert sweep(planned, 7, 11, AMPLE, as_it_is)[-1][:2] == (10, 2)
