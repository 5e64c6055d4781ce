"""The log, blame, versions and REFs."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import count
from random import Random

import pytest

from linewright.application.store import Store
from linewright.infrastructure import api
from tests.stores import small, times


@pytest.fixture
def cart(store):
    """One change a day from 1 January 2026, each at 09:30:00.5 UTC."""
    days = (datetime(2026, 1, 1, 9, 30, 0, 500_000, UTC) + timedelta(n) for n in count())
    services = store.services._replace(clock=lambda: next(days))
    engineer = small(Store(services))
    designer = Store(services._replace(author="designer")).product()
    engineer.apply(api.EditTask("a", time=5), reason="time study")  # 2
    engineer.save_version("issued")  # 3
    designer.apply(api.EditTask("a", time=6), reason="heavier frame")  # 4
    designer.apply(api.Link("c", "d"))  # 5
    engineer.undo(2)  # 6, 7
    return engineer


@pytest.mark.parametrize(
    ("reference", "revision"),
    [
        (None, 7),
        ("head", 7),
        ("latest", 7),
        ("cart@", 7),
        (4, 4),
        ("cart@4", 4),
        ("issued", 2),
        ("2026-01-04", 4),
        ("2026-01-04T09:29", 3),
        ("2026-01-04T09:30:00Z", 4),
        ("2026-01-04T09:30:00.4", 3),
        ("2026-01-04 10:29+01:00", 3),
        ("2030-01-01", 7),
    ],
)
def test_a_ref_names_a_revision(cart, reference, revision):
    assert cart.state(reference).revision == revision


@pytest.mark.parametrize(
    ("reference", "cause"),
    [
        (0, "revisions 1 to 7"),
        (8, "revisions 1 to 7"),
        ("draft", "it has issued"),
        ("2025-12-31", "did not exist"),
        ("2026-13-01", "not a date"),
        ("wagon@1", "no product 'wagon'"),
    ],
)
def test_a_ref_that_names_nothing_is_refused(cart, reference, cause):
    with pytest.raises(api.RefusedError, match=cause):
        cart.state(reference)


@pytest.mark.parametrize(
    ("wanted", "revisions"),
    [
        ({}, [7, 6, 5, 4, 3, 2, 1]),
        ({"task": "a"}, [7, 4, 2, 1]),
        ({"author": "Designer"}, [5, 4]),
        ({"since": "2026-01-02", "until": "2026-01-04"}, [4, 3, 2]),
        ({"kind": "undo"}, [7, 6]),
        ({"kind": "time"}, [7, 4, 2]),
        ({"kind": "precedence.added", "task": "d"}, [5]),
    ],
)
def test_the_log_is_filtered(cart, wanted, revisions):
    assert [entry.change.revision for entry in cart.log(api.LogFilter(**wanted))] == revisions


def test_undone_changes_stay_in_the_log_and_are_marked_until_redone(cart):
    def undone():
        return {entry.change.revision: entry.undone_by for entry in cart.log() if entry.undone_by}

    assert undone() == {5: 6, 4: 7}
    cart.redo()
    assert undone() == {5: 6}


def test_blame_sees_through_undo_and_redo_and_removal(cart):
    def blamed(field):
        (change,) = (each.change for each in cart.blame("a") if each.field == field)
        return change.revision, change.author, change.reason

    assert blamed("time") == (2, "engineer", "time study")
    cart.redo()
    assert blamed("time") == (4, "designer", "heavier frame")
    cart.apply(api.LockTask("a"), reason="jig")
    assert blamed("lock") == (9, "engineer", "jig")
    assert blamed("side")[0] == blamed("precedence")[0] == 1
    cart.apply(api.RemoveTask("a"), reason="bought in")
    assert blamed("task") == (10, "engineer", "bought in")
    assert blamed("time")[0] == 4
    with pytest.raises(api.RefusedError, match="never had"):
        cart.blame("z")


@pytest.mark.parametrize("name", ["issued", "12", "head", "2026-01-05", "a@b", ""])
def test_a_version_needs_a_new_name_that_reads_as_nothing_else(cart, name):
    with pytest.raises(api.RefusedError):
        cart.save_version(name)


def test_a_line_with_problems_is_saved_only_on_purpose(cart):
    cart.apply(api.EditTask("a", time=11))
    with pytest.raises(api.RefusedError, match="allow_problems=True"):
        cart.save_version("broken")
    cart.save_version("broken", allow_problems=True)
    assert times(cart, "broken")["a"] == 11


def test_a_version_is_always_identified_by_the_revision_that_it_names(cart):
    cart.save_version("again", 3)
    found = [cart.as_issued(cart.state(at)) for at in (1, 2, 3, 4)]
    assert [(change.revision, names) for change, names in found] == [
        (1, ()),
        (2, ("issued",)),
        (3, ("again",)),
        (4, ()),
    ]


def test_time_never_runs_backwards_in_a_history(cart, store):
    late = Store(store.services._replace(clock=lambda: datetime(2001, 1, 1, tzinfo=UTC))).product()
    assert late.redo().changes[0].time == cart.state(7).change.time


def test_a_reverted_change_is_marked_while_the_revert_stands(cart):
    def fate():
        return next(entry.fate for entry in cart.log() if entry.change.revision == 2)

    cart.revert(2)
    assert fate() == "reverted by revision 8"
    (time,) = (each for each in cart.blame("a") if each.field == "time")
    assert time.means.startswith("Revert revision 2")
    cart.undo()
    assert fate() == ""


def test_a_mistyped_task_does_not_pass_for_a_clean_record(cart):
    with pytest.raises(api.RefusedError, match="never had"):
        list(cart.log(api.LogFilter(task="z")))


def test_a_time_can_be_pasted_from_the_log(cart):
    assert cart.state("2026-01-02 09:30:00 UTC").revision == 2


def fates(product, task=None):
    return {e.change.revision: e.fate for e in product.log(api.LogFilter(task)) if e.fate}


def test_what_a_restore_passed_over_is_marked_while_the_restore_stands(store):
    cart = small(store)
    cart.apply(api.EditTask("a", time=5))
    cart.save_version("kept")
    cart.apply(api.EditTask("b", time=5))
    cart.restore(1)
    passed = dict.fromkeys((2, 4), "passed over by revision 5")
    assert fates(cart) == passed
    cart.undo()
    assert fates(cart) == {5: "undone by revision 6"}
    cart.redo()
    assert fates(cart) == passed
    cart.restore(2)
    assert fates(cart) == dict.fromkeys((4, 5, 6, 7), "passed over by revision 8")


def test_a_restore_that_leaves_a_task_alone_still_passes_over_its_changes(store):
    cart = small(store)
    for task, time in ("a", 5), ("a", 4), ("b", 5):
        cart.apply(api.EditTask(task, time=time))
    cart.restore(1)
    assert fates(cart, "a") == dict.fromkeys((2, 3), "passed over by revision 5")
    assert {each.change.revision for each in cart.blame("a")} == {1}
    cart.undo()
    assert fates(cart, "a") == {}


def test_a_restore_can_bring_back_what_was_undone(cart):
    cart.restore(4)
    entry = next(each for each in cart.log() if each.change.revision == 4)
    assert (entry.in_effect, entry.fate) == (True, "undone by revision 7, restored by revision 8")


@pytest.mark.parametrize("seed", range(4))
def test_the_marks_are_the_same_with_a_task_filter(store, seed):
    cart, chance = small(store), Random(seed)
    steps = [
        lambda: cart.apply(api.EditTask(chance.choice("ab"), time=chance.randint(4, 5))),
        lambda: cart.restore(chance.randint(1, cart.revision)),
        lambda: cart.revert(chance.randint(1, cart.revision)),
        lambda: cart.save_version(f"v{cart.revision}"),
        cart.undo,
        cart.redo,
    ]
    for step in chance.choices(steps, (5, 2, 1, 1, 4, 3), k=60):
        with suppress(api.RefusedError):
            step()
    whole = [entry for entry in cart.log() if entry.details("a")]
    assert list(cart.log(api.LogFilter("a"))) == whole
    assert any(entry.passed_over_by for entry in whole)


def test_blame_follows_a_value_through_forks_and_merges(cart, store):
    def source(product, task, field):
        (found,) = (each for each in product.blame(task) if each.field == field)
        first = found.original
        return found.change.kind, first and (first.product, first.revision, first.reason)

    cart.fork("idea")
    idea = store.product("idea")
    idea.apply(api.AddTask("e", 1), reason="new clip")
    idea.fork("detail")
    idea.fork("trial")
    store.product("detail").apply(api.EditTask("e", time=2), reason="timed")
    store.product("trial").merge("detail")
    cart.merge("trial")
    assert source(cart, "e", "task") == ("merge", ("idea", 2, "new clip"))
    assert source(cart, "e", "time") == ("merge", ("detail", 2, "timed"))
    assert source(idea, "a", "time") == ("fork", ("cart", 2, "time study"))
    assert source(cart, "a", "time") == ("edit", None)


def test_an_undo_is_the_original_of_a_merge_that_carries_it(cart, store):
    cart.fork("idea")
    cart.undo(reason="wrong stopwatch")
    idea = store.product("idea")
    idea.merge("cart")
    (time,) = (each for each in idea.blame("a") if each.field == "time")
    assert time.original.reason == "wrong stopwatch"


def test_a_version_named_latest_keeps_its_meaning(store):
    cart = small(store, "a:5 b:5", "")
    cart.save_version("latest")
    cart.apply(api.EditTask("a", time="6"))
    assert (cart.state("latest").revision, cart.state("head").revision) == (1, 3)
