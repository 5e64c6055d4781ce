"""Edits to planned and manual lines with models, parallel positions and the floor's rules."""

import pytest

from linewright.infrastructure import api
from tests.checker import faults
from tests.stores import small, stations


def moved(outcome):
    return {move.task: str(move.new) for move in outcome.moves}


def kinds(outcome):
    return [problem.kind for problem in outcome.after.problems]


def sound(outcome):
    assert not faults(outcome.after.product, outcome.after.assignments.values())
    assert (outcome.after.problems, outcome.after.displaced) == ((), ())
    return outcome


@pytest.fixture
def plan(store):
    def make(tasks, arcs="", *edits, **line):
        cart = small(store, tasks, arcs, **line)
        for edit in (*edits, api.KeepPlan()):
            cart.apply(edit)
        return cart

    return make


@pytest.fixture
def mixed(plan):
    """At 1, a b c take 9 in A and 12 in B. At 2 and 3, each model takes 8."""
    models = api.AddModel("A", 80), api.AddModel("B", 20), api.SetLine(peak="120%")
    return plan("a:4 b:3 c:2 d:8 e:8", "", *models, api.EditTask("a", times={"B": 7}))


@pytest.mark.parametrize(
    "edit",
    [api.SetMix({"A": 50, "B": 50}), api.SetLine(peak="110%"), api.EditTask("a", times={"B": 8})],
)
def test_a_new_mix_peak_or_time_moves_one_task(mixed, edit):
    outcome = sound(mixed.apply(edit))
    assert (list(moved(outcome)), outcome.after.workers, outcome.notices) == (["c"], 3, ())


@pytest.mark.parametrize("times", [{"B": 13}, {"A": 11, "B": 11}], ids=["peak", "mean"])
def test_a_task_that_is_too_long_by_either_rule_upsets_nothing_else(mixed, times):
    outcome = mixed.apply(api.EditTask("d", times=times))
    assert (kinds(outcome), moved(outcome)) == (["too-long"], {})
    outcome = mixed.apply(api.SetMix({"A": 50, "B": 50}))
    assert (kinds(outcome), moved(outcome), outcome.after.displaced) == (
        ["too-long"],
        {"c": "3"},
        (),
    )


def test_a_position_that_a_longer_task_widens_is_told_in_workers(plan):
    cart = plan("a:9 b:9 c:9", "a>b b>c", api.SetLine(parallel=True))
    outcome = sound(cart.apply(api.EditTask("b", time=15)))
    assert (moved(outcome), outcome.after.stations) == ({}, 3)
    assert outcome.notices == (
        "Widened position 2 (2 copies, for task b). The line has 4 workers, up from 3.",
    )


def test_the_new_copy_takes_over_a_station_where_that_saves_the_worker(plan):
    cart = plan("a:9 b:9 c:4", "a>b b>c", api.SetLine(parallel=True))
    outcome = sound(cart.apply(api.EditTask("b", time=15)))
    assert (moved(outcome), outcome.after.workers, outcome.notices) == ({"c": "2"}, 3, ())


def test_reverting_an_optimisation_brings_back_the_workers_that_it_saved(plan):
    cart = plan("a:15 b:4 c:4", "", api.SetLine(parallel=True), api.MoveTasks("a", "3"))
    cart.apply(api.MoveTasks("c", "2"))
    had = stations(cart)
    saved, _ = cart.optimize()
    assert saved.after.workers == 3
    assert (cart.revert(saved.revision).after.workers, stations(cart)) == (4, had)


def test_switching_parallel_off_and_on_sets_a_group_aside_and_mends_it(plan):
    cart = plan("a:12 b:6 c:9", "", api.SetLine(parallel=True), api.GroupTasks(["a", "b"]))
    assert kinds(cart.apply(api.SetLine(parallel=False))) == ["too-long", "group"]
    assert sound(cart.apply(api.SetLine(parallel=True))).after.workers == 3


def test_a_split_task_makes_room_for_its_neighbours_when_its_position_narrows(plan):
    cart = plan("a:12 b:7 c:3", "", api.SetLine(parallel=True))
    outcome = sound(cart.apply(api.SplitTask("a", 6)))
    assert (outcome.after.workers, outcome.after.copies) == (3, {})


