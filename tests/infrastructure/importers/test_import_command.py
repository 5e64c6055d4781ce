"""What `import` stores, and what it leaves alone."""

import json
import os
import shutil
from pathlib import Path

import pytest

from .making import INPUTS


@pytest.fixture
def run(run):
    shutil.copytree(INPUTS, Path(), dirs_exist_ok=True)
    return run


def test_a_dry_run_or_a_refusal_makes_no_store(run):
    assert "time = 'Zeit [min]'" in run("import cart-german.csv --dry-run").stdout
    assert "5 faults" in run("import bad-several.csv", status=1).stderr
    assert "There is no file" in run("import missing.csv", status=1).stderr
    assert "it is a folder" in run("import .", status=1).stderr
    assert not Path("linewright.db").exists()


def test_an_update_is_one_change_that_can_be_previewed_and_undone(run):
    run("import cart.csv --cycle 90")
    run("lock 5 2")
    assert "Use --update" in run("import cart.csv", status=1).stderr
    assert "Nothing to change" in run("import cart.csv --update").stdout
    before = run("export --format json").stdout

    preview = run("import cart-revised.csv --update --dry-run").stdout
    assert "Removes 1 task: 8 (Prepare lamp)" in preview
    assert "Task 10: time 54 s → 48 s" in preview
    assert run("export --format json").stdout == before

    told = run("import cart-revised.csv --update").output
    assert told.index("Removes 1 task") < told.index("Revision 3")
    locks = json.loads(run("export --format json").stdout)["line"]["locks"]
    assert [lock["task"] for lock in locks] == ["5"]
    run("undo")
    assert "No differences" in run("diff 2").stdout


def test_a_role_that_is_given_twice_keeps_the_last_and_warns(run):
    Path("two.csv").write_text("id,Work,Walk\na,10,2\n")
    told = run("import two.csv --dry-run --column time=Work --column Time=Walk").output
    assert 'For their sum, write "time=Work+Walk"' in told
    assert "add up to 2." in told
    assert "add up to 12." in run("import two.csv --dry-run --column time=Work+Walk").output
    assert "last" not in run("import two.csv --dry-run --column time=B --column time=B").output


def test_a_new_demand_says_how_to_make_the_cycle_time_follow(run):
    run("import cart.csv")
    run("line set --demand 100 --available 10000s")
    document = json.loads(run("export --format json").stdout)
    document["line"]["demand"] = 80
    Path("cart.json").write_text(json.dumps(document))
    told = run("import cart.json --update").output
    assert "delete the key 'cycle' under 'line'" in told
    assert "`line set --demand 80`" in told
    run("line set --demand 80")
    assert json.loads(run("export --format json").stdout)["line"]["cycle"] == 125


@pytest.mark.skipif(not Path("/dev/fd").is_dir(), reason="needs a path for a pipe")
def test_an_update_that_is_read_twice_can_come_from_a_pipe(run):
    Path("two.csv").write_text("id,Work,Walk\na,10,2\n")
    run("import two.csv --column time=Work")
    out, into = os.pipe()
    with os.fdopen(out), os.fdopen(into, "w") as pipe:
        pipe.write("Op code,Duration\na,14\n")
        pipe.close()
        assert "add up to 14." in run(f"import /dev/fd/{out} --update").output


def test_todays_stations_are_judged_by_the_products_own_cycle_time(run):
    run("new cart-stations --cycle 100s")
    assert "exceed the cycle time of 100 s" in run("import cart-stations.csv").stderr
    assert "become the plan" not in run("import cart-stations.csv --update").stderr


def test_the_invented_example_imports_and_exports_to_the_same_product(run):
    shutil.copy(INPUTS.parents[2] / "infrastructure" / "examples" / "trike.json", "trike.json")
    run("import trike.json")
    run("export --format xlsx -o copy.xlsx")
    run("import copy.xlsx")
    assert "No differences" in run("diff trike@head copy@head").stdout
