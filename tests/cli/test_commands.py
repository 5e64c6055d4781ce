import csv
import io
import json
from pathlib import Path

import pytest

from tests.builders import DATA, VEHICLE, read_rows
from tests.cli import reference


@pytest.fixture
def vehicle(run):
    run(["import", VEHICLE, "--cycle", "4.00"])
    return run


def document(result):
    return json.loads(result.stdout)


def test_the_main_job(vehicle):
    first = document(vehicle("balance --json"))
    assert {(a["task"], a["position"], a["side"], a["start"]) for a in first["assignments"]} == {
        (task, int(position), side, float(start))
        for task, position, side, start in read_rows(DATA / "first-fit-4.00.csv")
    }
    expected = {"cycle": 4.0, "unit": "min", "sides": 2, "stations": 16, "positions": 8}
    assert (
        first.items() >= (expected | {"lower_bound": 15, "optimal": False, "problems": []}).items()
    )

    edit = vehicle('--author engineer task edit 79 --time 3.10 -m "new brake line"').stdout
    assert "Revision 2: Task 79: time 2.81 min → 3.10 min\nStations 16 → 16. 2 tasks moved" in edit
    vehicle("undo")
    assert document(vehicle("balance --json"))["assignments"] == first["assignments"]
    assert document(vehicle("task show 79 --at 2 --json"))["time"] == 3.1
    _, edited, _ = document(vehicle("log --json"))
    assert (edited["author"], edited["reason"], edited["undone_by"]) == (
        "engineer",
        "new brake line",
        3,
    )


def test_tasks_are_kept_apart_by_station_unless_the_position_is_asked_for(vehicle):
    vehicle("apart add 11 14")
    vehicle("apart add 1 2 --position")
    assert document(vehicle("line show --json"))["apart"] == [
        {"tasks": ["1", "2"], "scope": "position"},
        {"tasks": ["11", "14"], "scope": "station"},
    ]
    assert "No rule keeps" in vehicle("apart remove 11 14 --position", status=1).output
    vehicle("apart remove 1 2")
    assert len(document(vehicle("line show --json"))["apart"]) == 1


@pytest.mark.parametrize("limit", ["0,5", "0:01", "1s"])
def test_a_time_limit_is_typed_like_any_time(vehicle, limit):
    assert document(vehicle(f"optimize --time-limit {limit} --json"))["stations"] <= 16


def test_the_balance_reads_at_a_glance(vehicle):
    text = vehicle("balance").stdout
    assert "2.48   62%  ░░░░░░░░████████████     8      ███████████░░░░░░░░░   54%  2.15" in text
    assert (
        "16 stations at 8 positions. Lower bound 15.\nEfficiency 88.0%, idle time 7.66 min" in text
    )
    assert "after 55 on the other side" in vehicle("station 3-L").stdout
    assert "0.258" in vehicle("stats").stdout


def test_the_task_list_has_the_contracts_keys(vehicle):
    task = document(vehicle("task list --json"))[4]
    assert task.items() >= {"id": "5", "name": "", "time": 0.29, "side": "E"}.items()
    assert (task["predecessors"], task["successors"]) == (["1", "3"], ["14"])


def test_optimize_and_solve_prove_fifteen(vehicle):
    for line in (["solve", VEHICLE, "--cycle", "4", "--json"], "optimize --json", "balance --json"):
        found = document(vehicle(line))
        assert (found["stations"], found["positions"], found["optimal"]) == (15, 8, True)


def test_a_balance_with_problems_exits_with_three(vehicle):
    assert "Problem: Task 108" in vehicle("line set --cycle 3.5").stderr
    for line in (
        "balance --json",
        "optimize --json",
        ["solve", VEHICLE, "--cycle", "3.5", "--json"],
    ):
        assert "108" in document(vehicle(line, status=3))["problems"][0]


READS = [
    "balance",
    "balance --cycle 5",
    "station 3-L",
    "stats",
    "line show",
    "task list",
    "task show 5",
    "task search 14",
    "log",
    "blame 5",
    "version list",
    "diff 1 head",
    "compare 1 head",
    "products",
    "verify",
    "sweep 4.5 4.55",
    "query 'select 1'",
]


