"""A PostgreSQL store of release 1 gains its feed, beside writers old and new."""

import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote, urlsplit
from uuid import uuid4

import pytest

from linewright.infrastructure import api
from tests.builders import DATA
from tests.infrastructure.store.network import pgbouncer
from tests.stores import CHANGES, execute, follow, rows, small

psycopg = pytest.importorskip("psycopg")

ORDER = [("van", 1), ("cart", 1), ("van", 2), ("cart", 2)]
# As release 1 writes: with no lock, and no word of the feed.
INSERT = (
    f"INSERT INTO {CHANGES} (originator_id, originator_version, topic, state) "
    "VALUES (%s, %s, %s, %s)"
)


def fill(url):
    execute(url, (DATA / "stores" / "format-1.sql").read_text(encoding="utf-8"))
    with api.open_store(url) as store:
        for product in (small(store, name="van"), small(store, name="cart")):
            product.apply(api.EditTask("a", time=1))
    return url


@pytest.fixture
def old(postgres_url):
    return fill(postgres_url)


@pytest.fixture
def new_rows(store, tmp_path):
    """The first revisions of two more products."""
    small(store, name="bus").fork("tram")
    return rows(tmp_path / "plant.db")


def tables(url):
    return execute(url, "SELECT relname FROM pg_class WHERE relname ~ '^linewright' ORDER BY 1")


def until_one_waits(url):
    waiting = "SELECT 1 FROM pg_stat_activity WHERE datname = ? AND wait_event_type = 'Lock'"
    for _ in range(1000):
        if execute(url, waiting, urlsplit(url).path[1:]):
            return
        time.sleep(0.01)
    pytest.fail("Nobody waits.")


def test_only_the_feed_and_keys_migrate_a_store_and_every_byte_stays(old, run):
    before, schema = rows(old), tables(old)
    with api.open_store(old, read_only=True) as reader:
        audit = reader.verify()
        with pytest.raises(api.StoreError, match="no change feed yet"):
            reader.changes()
        assert (audit.ok, tables(old)) == (True, schema)
        assert ("linewright_feed",) not in schema
        assert "Added the change feed" in run(["--store", old, "migrate"]).output
        assert "already" in run(["--store", old, "migrate"]).output
        assert (follow(reader)[0], reader.verify(), rows(old)) == (ORDER, audit, before)


def test_a_backup_of_an_unmigrated_store_has_the_same_order(old, tmp_path):
    api.backup(old, tmp_path / "copy.db")
    with api.open_store(tmp_path / "copy.db") as copy:
        assert follow(copy)[0] == ORDER


def test_a_migration_that_fails_at_its_end_leaves_nothing(old, monkeypatch):
    from linewright.infrastructure.store import postgres

    schema = tables(old)
    with api.open_store(old) as store:
        with monkeypatch.context() as patch:
            patch.setattr(postgres, "MIGRATION", (*postgres.MIGRATION, "SELECT 1 / 0"))
            with pytest.raises(api.StoreError, match="by zero"):
                store.migrate()
        assert tables(old) == schema
        store.product("van").undo()
        assert follow(store)[0] == [*ORDER, ("van", 3)]


def test_servers_that_start_together_migrate_once(old):
    def first_page(_):
        with api.open_store(old) as store:
            return store.changes().next

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(first_page, range(4)))) == 1


def test_a_write_that_is_under_way_is_waited_for_and_readers_are_not_held_up(old, new_rows):
    with api.open_store(old) as store, ThreadPoolExecutor() as pool, psycopg.connect(old) as writer:
        writer.execute(INSERT, new_rows[0])
        migrating = pool.submit(store.migrate)
        until_one_waits(old)
        assert store.product("van").revision == 2
        writer.commit()
        assert migrating.result()
        assert follow(store)[0] == [*ORDER, ("bus", 1)]


def test_writers_of_release_1_enter_the_feed_in_the_order_of_their_commits(old, new_rows):
    everything = f"SELECT * FROM {CHANGES}"
    with (
        api.open_store(old) as store,
        ThreadPoolExecutor() as pool,
        psycopg.connect(old, autocommit=True) as quick,
        psycopg.connect(old) as slow,
    ):
        quick.execute(everything, prepare=True)
        _, cursor = follow(store)
        slow.execute(INSERT, new_rows[0])
        overtaking = pool.submit(quick.execute, INSERT, new_rows[1])
        until_one_waits(old)
        assert follow(store, cursor) == ([], cursor)
        slow.commit()
        overtaking.result()
        assert follow(store, cursor)[0] == [("bus", 1), ("tram", 1)]
        assert quick.execute(everything, prepare=True).rowcount == 6


def test_a_damaged_change_keeps_its_place(old):
    execute(old, "DROP FUNCTION linewright_refuse CASCADE")
    where = "WHERE originator_id = 'van' AND originator_version = 2"
    execute(old, f"UPDATE {CHANGES} SET state = NULL {where}")
    with api.open_store(old) as store:
        page = store.changes(limit=1)
        assert [(each.product, each.revision) for each in page.changes] == [("van", 1)]
        with pytest.raises(api.StoreError, match="revision 2 of van has been altered"):
            store.changes(page.next)


def test_verify_finds_changes_that_the_feed_lacks_and_a_backup_has_them(old, tmp_path):
    with api.open_store(old) as store:
        store.migrate()
        execute(old, "DELETE FROM linewright_feed WHERE originator_id = 'van'")
        assert "missing from the feed: 2" in store.verify().faults[0]
    api.backup(old, tmp_path / "copy.db")
    with api.open_store(tmp_path / "copy.db") as copy:
        assert sorted(follow(copy)[0]) == sorted(ORDER)


def retry_an_undo(url):
    with api.open_store(url) as store:
        for _ in range(2):
            store.once("k", b"", lambda keyed: keyed.product("van").undo())
        return follow(store, limit=2)[0]


def test_it_works_through_pgbouncer(old, tmp_path):
    with pgbouncer(old, tmp_path) as url:
        assert retry_an_undo(url) == [*ORDER, ("van", 3)]


def test_it_works_in_any_schema(postgres_url):
    for schema in ("Plant-1", "50%s.a'b", "Fließ$1band"):
        execute(postgres_url, f'CREATE SCHEMA "{schema}"'.replace("%", "%%"))
        url = fill(f"{postgres_url}?options=" + quote(f'-csearch_path="{schema}"'))
        assert retry_an_undo(url) == [*ORDER, ("van", 3)]


def test_a_role_that_owns_nothing_cannot_migrate_and_writes_on_afterwards(old):
    role = f"clerk_{uuid4().hex}"
    execute(old, f"CREATE ROLE {role}; GRANT ALL ON ALL TABLES IN SCHEMA public TO {role}")
    try:
        with api.open_store(f"{old}?options=-crole%3D{role}") as clerk, api.open_store(old) as own:
            with pytest.raises(api.StoreError, match="the role that owns its tables"):
                clerk.changes()
            _, cursor = follow(own)
            clerk.product("van").undo()
            assert follow(own, cursor)[0] == [("van", 3)]
            assert clerk.verify().ok
            assert retry_an_undo(f"{old}?options=-crole%3D{role}")[-1] == ("van", 4)
    finally:
        execute(old, f"DROP OWNED BY {role}; DROP ROLE {role}")
