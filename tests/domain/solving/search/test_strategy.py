from random import Random

from attrs import evolve

from linewright.domain.solving.goal import Goal
from linewright.domain.solving.instance.compile import compile_instance
from linewright.domain.solving.search.incumbent import Incumbent
from linewright.domain.solving.search.strategy import search
from tests.builders import product_of, vehicle
from tests.domain.solving.search.lines import plain_line


def searched(product, goal=Goal(), seed=0, stop=lambda: False):
    incumbent = Incumbent(compile_instance(product), goal)
    search(incumbent, seed, stop)
    return incumbent


def test_one_seed_takes_one_path():
    first, again, other = (searched(vehicle(), seed=seed) for seed in (1, 1, 2))
    assert first.best == first.lower == other.best == (15, 8)
    assert first.line == again.line != other.line


def test_a_search_stopped_at_once_claims_nothing():
    incumbent = searched(vehicle(), stop=lambda: True)
    assert (incumbent.line, incumbent.impossible, incumbent.settled) == (None, False, False)


def test_an_incumbent_learns_the_line_and_the_proof_of_another():
    done, fresh = searched(vehicle()), searched(vehicle(), stop=lambda: True)
    fresh.learn(done.line, done.lower)
    done.learn(None, (0, 0))
    assert fresh.settled
    assert (fresh.best, fresh.lower) == (done.best, done.lower)


def stations_on_one_side_and_two(product):
    either = {task.id: evolve(task, side="E") for task in product.tasks.values()}
    return [searched(evolve(product, tasks=either, sides=sides)).best.first for sides in (1, 2)]


def test_the_papers_theorem_that_a_second_side_saves_at_most_a_third_of_the_stations():
    for seed in range(100):
        z1, z2 = stations_on_one_side_and_two(plain_line(Random(seed), 7, 1, density=0.5))
        assert 2 * z1 <= 3 * z2 <= 3 * z1


def test_a_second_side_can_save_a_full_third():
    mirrored = product_of("a:6 b:6 c:4 d:4", "a>c a>d b>c b>d", cycle=10)
    assert stations_on_one_side_and_two(mirrored) == [3, 2]
