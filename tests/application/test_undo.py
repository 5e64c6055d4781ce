import pytest

from linewright.infrastructure.api import EditTask, RefusedError, StaleError, open_store
from tests.stores import small, times


def edit(cart, *tasks):
    for task in tasks:
        cart.apply(EditTask(task, time=1))


def edited(cart):
    return "".join(task for task, time in times(cart).items() if time == 1)


def test_undo_passes_over_what_was_already_undone(store):
    cart = small(store)
    edit(cart, *"abc")
    cart.undo()
    edit(cart, "d")
    cart.undo()
    cart.undo()
    assert edited(cart) == "a"
    cart.redo(2)
    assert edited(cart) == "abd"


def test_an_edit_ends_redo_but_restore_still_reaches_the_abandoned_state(store):
    cart = small(store)
    edit(cart, *"ab")
    cart.undo()
    edit(cart, "c")
    with pytest.raises(RefusedError, match="nothing to redo"):
        cart.redo()
    cart.restore(3)
    assert edited(cart) == "ab"


def test_undoing_more_than_there_is_stores_nothing(store):
    cart = small(store)
    edit(cart, "a")
    with pytest.raises(RefusedError, match="Only 2 changes can be undone"):
        cart.undo(3)
    assert cart.revision == 2


def test_a_version_is_neither_undone_nor_in_the_way_of_redo(store):
    cart = small(store)
    edit(cart, *"ab")
    cart.undo()
    cart.save_version("v1")
    cart.redo()
    cart.undo(2)
    assert edited(cart) == ""
    assert times(cart, "v1")["a"] == 1


def test_undoing_another_authors_change_says_whose_it_is(store, tmp_path):
    edit(small(store), "a")
    with open_store(tmp_path / "plant.db", author="designer") as other:
        (change,) = other.product().undo().changes
    assert change.summary == "Undo revision 2 by engineer: Task a: time 4 → 1"


def test_an_edit_on_a_stale_view_is_refused(store):
    cart = small(store)
    edit(cart, "a")
    with pytest.raises(StaleError, match="engineer made revision 2"):
        cart.apply(EditTask("a", time=9), expected=1)
    with pytest.raises(StaleError):
        cart.undo(expected=1)
    assert edited(cart) == "a"


def test_an_edit_that_changes_nothing_is_not_recorded(store):
    cart = small(store)
    assert cart.apply(EditTask("a", time=4)).changes == ()
    assert cart.revision == 1