@pytest.fixture
def shop(plan):
    """a b | c d | e f, of which a, c and d need a press, and b a hoist."""
    needs = {"a": "press", "b": "hoist", "c": "press", "d": "press"}
    edits = [api.EditTask(t, needs=[kind], attributes={"strain": 3}) for t, kind in needs.items()]
    cart = plan("a:4 b:3 c:4 d:2 e:5 f:1", "", *edits)
    cart.apply(api.MakeManual())
    cart.apply(
        [api.MoveTasks([*tasks], at) for at, tasks in zip("123", ("ab", "cd", "ef"), strict=True)]
    )
    cart.apply(api.RepairPlan())
    return cart


@pytest.mark.parametrize(
    ("edit", "moves"),
    [
        (api.SetEquipment("press", ["2"]), 1),
        (api.SetEquipment("press", most=1), 1),
        (api.SetEquipment("hoist", ["3"]), 1),
        (api.SetLine(most_equipment=1), 1),
        (api.SetCap("strain", 6), 0),
    ],
)
def test_a_rule_of_the_floor_is_met_with_the_fewest_moves(shop, edit, moves):
    outcome = sound(shop.apply(edit))
    assert (len(outcome.moves), outcome.after.workers) == (moves, 3)


def test_a_station_that_equipment_names_is_opened_without_emptying_another(shop):
    outcome = sound(shop.apply(api.SetEquipment("hoist", ["5"])))
    assert (moved(outcome), outcome.notices) == ({"b": "5"}, ("Opened 5, as asked.",))


def test_rules_that_cannot_both_hold_are_named_and_nothing_is_stored(shop):
    revision = shop.apply(api.SetEquipment("press", most=1)).revision
    with pytest.raises(api.RefusedError, match="at most 1 worker and the cap of 8 on strain"):
        shop.apply(api.SetCap("strain", 8))
    assert shop.state().revision == revision


def test_a_task_over_the_cap_is_one_problem_and_the_cap_still_holds_for_the_others(shop):
    shop.apply(api.SetCap("strain", 6))
    outcome = shop.apply(api.EditTask("e", attributes={"strain": 9}))
    assert (kinds(outcome), moved(outcome)) == (["cap"], {})
    assert "task e is over it alone" in outcome.notices[0]
    outcome = shop.apply(api.EditTask("a", attributes={"strain": 4}))
    assert (kinds(outcome), len(outcome.moves)) == (["cap"], 1)


@pytest.fixture
def manual(plan):
    """It is overloaded, out of order and over a cap, and has a task on the wrong side."""
    cart = plan("a:4L b:4L c:3R d:3 e:3L f:3", "a>e c>f", sides=2)
    for edit in (
        api.MakeManual(),
        api.MoveTasks(["e", "f"], "2-L"),
        api.MoveTasks("a", "3-L"),
        api.MoveTasks(["b", "d"], "1-L"),
        api.EditTask("f", side="R"),
        api.EditTask("b", time=8, attributes={"strain": 4}),
        api.EditTask("d", attributes={"strain": 4}),
    ):
        cart.apply(edit)
    outcome = cart.apply(api.SetCap("strain", 5))
    assert {*kinds(outcome)} == {"overload", "precedence", "side", "cap"}
    return cart


def test_a_manual_line_is_repaired_with_a_move_for_each_fault(manual):
    outcome = sound(manual.apply(api.RepairPlan()))
    assert (len(outcome.moves), outcome.after.workers <= outcome.before.workers) == (3, True)


def test_a_list_of_edits_to_a_manual_line_moves_only_what_it_names(manual):
    edits = [api.SetLine(cycle=8), api.MoveTasks("d", "4-R"), api.GroupTasks(["a", "e"])]
    assert moved(manual.apply([*edits, api.SplitTask("b", 4), api.AddTask("g", 2)])) == {"d": "4-R"}
    outcome = sound(manual.apply([api.RepairPlan(), api.MoveTasks("g", "1-R")]))
    assert str(outcome.after.assignments["g"].station) == "1-R"


def test_a_revert_or_a_merge_moves_nothing_else_on_a_manual_line(store, manual):
    longer = manual.apply(api.EditTask("c", time=9)).revision
    manual.fork("trial")
    store.product("trial").apply([api.SetLine(cycle=9), api.MoveTasks("d", "4-R")])
    assert moved(manual.revert(longer)) == {}
    assert moved(manual.merge("trial")) == {"d": "4-R"}


def test_a_task_that_is_too_long_does_not_hide_an_impossible_rule_from_a_manual_line(manual):
    manual.apply(api.SetLine(cycle=7))
    with pytest.raises(api.RefusedError, match="task d is over it alone"):
        manual.apply(api.SetCap("strain", 3))