@pytest.mark.parametrize("line", READS)
def test_a_read_neither_creates_nor_writes_and_speaks_json(run, line):
    assert "There is no store" in run(line, status=1).stderr
    assert list(Path().iterdir()) == []
    run(["import", VEHICLE, "--cycle", "4.00"])
    before = Path("linewright.db").read_bytes()
    assert run(line).output
    assert isinstance(document(run(f"{line} --json")), list | dict)
    assert Path("linewright.db").read_bytes() == before


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("link 14 3", 1, "3 → 5 → 14 → 3"),
        ("task show 999", 1, "no task '999'"),
        ("task edit 5 --time soon", 1, "not a number"),
        ("station 9-L", 1, "ends at position 8"),
        ("lock 5 3-Q", 1, "not a station"),
        ("redo", 1, "nothing to redo"),
        ("log --since yesterday", 1, "not a date"),
        ("log --kind odd", 1, "not a kind"),
        ("verify --digest xyz", 1, "not a digest"),
        ("--product wagon balance", 1, "no product 'wagon'"),
        ("diff vehicle", 1, "vehicle@latest"),
        ("new vehicle", 1, "already has"),
        ("import nothing.csv", 1, "nothing.csv"),
        ("export -o linewright.db", 1, "never overwritten"),
        ("export -o no/such/folder.json", 1, "Cannot write"),
        ("backup linewright.db", 1, "never overwrites"),
        ("task edit 5", 2, "at least one"),
        ("balance --product vehicle", 2, "goes before the command"),
        ("balanse", 2, "Did you mean 'balance'"),
    ],
)
def test_bad_input_gets_one_message_and_stores_nothing(vehicle, line, status, cause):
    before = Path("linewright.db").read_bytes()
    result = vehicle(line, status)
    assert (result.stdout, cause in result.stderr) == ("", True), result.stderr
    assert [path.read_bytes() for path in Path().iterdir()] == [before]


def test_a_refused_or_dry_import_creates_no_store(run):
    Path("loop.csv").write_text("id,time,predecessors\n1,1,2\n2,1,1\n")
    assert "loop" in run("import loop.csv", status=1).stderr
    assert "Nothing was stored" in run(["import", VEHICLE, "--dry-run"]).stdout
    assert not Path("linewright.db").exists()


def test_a_second_demo_leaves_the_store_alone(run):
    first = run("demo").stdout
    assert first.index("16 stations") < first.index("15 stations") < first.index("Try next")
    before = Path("linewright.db").read_bytes()
    assert "15 stations" in run("demo").stdout
    assert Path("linewright.db").read_bytes() == before


def test_a_store_with_several_products_needs_one_named(vehicle, monkeypatch):
    vehicle("fork idea")
    assert "--product NAME" in vehicle("balance", status=1).stderr
    assert document(vehicle("balance --at idea@1 --json"))["product"] == "idea"
    monkeypatch.setenv("LINEWRIGHT_PRODUCT", "idea")
    assert document(vehicle("balance --json"))["product"] == "idea"


def test_users_text_stays_text(vehicle):
    name = "\x1b[2J[bold]x[/bold]\nforged line"
    vehicle(["task", "edit", "5", "--name", name, "-m", "=cmd()"])
    for line in ("task list", "task show 5", "station 1-L", "log", "blame 5", "diff 1"):
        text = vehicle(line).stdout
        assert "\\x1b[2J[bold]x[/bold] forged line" in text
    assert document(vehicle("task show 5 --json"))["name"] == name
    newest, _ = csv.DictReader(io.StringIO(vehicle("log --csv").stdout.lstrip("\ufeff")))
    assert newest["reason"] == "'=cmd()"


def test_a_date_says_how_it_is_read(vehicle):
    assert "2099-01-05 23:59:59 UTC" in vehicle("balance --at 2099-01-05").stderr


def test_every_command_works_on_either_engine(run, location, monkeypatch):
    monkeypatch.setenv("LINEWRIGHT_STORE", location)
    run(["import", VEHICLE, "--cycle", "4.00"])
    for line in ("optimize", "task edit 5 --time 0.3", "version save v1", "undo", "redo", *READS):
        run(line)
    for line in ("revert 3", "restore v1", "backup copy.db", "export -o a.db", "report audit"):
        run(line)
    run("fork idea")
    run("--product idea task edit 5 --time 0.2")
    assert document(run("merge idea --json"))["revision"] == 9


def test_every_command_has_an_example_and_the_reference_is_current(run):
    for path, command in reference.commands():
        assert reference.examples(command)[0].split()[-1] in run([*path, "--help"]).stdout
    assert reference.PAGE.read_text(encoding="utf-8") == reference.render()


def test_a_revised_sheet_is_recognised_and_an_update_lists_its_differences(run):
    rows = "Takt time: 20 s\nid,time (s)\n1,5\n2,6\n3,7\n4,{}\n"
    Path("line.csv").write_text(rows.format(8))
    Path("line rev B.csv").write_text(rows.format(9))
    assert "--cycle 20s takes it" in run("import line.csv").stderr
    assert "To revise line, import with --update" in run("import 'line rev B.csv' --dry-run").stdout
    assert "Task 4: time 8 s → 9 s" in run("import 'line rev B.csv' --update").stdout
    assert '--product "line rev B"' in run("import 'line rev B.csv'").stderr


def test_a_slip_of_unit_is_pointed_out(vehicle):
    assert "write 7.5h" in vehicle("line set --demand 100 --available 7.5").stderr


def test_a_product_with_no_tasks_comes_back_from_its_export(run):
    for line in ("new blank", "export -o copy.json", "import copy.json"):
        run(line)
    assert [each["name"] for each in document(run("products --json"))] == ["blank", "copy"]
