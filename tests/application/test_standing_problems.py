"""A problem that no line can solve stays one problem, and the rest is still repaired."""

import pytest
from attrs import evolve

from linewright.domain.solving.goal import Solution
from linewright.infrastructure import api
from tests.builders import minutes, vehicle
from tests.checker import faults
from tests.stores import load, small, stations


def kinds(line):
    return [problem.kind for problem in line.problems]


@pytest.mark.parametrize("sides", [1, 2])
def test_a_cycle_shorter_than_one_task_does_not_scatter_the_vehicle(store, sides):
    workspace = load(store, evolve(vehicle(), sides=sides))
    workspace.optimize()
    for edit in api.SetLine(cycle="3.80"), api.EditTask("5", time="0.50"), api.MoveLater("13"):
        outcome = workspace.apply(edit)
        line = outcome.after
        assert (line.stations, outcome.notices) == (15, ())
        assert len(outcome.moves) <= 25
        assert faults(line.product, line.assignments.values()) == ["108 is outside the cycle"]
        assert line.loads[line.assignments["108"].station] == minutes("3.83")
    back = workspace.apply(api.SetLine(cycle="4.00"))
    assert (back.moves, back.after.problems) == ((), ())


def test_edits_are_repaired_while_a_group_cannot_hold(store):
    cart = small(store, "a:4 b:4 c:5 d:5 e:2 f:1", "")
    cart.apply(api.GroupTasks(["a", "b"]))
    broken = cart.apply(api.EditTask("a", time=7))
    assert "its tasks total 11" in broken.notices[0]
    for edit in api.EditTask("c", time=6), api.LockTask("f", "3"), api.GroupTasks(["c", "e"]):
        outcome = cart.apply(edit)
        assert (kinds(outcome.after), outcome.after.stations) == (["group"], 3)
        assert (outcome.notices, outcome.after.displaced) == ((), ())
    assert (stations(cart)["f"], stations(cart)["c"]) == ("3", stations(cart)["e"])


def test_only_the_constraint_that_cannot_hold_is_given_up(store):
    cart = small(store, "a:3 b:3 c:3 d:3 e:3 f:3", "")
    cart.apply(api.GroupTasks(["a", "b", "c"]))
    cart.apply(api.GroupTasks(["d", "f"]))
    (problem,) = cart.apply(api.SetLine(cycle=7)).after.problems
    assert problem.tasks == ("a", "b", "c")


def test_a_floor_that_only_the_optimiser_proves_too_short_is_set_aside(store):
    cart = small(store, "a:4 b:4 c:4 d:1 e:1", "")
    cart.apply(api.SetLine(floor=2))
    cart.apply(api.GroupTasks(["a", "e"]))
    outcome = cart.apply(api.SetLine(cycle=7))
    assert kinds(outcome.after) == ["floor"]
    assert outcome.notices[0].startswith("The floor length of 2 cannot hold")


def test_a_problem_that_no_search_settles_does_not_block_later_edits(tmp_path):
    with api.open_store(tmp_path / "s.db", create=True, optimizer=lambda *_: Solution(None)) as at:
        cart = small(at, "a:4 b:4 c:4 d:1 e:1", "")
        cart.apply(api.SetLine(floor=2))
        cart.apply(api.KeepPlan())
        (notice,) = cart.apply(api.SetLine(cycle=7)).notices
        assert notice.startswith("The plan could not be repaired. No line that allows it was found")
        assert kinds(cart.apply(api.MoveTasks("d", "3")).after) == ["floor"]
        assert stations(cart)["d"] == "3"


def test_a_new_constraint_never_pushes_an_old_one_aside(store):
    cart = small(store, "a:4 b:4 c:11 d:4", "")
    cart.apply(api.GroupTasks(["a", "b"]))
    cart.apply(api.LockTask("a", "1"))
    for edit in api.SetLimit("1", 5), api.LockTask("b", "3"), api.MoveTasks("d", "1"):
        with pytest.raises(api.RefusedError, match="cannot"):
            cart.apply(edit)
    assert kinds(cart.balance()) == ["too-long"]


def test_a_refusal_gives_the_true_time_of_a_task_that_is_too_long(store):
    cart = small(store, "a:4 b:11", "")
    with pytest.raises(api.RefusedError, match="Task b takes 11, longer than the cycle"):
        cart.apply(api.GroupTasks(["a", "b"]))


def test_a_kept_plan_leaves_a_task_that_is_too_long_where_it_is(store):
    cart = small(store, "a:2L b:11R c:12 d:3 e:3L", "")
    cart.apply(api.SetLine(sides=2))
    assert cart.apply(api.KeepPlan()).moves == ()


def test_a_task_that_is_too_long_cannot_be_sent_past_an_empty_station(store):
    cart = small(store, "a:4 b:11", "")
    with pytest.raises(api.RefusedError, match="found while this stands: Task b takes 11"):
        cart.apply(api.MoveTasks("b", "5"))


@pytest.mark.parametrize(
    ("needing", "rule", "cause"),
    [
        ("c", api.SetEquipment("press", ["1-R"]), "c needs press on the left, and no station is"),
        ("abc", api.SetEquipment("press", most=1), "takes 2 workers to do tasks a and b, with 12"),
        ("ac", api.SetEquipment("press", most=1), "Task c takes 11, longer than the cycle"),
    ],
)
def test_a_refusal_blames_a_task_that_is_too_long_only_if_it_is_the_cause(
    store, needing, rule, cause
):
    cart = small(store, "a:6L b:6L c:11L", "", sides=2)
    cart.apply([api.EditTask(task, needs=["press"]) for task in needing])
    with pytest.raises(api.RefusedError, match=cause):
        cart.apply(rule)
