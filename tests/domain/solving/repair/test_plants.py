"""The proofs and the local search with models, copies and equipment, against exhaustive search."""

from itertools import count

from attrs import evolve

from linewright.domain.constraints.lock import Pin
from linewright.domain.constraints.registry import with_constraints
from linewright.domain.solving.goal import Goal
from linewright.domain.solving.infeasibility import prove_infeasible
from tests.checker import count_workers
from tests.domain.solving.repair.edits import assert_sound
from tests.domain.solving.repair.plant_edits import plant_edit, with_pins_locked
from tests.domain.solving.repair.test_strategy import search
from tests.domain.solving.search.plant_lines import Exhaustive


def fewest_workers(edit):
    optimum = Exhaustive(with_pins_locked(edit)).optimum(Goal())
    return optimum and optimum[0]


def test_the_rules_that_a_proof_names_are_impossible_with_no_others_but_the_limits():
    kinds = set()
    for seed in range(300):
        edit = plant_edit(seed, 4)
        for problem, causes in prove_infeasible(edit.product, edit.pinned)[:1]:
            # A proof mentions a limit in its reason, and not always among its causes.
            named = with_constraints(edit.product, causes)
            named = evolve(named, limits=edit.product.limits, floor=edit.product.floor)
            pinned = {each.task: each.station for each in causes if isinstance(each, Pin)}
            assert fewest_workers(edit._replace(product=named, pinned=pinned)) is None, seed
            kinds.add(problem.kind)
    assert kinds >= {"lock", "group", "fixture", "equipment", "most-equipment"}


def test_a_line_is_found_wherever_there_is_one_and_adds_no_needless_worker():
    mended = 0
    for seed in range(120):
        edit = plant_edit(seed, 4)
        if not prove_infeasible(edit.product, edit.pinned) and (fewest := fewest_workers(edit)):
            line = assert_sound(edit, search(edit))
            asked = edit.pinned or edit.product.locks or edit.product.equipment
            assert asked or line.workers <= max(fewest, edit.before.workers), seed
            mended += 1
    assert mended > 45


def test_every_longer_line_that_is_found_is_feasible_and_comes_back_from_its_plan():
    mended = 0
    for seed in range(80):
        edit = plant_edit(seed, 12)
        steps = count()
        if not prove_infeasible(edit.product, edit.pinned) and (
            schedule := search(edit, lambda steps=steps: next(steps) > 300)
        ):
            assert assert_sound(edit, schedule).workers == count_workers(edit.product, schedule)
            mended += 1
    assert mended > 20
