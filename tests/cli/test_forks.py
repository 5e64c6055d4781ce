import json
import re
from pathlib import Path

import pytest


@pytest.fixture
def pair(run):
    run("new cart --cycle 10")
    for task in "ab":
        run(f"task add {task} --time 4")
    run("fork idea")
    for task in "ab":
        run(f"--product cart --author engineer task edit {task} --time 1 -m 'timed again'")
        run(f"--product idea --author designer task edit {task} --time 2 -m 'new clip'")


def times(run):
    return [task["time"] for task in json.loads(run("--product cart task list --json").stdout)]


def test_a_fork_names_its_parent(run, pair):
    assert re.search(r"Fork of.*\ncart +2 .*\nidea +cart +2 ", run("products").stdout)
    listed = json.loads(run("products --json").stdout)
    assert [each["forked_from"] for each in listed] == [None, "cart"]
    for name, is_fork in ("idea", True), ("cart", False):
        run(f"--product {name} report line -o {name}.html")
        assert ("a fork of cart" in Path(f"{name}.html").read_text(encoding="utf-8")) == is_fork


def test_conflicts_are_settled_by_their_keys(run, pair):
    told = run("merge idea", 1).stderr
    assert re.search(r"ours: cart@4 by engineer, .* UTC: timed again\n +theirs: idea@2", told)
    first, second = re.findall(r"^- \[(\S+)\]", told, re.M)
    assert f"Not settled yet: {second}" in run(f"merge idea --settle {first}=ours", 1).stderr
    run(f"merge idea --settle {first}=ours --settle {second}=theirs")
    assert times(run) == [1, 2]


def test_a_person_at_a_terminal_is_asked_about_each(run, pair, monkeypatch):
    monkeypatch.setattr("linewright.cli.conflicts.is_terminal", lambda _: True)
    run("merge idea", 1, input="theirs\n")
    assert times(run) == [1, 1]
    assert "new clip" in run("merge idea", input="theirs\nours\n").stderr
    assert times(run) == [2, 1]


def test_an_unknown_digest_is_not_called_a_failure(run, pair):
    told = run("verify --digest 0123456789ab", 1).stdout
    assert "NOT FOUND" in told
    assert "cut off or rewritten" in told
    assert "FAILED" not in told
    audit = json.loads(run("verify --digest 0123456789ab --json", 1).stdout)
    assert (audit["ok"], len(audit["faults"])) == (False, 1)
