import json
import os
import re
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest

from linewright.domain.errors import RefusedError
from linewright.domain.model.product import Product
from linewright.domain.model.task import Task
from linewright.domain.projection.balance import balance
from linewright.infrastructure import api
from linewright.infrastructure.exporters.exporting import export_product, format_of
from linewright.infrastructure.exporters.output import write_file
from linewright.infrastructure.replacing import replacing

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, pipes and modes")


@pytest.mark.parametrize("name", ["a.xls", "a.ODS", "a.tsv", "a.pdf", "a.mdb", "a.json.gz"])
def test_an_ending_that_names_another_format_is_refused(name):
    with pytest.raises(RefusedError, match=f"does not write {Path(name).suffix.lower()} files"):
        format_of(Path(name))


def test_other_endings_choose_their_format_or_json():
    names = ["a", "a.txt", "a.v2", "a.2026-01-05", "a.XLSX", "a.db", "a.sqlite3"]
    assert [format_of(Path(name)) for name in names] == [*["json"] * 4, "xlsx", *["sqlite"] * 2]


def test_a_stated_format_wins_over_the_ending(run):
    run("demo trike")
    assert ".xlsx" in run("export -o line.xls", status=1).stderr
    with api.open_store("linewright.db") as store, pytest.raises(RefusedError, match=r"\.xls "):
        api.export_file(store, "line.xls")
    assert not Path("line.xls").exists()
    run("export --format json -o line.xls")
    assert json.loads(Path("line.xls").read_bytes()) == json.loads(run("export").stdout)


@posix
def test_standard_output_gets_the_export_and_nothing_else(run):
    run("demo trike")
    assert run("export -o /dev/fd/1").stdout == run("export").stdout


@posix
@pytest.mark.parametrize("mode", [0o600, 0o664, 0o444])
def test_a_link_is_followed_and_the_mode_is_kept(tmp_path, mode):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(mode)
    os.utime(real, (1, 1))
    link.symlink_to("real")
    with replacing(link) as partial:
        assert partial.stat().st_mode & 0o077 == 0
        partial.write_text("new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (True, "new", mode)
    assert real.stat().st_mtime > 1


@posix
def test_a_dangling_link_gets_a_new_file_under_the_umask(tmp_path):
    real, link = tmp_path / ("r" * 250), tmp_path / "link"
    link.symlink_to(real)
    before = os.umask(0o027)
    try:
        write_file(link, b"new")
    finally:
        os.umask(before)
    assert (link.is_symlink(), real.stat().st_mode & 0o777) == (True, 0o640)


@posix
def test_a_loop_of_links_and_a_folder_are_refused(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    for path in (tmp_path / "loop", tmp_path):
        with pytest.raises(RefusedError, match="not a file"):
            write_file(path, b"new")
    assert [path.is_symlink() for path in tmp_path.iterdir()] == [True]


@posix
def test_a_pipe_and_an_open_descriptor_are_written_to(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with os.fdopen(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        write_file(tmp_path / "pipe", b"new")
        assert pipe.read() == b"new"
    with (tmp_path / "log").open("ab", buffering=0) as log:
        log.write(b"old ")
        write_file(Path(f"/dev/fd/{log.fileno()}"), b"new")
    assert (tmp_path / "log").read_bytes() == b"old new"


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(RefusedError, match="No space"), replacing(tmp_path / "a"):
        raise OSError(28, "No space left on device")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_row_of_a_workbook_is_as_tall_as_its_wrapped_text():
    texts = ["short", "a\nb\nc", "word " * 20 + "end", "漢" * 70, "line\n" * 99 + "end"]
    tasks = {str(n): Task(str(n), 1, description=text) for n, text in enumerate(texts)}
    data = export_product(balance(Product(tasks=tasks, order=tuple(tasks))), "xlsx", {}).data
    sheet = ZipFile(BytesIO(data)).read("xl/worksheets/sheet1.xml").decode()
    heights = re.findall(r'<row r="(\d+)"[^>]* ht="([\d.]+)"', sheet)
    assert [(row, round(float(height))) for row, height in heights] == [
        ("3", 45),
        ("4", 30),
        ("5", 45),
        ("6", 409),
    ]
