"""Inner layers give hints, each front end words them, and users' text is left alone."""

import ast
import json
import pickle
import re
from io import BytesIO
from pathlib import Path
from typing import get_args

import click
import pytest

from linewright.cli import wording as terminal
from linewright.cli.main import main
from linewright.domain.hints import Message, Option, OptionName, Remedy
from linewright.infrastructure import api
from linewright.infrastructure.web import wording as page
from tests.infrastructure.web.client import client_for
from tests.stores import SNAPSHOTS, execute

ROOT = Path(__file__).parent.parent
INNER = [ROOT / layer for layer in ("domain", "application", "infrastructure")]
COMMANDS = "|".join(main.list_commands(None))
ADVICE = re.compile(rf"(?<![\w-])--[a-z]|`({COMMANDS})[ `]|\blinewright (--|({COMMANDS})\b)")
HINTS = [
    *(Option(name, value) for name in get_args(OptionName) for value in ("", "x")),
    *(remedy("a", "b") for remedy in Remedy),
]
AWKWARD = ["OP10--unit", "--dry-run", "`plan clear` lets", "a. --sheet", "{0}"]


def sources(*folders):
    for path in (path for folder in folders for path in folder.rglob("*.py")):
        yield path.relative_to(ROOT), ast.parse(path.read_text(encoding="utf-8"))


def flags(command):
    yield from (flag for parameter in command.params for flag in parameter.opts)
    if isinstance(command, click.Group):
        for name in command.list_commands(None):
            yield from flags(command.get_command(None, name))


def test_no_string_below_the_command_line_holds_a_command_or_a_flag():
    found = []
    for path, tree in sources(*INNER):
        docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        strings = (node for node in ast.walk(tree) if isinstance(node, ast.Constant))
        found += [
            f"{path}:{node.lineno}"
            for node in strings
            if node not in docstrings and isinstance(node.value, str) and ADVICE.search(node.value)
        ]
    assert found == []


def test_no_error_of_ours_is_passed_on_without_its_hints():
    """`str(error)` and `f"{error}"` drop them; `error.message` keeps them."""
    ours = re.compile(r"\b(Linewright|Refused|Store|Damaged|Conflict|Layout)Error\b")
    found = []
    for path, tree in sources(*INNER):
        for handler in (node for node in ast.walk(tree) if isinstance(node, ast.ExceptHandler)):
            if handler.name and ours.search(ast.unparse(handler.type)):
                flat = f"str({handler.name})", f"{{{handler.name}}}"
                found += [f"{path}:{handler.lineno}" for it in flat if it in ast.unparse(handler)]
    assert found == []


def test_every_front_end_words_every_hint():
    known = set(flags(main))
    for hint in HINTS:
        message = Message(hint)
        assert ADVICE.search(terminal.word(message)), hint
        assert set(re.findall("--[a-z-]+", terminal.word(message))) <= known, hint
        assert not ADVICE.search(message), hint
        assert not re.search("`|--|^$", page.word(message)), hint


def test_a_control_that_begins_a_sentence_has_a_capital():
    message = Message("Unit: none. ", Option("unit"), " gives one, as does ", Option("cycle"))
    assert (
        page.word(message) == "Unit: none. The Unit field gives one, as does the Cycle time field"
    )


@pytest.mark.parametrize("task", AWKWARD)
def test_each_front_end_gives_its_own_advice_and_leaves_a_tasks_id_alone(store, run, task):
    store.new("cart", api.SetLine(cycle="10"))
    cart, client = store.product("cart"), client_for(store)
    cart.apply(api.AddTask(task, "5"))

    def refusal(edit, **fields):
        data = {"task": task, "expected": cart.revision, **fields}
        return client.post(f"/edit/{edit}", data=data).json["error"]

    assert refusal("unlock") == f"Task {task} is not locked."
    cart.apply(api.LockTask(task, "1"))
    locked = f"Task {task} is locked to 1."
    assert refusal("later") == refusal("move", station="2") == f"{locked} Unlock it first."
    told = run(["--store", "plant.db", "task", "move", "--", task, "2"], status=1).stderr
    assert told == f"Error: {locked} `unlock {task}` frees it.\n"
    with pytest.raises(api.RefusedError) as caught:
        cart.apply(api.MoveTasks([task], "2"))
    assert str(caught.value) == f"{locked} Unlock it first."


