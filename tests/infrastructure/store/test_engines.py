"""What must hold on SQLite and on PostgreSQL alike."""

import hashlib
import json
from contextlib import closing

import pytest
from attrs import evolve

from linewright.infrastructure import api
from linewright.infrastructure.store.backup import back_up
from linewright.infrastructure.store.codec import decode_change, encode_change
from tests.stores import CHANGES, SNAPSHOTS, drop_guards, execute, rewrite, rows, small, times


@pytest.fixture
def filled(location, monkeypatch):
    """Eight revisions, with snapshots, and a version saved in the third."""
    monkeypatch.setattr("linewright.application.history.timeline._COST_BETWEEN_SNAPSHOTS", 24)
    with api.open_store(location, create=True) as store:
        cart = small(store)
        cart.apply(api.EditTask("a", time=2), reason="measured")
        cart.save_version("v1")
        for time in range(4, 9):
            cart.apply(api.EditTask("a", time=time))
    return location


def verify(location, **options):
    with api.open_store(location) as store:
        return store.verify(**options)


def reseal(**fields):
    return lambda data: encode_change(evolve(decode_change(data), **fields))[1]


def test_an_intact_history_verifies(filled):
    audit = verify(filled)
    (cart,) = audit.products
    assert (audit.ok, cart.revisions, cart.versions, cart.snapshots) == (True, 8, 1, 2)
    assert verify(filled, digest=cart.digest[:16].upper()).products[0].matched == 8


def test_a_digest_can_be_checked_without_linewright(filled):
    previous = ""
    for *_, data in rows(filled):
        change = json.loads(data)
        assert change["digest"] == hashlib.sha256(b"{" + data[77:]).hexdigest()
        assert change["previous"] == previous
        previous = change["digest"]


@pytest.mark.parametrize(
    "statement", [f"UPDATE {CHANGES} SET topic = 'x'", f"DELETE FROM {CHANGES}", None]
)
def test_the_database_itself_refuses_to_alter_history(filled, statement):
    replace = f"INSERT OR REPLACE INTO {CHANGES} VALUES ('cart', 2, 'edit', x'00')"
    before = rows(filled)
    with pytest.raises(Exception, match="append-only"):
        execute(filled, statement or (f"TRUNCATE {CHANGES}" if "://" in filled else replace))
    assert rows(filled) == before


def altered(location):
    rewrite(location, 5, lambda data: data.replace(b"5000000", b"5100000"))


def removed(location):
    execute(location, f"DELETE FROM {CHANGES} WHERE originator_version = 5")


def renumber(location, *pairs):
    for old, new in pairs:
        statement = f"UPDATE {CHANGES} SET originator_version = ? WHERE originator_version = ?"
        execute(location, statement, new, old)


def reordered(location):
    renumber(location, (5, 99), (6, 5), (99, 6))


def inserted(location):
    renumber(location, (8, 9), (7, 8), (6, 7), (5, 6))
    execute(location, f"INSERT INTO {CHANGES} VALUES ('cart', 5, 'edit', ?)", rows(location)[3][3])


def relabelled(location):
    execute(location, f"UPDATE {CHANGES} SET topic = 'undo' WHERE originator_version = 5")


def blanked(location):
    execute(location, f"UPDATE {CHANGES} SET state = NULL WHERE originator_version = 5")


def gap_then_cut(location):
    removed(location)
    rewrite(location, 6, lambda data: data[:-1])


def predecessor_resealed(location):
    rewrite(location, 4, reseal(author="someone else"))


@pytest.mark.parametrize(
    "tamper",
    [
        altered,
        removed,
        reordered,
        inserted,
        relabelled,
        blanked,
        gap_then_cut,
        predecessor_resealed,
    ],
)
def test_verify_names_the_first_bad_revision_and_earlier_ones_stay_readable(filled, tamper):
    drop_guards(filled)
    execute(filled, f"DELETE FROM {SNAPSHOTS}")
    tamper(filled)
    (cart,) = verify(filled).products
    assert (cart.faults[0].revision, cart.revisions) == (5, 4)
    with api.open_store(filled) as store:
        assert times(store.product(), 4)["a"] == 4
        assert times(store.product(), "v1")["a"] == 2
        with pytest.raises(api.StoreError, match=r"damaged: revision 5.*`at=4`"):
            store.product().balance()


def test_a_version_must_record_the_balance_of_its_state(filled):
    drop_guards(filled)
    version = decode_change(rows(filled)[2][3]).version
    rewrite(filled, 3, reseal(version=version._replace(assignments=version.assignments[1:])))
    assert "version v1" in verify(filled).products[0].faults[0].message


def test_a_cut_off_history_is_exposed_by_a_snapshot_or_a_digest_kept_elsewhere(filled):
    digest = verify(filled).products[0].digest
    drop_guards(filled)
    execute(filled, f"DELETE FROM {CHANGES} WHERE originator_version > 4")
    assert "ends at revision 4" in verify(filled).products[0].faults[0].message
    execute(filled, f"DELETE FROM {SNAPSHOTS}")
    assert verify(filled).ok
    assert "cut off or rewritten" in verify(filled, digest=digest).faults[0]


