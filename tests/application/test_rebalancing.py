from random import Random

import pytest
from attrs import evolve

from linewright.application.optimizing.optimum import find_optimum, improve_on
from linewright.domain.projection.balance import balance
from linewright.infrastructure import api
from linewright.infrastructure.solver import optimize
from tests.builders import vehicle
from tests.checker import faults
from tests.moves import lines_within
from tests.plants import ONE, random_plant
from tests.stores import load, small, stations, times

MOST = 3
PATIENT = api.Budget(60)


def weeks(seeds):
    """A planned line, its next cycle time, and every line that is a few moves away."""
    for seed in seeds:
        product = random_plant(seed, 5, None if seed % 3 else [])
        try:
            before = find_optimum(product, api.Goal(), api.Budget(60, seed), optimize).balance
        except api.RefusedError:
            continue
        if not before.problems:
            cycle = product.cycle + Random(seed).choice((-3, -2, -1, 3, 6)) * ONE
            homes = {task: at.station for task, at in before.assignments.items()}
            yield seed, before, cycle, lines_within(evolve(product, cycle=cycle), homes, MOST)


def answer(before, goal, cycle):
    try:
        found = improve_on(before, goal, cycle, PATIENT, optimize)
    except api.RefusedError as refusal:
        return str(refusal)
    assert not faults(found.balance.product, found.balance.assignments.values())
    assert found.moves == len(found.balance.moves_since(before))
    return found


def check_against_exhaustive_search(seeds):
    moved = 0
    for seed, before, cycle, lines in weeks(seeds):
        for workers in range(max(before.workers - 1, 1), before.workers + 2):
            least = min((moves for moves, staff, _ in lines if staff <= workers), default=None)
            found = answer(before, api.Goal("moves", workers), cycle)
            if least is None:
                assert "can meet" in found if isinstance(found, str) else found.moves > MOST, seed
            else:
                assert (found.moves, found.optimal) == (least, True), seed
                moved += least > 0
        for most in range(1, MOST):
            fewest = min((size[1:] for size in lines if size[0] <= most), default=None)
            found = answer(before, api.Goal(max_moves=most), cycle)
            if fewest is None:
                assert "can meet" in found, seed
            else:
                assert (found.balance.workers, found.optimal) == (fewest[0], True), seed
                assert found.moves <= most
    return moved


def test_the_fewest_moves_and_their_proofs_agree_with_exhaustive_search():
    assert check_against_exhaustive_search(range(20)) > 8


@pytest.fixture
def cart(store):
    """Three stations at a cycle time of 10: a b, c d, e."""
    workspace = small(store, "a:5 b:4 c:5 d:3 e:3", "a>c")
    workspace.apply(api.KeepPlan())
    return workspace


def test_a_new_cycle_time_and_its_line_are_one_change(cart):
    outcome, optimum = cart.optimize(api.Goal("moves", 2), cycle=11)
    assert (optimum.value, optimum.optimal, len(outcome.changes)) == (1, True, 1)
    assert [move.task for move in outcome.moves] == ["e"]
    assert "cycle time to 11" in outcome.changes[0].summary
    undone = cart.undo().after
    assert (undone.workers, undone.product.cycle) == (3, 10 * ONE)


def test_a_cycle_time_with_no_line_is_not_stored(cart):
    with pytest.raises(api.RefusedError, match="longer than the cycle time"):
        cart.optimize(cycle=4)
    with pytest.raises(api.RefusedError, match="not both"):
        cart.optimize(api.Goal("cycle", 2), cycle=11)
    with pytest.raises(api.RefusedError, match="at most 2 stations and 0 moves can meet"):
        cart.optimize(api.Goal(stations=2, max_moves=0))
    assert cart.revision == 2


