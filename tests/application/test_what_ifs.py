"""Other mixes, peaks and cycle times, against the checker and exhaustive search."""

from decimal import Decimal
from itertools import pairwise
from random import Random

import pytest
from attrs import evolve

from linewright.application.optimizing.peaks import compare_peaks
from linewright.application.optimizing.sweep import sweep
from linewright.domain.launching.mixes import compare_mixes
from linewright.domain.projection.balance import balance
from linewright.infrastructure import api
from linewright.infrastructure.solver import optimize
from tests.builders import product_of
from tests.checker import faults
from tests.domain.launching.test_sequencing import with_models
from tests.domain.solving.search.plant_lines import Exhaustive
from tests.plants import ONE, random_plant

from .test_sweep import AMPLE, as_it_is, hurried

SEEDS = range(8)


class Fewest:
    """The fewest workers at any cycle time, or None where there is no line."""

    def __init__(self, product):
        self._exhaustive = Exhaustive(product)

    def __call__(self, cycle):
        self._exhaustive.product = evolve(self._exhaustive.product, cycle=cycle)
        self._exhaustive.optimum.cache_clear()
        score = self._exhaustive.optimum(api.Goal())
        return score and score[0]


def plant(seed, *features):
    floor = Random(seed).sample(["caps", "equipment", "ties", "limits", "locks"], 1)
    return random_plant(seed, 4, [*features, *floor])


@pytest.mark.parametrize("seed", range(40))
def test_a_mix_moves_no_task_and_breaks_what_the_checker_says(seed):
    line = balance(random_plant(seed, 10, ["models", "rates", "limits", "locks"]))
    last = line.product.mix.names[-1]
    now, same, other = compare_mixes(line, [{}, f"{last.lower()}=50"])
    assert (now, same.loads, bool(same.problems)) == (line, line.loads, bool(line.problems))
    assert other.product.models == {**line.product.models, last: 50}
    assert not other.moves_since(line)
    if not line.problems:
        assert bool(other.problems) == bool(faults(other.product, line.assignments.values()))


@pytest.mark.parametrize(
    ("mix", "words"),
    [
        ("C=1", "no model 'C'"),
        ("A=-1", "negative"),
        ("A=0,B, b=0", "no model"),
        ("A=0, B=0", "No model has any demand"),
        ("A=1,a=2", "two demands"),
        ("A", "Write it as A=50,B=50"),
    ],
)
def test_a_bad_mix_is_refused(mix, words):
    line = balance(with_models(product_of("a:1", cycle=5), {"A": 1, "B": 1}))
    with pytest.raises(api.RefusedError, match=words):
        compare_mixes(line, [mix])


@pytest.mark.parametrize("seed", SEEDS)
def test_each_peak_has_a_true_line_and_an_honest_proof(seed):
    product = plant(seed, "models", "rates", *["parallel"] * (seed % 2))
    truths = {
        peak: Fewest(evolve(product, peak=peak))(product.cycle)
        for peak in sorted({Decimal(1), Decimal("1.3"), Decimal(2), product.peak})
    }
    for optimizer in (optimize, hurried(Random(seed))):
        found = compare_peaks(product, ["100%", "130%", 2], AMPLE, optimizer)
        assert [each.balance.product.peak for each in found] == list(truths)
        for each, truth in zip(found, truths.values(), strict=True):
            line = each.balance
            assert each.optimal == bool(truth) or optimizer is not optimize
            if not line.problems:
                assert not faults(line.product, line.assignments.values())
                assert each.lower_bound <= truth <= line.workers


def test_a_higher_peak_lets_models_that_alternate_share_a_station():
    product = product_of("a:5 b:5", cycle=10)
    product = with_models(product, {"H": 1, "L": 1}, "1", a={"H": 7, "L": 3}, b={"H": 6, "L": 4})
    found = compare_peaks(product, (), AMPLE, as_it_is)
    assert [each.balance.workers for each in found] == [2, 2, 2, 1, 1]


@pytest.mark.parametrize("features", ["models rates", "parallel", "models rates parallel"])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_sweep_agrees_with_exhaustive_search_at_the_ends_of_its_bands(seed, features):
    product, low, high = plant(seed, *features.split()), 6 * ONE, 15 * ONE
    fewest = Fewest(product)
    for optimizer in (optimize, hurried(Random(seed))):
        is_exact = optimizer is optimize
        try:
            bands = sweep(product, low, high, AMPLE if is_exact else api.Budget(0.2), optimizer)
        except api.RefusedError:
            assert not (is_exact and fewest(high))
            continue
        for band, after in pairwise([*bands, None]):
            end = band.until or (after.cycle - 1 if after else high)
            truths = {fewest(cycle) for cycle in (band.cycle, (band.cycle + end) // 2, end)}
            assert max(truths) <= band.workers
            assert band.optimal or not is_exact
            if band.optimal:
                assert truths == {band.workers}
                assert band.cycle == low or fewest(band.cycle - 1) != band.workers
            if is_exact and end < (after.cycle - 1 if after else high):
                assert fewest(end + 1) is None


def test_a_longer_cycle_can_lose_the_line_that_a_shorter_one_has():
    # Below 10, the long task has two copies, and their spare time holds the three others.
    product = product_of("a:10 b:2 c:2 d:2", parallel=True)
    tasks = {name: evolve(task, time=task.time * 10) for name, task in product.tasks.items()}
    product = evolve(product, tasks=tasks, groups=frozenset([tuple("abcd")]))
    bands = sweep(product, 80, 170, AMPLE, optimize)
    assert [(band.cycle, band.until, band.workers, band.optimal) for band in bands] == [
        (80, 99, 2, True),
        (160, 170, 1, True),
    ]


def test_a_manual_line_is_swept_as_a_plan():
    product = product_of("a:4 b:4 c:6 d:6", cycle=10, manual=True)
    assert sweep(product, 10, 10, AMPLE, optimize) == [(10, 2, 2, True)]
