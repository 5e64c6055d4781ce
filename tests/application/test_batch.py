import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from linewright.application.editing import batch
from linewright.domain import events
from linewright.domain.model.station import Station
from linewright.domain.projection.balance import balance
from linewright.infrastructure.api import (
    AddTask,
    ClearPlan,
    EditTask,
    GroupTasks,
    KeepPlan,
    Link,
    LockTask,
    MoveEarlier,
    MoveTasks,
    RefusedError,
    RemoveTask,
    SetLimit,
    SetLine,
    SortList,
    Unlink,
    UnlockTask,
)
from linewright.infrastructure.wiring import built_in_optimizer
from tests.builders import product_of


@pytest.fixture
def cart(store):
    """a and b at station 1, c and d at 2, e at 3."""
    store.new("cart", SetLine(cycle=10))
    cart = store.product("cart")
    cart.apply(AddTask(task, time) for task, time in zip("abcde", (5, 4, 4, 4, 3), strict=True))
    return cart


def positions(cart):
    return {task: placed.position for task, placed in cart.balance().assignments.items()}


def test_edits_build_on_each_other_and_one_undo_takes_them_back(cart):
    before = cart.state().product
    outcome = cart.apply([AddTask("f", 1), Link("f", "a"), EditTask("b", 2)], reason="ECN 7")
    (change,) = outcome.changes
    assert (change.summary, change.reason) == ("Apply 3 edits to tasks f, b and a", "ECN 7")
    assert cart.state().product.precedences == {("f", "a")}
    cart.undo()
    assert cart.state().product == before


def test_history_holds_only_the_net_effect(cart):
    assert not cart.apply([AddTask("f", 1), Link("a", "f"), RemoveTask("f")]).changes
    assert not cart.apply([MoveTasks("a", "3"), MoveTasks("a", "1")]).changes
    edits = [EditTask("a", 9), AddTask("f", 1), EditTask("a", 6), RemoveTask("f")]
    (change,) = cart.apply(edits).changes
    assert change.details == ["Task a: time 5 → 6"]
    assert [each.what for each in cart.blame("a") if each.field == "time"] == change.details
    with pytest.raises(RefusedError, match="never"):
        cart.blame("f")


def test_a_list_is_merged_and_reverted_like_any_change(store, cart):
    cart.fork("idea")
    store.product("idea").apply([AddTask("f", 1), EditTask("f", 2), Link("e", "f")])
    revision = cart.apply([EditTask("a", 9), EditTask("a", 6), Link("a", "b")]).revision
    cart.merge("idea")
    cart.revert(revision)
    assert cart.state().product == store.product("idea").state().product
    assert store.verify().ok


def test_the_line_is_settled_once_so_a_passing_conflict_is_no_obstacle(cart, monkeypatch):
    cart.apply([KeepPlan(), LockTask("e", "3")])
    with pytest.raises(RefusedError):
        cart.apply(SetLimit("3", 0))
    calls, settle = [], batch.settle
    monkeypatch.setattr(batch, "settle", lambda *given: calls.append(given) or settle(*given))
    outcome = cart.apply([SetLimit("3", 0), EditTask("a", 9), EditTask("a", 3), UnlockTask("e")])
    assert (len(calls), outcome.after.problems) == (1, ())
    assert [move.task for move in outcome.moves] == ["e"]


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        ([], "The list of edits is empty"),
        ([RemoveTask("z")], r"Edit 1 \(RemoveTask\): There is no task 'z'"),
        ([RemoveTask("a"), EditTask("a", 1)], r"Edit 2 \(EditTask\): There is no task 'a'"),
        ([Link("a", "b"), Link("b", "a")], r"Edit 2 \(Link\): .*closes the loop"),
        ([EditTask("e", 1), GroupTasks(["a", "b"]), EditTask("b", 6), Link("c", "d")], "Edit 3 "),
        ([LockTask("a", "2"), SetLimit("2", 0), EditTask("e", 1)], r"Edit 2 \(SetLimit\): Cannot"),
        ([SetLine(sides=2), MoveTasks("a", "2-L"), EditTask("a", side="R")], "Edit 3 .*right"),
    ],
)
def test_a_refusal_names_the_edit_and_stores_nothing(cart, edits, cause):
    with pytest.raises(RefusedError, match=f"^{cause}"):
        cart.apply(edits)
    assert cart.revision == 2