def test_the_shortest_cycle_keeps_to_the_most_moves(cart):
    goals = (api.Goal("cycle", 3, max_moves=most) for most in (0, 1, 5))
    found = [cart.optimize(goal, dry_run=True)[1] for goal in goals]
    assert [(each.value // ONE, each.optimal) for each in found] == [(9, True), *[(8, True)] * 2]
    assert [each.moves for each in found] == [0, 1, 1]


def test_a_plain_search_moves_no_more_of_a_plan_than_it_must(store):
    workspace = load(store, vehicle())
    workspace.optimize()
    tasks = Random(0).sample(sorted(workspace.state().product.tasks), 148)
    last = next(t for t in tasks if not workspace.state().product.successors[t])
    workspace.apply(api.MoveTasks([last], "12"))
    seen = iter(range(10**9))
    outcome, _ = workspace.optimize(budget=api.Budget(60, stopped=lambda: next(seen) > 3000))
    assert (outcome.before.workers, outcome.after.workers, len(outcome.moves)) == (16, 15, 1)


def test_alternatives_store_nothing_until_one_is_chosen(cart):
    seen = []
    found = cart.alternatives(cycle=10, found=seen.append)
    assert [(each.workers, each.tasks_moved, each.optimal) for each in found] == [
        (2, 3, True),
        (3, 0, True),
    ]
    assert (seen[-1], cart.revision) == (found, 2)
    outcome, _ = cart.choose(found[0])
    assert outcome.after.assignments == found[0].balance.assignments == cart.balance().assignments


def test_alternatives_agree_with_exhaustive_search(store):
    rows = 0
    for seed, before, cycle, lines in weeks(range(40, 55)):
        if lines:
            workspace = load(store, before.product, f"line-{seed}")
            found = workspace.alternatives(PATIENT, cycle=cycle // ONE)
            best = {
                (workers, moves, True)
                for moves, workers, _ in lines
                if not any(
                    m <= moves and w <= workers and (m, w) != (moves, workers) for m, w, _ in lines
                )
            }
            near = [each for each in found if each.tasks_moved <= MOST]
            assert [(e.workers, e.tasks_moved, e.optimal) for e in near] == sorted(best), seed
            rows += len(near)
    assert rows > 8


def reopened(store, tmp_path, optimizer):
    return api.open_store(tmp_path / "plant.db", author="planner", optimizer=optimizer)


def test_a_plug_in_is_held_to_the_cap_and_its_bound_is_not_taken_for_moves(store, cart, tmp_path):
    def released(product, goal, budget):
        return optimize(evolve(product, homes={}), api.Goal(), budget)._replace(lower_bound=3)

    with reopened(store, tmp_path, released) as other:
        with pytest.raises(api.RefusedError, match="at most 1 may move"):
            other.product("cart").optimize(api.Goal(max_moves=1))
        _, optimum = other.product("cart").optimize(api.Goal("moves", 2))
    assert (optimum.balance.workers, optimum.lower_bound, optimum.optimal) == (2, 0, False)


def search_during(edit, store, cart, tmp_path, goal=api.Goal(), **options):
    edits = [edit]

    def overtaken(product, goal, budget):
        if edits:
            cart.apply(edits.pop())
        return optimize(product, goal, budget)

    with reopened(store, tmp_path, overtaken) as other:
        return other.product("cart").optimize(goal, **options)


@pytest.mark.parametrize(
    "edit",
    [api.EditTask("c", time=6), api.AddTask("f", time=1), api.RemoveTask("d"), api.Link("e", "b")],
)
def test_an_edit_during_a_search_is_kept_and_so_is_the_line(store, cart, tmp_path, edit):
    outcome, optimum = search_during(edit, store, cart, tmp_path, cycle=11)
    line = cart.balance()
    assert (outcome.revision, line.workers, line.product.cycle) == (4, 2, 11 * ONE)
    assert times(cart) == times(cart, 3)
    assert line.product.precedences == cart.state(3).product.precedences
    assert optimum.balance.assignments == line.assignments
    assert not faults(line.product, line.assignments.values())
    assert "While the search ran, engineer made revision 3" in outcome.notices[-1]


@pytest.mark.parametrize(
    ("edit", "options"),
    [
        (api.EditTask("c", name="Wheel"), {"expected": 2}),
        (api.EditTask("c", time=9), {"goal": api.Goal(stations=2)}),
        (api.SetLine(cycle=12), {"cycle": 11}),
        (api.MakeManual(), {}),
    ],
)
def test_a_line_that_cannot_follow_an_edit_is_not_stored(store, cart, tmp_path, edit, options):
    with pytest.raises(api.StaleError, match="made revision 3"):
        search_during(edit, store, cart, tmp_path, **options)
    assert cart.revision == 3


def test_moves_on_a_manual_line_count_from_where_its_tasks_are(cart):
    cart.apply(api.MakeManual())
    cart.apply(api.MoveTasks(["e"], "2"))
    before = stations(cart)
    outcome, optimum = cart.optimize(api.Goal("moves", 3))
    assert (outcome.before.problems[0].kind, optimum.moves, optimum.optimal) == (
        "overload",
        1,
        True,
    )
    assert sum(before[task] != at for task, at in stations(cart).items()) == 1
    assert not balance(outcome.after.product).problems


def test_the_fewest_moves_on_a_manual_line_are_never_more_than_its_repair(store, cart, tmp_path):
    def afresh(product, goal, budget):
        """Sound, and it moves every task that it can."""
        line = optimize(evolve(product, homes={}, manual=False), api.Goal(), budget).schedule
        return api.Solution(tuple(at._replace(position=at.position + 3) for at in line))

    cart.apply(api.MakeManual())
    cart.apply(api.MoveTasks(["e"], "2"))
    assert len(cart.apply(api.RepairPlan(), dry_run=True).moves) == 2
    with reopened(store, tmp_path, afresh) as other:
        _, optimum = other.product("cart").optimize(api.Goal("moves"), dry_run=True)
        rows = other.product("cart").alternatives()
    assert (optimum.moves, optimum.optimal, rows[-1].tasks_moved) == (2, False, 2)


def test_no_line_at_all_is_proven_under_a_cap_above_the_number_of_tasks(store):
    cart = small(store, "a:7 b:7 c:4 d:2", "a>c c>b")
    cart.apply(api.KeepPlan())
    with pytest.raises(api.RefusedError, match="can meet"):
        cart.optimize(api.Goal("moves", 2, max_moves=99))


@pytest.mark.parametrize("worth", [0, 1, 9])
def test_a_worker_who_saves_no_more_than_the_worth_is_not_taken_on(store, worth):
    line = small(store, "a:5 b:5 c:4 d:4", "")
    line.apply([api.KeepPlan(), api.SetLine(worker_worth=5)])
    line.apply(api.SetLine(worker_worth=worth))
    outcome = line.apply(api.EditTask("a", time=6))
    assert outcome.after.product.worker_worth == (worth or None)
    assert (outcome.after.workers, len(outcome.moves)) == (2, 2)


def test_a_repair_takes_on_a_worker_who_saves_more_than_the_worth(store):
    line = small(store, "a:6 b:4 c:1 d:1 e:1 f:1 g:1 h:1 i:1 j:1", "")
    line.apply([api.KeepPlan(), api.SetLine(worker_worth=1)])
    edit = api.EditTask("a", time=7)
    outcome = line.apply(edit, dry_run=True)
    assert (outcome.after.workers, len(outcome.moves)) == (3, 1)
    assert "that a worker is worth" in outcome.notices[0]
    line.undo()
    line.apply(api.KeepPlan())
    outcome = line.apply(edit)
    assert (outcome.after.workers, len(outcome.moves)) == (2, 3)
