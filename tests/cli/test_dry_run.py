import json
import shutil
from pathlib import Path

import pytest

from linewright.application.history import timeline
from linewright.infrastructure import api
from tests.builders import VEHICLE
from tests.cli.reference import commands, options_of

WRITES = [
    "task edit a --time 6",
    "task move a 2",
    "apply edits.json",
    "new other --cycle 3",
    "import tasks.csv --update",
    "undo 2",
    "redo",
    "restore 1",
    "revert 2",
    "merge idea",
    "fork other",
    "version save first",
    "optimize",
    "level",
]


@pytest.fixture
def cart(run, monkeypatch):
    Path("tasks.csv").write_text("id,time\na,5\nb,6\nc,4\nd,5\n")
    Path("edits.json").write_text('[{"edit": "RemoveTask", "task": "b"}, {"edit": "KeepPlan"}]')
    monkeypatch.setenv("LINEWRIGHT_PRODUCT", "cart")
    for line in ("import tasks.csv --cycle 10", "task edit c --time 3", "fork idea"):
        run(line)
    for line in ("--product idea link a b", "task edit d --name Bolt", "undo"):
        run(line)
    monkeypatch.setattr(timeline, "_deserves_snapshot", lambda *_: True)
    return Path("linewright.db")


def test_every_command_that_takes_a_reason_takes_a_dry_run():
    flags = {path: {o.opts[-1] for o in options_of(each)} for path, each in commands()}
    writing = {path for path in flags if "--reason" in flags[path]}
    assert {path for path in flags if "--dry-run" in flags[path]} == writing > {("undo",)}


@pytest.mark.parametrize("line", WRITES)
def test_a_dry_run_gives_the_real_outcome_and_leaves_every_byte(run, cart, line):
    stored = cart.read_bytes()
    printed = run(f"{line} --dry-run").stdout
    assert "Would be revision" in printed
    assert "Dry run. Nothing was stored." in printed
    dry = json.loads(run(f"{line} --dry-run --json").stdout)
    assert cart.read_bytes() == stored
    real = json.loads(run(f"{line} --json").stdout)
    assert (dry["dry_run"], real["dry_run"]) == (True, False)
    for key in ("revision", "stations_before", "stations_after", "moves", "problems"):
        assert dry[key] == real[key]
    assert [c["summary"] for c in dry["changes"]] == [c["summary"] for c in real["changes"]]


@pytest.mark.parametrize("line", ["new idea", "fork idea", "link a a", "redo 2", "new a@b"])
def test_a_dry_run_is_refused_as_the_real_one_is(run, cart, line):
    assert run(f"{line} --dry-run", status=1).stderr == run(line, status=1).stderr


def test_a_dry_run_makes_no_store(run):
    assert "Create cart" in run("new cart --dry-run").stdout
    shutil.copy(VEHICLE, ".")
    answer = json.loads(run("import vehicle.csv --dry-run --json").stdout)
    assert answer.keys() >= {"product", "notes", "summary", "details", "tasks", "changes"}
    assert [path.name for path in Path().iterdir()] == ["vehicle.csv"]


def test_every_write_of_the_api_can_be_tried_on_a_read_only_store_and_asks_nothing(cart):
    with api.open_store(cart, read_only=True, confirm=pytest.fail) as store:
        product, dry = store.product("cart"), {"dry_run": True}
        outcomes = [
            store.new("other", **dry),
            api.import_file(store, "tasks.csv", **dry),
            api.import_file(store, "tasks.csv", product="cart", update=True, **dry),
            product.apply(api.RemoveTask("a"), **dry),
            product.undo(**dry),
            product.redo(**dry),
            product.restore(1, **dry),
            product.revert(2, **dry),
            product.merge("idea", **dry),
            product.fork("other", **dry),
            product.save_version("first", **dry),
            product.optimize(**dry)[0],
            product.level(**dry)[0],
        ]
        assert all(outcome.dry_run and outcome.changes for outcome in outcomes)
        assert (store.products(), product.state().revision) == (["cart", "idea"], 4)
