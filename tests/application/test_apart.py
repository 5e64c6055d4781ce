"""Keeping tasks apart, from the command to the history."""

from random import Random

import pytest
from attrs import evolve

from linewright.domain.solving.goal import Solution
from linewright.infrastructure import api
from tests.builders import vehicle
from tests.checker import faults
from tests.stores import load, small, stations


def rules(workspace):
    return {"".join(tasks): scope for tasks, scope in workspace.state().product.apart.items()}


def is_sound(line):
    return not line.problems and not faults(line.product, line.assignments.values())


def test_one_task_moves_and_undo_brings_it_back(store):
    cart = small(store, "a:3 b:3 c:4 d:3", "")
    before = cart.state().product
    outcome = cart.apply(api.KeepApart(["b", "a"]))
    assert (len(outcome.moves), outcome.after.stations, rules(cart)) == (1, 2, {"ab": "station"})
    assert is_sound(outcome.after)
    assert cart.undo().after.product == before


def test_opposite_stations_are_apart_unless_the_scope_is_the_position(store):
    cart = small(store, "a:3L b:3R", "", sides=2)
    assert cart.apply(api.KeepApart(["a", "b"])).after.positions == 1
    outcome = cart.apply(api.KeepApart(["a", "b"], "position"))
    assert (outcome.after.positions, rules(cart)) == (2, {"ab": "position"})
    assert "replaces" in outcome.notices[0]


def test_a_task_for_both_sides_is_at_both_stations(store):
    cart = small(store, "a:3B b:3R", "", sides=2)
    assert cart.apply(api.KeepApart(["a", "b"])).after.positions == 2


def test_later_edits_and_moves_keep_to_it(store):
    cart = small(store, "a:3 b:3 c:4 d:3", "")
    cart.apply(api.KeepApart(["a", "b"]))
    assert is_sound(cart.apply(api.MoveTasks("a", stations(cart)["b"])).after)
    assert is_sound(cart.apply(api.EditTask("d", time=7)).after)
    with pytest.raises(api.RefusedError, match="different stations cannot all hold"):
        cart.apply(api.MoveTasks(["a", "b"], "1"))
    with pytest.raises(api.RefusedError, match="tasks a and b would be at one station"):
        cart.apply(api.GroupTasks(["a", "b"]))


def test_with_no_plan_a_breach_is_a_problem_that_the_optimiser_mends_and_proves(store):
    cart = small(store, "a:1 b:1 c:1", "")
    cart.apply(api.KeepApart(["a", "b", "c"]))
    (problem,) = cart.apply(api.ClearPlan()).after.problems
    assert problem.message == (
        "Tasks a, b and c must be at different stations, but station 1 has a, b and c."
    )
    _, optimum = cart.optimize()
    assert (optimum.balance.stations, optimum.optimal, optimum.balance.lower_bound) == (3, True, 3)


def test_an_optimiser_that_does_not_know_the_rule_is_not_believed(tmp_path):
    heap = Solution(tuple(api.Assignment(t, 1, "", 0, 10**6) for t in "ab"))
    with api.open_store(tmp_path / "s.db", create=True, optimizer=lambda *_: heap) as store:
        cart = small(store, "a:1 b:1", "")
        cart.apply(api.KeepApart(["a", "b"]))
        with pytest.raises(api.RefusedError, match="breaks the constraints"):
            cart.optimize()


@pytest.mark.parametrize(
    ("command", "left"),
    [
        (api.RemoveApart(["c", "b", "a"]), {"abd": "position"}),
        (api.RemoveApart(["b", "c"]), {"ab": "station", "ac": "station", "abd": "position"}),
        (api.RemoveApart("a"), {"bc": "station", "bd": "position"}),
        (api.RemoveApart("a", "position"), {"abc": "station", "bd": "position"}),
        (api.RemoveTask("c"), {"ab": "station", "abd": "position"}),
        ([api.RemoveTask("d"), api.RemoveTask("c")], {"ab": "position"}),
        ([api.RemoveTask("a"), api.RemoveTask("b")], {}),
    ],
)
def test_no_more_is_lifted_than_was_asked(store, command, left):
    cart = small(store, "a:1 b:1 c:1 d:1", "")
    cart.apply([api.KeepApart([*"abc"]), api.KeepApart([*"abd"], "position")])
    cart.apply(command)
    assert rules(cart) == left


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (api.KeepApart(["a", "a"]), "at least two tasks"),
        (api.KeepApart(["a", "z"]), "no task 'z'"),
        (api.KeepApart(["a", "b"], "line"), "'line' is not a scope"),
        (api.RemoveApart(["a", "b"]), "No rule keeps tasks a and b apart"),
    ],
)
def test_a_wrong_request_is_refused(store, command, cause):
    with pytest.raises(api.RefusedError, match=cause):
        small(store).apply(command)


def test_a_merge_brings_it_in_and_repairs_the_plan(store):
    cart = small(store, "a:3 b:3 c:4 d:3", "")
    cart.fork("other")
    store.product("other").apply(api.KeepApart(["a", "b"]))
    cart.apply(api.MoveTasks(["a", "b"], "2"))
    assert is_sound(cart.merge("other", prefer="ours").after)
    assert rules(cart) == {"ab": "station"}
    assert "apart" in [each.field for each in cart.blame("a")]


def test_two_scopes_for_the_same_tasks_are_a_conflict(store):
    cart = small(store)
    cart.fork("other")
    store.product("other").apply(api.KeepApart(["a", "b"]))
    cart.apply(api.KeepApart(["a", "b"], "position"))
    with pytest.raises(api.ConflictError, match="different positions"):
        cart.merge("other")


@pytest.mark.parametrize("sides", [1, 2])
def test_the_vehicle_keeps_its_stations_under_rule_after_rule(store, sides):
    workspace, random = load(store, evolve(vehicle(), sides=sides)), Random(0)
    line = workspace.optimize()[1].balance
    for _ in range(8):
        crew = random.choice([tasks for tasks in line.schedules.values() if len(tasks) > 3])
        outcome = workspace.apply(api.KeepApart([each.task for each in random.sample(crew, 2)]))
        line = outcome.after
        assert (line.stations, is_sound(line)) == (15, True)


def test_a_first_task_that_has_to_go_later_takes_only_its_followers_along(store):
    workspace = load(store, vehicle())
    workspace.optimize()
    outcome = workspace.apply(api.KeepApart(["1", "2", "3"]))
    assert (outcome.after.stations, is_sound(outcome.after)) == (15, True)
    assert len(outcome.moves) < 40


def test_a_huge_full_chain_gets_a_new_position(store, monkeypatch):
    for module in ("domain.solving.repair.strategy", "application.editing.repair"):
        monkeypatch.setattr(f"linewright.{module}.HUGE_LINE", 10)
    monkeypatch.setattr("linewright.domain.solving.repair.strategy._TABU", 0)
    monkeypatch.setattr("linewright.domain.solving.repair.strategy._CHAIN", 0)
    arcs = " ".join(f"{task}>{task + 1}" for task in range(39))
    cart = small(store, " ".join(f"{task}:5" for task in range(40)), arcs)
    line = cart.apply(api.KeepApart(["2", "3"])).after
    assert (line.stations, is_sound(line)) == (21, True)
