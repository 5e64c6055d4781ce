import os
import shutil
import subprocess
import sys

import pytest

from linewright.infrastructure import api
from tests.builders import vehicle
from tests.stores import execute, load, small, times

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


def foreign(path):
    path.unlink()
    execute(path, "CREATE TABLE customers (name)")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.write_bytes(b"id,time\n1,2\n" * 20), "not a Linewright store"),
        (foreign, "another program's database"),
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
