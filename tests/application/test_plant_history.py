"""Merge, revert, blame and the log, with models, names, caps and manual lines."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from linewright.domain.events import differences, evolve
from linewright.domain.history.merge import Base, merge
from linewright.domain.model.soundness import contradictions
from linewright.infrastructure import api
from tests.application.test_history_machine import commands
from tests.stores import small, stations

either_way = pytest.mark.parametrize("prefer", ["ours", "theirs"])
SET_UP = [
    api.AddModel("Base", 6),
    api.AddModel("Sport", 4),
    api.EditTask("a", times={"Sport": 5}, attributes={"strain": 1}),
    api.EditTask("b", times={"Sport": 0}),
    api.AddFixture("1", "a"),
]
RENAME = api.EditModel("Sport", rename="GT")


def forked(store, edits, **size):
    cart = small(store, **size)
    for edit in edits:
        cart.apply(edit)
    cart.fork("idea")
    return cart, store.product("idea")


def sequences(workspace):
    schedules = workspace.balance().schedules.items()
    return {str(at): "".join(each.task for each in steps) for at, steps in schedules}


def facts(old, new):
    return [event for event in differences(old, new) if not event.arranges]


@either_way
@pytest.mark.parametrize(
    ("ours", "theirs", "words"),
    [
        (api.RemoveModel("Sport"), api.EditTask("c", times={"Sport": 2}), "Sport is removed"),
        (api.EditTask("a", times={"Sport": 2}), api.RemoveModel("Sport"), "Sport is removed"),
        (api.EditModel("Sport", 1), api.RemoveModel("Sport"), "Sport is removed"),
        (RENAME, api.EditTask("a", times={"Sport": 2}), "Sport is replaced by GT"),
        (api.EditTask("a", times={"Sport": None}), RENAME, "Sport is replaced by GT"),
        (RENAME, api.EditModel("Sport", rename="RS"), "in its own way"),
        (RENAME, api.RemoveModel("Sport"), "in its own way"),
        (api.AddModel("Van", 1), api.AddModel("VAN", 1), "its own model V"),
        (api.EditModel("Base", 0), api.EditModel("Sport", 0), "no model any demand"),
        (api.EditModel("Base", 0), api.RemoveModel("Sport"), "no model any demand"),
        (api.NameStation("1", "Paint"), api.NameStation("2", "paint"), "Two stations"),
        (api.SetCap("strain", 9), api.EditTask("c", attributes={"strain": "high"}), "The cap"),
        (api.EditFixture("1", name="Press"), api.EditFixture("1", to="2"), "The fixture at 1"),
    ],
)
def test_facts_that_do_not_go_together_are_one_conflict(store, ours, theirs, words, prefer):
    cart, idea = forked(store, SET_UP)
    wanted = {"ours": cart.apply(ours).after, "theirs": idea.apply(theirs).after}
    with pytest.raises(api.ConflictError, match=words) as caught:
        cart.merge("idea")
    assert len(caught.value.conflicts) == 1
    assert facts(cart.merge("idea", prefer=prefer).after.product, wanted[prefer].product) == []
    assert cart.merge("idea").changes == ()
    assert facts(idea.merge("cart").after.product, wanted[prefer].product) == []


@either_way
def test_a_new_task_outlives_its_time_for_a_removed_model(store, prefer):
    cart, idea = forked(store, SET_UP)
    cart.apply(api.RemoveModel("Sport"))
    idea.apply(api.AddTask("e", 1, times={"Sport": 2, "Base": 3}))
    with pytest.raises(api.ConflictError, match="Task e: time in Sport usual → 2"):
        cart.merge("idea")
    product = cart.merge("idea", prefer=prefer).after.product
    models = {"ours": {"Base"}, "theirs": {"Base", "Sport"}}[prefer]
    assert product.tasks["e"].times.keys() == product.models.keys() == models


def test_different_models_and_attributes_of_one_task_merge(store):
    cart, idea = forked(store, SET_UP)
    cart.apply(api.EditTask("a", times={"Base": 1}, attributes={"strain": 2}))
    cart.apply(api.RemoveTask("b"))
    idea.apply(api.EditTask("a", attributes={"section": "Frame"}))
    idea.apply(RENAME)
    task = cart.merge("idea").after.product.tasks["a"]
    assert task.times == {"Base": 1_000_000, "GT": 5_000_000}
    assert task.attributes == {"strain": 2, "section": "Frame"}


def test_the_cycle_time_follows_a_merged_demand_and_uptime(store):
    cart, idea = forked(store, [api.SetLine(demand=10, available=200)])
    cart.apply(api.SetLine(demand=16))
    idea.apply(api.SetLine(uptime="80%"))
    assert cart.merge("idea").after.product.cycle == 10_000_000
    assert cart.revert(3).after.product.cycle == 16_000_000


def test_reverting_a_model_names_the_task_that_was_added_with_its_time(store):
    cart = small(store)
    cart.apply(api.AddModel("Base", 1))
    cart.apply(api.AddTask("e", 1, times={"Base": 2}))
    with pytest.raises(api.ConflictError, match=r"In the way: revision 3"):
        cart.revert(2)
    assert cart.revert(2, prefer="theirs").after.product.tasks["e"].times == {}


SIX = {"tasks": "a:3 b:3 c:3 d:3 e:3 f:3", "arcs": ""}


def test_moves_by_hand_on_both_sides_are_all_kept(store):
    cart, idea = forked(store, [api.MakeManual()], **SIX)
    cart.apply(api.MoveTasks("a", "3"))
    cart.apply(api.MoveTasks("f", "2", before="e"))
    idea.apply(api.MoveTasks("b", "2", before="e"))
    idea.apply(api.AddTask("g", 1))
    idea.apply(api.MoveTasks("g", "2", before="d"))
    cart.merge("idea")
    assert sequences(cart) == {"1": "c", "2": "gdbfe", "3": "a"}
    idea.merge("cart")
    assert sequences(idea) == sequences(cart)


@either_way
@pytest.mark.parametrize(
    ("start", "ours", "theirs", "words"),
    [
        (api.MakeManual(), api.MoveTasks("a", "3"), api.MoveTasks("a", "2"), "Both moved"),
        (api.MakeManual(), api.MoveTasks("c", "1", "a"), api.MoveTasks("b", "1", "a"), "order"),
        (api.MakeManual(), api.MoveTasks("a", "2"), api.RepairPlan(), "One line is manual"),
        (api.KeepPlan(), api.MakeManual(), api.MoveTasks("a", "3"), "One line is manual"),
        (api.ClearPlan(), api.SetLine(sides=2), api.MakeManual(), "One line is manual"),
    ],
)
def test_nothing_moves_on_a_manual_line_unless_that_is_preferred(
    store, start, ours, theirs, words, prefer
):
    cart, idea = forked(store, [start], **SIX)
    cart.apply(ours)
    idea.apply(theirs)
    idea.apply(api.EditTask("f", name="Check"))
    winner = cart if prefer == "ours" else idea
    wanted = sequences(winner), winner.state().product.manual
    with pytest.raises(api.ConflictError, match=words):
        cart.merge("idea")
    product = cart.merge("idea", prefer=prefer).after.product
    assert (sequences(cart), product.manual) == wanted
    assert product.tasks["f"].name == "Check"
    idea.merge("cart")
    assert (sequences(idea), idea.state().product.manual) == wanted


def test_a_merged_time_overloads_a_manual_line_and_moves_nothing(store):
    cart, idea = forked(store, [], **SIX)
    cart.apply(api.MakeManual())
    before = stations(cart)
    idea.apply(api.EditTask("a", time=9))
    assert [problem.kind for problem in cart.merge("idea").after.problems] == ["overload"]
    assert stations(cart) == before


def test_a_merge_says_that_the_line_is_no_longer_manual(store):
    cart, idea = forked(store, [api.MakeManual()])
    idea.apply(api.RepairPlan())
    assert "no longer manual" in cart.merge("idea").notices[0]


def edited(product, edits):
    for edit in edits:
        with suppress(api.RefusedError):
            after = evolve(product, edit.decide(product).events)
            product = product if any(contradictions(after)) else after
    return product


@pytest.fixture(scope="module")
def start(tmp_path_factory):
    with api.open_store(tmp_path_factory.mktemp("plant") / "plant.db", create=True) as store:
        return forked(store, SET_UP, sides=2)[0].state().product


@settings(max_examples=150)
@given(st.booleans(), *[st.lists(commands, min_size=5, max_size=12)] * 2)
def test_any_merge_is_sound_and_drops_no_fact_without_a_conflict(start, manual, own, other):
    base = edited(start, [api.MakeManual()] * manual)
    ours, theirs = edited(base, own), edited(base, other)
    with suppress(api.RefusedError):
        merged, conflicts, _ = merge(Base(base), ours, theirs)
        assert not list(contradictions(merged))
        assert sorted(merged.order) == sorted(merged.tasks)
        assert merged.homes.keys() <= merged.tasks.keys()
        for event in () if conflicts else (*facts(base, ours), *facts(base, theirs)):
            if event.fact != ("cycle",) and {*event.tasks} <= {*merged.tasks}:
                assert evolve(merged, [event]) == merged


def test_blame_credits_each_models_time_and_each_attribute(store):
    cart = small(store)
    for edit in [
        *SET_UP[:2],
        api.AddTask("e", 1, times={"Sport": 2, "Base": 3}, attributes={"strain": 1, "bay": "B"}),
        api.EditTask("e", times={"Base": 4}),
        api.EditTask("e", attributes={"strain": 2}),
        RENAME,
    ]:
        cart.apply(edit)
    found = [each for each in cart.blame("e") if each.field in ("times", "attributes")]
    assert [(each.what.removeprefix("Task e: "), each.change.revision) for each in found] == [
        ("time in Base 3 → 4", 5),
        ("time in Sport 2 (now model GT)", 4),
        ("bay=B", 4),
        ("strain 1 → 2", 6),
    ]


def test_the_log_finds_the_new_kinds_and_shows_workers(run):
    for command in [
        "new cart --cycle 10",
        "task add a --time 4 --set strain=1",
        "line name 1 Paint",
        "line set --parallel",
        "task edit a --time 25 --set strain=2",
    ]:
        run(command)
    assert "Stations 1 → 1, workers 1 → 3; 0 tasks moved" in run("log --kind attribute").stdout
    assert "Paint" in run("log --kind station-name").stdout
    assert "workers" not in run("log --at 4").stdout
    assert ",1,3" in run("log --csv --kind attribute").stdout
