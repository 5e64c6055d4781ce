import os
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import PureWindowsPath

import pytest

from linewright.infrastructure import api
from linewright.infrastructure.store import sqlite
from tests.builders import vehicle
from tests.stores import CHANGES, execute, load, small, times

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and limits")


def linewright(path, *arguments, **options):
    # Permission bits bind root only once it gives up overriding them.
    as_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    command = [*as_user, sys.executable, "-m", "linewright.cli", "--store", path, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def test_a_copy_of_the_one_file_is_complete_while_the_store_is_open(store, tmp_path):
    small(store).apply(api.EditTask("a", time=1))
    assert [path.name for path in tmp_path.iterdir()] == ["plant.db"]
    assert execute(tmp_path / "plant.db", "PRAGMA journal_mode") == [("delete",)]
    with api.open_store(shutil.copy(tmp_path / "plant.db", tmp_path / "copy.db")) as copy:
        assert times(copy.product())["a"] == 1


@pytest.mark.parametrize("name", ["50% #1.db", "Fließband 조립.db", "mode=memory.db"])
def test_any_file_name_will_do(tmp_path, name):
    with api.open_store(tmp_path / name, create=True) as store:
        small(store)
    assert [path.name for path in tmp_path.iterdir()] == [name]


def foreign(path, table="customers"):
    path.unlink()
    execute(path, f"CREATE TABLE {table} (name)")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.write_bytes(b"id,time\n1,2\n" * 20), "not a Linewright store"),
        (foreign, "another program's database"),
        (lambda path: foreign(path, "changes_fts"), "an export of tables for SQL"),
        (lambda path: execute(path, "PRAGMA user_version = 2"), "newer Linewright"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (lambda path: execute(path, "DROP TABLE linewright_changes"), "damaged"),
    ],
)
def test_a_file_that_cannot_be_used_is_named_and_left_untouched(tmp_path, spoil, cause):
    path = tmp_path / "plant.db"
    with api.open_store(path, create=True) as store:
        load(store, vehicle())
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(api.StoreError, match=cause), api.open_store(path, create=True) as store:
        small(store, name="other")
    assert path.read_bytes() == before
    assert list(tmp_path.iterdir()) == [path]


def test_a_folder_or_a_missing_folder_is_named(tmp_path):
    with pytest.raises(api.StoreError, match="is a folder"):
        api.open_store(tmp_path)
    with pytest.raises(api.StoreError, match="its folder exists"):
        api.open_store(tmp_path / "no" / "such.db", create=True).new("cart")


@posix
def test_a_read_only_copy_can_be_audited_and_not_edited(store, tmp_path):
    small(store)
    path = tmp_path / "plant.db"
    path.chmod(0o444)
    tmp_path.chmod(0o555)
    try:
        assert "1 revision intact" in linewright(path, "verify").stdout
        edit = linewright(path, "task", "edit", "a", "--time", "1")
    finally:
        tmp_path.chmod(0o755)
    assert (edit.returncode, "read-only" in edit.stderr, "Traceback" in edit.stderr) == (
        1,
        True,
        False,
    )


@posix
def test_a_full_disk_gives_a_clear_error_and_an_intact_store(store, tmp_path):
    import resource

    small(store)
    path = tmp_path / "plant.db"
    size = path.stat().st_size

    def no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    edit = linewright(path, "task", "edit", "a", "--description", "x" * 90_000, preexec_fn=no_room)
    assert (edit.returncode, "disk is full" in edit.stderr) == (1, True)
    assert store.verify().ok
    assert store.product().revision == 1


@pytest.fixture
def impatient(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite, "LOCK_TIMEOUT_SECONDS", 0.1)
    with api.open_store(tmp_path / "plant.db", create=True) as store:
        small(store).apply(api.EditTask("a", time=2))
        yield store


def test_an_edit_that_a_reader_holds_up_is_rolled_back_and_frees_the_store(impatient, tmp_path):
    with closing(sqlite3.connect(tmp_path / "plant.db")) as other:
        cursor = other.execute(f"SELECT * FROM {CHANGES}")
        with pytest.raises(api.StoreError, match=r"Another program keeps .* locked"):
            impatient.product().apply(api.EditTask("a", time=1))
        assert times(impatient.product())["a"] == 2
        cursor.close()
        other.execute("BEGIN EXCLUSIVE")
    assert impatient.product().apply(api.EditTask("a", time=1)).revision == 3


def test_a_lock_is_not_taken_for_a_lack_of_snapshots(impatient, tmp_path):
    with closing(sqlite3.connect(tmp_path / "plant.db")) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(api.StoreError, match="locked"):
            next(impatient.services.journal.snapshots("cart"))


def test_a_failed_open_does_not_hold_up_the_next_write(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite, "LOCK_TIMEOUT_SECONDS", 0.1)
    with api.open_store(tmp_path / "later" / "plant.db", create=True) as store:
        with pytest.raises(api.StoreError, match="its folder exists"):
            store.new("cart")
        (tmp_path / "later").mkdir()
        assert store.new("cart").revision == 1


def test_threads_that_write_at_once_all_get_in(store):
    def fill(name):
        product = small(store, name=name)
        return [product.apply(api.AddTask(f"t{n}", 1)).revision for n in range(5)]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(fill, "wxyz")) == [[2, 3, 4, 5, 6]] * 4


def test_a_windows_path_becomes_a_uri_with_no_host():
    share, drive = PureWindowsPath(r"\\files\lines\a b.db"), PureWindowsPath(r"C:\a.db")
    assert sqlite.file_uri(share) == "file:////files/lines/a%20b.db"
    assert sqlite.file_uri(drive) == "file:///C:/a.db"


@posix
def test_sqlite_opens_the_uri_of_a_unc_path(store, tmp_path):
    small(store)
    uri = sqlite.file_uri(PureWindowsPath(f"/{tmp_path}/plant.db"))
    with closing(sqlite3.connect(uri, uri=True)) as connection:
        assert connection.execute(f"SELECT count(*) FROM {CHANGES}").fetchall() == [(1,)]


def test_another_programs_addition_is_not_called_damage(store, tmp_path):
    cart = small(store)
    trigger = f"CREATE TRIGGER theirs AFTER INSERT ON {CHANGES} BEGIN SELECT notify(); END"
    execute(tmp_path / "plant.db", trigger)
    with pytest.raises(api.StoreError, match=r"^Cannot use .*no such function: notify"):
        cart.apply(api.EditTask("a", time=1))


@posix
def test_a_store_that_is_moved_while_open_says_so(store, tmp_path):
    cart = small(store)
    (tmp_path / "plant.db").rename(tmp_path / "moved.db")
    with pytest.raises(api.StoreError, match="moved or replaced"):
        cart.apply(api.EditTask("a", time=1))


def test_a_row_between_two_revisions_is_reported_and_hides_neither(store, tmp_path):
    cart = small(store)
    cart.apply(api.EditTask("a", time=1))
    execute(tmp_path / "plant.db", f"INSERT INTO {CHANGES} VALUES ('cart', 1.5, 'edit', 'x')")
    audit = store.verify()
    assert (audit.products[0].revisions, "inserted: 1" in audit.faults[0]) == (2, True)
