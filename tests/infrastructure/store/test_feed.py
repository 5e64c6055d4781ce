"""The change feed gives each change once, in order, or refuses the cursor."""

import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from linewright.infrastructure import api
from tests.builders import DATA
from tests.stores import CHANGES, drop_guards, execute, follow, rewrite, small

ORDER = [("van", 1), ("cart é/?", 1), ("van", 2), ("cart é/?", 2), ("van", 3), ("van", 4)]


@pytest.fixture
def plant(location):
    with api.open_store(location, create=True) as store:
        van, cart = small(store, name="van"), small(store, name="cart é/?")
        for workspace in (van, cart):
            workspace.apply(api.EditTask("a", time=1))
        van.undo(2)
        yield store


@pytest.mark.parametrize("limit", [1, 4, 6, 1000])
def test_pages_give_every_product_in_the_order_stored(plant, limit):
    seen, cursor = follow(plant, limit=limit)
    assert seen == ORDER
    assert plant.changes(cursor) == ((), cursor)
    stored = plant.product("van").redo().changes
    assert plant.changes(cursor, limit).changes == stored


def test_a_follower_can_begin_before_the_store_does(location):
    with api.open_store(location, create=True) as store:
        seen, cursor = follow(store)
        small(store)
        assert (seen, follow(store, cursor)[0]) == ([], [("cart", 1)])


def test_a_follower_beside_many_writers_sees_each_change_once(plant, location):
    def write(name):
        with api.open_store(location) as own:
            product = own.product(own.product("van").fork(name).changes[0].product)
            for number in range(12):
                product.apply(api.SetTitle(str(number)))

    seen, cursor = follow(plant)
    with ThreadPoolExecutor() as pool:
        writers = [pool.submit(write, name) for name in "abcd"]
        while not all(writer.done() for writer in writers):
            more, cursor = follow(plant, cursor, limit=3)
            seen += more
    seen += follow(plant, cursor)[0]
    assert seen == follow(plant)[0]
    for name in "abcd":
        assert [revision for product, revision in seen if product == name] == [*range(1, 14)]


@pytest.mark.parametrize("limit", [0, -1, 1001])
def test_a_page_has_a_limited_size(store, limit):
    with pytest.raises(api.RefusedError, match="from 1 to 1000"):
        store.changes(limit=limit)


def test_a_cursor_that_was_altered_is_refused(plant):
    cursor = plant.changes(limit=3).next
    revision, product, check = cursor.split(".")
    for bad in (
        *("", "3", "00", "-1", "é", "\udc80", cursor[:-1], f"{cursor}\n", f" {cursor}"),
        *(f"{other}.{product}.{check}" for other in (0, 1, 3, 99, 10**17, 10**30)),
        *(f"{revision}.{other}.{check}" for other in ("AA", "_w", "abcde", "Y2FydA")),
        f"{revision}.{product}.{'0' * 24}",
    ):
        with pytest.raises(api.CursorError, match="Start again"):
            plant.changes(bad)


def test_a_cursor_holds_in_a_backup_and_after_a_vacuum(plant, location, tmp_path):
    cursors = [plant.changes(limit=limit).next for limit in range(1, 7)]
    api.backup(location, tmp_path / "copy.db")
    execute(tmp_path / "copy.db", "VACUUM")
    with api.open_store(tmp_path / "copy.db", read_only=True) as copy:
        for read, cursor in enumerate(cursors, 1):
            assert follow(copy, cursor) == (ORDER[read:], cursors[-1])


def test_a_cursor_holds_when_a_store_moves_to_a_server(store, tmp_path, postgres_url):
    small(store, name="van").fork("cart")
    cursor = store.changes(limit=1).next
    api.backup(tmp_path / "plant.db", postgres_url)
    with api.open_store(postgres_url) as shared:
        assert follow(shared, cursor)[0] == [("cart", 1)]


def test_a_cursor_from_beyond_a_restored_copy_is_refused_for_good(plant, location, tmp_path):
    api.backup(location, tmp_path / "monday.db")
    plant.product("van").redo()
    cursor = follow(plant)[1]
    with api.open_store(tmp_path / "monday.db") as restored:
        for _ in range(3):
            with pytest.raises(api.CursorError, match="older copy"):
                restored.changes(cursor)
            restored.product("van").apply(api.SetTitle(f"After {_}"))


def test_a_copy_in_another_order_refuses_a_cursor_whose_change_it_has(plant, location, tmp_path):
    """As release 1 makes them: product by product. The last change is the last in both."""
    with api.open_store(tmp_path / "copy.db", create=True) as copy:
        copy.services.journal.database.create()
        for row in execute(location, f"SELECT * FROM {CHANGES} ORDER BY 1, 2"):
            execute(tmp_path / "copy.db", f"INSERT INTO {CHANGES} VALUES (?, ?, ?, ?)", *row)
        for limit in range(1, 7):
            with pytest.raises(api.CursorError, match="another store"):
                copy.changes(plant.changes(limit=limit).next)


def test_a_damaged_change_stops_the_feed_and_is_not_passed_over(plant, location):
    drop_guards(location)
    rewrite(location, 3, lambda data: data[:-1])
    with pytest.raises(api.StoreError, match="revision 3 of van has been altered"):
        follow(plant)


def test_a_file_of_release_1_gains_its_feed_at_the_first_use(tmp_path):
    path = shutil.copy(DATA / "stores" / "format-1.db", tmp_path)
    query = f"SELECT originator_id, originator_version FROM {CHANGES} ORDER BY rowid"
    with api.open_store(path, read_only=True) as reader, api.open_store(path) as store:
        audit = reader.verify()
        with pytest.raises(api.StoreError, match="no change feed yet"):
            reader.changes()
        assert follow(store)[0] == execute(path, query) == follow(reader)[0]
        assert (store.verify(), store.migrate()) == (audit, False)
