import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from linewright.cli.main import main
from linewright.infrastructure.importers.edit_list import MAX_EDITS, MAX_LIST_BYTES

EDITS = """[
  {"edit": "AddTask", "task": 7, "time": 123456789.123456500001, "name": "Tür"},
  {"edit": "AddTask", "task": "b", "time": "2", "after": [7]}
]"""


@pytest.fixture(autouse=True)
def _cart(run):
    run("new cart")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_is_one_change_read_exactly(run, encoding):
    Path("edits.json").write_text(EDITS, encoding=encoding)
    printed = run("apply edits.json").stdout
    assert "Revision 2: Apply 2 edits to tasks 7 and b" in printed
    assert "Task 7 added: Tür," in printed
    assert json.loads(run("task show 7 --json").stdout)["time"] == 123456789.123457
    assert "Precedence 7 → b added" in printed


def test_a_dash_is_standard_input():
    result = CliRunner().invoke(main, ["apply", "-", "--json"], input=EDITS.encode("utf-16"))
    assert [change["revision"] for change in json.loads(result.stdout)["changes"]] == [2]


BAD_FILES = {
    "edits.json is empty": b" \n",
    "The list of edits is empty": b"[]",
    "holds an object, not a list": b'{"edit": "KeepPlan"}',
    "is not JSON: Expecting ',' delimiter (line 2, column 1)": b"[{}\n{}]",
    "not valid UTF-8 at line 2": EDITS.encode("cp1252"),
    "Edit 2: It is 'KeepPlan', not an object": b'[{"edit": "ClearPlan"}, "KeepPlan"]',
    "Edit 1: It needs 'edit'": b'[{"edit": ["Link"]}]',
    "Edit 1: There is no edit 'Lnik'. Did you mean 'Link'?": b'[{"edit": "Lnik"}]',
    "Edit 1 (Link): It needs 'after'": b'[{"edit": "Link", "before": "1"}]',
    "It gives 'task' more than once": b'[{"edit": "RemoveTask", "task": "1", "task": "2"}]',
    "The time 'nan' is not a number": b'[{"edit": "AddTask", "task": "1", "time": NaN}]',
    "not text": rb'[{"edit": "AddTask", "task": "\ud800", "time": 1}]',
    "far too long": b"[1e99999999999999999999]",
    "holds a number": b"[" + b"9" * 5000 + b"]",
    "nested far too deeply": b"[" * 200_000,
    "up to 10,000 edits": b"[" + b"{}," * MAX_EDITS + b"{}]",
    "in up to 5 MB": b"[]" + b" " * MAX_LIST_BYTES,
    "Edit 3 (Link): There is no task 'c'": EDITS[:-1].encode()
    + b', {"edit": "Link", "before": "b", "after": "c"}]',
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_bad_file_is_refused_whole(run, cause):
    Path("edits.json").write_bytes(BAD_FILES[cause])
    assert cause in run("apply edits.json", status=1).stderr
    assert json.loads(run("task list --json").stdout) == []


def test_a_missing_file_is_named(run):
    assert "Cannot read none.json" in run("apply none.json", status=1).stderr
