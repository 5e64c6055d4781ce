from random import Random

import pytest
from attrs import evolve
from hypothesis import assume, given, settings

from linewright.application.editing.repair import Repair, repair
from linewright.domain.model.assignment import Assignment
from linewright.domain.model.station import Station
from linewright.domain.solving.goal import Budget, Solution
from linewright.domain.solving.infeasibility import why_infeasible
from linewright.domain.solving.repair.seats import compile_for_repair
from linewright.domain.solving.repair.strategy import Repairer
from linewright.infrastructure import api
from linewright.infrastructure.solver import optimize
from tests.builders import DATA, product_of, read_rows, vehicle
from tests.checker import faults
from tests.domain.solving.repair.edits import Edit, assert_sound, edits, fewest_stations, planned
from tests.stores import load, small, stations


def gives_up(product, goal, budget):
    return Solution(None)


def only_proves(product, goal, budget):
    return Solution(None, impossible=fewest_stations(product, {}) is None)


def unpackable(**line):
    """Three tasks that need a station each, on a floor of two. No quick proof sees it."""
    before = planned(product_of("a:6 b:6 c:6 d:1", cycle=10))
    return Edit(evolve(before.product, floor=2, **line), before, {})


@pytest.fixture
def no_local_search(monkeypatch):
    monkeypatch.setattr(Repairer, "mend", lambda self, stopped: None)


@settings(max_examples=80)
@given(edits(most_tasks=4))
def test_the_answer_is_a_feasible_line_or_a_true_conflict(edit):
    schedule, conflicts, _ = repair(*edit, only_proves, Budget())
    if schedule:
        assert_sound(edit, schedule)
    else:
        assert conflicts
        assert fewest_stations(edit.product, edit.pinned) is None


@settings(max_examples=80)
@given(edits(most_tasks=4))
def test_a_station_is_opened_only_when_it_is_needed_or_asked_for(edit):
    product, before, pinned = edit
    assume(not why_infeasible(product, pinned) and before.product.sides == product.sides)
    fewest = fewest_stations(product, pinned)
    assume(fewest)
    line = assert_sound(edit, repair(*edit, optimize, Budget()).schedule)
    asked = {at for task in {*pinned, *product.locks} for at in line.assignments[task].stations}
    assert line.stations <= max(fewest, len({*before.schedules, *asked}))


def test_none_found_is_not_called_impossible():
    assert repair(*unpackable(), gives_up, Budget()) == Repair(None, ())


def test_running_out_of_time_is_not_called_impossible():
    assert repair(*unpackable(), only_proves, Budget(stopped=lambda: True)) == Repair(None, ())


def test_a_proof_by_the_optimiser_names_only_the_constraints_that_it_needs():
    edit = unpackable(groups=frozenset([("a", "d")]), limits={Station(1): 9})
    (conflict,) = repair(*edit, only_proves, Budget()).causes
    assert conflict.message.startswith("The floor length of 2 cannot hold")


def test_a_wrong_line_from_the_optimiser_is_not_used():
    edit = unpackable()
    heap = [Assignment(task.id, 1, "", 0, task.time) for task in edit.product.tasks.values()]
    for wrong in (heap, heap[:1]):
        answer = Solution(tuple(wrong))
        assert repair(*edit, lambda *_, answer=answer: answer, Budget()) == Repair(None, ())


@pytest.mark.usefixtures("no_local_search")
def test_a_line_from_the_optimiser_is_pulled_back_towards_the_old_one():
    before = planned(product_of("a:5 b:4 c:5 d:4", cycle=10))
    far = (("a", 2, 0, 5), ("d", 2, 5, 9), ("c", 1, 0, 5), ("b", 1, 5, 9))
    answer = Solution(tuple(Assignment(task, at, "", *times) for task, at, *times in far))
    schedule = repair(before.product, before, {}, lambda *_: answer, Budget()).schedule
    assert set(schedule) == set(before.assignments.values())


@pytest.mark.usefixtures("no_local_search")
def test_the_optimiser_is_offered_each_side_of_a_move_that_names_none():
    before = planned(product_of("a:6 b:6", cycle=10, sides=2))
    edit = Edit(evolve(before.product, limits={Station(2, "L"): 0}), before, {"a": Station(2)})
    line = assert_sound(edit, repair(*edit, optimize, Budget()).schedule)
    assert line.assignments["a"].station == Station(2, "R")


