from random import Random
from time import monotonic, sleep

from linewright.domain.solving.bounds.quick import ruled_out
from linewright.domain.solving.goal import Budget, Goal
from linewright.domain.solving.instance.compile import compile_instance
from linewright.domain.solving.instance.question import Question
from linewright.domain.solving.search.incumbent import Incumbent
from linewright.infrastructure.solver.cp_sat import Model
from linewright.infrastructure.solver.cp_sat_plant import model_of
from linewright.infrastructure.solver.prover import Prover
from tests.builders import product_of
from tests.domain.solving.search.exhaustive import optimum
from tests.domain.solving.search.lines import case
from tests.domain.solving.search.plant_lines import assert_best, edge_targets, goals_of, plant_case


def check_model(seed, most_tasks=5):
    """Returns how many questions only the model, and no quick bound, has refuted."""
    tiny, refutations = case(seed, most_tasks), 0
    for question, answerable in tiny.questions(Random(seed), 5):
        line, refuted = Model(tiny.instance, question, seed).solve()
        assert (bool(line), refuted) == (answerable, not answerable), (seed, question)
        if line:
            tiny.assert_answers(line, question)
        refutations += refuted and not ruled_out(tiny.instance, question)
    return refutations


def test_the_model_agrees_with_exhaustive_search():
    assert sum(map(check_model, range(120))) > 5


def check_plant_model(seed, size=4, goals=3):
    """Likewise, with models, parallel positions and equipment."""
    tiny, refutations = plant_case(seed, size), 0
    instance = compile_instance(tiny.product)
    for goal in Random(seed).sample(goals_of(tiny.product), goals):
        incumbent = Incumbent(instance, goal)
        for target, is_met in edge_targets(tiny, goal, incumbent):
            question = incumbent.question(target)
            line, refuted = model_of(instance, question, seed).solve()
            assert (bool(line), refuted) == (is_met, not is_met), (seed, goal, target)
            if line:
                incumbent.offer(line)
                assert_best(tiny, goal, incumbent)
            refutations += refuted and not ruled_out(instance, question)
    return refutations


def test_the_model_of_a_plant_agrees_with_exhaustive_search():
    assert sum(map(check_plant_model, range(40))) > 10


def test_the_model_of_a_line_with_interchangeable_tasks_is_solved():
    instance = compile_instance(product_of("a:5R b:0 c:3B d:3B e:4R", sides=2, cycle=6, floor=2))
    assert Model(instance, Question(8, 7, 4, 2), 0).solve().refuted


def test_the_prover_settles_a_record_on_its_own():
    for seed in range(20):
        product, instance, sizes = case(seed)
        incumbent = Incumbent(instance, Goal("positions"))
        prover = Prover(incumbent, Budget(), monotonic() + 60)
        for _ in range(30_000):
            prover.exchange()
            if incumbent.settled:
                break
            sleep(0.001)
        prover.close()
        assert incumbent.settled
        best = optimum(product, Goal("positions"), sizes)
        assert (incumbent.best and incumbent.best.first) == (best and best[0])
