"""A write with a key is stored once, and answered alike each time."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from linewright.application.ports import Receipt
from linewright.domain.hints import Message, Option, Remedy
from linewright.infrastructure import api
from linewright.infrastructure.store.receipts import read_receipt, receipt_row, receipts_up_to
from tests.builders import DATA
from tests.stores import execute, rows, small

WRITES = {
    "edit": lambda store: store.product("cart").apply(api.EditTask("a", time=11)),
    "named revision": lambda store: store.product("cart").undo(expected=4),
    "nothing": lambda store: store.product("cart").apply(api.EditTask("a", time=3)),
    "undo 3": lambda store: store.product("cart").undo(3),
    "version": lambda store: store.product("cart").save_version("v1"),
    "new": lambda store: store.new("van"),
    "fork": lambda store: store.product("cart").fork("van"),
}


@pytest.fixture
def plant(location):
    with api.open_store(location, author="ann", create=True) as store:
        cart = small(store)
        for time in (1, 2, 3):
            cart.apply(api.EditTask("a", time=time))
        yield store


def told(outcome):
    lines = [(line.product, dict(line.assignments)) for line in (outcome.before, outcome.after)]
    return outcome._replace(before=None, after=None), lines


@pytest.mark.parametrize("name", WRITES)
def test_a_retry_after_a_restart_and_other_work_gets_the_first_outcome(plant, location, name):
    first = plant.once("k", b"request", WRITES[name])
    plant.product("cart").apply(api.EditTask("a", time=7))
    before = rows(location)
    with api.open_store(location, author="ann") as restarted:
        assert told(restarted.once("k", b"request", WRITES[name])) == told(first)
        with pytest.raises(api.KeyReusedError, match="'k' was used for another request"):
            restarted.once("k", b"another", WRITES[name])
    assert rows(location) == before


@pytest.mark.parametrize("name", WRITES)
def test_a_try_that_is_overtaken_by_its_twin_gets_the_twins_outcome(plant, location, name):
    twins = []

    def overtaken(store):
        with api.open_store(location, author="ann") as other:
            twins.append((other.once("k", b"", WRITES[name]), rows(location)))
        return WRITES[name](store)

    assert (told(plant.once("k", b"", overtaken)), rows(location)) == (
        told(twins[0][0]),
        twins[0][1],
    )


def test_of_tries_at_the_same_instant_one_is_stored(plant, location):
    start = Barrier(4)

    def attempt(_):
        with api.open_store(location, author="ann") as own:
            return own.once("k", b"", lambda store: (start.wait(), store.product().undo())[1])

    with ThreadPoolExecutor(4) as pool:
        assert len({outcome.changes for outcome in pool.map(attempt, range(4))}) == 1
    assert plant.product().revision == 5


def test_a_write_sent_twice_after_a_lost_answer_is_stored_once(plant, monkeypatch):
    recorder = plant.services.journal.database.events
    insert = recorder.insert_events
    monkeypatch.setattr(recorder, "insert_events", lambda *a, **k: [insert(*a, **k) for _ in "12"])
    assert plant.once("k", b"", WRITES["undo 3"]).revision == plant.product().revision == 7


def test_a_write_that_loses_a_race_to_another_keeps_no_receipt_of_that_try(plant, location):
    def other_writer_gets_in(change):
        if change.revision == 5:
            plant.product().apply(api.EditTask("b", time=1))

    def restore(store):
        return store.product().restore(1)

    with api.open_store(location, confirm=other_writer_gets_in) as store:
        assert [store.once("k", b"", restore).revision for _ in "12"] == [6, 6]


def test_each_user_has_keys_of_their_own(plant):
    users = [plant.acting_as(name, authenticated=True) for name in ("ann", "bob", "ann")]
    undone = [user.once("k", b"", lambda store: store.product().undo()) for user in users]
    assert [outcome.revision for outcome in undone] == [5, 6, 5]


def test_a_refusal_or_a_dry_run_leaves_the_key_unused(plant):
    with pytest.raises(api.RefusedError, match="nothing to redo"):
        plant.once("k", b"1", lambda store: store.product().redo())
    assert plant.once("k", b"2", lambda store: store.product().undo(dry_run=True)).dry_run
    assert plant.once("k", b"3", WRITES["edit"]).revision == 5


def test_a_key_covers_one_write_and_says_so(plant):
    with pytest.raises(api.RefusedError, match="covers one write"):
        plant.once("k", b"", lambda store: [store.product().undo() for _ in "12"][-1])
    assert plant.product().revision == 5


@pytest.mark.parametrize("key", ["", " ", "a\nb", "k" * 201])
def test_a_key_is_a_label(store, key):
    with pytest.raises(api.RefusedError, match="idempotency key"):
        store.once(key, b"", WRITES["new"])


def test_the_first_write_of_a_store_and_one_of_release_1_can_have_a_key(store, tmp_path):
    with api.open_store(shutil.copy(DATA / "stores" / "format-1.db", tmp_path)) as old:
        for each in (store, old):
            first, again = (each.once("k", b"", lambda it: it.new("bus")) for _ in "12")
            assert first.changes == again.changes


def test_a_backup_keeps_the_receipts_of_the_changes_that_it_has(plant, location, tmp_path):
    first = plant.once("k", b"", WRITES["undo 3"])
    api.backup(location, tmp_path / "copy.db")
    with api.open_store(tmp_path / "copy.db", author="ann") as copy:
        assert told(copy.once("k", b"", WRITES["undo 3"])) == told(first)
    assert receipts_up_to(plant.services.journal.database, {"cart": 4}) == []


def test_a_damaged_receipt_stores_nothing_again(plant, location):
    plant.once("k", b"", WRITES["edit"])
    execute(location, "UPDATE linewright_receipts SET state = ?", b"[")
    with pytest.raises(api.StoreError, match="has been used"):
        plant.once("k", b"", WRITES["edit"])


def test_a_notice_keeps_its_hints():
    notice = Message("Too long: ", Remedy.SPLIT_TASK("a"), " or ", Option("cycle", "5"))
    row = receipt_row(Receipt("cart", 2, 1, (notice, "Plain.")))
    assert [each.parts for each in read_receipt(row).notices] == [notice.parts, ("Plain.",)]
