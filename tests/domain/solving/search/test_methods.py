"""Each bound and each search, on its own, against exhaustive search."""

from collections import Counter
from functools import cache
from random import Random

import pytest
from attrs import evolve

from linewright.domain.model.station import Lock, Station
from linewright.domain.solving.bounds.packing import fewest_bins
from linewright.domain.solving.bounds.patterns import best_measure, is_affordable
from linewright.domain.solving.bounds.quick import ruled_out
from linewright.domain.solving.instance.compile import compile_instance
from linewright.domain.solving.instance.question import Question
from linewright.domain.solving.search.beam import beam_search
from linewright.domain.solving.search.branch_and_bound import OutOfRoomError, branch_and_bound
from linewright.domain.solving.search.priority_rules import PriorityRule
from linewright.domain.solving.search.space import Space
from linewright.domain.solving.search.spaces import directions
from linewright.domain.solving.search.two_ended import TwoEndedSpace
from tests.builders import product_of, vehicle
from tests.checker import faults
from tests.domain.solving.search.lines import case, finish, plain_line


def check_methods(seed, most_tasks=5):
    """Returns how many questions have an answer, and how many of those a beam finds."""
    tiny, random = case(seed, most_tasks), Random(seed)
    possible = found = 0
    for question, answerable in tiny.questions(random, 8):
        if ruled_out(tiny.instance, question):
            assert not answerable, (seed, question)
            continue
        for end in directions(tiny.instance):
            space = Space(end, question)
            exact = finish(branch_and_bound(space, PriorityRule(space, random)))
            assert bool(exact) == answerable, (seed, question)
            beam = finish(beam_search(space, PriorityRule(space, random), 4))
            for line in filter(None, (exact, beam)):
                tiny.assert_answers(line, question)
            possible, found = possible + answerable, found + bool(beam)
    return possible, found


def test_bounds_and_searches_agree_with_exhaustive_search():
    possible, found = map(sum, zip(*map(check_methods, range(120)), strict=True))
    assert possible > 300
    assert found > 0.9 * possible


def test_a_locked_start_does_not_bring_a_fixture_forward():
    product = product_of(
        "early:2 late:1 free:4",
        cycle=4,
        locks={"late": Lock(Station(2), 0)},
        fixtures={Station(2): ("early",), Station(4): ("late",)},
    )
    space = Space(compile_instance(product), Question(4, 4, 2, 2))
    for seed in range(10):
        assert finish(beam_search(space, PriorityRule(space, Random(seed)), 4)) is None


def fewest_stations(product):
    """For one side and no rules: the best (stations, last load) for each set of tasks."""

    @cache
    def best(done):
        endings = []
        for last in done:
            if done.isdisjoint(product.successors[last]):
                (stations, load), time = best(done - {last}), product.tasks[last].time
                fits = load + time <= product.cycle
                endings.append((stations, load + time) if fits else (stations + 1, time))
        return min(endings, default=(1, 0))

    return best(frozenset(product.tasks))[0]


def check_one_side(seed):
    random = Random(seed)
    product = plain_line(random, 11, 1, random.choice([9, 30, 200_000]), random.random() / 2)
    instance, fewest = compile_instance(product), fewest_stations(product)
    cycle = product.cycle // instance.step
    assert not ruled_out(instance, Question(cycle, cycle, fewest, fewest)), seed
    for end in directions(instance):
        for stations in range(max(fewest - 1, 1), fewest + 1):
            space = Space(end, Question(cycle, cycle, stations, stations))
            line = finish(branch_and_bound(space, PriorityRule(space, random)))
            assert bool(line) == (stations == fewest), seed
            assert not (line and faults(product, instance.schedule_of(line)))


def test_the_dominance_rules_of_one_side_lose_no_optimum():
    for seed in range(250):
        check_one_side(seed)


def test_the_packing_bound_never_exceeds_the_best_packing():
    beats_total_time = 0
    for seed in range(100):
        product = plain_line(Random(seed), 8, 1, 20, density=0)
        times = [task.time for task in product.tasks.values()]
        assert fewest_bins(times, 20) <= fewest_stations(product)
        beats_total_time += fewest_bins(times, 20) > -(-sum(times) // 20)
    assert beats_total_time


@pytest.mark.parametrize(
    ("tasks", "arcs", "sides", "stations", "positions"),
    [
        pytest.param("a:4 b:4 c:4 d:4 e:4", "", 1, 2, 2, id="packing"),
        pytest.param("a:6L b:6L c:1R", "", 2, 2, 2, id="sides"),
        pytest.param("a:6B b:6", "", 2, 2, 2, id="both sides"),
        pytest.param("a:3 b:8 c:3", "a>b b>c", 2, 4, 2, id="precedence"),
    ],
)
def test_a_bound_sees_more_than_the_total_time(tasks, arcs, sides, stations, positions):
    instance = compile_instance(product_of(tasks + " unit:1", arcs, cycle=10, sides=sides))
    cycle = 11 if sides == 1 else 10
    assert ruled_out(instance, Question(cycle, cycle, stations, positions))
    assert not ruled_out(instance, Question(cycle, cycle, stations + 1, positions + 1))


def test_an_branch_and_bound_that_runs_out_of_memory_proves_nothing():
    space = Space(compile_instance(evolve(vehicle(), sides=1)), Question(400, 400, 15, 15))
    with pytest.raises(OutOfRoomError):
        finish(branch_and_bound(space, PriorityRule(space, Random(0)), memory=1000))


def run(steps):
    """The value of a generator of beats."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def test_filling_from_both_ends_under_the_best_measure_loses_no_optimum():
    for seed in range(200):
        random = Random(seed)
        product = plain_line(random, 11, 1, random.choice([9, 30, 200_000]), random.random() / 2)
        instance, fewest = compile_instance(product), fewest_stations(product)
        cycle, counts = product.cycle // instance.step, Counter(filter(None, instance.times))
        measure = run(best_measure(counts, cycle)) if is_affordable(counts, cycle) else None
        for stations in range(max(fewest - 1, 1), fewest + 2):
            space = TwoEndedSpace(instance, Question(cycle, cycle, stations, stations), measure)
            line = finish(branch_and_bound(space, PriorityRule(space, random)))
            assert bool(line) == (stations >= fewest), seed
            assert not (line and faults(product, instance.schedule_of(line)))


def test_the_best_measure_sees_what_the_quick_bound_does_not():
    stronger = 0
    for seed in range(80):
        random = Random(seed)
        times = [random.randint(8, 22) for _ in range(30)]
        sizes, station = run(best_measure(Counter(times), 36))
        bound = -(-sum(map(sizes.get, times)) // station)
        assert bound >= fewest_bins(times, 36)
        stronger += bound > fewest_bins(times, 36)
    assert stronger