def test_the_optimiser_is_asked_before_a_station_is_opened_and_not_otherwise():
    before, asked = planned(product_of("a:4 b:4 c:4 d:4 e:4", cycle=12)), []

    def listens(product, goal, budget):
        asked.append(goal.stations)
        return Solution(None)

    repair(evolve(before.product, limits={Station(1): 10}), before, {}, listens, Budget())
    assert asked == []
    repair(evolve(before.product, cycle=10), before, {}, listens, Budget())
    assert asked == [2]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (api.MoveTasks("b", "1"), "lock of task a to 2 and the move of task b to 1"),
        (api.LockTask("b", "1"), "lock of task a to 2 and the lock of task b to 1"),
        (api.SetLimit("2", 3), "over its limit of 3"),
        (api.GroupTasks(["a", "b", "c"]), "its tasks total 12"),
        (api.AddFixture("1", ["a", "b", "c"]), "fixture at 1 cannot hold"),
    ],
)
def test_a_request_that_cannot_be_met_names_its_cause_and_stores_nothing(store, command, cause):
    cart = small(store, "a:4 b:4 c:4", "a>b")
    cart.apply(api.LockTask("a", "2"))
    before = cart.state()
    with pytest.raises(api.RefusedError, match=cause):
        cart.apply(command)
    assert (cart.revision, cart.state().product) == (2, before.product)


def test_a_refusal_without_a_proof_says_that_there_may_be_a_line(tmp_path):
    with api.open_store(tmp_path / "s.db", create=True, optimizer=gives_up) as store:
        cart = small(store, "a:6 b:6 c:6 d:1", "a>d b>d c>d")
        with pytest.raises(api.RefusedError, match="there may still be one"):
            cart.apply(api.LockTask("d", "2"))
        assert cart.revision == 1


def test_a_move_to_an_empty_station_says_that_it_was_opened_as_asked(store):
    cart = small(store, "a:4 b:4", "")
    cart.apply(api.KeepPlan())
    assert list(cart.apply(api.MoveTasks("b", "2")).notices) == ["Opened 2, as asked."]


@pytest.mark.parametrize("fact", [api.EditTask("a", time=7), api.SetLine(cycle=7)])
def test_a_fact_is_accepted_though_it_breaks_a_group(store, fact):
    cart = small(store, "a:4 b:4 c:4", "")
    cart.apply(api.GroupTasks(["a", "b"]))
    before = stations(cart)
    outcome = cart.apply(fact)
    assert [problem.kind for problem in outcome.after.problems] == ["group"]
    assert "its tasks total" in outcome.notices[0]
    cart.undo()
    assert stations(cart) == before


@pytest.mark.parametrize(("cycle", "seed"), [("4.59", 0), ("4.70", 1)])
def test_the_papers_fixtures_go_in_in_any_order(store, cycle, seed):
    rows = read_rows(DATA / "fixtures.csv")
    workspace = load(store, evolve(vehicle(cycle), floor=34))
    for location, tasks, _ in Random(seed).sample(rows, len(rows)):
        line = workspace.apply(api.AddFixture(location, tasks.split(","))).after
        assert not faults(line.product, line.assignments.values())
    assert len(line.product.fixtures) == len(rows)


def test_a_new_position_follows_on_from_the_last(store):
    cart = small(store, "a:9 b:9 c:9", "a>b b>c")
    cart.apply(api.KeepPlan())
    before = cart.balance()
    product = evolve(before.product, limits={Station(3): 0})
    *kept, last = before.assignments.values()
    repairer = Repairer(compile_for_repair(product, before, {}), before, 0)
    repairer.adopt([*kept, last._replace(position=9)])
    assert [each.position for each in repairer.schedule()] == [1, 2, 4]


@pytest.mark.usefixtures("no_local_search")
def test_where_every_search_fails_a_feasible_reflow_becomes_the_plan(tmp_path):
    with api.open_store(tmp_path / "s.db", create=True, optimizer=gives_up) as store:
        cart = small(store, "a:5 b:5 c:5 d:5", "a>b b>c c>d")
        cart.apply(api.KeepPlan())
        outcome = cart.apply(api.EditTask("a", time=6))
        assert (outcome.after.stations, outcome.after.displaced) == (3, ())
        assert outcome.notices == ("Opened 3, as no other way was found to fit the work.",)
