"""The history, as the commands, reports, exports and pages tell it."""

import csv
import io
import json
import re
from pathlib import Path

import pytest

from linewright.infrastructure import api
from linewright.infrastructure.reports import KINDS
from tests.infrastructure.web.client import client_for
from tests.stores import CHANGES, drop_guards, execute

HUGE = "9" * 20


def answer(run, line):
    return json.loads(run(f"{line} --json").stdout, parse_constant=pytest.fail)


def page(address):
    with api.open_store("linewright.db") as store:
        return client_for(store).get(address).text


@pytest.fixture
def cart(run):
    Path("cart.csv").write_text("id,time\na,4\nb,4\nc,4\n")
    run("--author engineer import cart.csv --cycle 10")
    return lambda line, status=0: run(f"--product cart {line}", status)


def test_a_merge_keeps_the_original_author_and_reason(run, cart):
    cart("fork idea")
    run("--product idea --author designer task edit a --time 5 -m 'two more clips'")
    cart("--author planner merge idea -m approved")
    (time,) = (each for each in answer(cart, "blame a") if each["field"] == "time")
    original = [time["original"][key] for key in ("product", "revision", "author", "reason")]
    assert (time["author"], original) == ("planner", ["idea", 2, "designer", "two more clips"])
    pages = [page(f"/history?product=cart&{rest}") for rest in ("", "about=a")]
    for text in cart("blame a").stdout, cart("report audit -o -").stdout, *pages:
        assert all(word in text for word in ("planner", "approved", "designer", "two more clips"))


def test_what_a_restore_passed_over_is_marked_everywhere(cart):
    cart("task edit a --time 5")
    cart("restore 1")
    for text in cart("log").stdout, cart("report audit -o -").stdout, page("/history"):
        assert text.count("passed over by revision 3") == 1
    rows = csv.DictReader(io.StringIO(cart("log --csv").stdout))
    assert [row["passed_over_by"] for row in rows] == ["", "3", ""]
    for line in "log", "query 'select * from changes order by revision desc'":
        assert [row["passed_over_by"] for row in answer(cart, line)] == [None, 3, None]


@pytest.mark.parametrize("line", [*(f"report {kind} -o -" for kind in KINDS), "export"])
def test_a_version_that_was_just_saved_prints_as_the_revision_it_names(cart, line):
    cart("version save issued")
    (version,) = answer(cart, "version list")
    text = re.sub("<[^>]*>", "", cart(line).stdout)
    stamps = re.findall(r'issued(?: · R|",\s+"r)evision\D+(\d+).*?([0-9a-f]{64})', text, re.S)
    assert set(stamps) == {("1", version["digest"])}


def test_an_import_counts_the_tasks_that_leave_todays_stations(run):
    Path("cart.csv").write_text("id,time,station\na,6,1\nb,6,1\nc,2,2\n")
    assert answer(run, "import cart.csv --cycle 10")["moves"] == [
        {"task": "b", "from": "1", "to": "2"}
    ]
    assert [entry["tasks_moved"] for entry in answer(run, "log")] == [1]


def test_an_update_counts_a_new_task_that_cannot_have_its_station(run):
    Path("cart.csv").write_text("id,time,station\na,9,1\nb,2,2\n")
    run("import cart.csv --cycle 10")
    Path("cart.csv").write_text("id,time,station\na,9,1\nb,2,2\nc,3,1\n")
    update = answer(run, "import cart.csv --update")
    assert update["moves"] == [{"task": "c", "from": "1", "to": "2"}]
    assert update["changes"][0]["tasks_moved"] == 1


def test_json_has_no_infinity(cart):
    assert answer(cart, "query 'select 1e999 a, -1e999 b, 1.5 c'") == [
        {"a": None, "b": None, "c": 1.5}
    ]


def test_a_huge_limit_is_no_limit(cart):
    assert len(answer(cart, f"log -n {HUGE}")) == 1


@pytest.mark.parametrize(
    "line",
    ["undo", "redo", "restore", "revert", "diff", "log --at", "blame a --at", "fork idea --at"],
)
def test_a_huge_number_is_refused(cart, line):
    assert cart(f"{line} {HUGE}", 1).stderr.startswith("Error: ")


def test_blame_traces_a_merge_that_comes_before_damage(run, cart):
    cart("fork idea")
    for time in 5, 6:
        run(f"--product idea task edit a --time {time}")
        cart("merge idea")
    drop_guards("linewright.db")
    execute("linewright.db", f"UPDATE {CHANGES} SET state = x'00' WHERE originator_version = 3")
    assert "made in idea" in cart("blame a --at 2").stdout
    assert "From idea, revision 2" in cart("report audit -o -").stdout