def test_a_row_outside_the_numbering_is_found(filled):
    execute(filled, f"INSERT INTO {CHANGES} VALUES ('cart', 0, 'edit', ?)", b"{}")
    assert "inserted" in verify(filled).faults[0]


def test_a_damaged_snapshot_costs_no_data_and_a_backup_leaves_it_behind(filled, tmp_path):
    [(latest,)] = execute(filled, f"SELECT max(originator_version) FROM {SNAPSHOTS}")
    rewrite(filled, latest, lambda data: data[:-9], SNAPSHOTS)
    with api.open_store(filled) as store:
        assert times(store.product())["a"] == 8
    assert "no data is lost" in verify(filled).products[0].faults[0].message
    back_up(filled, tmp_path / "copy.db")
    assert verify(tmp_path / "copy.db").ok


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"task.time-changed", b"os.system"), (b'"format":1', b'"format":2'), (b'"old"', b'"olden"')],
)
def test_a_change_from_a_newer_release_is_refused_not_skipped(filled, old, new):
    def newer(data):
        body = b"{" + data[77:].replace(old, new)
        return b'{"digest":"%b",%b' % (hashlib.sha256(body).hexdigest().encode(), body[1:])

    drop_guards(filled)
    rewrite(filled, 8, newer)
    with api.open_store(filled) as store, pytest.raises(api.StoreError, match="newer Linewright"):
        store.product().balance()


def test_a_backup_has_the_same_rows_and_never_overwrites(filled, tmp_path):
    back_up(filled, tmp_path / "copy.db")
    assert rows(tmp_path / "copy.db") == rows(filled)
    with pytest.raises(api.RefusedError, match="never overwrites"):
        back_up(tmp_path / "copy.db", filled)


def test_a_missing_store_is_named_and_not_created(location):
    with api.open_store(location, create=True) as store, pytest.raises(api.RefusedError):
        store.new("a@b")
    with pytest.raises(api.StoreError, match="There is no store"):
        api.open_store(location)


def test_a_store_made_by_another_process_is_noticed(location):
    with api.open_store(location, create=True) as early:
        assert early.products() == []
        with api.open_store(location, create=True) as late:
            small(late)
        assert early.product().apply(api.EditTask("a", time=1)).revision == 2


def test_a_read_only_store_refuses_every_write(filled):
    with api.open_store(filled, read_only=True) as store:
        for write in (store.product().undo, lambda: store.new("other")):
            with pytest.raises(api.StoreError, match="reading only"):
                write()


def test_a_writer_that_loses_a_race_decides_again(filled):
    def other_writer_gets_in(change):
        with api.open_store(filled) as other:
            other.product().apply(api.Link("d", "c"))

    with closing(api.open_store(filled, confirm=other_writer_gets_in)) as store:
        with pytest.raises(api.RefusedError, match="closes the loop"):
            store.product().apply(api.Link("c", "d"))
        assert store.product().state().product.precedences == {("a", "b"), ("d", "c")}


def test_a_change_sent_twice_after_a_lost_answer_is_stored_once(filled, monkeypatch):
    with api.open_store(filled) as store:
        recorder = store.services.journal.database.events
        insert = recorder.insert_events
        monkeypatch.setattr(recorder, "insert_events", lambda new, **_: [insert(new), insert(new)])
        assert store.product().undo().revision == store.product().revision == 9


def test_the_librarys_environment_settings_are_ignored(location, monkeypatch, tmp_path):
    monkeypatch.setenv("PERSISTENCE_MODULE", "eventsourcing.popo")
    monkeypatch.setenv("SQLITE_DBNAME", str(tmp_path / "elsewhere.db"))
    monkeypatch.setenv("COMPRESSOR_TOPIC", "zlib")
    for name in ("LINEWRIGHT_PERSISTENCE_MODULE", "AGGREGATE_CACHE_MAXSIZE", "CIPHER_TOPIC"):
        monkeypatch.setenv(name, "nonsense")
    with api.open_store(location, create=True) as store:
        small(store)
    assert json.loads(rows(location)[0][3])["kind"] == "import"


def test_a_damaged_version_leaves_what_came_before_it_readable(filled, tmp_path):
    drop_guards(filled)
    rewrite(filled, 3, lambda data: data.replace(b"v1", b"v2"))
    with api.open_store(filled) as store:
        assert "Revision <b>2</b>" in api.report(store, "line", at=2)
        assert api.query(store, "select max(revision) as n from changes", at=2) == [{"n": 2}]
        with pytest.raises(api.StoreError, match="revision 3"):
            store.product().versions()
    assert "revision 3" in back_up(filled, tmp_path / "copy.db").warnings[0]


def test_an_emptied_store_does_not_verify(filled):
    drop_guards(filled)
    for table in (CHANGES, SNAPSHOTS):
        execute(filled, f"DELETE FROM {table}")
    assert "no changes" in verify(filled).faults[0]


def test_a_closed_store_says_so(filled):
    store = api.open_store(filled)
    store.close()
    with pytest.raises(api.StoreError, match="has been closed"):
        store.products()