def test_facts_alone_are_accepted_whatever_they_do(cart):
    assert cart.apply([EditTask("a", 11), SortList("time")]).after.problems


@pytest.mark.parametrize("station", [1, 3])
def test_a_move_outlasts_later_edits_even_if_the_task_was_there(cart, station):
    cart.apply([MoveTasks("b", str(station)), EditTask("b", 8), LockTask("d"), EditTask("c", 5)])
    assert positions(cart)["b"] == station
    assert not cart.balance().problems


@pytest.mark.parametrize(
    ("later", "position", "planned"),
    [
        (MoveTasks("a", "2"), 2, True),
        (MoveEarlier("a"), 2, True),
        (LockTask("a", "2"), 2, False),
        (RemoveTask("a"), None, False),
        (ClearPlan(), 1, False),
        (SortList("time"), 1, False),
        (SetLine(sides=2), 1, False),
    ],
)
def test_a_later_edit_can_overrule_a_move(cart, later, position, planned):
    cart.apply([MoveTasks("a", "3"), later])
    assert (positions(cart).get("a"), bool(cart.state().product.homes)) == (position, planned)


def test_a_group_holds_though_the_plan_is_cleared(cart):
    outcome = cart.apply([GroupTasks(["a", "e"]), ClearPlan()])
    assert positions(cart)["a"] == positions(cart)["e"]
    assert any("takes a new one" in notice for notice in outcome.notices)


@pytest.mark.parametrize("reader", [LockTask("b"), KeepPlan(), MoveEarlier("d")])
def test_an_edit_that_reads_the_line_sees_it_repaired(store, cart, reader):
    cart.apply(KeepPlan())
    cart.fork("stepwise")
    edits, stepwise = [EditTask("a", 8), reader], store.product("stepwise")
    for edit in edits:
        stepwise.apply(edit)
    cart.apply(edits)
    assert cart.state().product == stepwise.state().product


def test_a_lock_after_a_move_holds_the_new_station(cart):
    cart.apply([MoveTasks("a", "3"), LockTask("a")])
    assert cart.state().product.locks["a"].station == Station(3)


TASKS, TIMES = st.sampled_from("abcdf"), st.integers(1, 9)
FACTS = st.one_of(
    st.builds(AddTask, TASKS, TIMES),
    st.builds(EditTask, TASKS, TIMES),
    st.builds(RemoveTask, TASKS),
    st.builds(Link, TASKS, TASKS),
    st.builds(Unlink, TASKS, TASKS),
)


@settings(max_examples=60)
@given(st.lists(FACTS, min_size=2, max_size=12))
def test_a_list_gives_the_facts_of_its_edits_in_turn_and_a_sound_plan(edits):
    start = product_of("a:5000000 b:4000000 c:4000000 d:3000000", "a>c", cycle=10_000_000)
    start = wanted = events.evolve(start, KeepPlan().decide(start).events)
    valid = [EditTask("a", name="first")]
    wanted = events.evolve(wanted, valid[0].decide(wanted).events)
    for edit in edits:
        try:
            wanted = events.evolve(wanted, edit.decide(wanted).events)
        except RefusedError:
            continue
        valid.append(edit)
    proposal = batch.settle_batch(balance(start), valid, built_in_optimizer)
    reached = events.evolve(start, proposal.events)
    assert reached == proposal.after.product
    assert evolve(reached, order=(), homes={}) == evolve(wanted, order=(), homes={})
    assert not proposal.after.problems
    assert not proposal.after.displaced
    assert events.evolve(reached, events.invert(proposal.events)) == start
