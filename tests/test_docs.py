"""The docs are true: their commands and programs run, and their links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from linewright.infrastructure.audit.tables import TABLES
from linewright.infrastructure.web.listening import HttpServer
from tests.builders import DATA, ROOT, VEHICLE

PAGES = {page.stem: page for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])}


def text_of(name):
    return PAGES[name].read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(name), re.M | re.S)


def command_lines(block):
    lines = [shlex.split(line, comments=True) for line in block.splitlines()]
    return [words[1:] for words in lines if words[:1] == ["linewright"]]


@pytest.fixture
def folder(run, monkeypatch, quick_passwords):
    """The reader's files. `serve` starts and then ends at once, with no browser."""
    shutil.copytree(DATA / "inputs", ".", dirs_exist_ok=True)
    shutil.copy(VEHICLE, ".")
    shutil.copy("cart.csv", "tasks.csv")
    monkeypatch.setattr(HttpServer, "run", HttpServer.close)
    monkeypatch.setattr("click.launch", print)
    monkeypatch.setattr("linewright.cli.passwords.is_terminal", bool)
    monkeypatch.setattr("click.prompt", lambda *_, **__: "a password")


@pytest.mark.parametrize(
    "name",
    [name for name in PAGES if name != "commands" and any(map(command_lines, blocks(name, "sh")))],
)
def test_a_pages_commands_run_in_order(run, folder, name):
    for block in blocks(name, "sh"):
        for words in command_lines(block):
            run(words)


# What an example in the reference takes for granted, beyond the imported vehicle.
GIVEN = {
    "part remove": ["part add 79 Clamp --number HC-12"],
    "unlock": ["lock 13"],
    "group remove": ["group add 12 13"],
    "apart remove": ["apart add 11 14"],
    "fixture remove": ["fixture add 7-L 43"],
    "fixture name": ["fixture add 7-L 43"],
    "model (edit|mix|remove)": ["model add Base --demand 60", "model add Sport --demand 40"],
    "plan repair": ["plan manual"],
    "cap": ["task edit 1 --set strain=3"],
    "equipment remove": ["equipment set press --most 1"],
    "(user (password|role|disable|enable)|token|--author)": ["user add approver1 --role approver"],
    "user enable": ["user disable approver1"],
    "token revoke": ["token create approver1"],
    "(--author|version release)": ["version save week-2"],
    "undo": ["task edit 1 --name A", "task edit 2 --name B"],
    "redo": ["undo"],
    "revert": ["task edit 1 --name A"],
    "diff": ["fork new-fender"],
    "merge": ["fork new-fender"],
    "compare": ["version save week-2", "model add Base --demand 6", "model add Sport --demand 4"],
    "peaks": ["task edit 79 --rate 50%"],
}


@pytest.mark.parametrize("block", blocks("commands", "sh"), ids=lambda block: block[11:30])
def test_the_references_examples_run(run, folder, monkeypatch, block):
    run("import vehicle.csv --cycle 4.00")
    for command, lines in GIVEN.items():
        if re.match(f"linewright (--product vehicle )?{command}", block):
            for line in lines:
                run(line)
    if not block.startswith(("linewright import", "linewright new", "linewright demo")):
        monkeypatch.setenv("LINEWRIGHT_PRODUCT", "vehicle")
    for words in command_lines(block):
        run(words)


def test_the_python_examples_run(folder):
    for block in blocks("python", "python"):
        exec(block, {})
    assert Path("plant.db").exists()


def test_the_audit_tables_are_as_described(run):
    run("demo trike")
    described = re.findall(
        r"^\| `(\w+)` \| .* \| (.*) \|$", text_of("history").split("## SQL")[1], re.M
    )
    assert {table for table, _ in described} == TABLES.keys()
    for table, columns in described:
        header = run(["query", f"select * from {table} limit 0", "--csv"]).stdout.strip(
            "\ufeff\r\n"
        )
        assert set(header.split(",")) - {"product"} == {*re.findall(r"`(\w+)`", columns)}


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for file, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(name)):
        target = PAGES[name].parent / (file or PAGES[name].name)
        assert target.exists(), file
        if heading:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8").lower(), re.M)
            assert heading in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


@pytest.mark.parametrize("name", PAGES)
def test_the_files_that_a_page_names_exist(name):
    folders = "domain|application|infrastructure|cli|tests|benchmarks"
    paths = re.findall(rf"`((?:{folders})/[\w./-]*)`", text_of(name))
    assert [path for path in paths if not (ROOT / path).exists()] == []