def test_a_hint_survives_a_list_of_edits(store, run):
    store.new("cart", api.SetLine(cycle="10"))
    edits = json.dumps([{"edit": "AddTask", "task": "a", "time": "5"}] * 2)
    Path("edits.json").write_text(edits)
    cause = "Edit 2 (AddTask): Task a already exists."
    assert f"{cause} `task edit a` changes" in run("--store plant.db apply edits.json", 1).stderr
    data = {"file": (BytesIO(edits.encode()), "edits.json"), "expected": 1}
    reply = client_for(store).post("/edit/apply", data=data).json
    assert reply["error"] == f"{cause} Choose another id."


def test_hints_survive_in_an_imports_faults_and_notes(store, run):
    def told(data):
        Path("a.csv").write_bytes(data)
        preview = client_for(store).post("/import/preview", data={"file": (BytesIO(data), "a.csv")})
        return preview.text

    shown = told(b"id,time,side\n1,5,--unit\n2,6,L\n3,7,R\n4,8,up\n")
    assert shown.count("“None” for side under Columns") == 2
    assert "--unit&#39; is not a side" in shown
    assert run("import a.csv", status=1).stderr.count("--column side=none.") == 2

    shown = told("id,name,time\n1,Tür öffnen,5\n2,Rückwand prüfen,6\n".encode("cp1252"))
    assert "the Encoding field names another" in shown
    assert "The Unit field gives one" in shown
    result = run("import a.csv --json")
    for text in result.stderr, " ".join(json.loads(result.stdout)["notes"]):
        assert "--encoding names another" in text
        assert "--unit gives one" in text


def test_the_problem_of_no_cycle_time_is_worded_wherever_it_is_told(store, run):
    store.new("cart")
    store.product("cart").apply(api.AddTask("a", "5"))
    advice = "Set one with `line set --cycle T`."
    assert advice in run("--store plant.db balance --json", 3).stdout
    assert advice in run("--store plant.db task add b --time 1").stderr
    assert advice in run("--store plant.db level", 1).stderr
    assert f"{advice} Add --allow-problems" in run("--store plant.db version save v", 1).stderr
    reply = client_for(store).post("/edit/version", data={"name": "v", "expected": 3}).json
    assert "Set one at the top of the Line view. Tick the box" in reply["error"]


def test_a_fault_of_verification_is_worded(store, run, tmp_path):
    run("--store plant.db demo")
    execute(tmp_path / "plant.db", f"INSERT INTO {SNAPSHOTS} VALUES ('vehicle', 2, '', x'00')")
    for form in ("", "--json"):
        assert "`backup` makes a copy" in run(f"--store plant.db verify {form}", 1).stdout
    assert "a backup is a copy" in client_for(store).get("/verify").text


def test_python_gets_plain_strings_and_the_history_no_advice(store, tmp_path):
    (tmp_path / "cart.csv").write_text("id,time\na,5\nb,6\n")
    imported = api.import_file(store, tmp_path / "cart.csv", api.ImportOptions(cycle="20"))
    moved = store.product().apply(api.MoveTasks(["b"], "2"))
    assert "Unit: none is stated. `unit` gives one." in imported.notices
    assert "If you clear the plan, every edit balances" in moved.notices[0]
    assert {type(text) for text in (*imported.notices, *moved.notices)} == {str}
    assert b"from scratch" not in (tmp_path / "plant.db").read_bytes()
    with pytest.raises(api.RefusedError) as caught:
        store.product().apply(api.UnlockTask("z"))
    error = pickle.loads(pickle.dumps(caught.value))
    assert type(str(error)) is type(error.args[0]) is str
    assert terminal.word(error.message) == "There is no task 'z'. `task list` shows them."
