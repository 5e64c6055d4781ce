"""What an import records and warns of, and the template."""

import csv
import json
import shutil
from hashlib import sha256
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from linewright.infrastructure import api
from linewright.infrastructure.importers import Upload
from linewright.infrastructure.importers.intake import prepare_import
from tests.builders import DATA
from tests.infrastructure.web.client import client_for
from tests.stores import rows

from .making import INPUTS, sketch, workbook

UNORDERED = "the product has no precedences"


def test_both_files_are_recorded_wherever_the_history_is_shown(run, store):
    names = "cart-no-ids.csv", "cart-no-ids.arcs.csv"
    files = [
        {"name": name, "sha256": sha256((INPUTS / name).read_bytes()).hexdigest()} for name in names
    ]
    tasks, arcs = (INPUTS / name for name in names)
    run(["--store", "plant.db", "import", tasks, "--precedences", arcs, "--unit", "s"])
    run("--store plant.db line set --cycle 90")

    edit, imported = json.loads(run("--store plant.db log --json").stdout)
    assert (edit["files"], imported["files"]) == ([], files)
    assert imported["summary"] == "Import 12 tasks from cart-no-ids.csv"
    assert api.query(store, "select name, sha256 from files order by sequence") == files
    table = csv.DictReader(run("--store plant.db log --csv").stdout.splitlines(keepends=True))
    for shown in (
        run("--store plant.db log").stdout,
        list(table)[-1]["files"],
        api.report(store, "audit"),
        client_for(store).get("/history?revision=1").text,
    ):
        assert all(file["name"] in shown and file["sha256"] in shown for file in files)


def test_an_import_is_stored_with_only_the_fields_of_release_1(store, tmp_path):
    api.import_file(store, INPUTS / "cart.csv", api.ImportOptions(columns={"name": "none"}))
    sample = shutil.copy(DATA / "stores" / "format-1.db", tmp_path)
    old, new = (json.loads(rows(path)[0][-1]) for path in (sample, tmp_path / "plant.db"))
    assert list(new) == list(old)
    assert store.product().state().change.files[0].sha256 in new["summary"]


@pytest.mark.parametrize(
    "name", ['a "b\\".csv', f'a\n\nSHA-256 of "b": {"0" * 64}', "표\u2028.csv"]
)
def test_any_file_name_is_recorded_as_it_is(store, name):
    data = b"id,time\n1,5\n"
    stored = prepare_import(store, Upload(name, data), product="cart").commit().changes[0]
    assert next(store.product().log()).change == stored
    assert stored.files == ((name, sha256(data).hexdigest()),)


def test_a_product_with_no_precedences_is_warned_of(run):
    Path("a.csv").write_text("id,time,predecessors\n1,5,\n2,6,\n")
    assert UNORDERED in run("import a.csv --cycle 20").stderr
    for command in ("optimize", "optimize", "solve a.csv --cycle 20"):
        assert run(command).stderr.count(UNORDERED) == 1
    with api.open_store("linewright.db") as store:
        assert UNORDERED in store.product().optimize()[0].notices[0]

    run("link 1 2")
    Path("times.csv").write_text("id,time\n1,5\n2,7\n")
    for command in ("optimize", "import times.csv --update"):
        assert UNORDERED not in run(command).output
    assert UNORDERED in run("import a.csv --update").stderr


def filled_in(template, *tasks):
    with CalamineWorkbook.from_path(template) as book:
        sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    return workbook(**sheets | {"Tasks": [sheets["Tasks"][0], *tasks]})


def test_the_template_imports_with_no_options_once_it_is_filled_in(run):
    run("template -o tasks.xlsx")
    least = [("007", None, 5), ("8", None, 6.5, "007"), ("9", None, 4, "007, 8")]
    assert sketch(filled_in("tasks.xlsx", *least)) == "007:5 8:6.5<007 9:4<007+8"
    whole = [
        ("1", "Frame", 5, None, "L", "1-L", "2 x Bolt (B-8)", "Lift it."),
        ("2", "Seat", 6, "1", "R", "2-R"),
    ]
    assert sketch(filled_in("tasks.xlsx", *whole)) == "1:5L@1-L 2:6R<1@2-R"


def test_an_example_left_in_the_template_is_pointed_out(store, tmp_path):
    api.write_template(tmp_path / "tasks.xlsx")
    outcome = api.import_file(store, tmp_path / "tasks.xlsx")
    assert "task 10 is the template's example" in outcome.notices[-1]
    assert (outcome.after.product.unit, outcome.after.product.sides) == ("s", 1)


def test_the_template_overwrites_nothing_and_is_a_workbook(run):
    Path("tasks.xlsx").write_bytes(b"weeks of work")
    assert "overwrites nothing" in run("template -o tasks.xlsx", 1).stderr
    assert "Name it tasks.xlsx" in run("template -o tasks.csv", 1).stderr
    assert "Cannot write" in run("template -o missing/tasks.xlsx", 1).stderr
    assert [path.read_bytes() for path in Path().iterdir()] == [b"weeks of work"]
