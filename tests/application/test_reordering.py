"""The order within a station, on lines that are not manual."""

from itertools import pairwise

import pytest

from linewright.domain.errors import RefusedError
from linewright.infrastructure import api
from linewright.infrastructure.importers.intake import import_example
from tests.stores import small, stations


def order(workspace):
    schedules = workspace.balance().schedules.values()
    return " ".join("".join(each.task for each in schedule) for schedule in schedules)


@pytest.mark.parametrize("is_planned", [False, True])
def test_a_task_takes_its_turn_and_none_changes_station(store, is_planned):
    cart = small(store, "a:3 b:3 c:3 d:4 e:4", "a>b")
    if is_planned:
        cart.apply(api.KeepPlan())
    notices = cart.apply(api.MoveTasks("c", "1", before="a")).notices
    assert (order(cart), bool(notices)) == ("cab de", not is_planned)
    cart.apply(api.MoveTasks("d", "2", before=""))
    assert order(cart) == "cab ed"
    outcome = cart.apply(api.MoveTasks("a", "1", before=""))
    assert (outcome.changes, outcome.notices) == ((), ("Task b must follow task a.",))


@pytest.mark.parametrize(
    ("tasks", "arcs", "move", "cause"),
    [
        ("a:3L b:3L", "a>b", ("b", "1-L", "a"), "Task b must follow task a."),
        ("a:3L b:6L c:6R", "a>c", ("b", "1-L", "a"), "1-R takes 15, waiting included"),
        ("a:6L b:6L", "", ("b", "1-L", "a"), "1-L takes 12, which is 2 too long"),
        ("a:5R b:3L c:2L", "a>b", ("b", "1-L", "c"), "Task c would still start before task b"),
    ],
)
def test_an_order_that_cannot_be_kept_is_refused(store, tasks, arcs, move, cause):
    cart = small(store, tasks, arcs, sides=2)
    with pytest.raises(RefusedError, match=cause):
        cart.apply(api.MoveTasks(*move))


@pytest.mark.parametrize("example", ["trike", "mowers", "shirt"])
def test_every_swap_on_an_example_is_made_or_refused(store, example):
    workspace = store.product(import_example(store, example)[0])
    places, made = stations(workspace), 0
    for station, schedule in workspace.balance().schedules.items():
        for first, second in pairwise(schedule):
            move = api.MoveTasks([second.task], str(station), before=first.task)
            try:
                line = workspace.apply(move, dry_run=True).after
            except RefusedError:
                continue
            turns = [each.task for each in line.schedules[station]]
            assert turns.index(second.task) < turns.index(first.task)
            assert {task: str(at.station) for task, at in line.assignments.items()} == places
            assert not line.problems
            made += 1
    assert made
