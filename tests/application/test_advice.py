"""Design changes that save a worker."""

import json

import pytest

from linewright.domain.commands.table import find_edit
from linewright.infrastructure import api
from tests.checker import count_workers, faults
from tests.plants import random_plant
from tests.stores import load, small


def edits_of(suggestion):
    return [find_edit(edit.pop("edit")).build(edit) for edit in suggestion.edits]


def by_key(workspace):
    return {each.key: each.edits[0] for each in workspace.advise().suggestions}


def test_it_finds_the_least_of_each_change_that_helps(store):
    assert by_key(small(store, "a:6 b:6 c:4 d:4", "a>b b>c c>d")) == {
        "cycle": {"edit": "SetLine", "cycle": "12"},
        "time:a": {"edit": "EditTask", "task": "a", "time": "4"},
        "time:b": {"edit": "EditTask", "task": "b", "time": "4"},
        "link:a>b": {"edit": "Unlink", "before": "a", "after": "b"},
        "link:b>c": {"edit": "Unlink", "before": "b", "after": "c"},
        "link:c>d": {"edit": "Unlink", "before": "c", "after": "d"},
    }


def test_it_names_the_side_or_the_constraint_in_the_way(store):
    assert set(by_key(small(store, "a:4L b:4R", "", sides=2))) == {"side:a", "side:b"}
    cart = small(store, "a:4 b:4 c:1", "", name="other")
    cart.apply([api.KeepApart(["a", "b"]), api.GroupTasks(["a", "c"])])
    assert [*by_key(cart).values()] == [
        {"edit": "RemoveApart", "tasks": ["a", "b"], "scope": "station"}
    ]


def test_every_suggestion_is_a_sound_line_for_just_its_edits(store):
    kinds = set()
    for seed in range(60):
        cart = load(store, random_plant(seed, 6), f"p{seed}")
        if cart.optimize(budget=api.Budget(0.5))[1].balance.problems:
            continue
        advice = cart.advise(api.Budget(0.5))
        for each in advice.suggestions:
            edited = cart.apply(edits_of(each), dry_run=True).after.product
            schedule = each.balance.assignments.values()
            assert not faults(edited, schedule), (seed, each.key)
            assert count_workers(edited, schedule) == each.workers < advice.workers
            kinds.add(each.easement.kind)
    assert kinds >= {"cycle", "time", "constraint"}


def test_one_action_tries_a_suggestion_in_a_fork_that_can_be_merged(run):
    run("new cart --unit s --cycle 10")
    for task in "ab":
        run(f"task add {task} --time 6")
    found = json.loads(run("advise --json").stdout)
    assert (found["workers"], found["optimal"]) == (2, True)
    assert [each["key"] for each in found["suggestions"]] == ["cycle", "time:a", "time:b"]
    tried = json.loads(run("advise --try time:b --json").stdout)
    assert (tried["product"], tried["workers_before"], tried["workers_after"]) == (
        "cart-time-b",
        2,
        1,
    )
    assert json.loads(run("merge cart-time-b --json").stdout)["workers_after"] == 1
    assert "not the key" in run("--product cart advise --try time:z", 1).stderr


def test_a_line_that_cannot_be_built_gets_its_cause(store):
    with pytest.raises(api.RefusedError, match="longer than the cycle time"):
        small(store, "a:11 b:1", "").advise()
