import pytest
from attrs import evolve

from linewright.domain.solving.goal import Solution
from linewright.infrastructure import api
from tests.builders import DATA, read_rows, vehicle
from tests.checker import faults
from tests.stores import load, small, stations


@pytest.fixture
def planned(store):
    cart = small(store, "a:4 b:4 c:4 d:4 e:1 f:1", "a>b")
    cart.apply(api.KeepPlan())
    return cart


def test_with_no_plan_an_edit_reflows_the_line(store):
    cart = small(store)
    outcome = cart.apply(api.EditTask("a", time=7))
    assert [move.task for move in outcome.moves] == ["b", "d"]
    assert not outcome.after.product.homes


def test_with_a_plan_the_repair_is_part_of_the_same_change(planned):
    before = planned.state().product
    outcome = planned.apply(api.EditTask("a", time=5))
    assert (len(outcome.moves), outcome.after.stations, len(outcome.changes)) == (1, 2, 1)
    assert not outcome.after.displaced
    planned.undo()
    assert planned.state().product == before


def test_a_repair_says_when_it_opens_a_station(planned):
    outcome = planned.apply(api.EditTask("c", time=9))
    assert outcome.after.stations == 3
    assert "Opened 3" in outcome.notices[0]


def test_room_for_fewer_stations_moves_nothing_and_mentions_optimize(planned):
    outcome = planned.apply(api.SetLine(cycle=20))
    assert (outcome.moves, outcome.after.stations) == ((), 2)
    assert "try optimising" in outcome.notices[0]


def test_a_measured_time_is_accepted_though_the_line_cannot_meet_it(planned):
    before = stations(planned)
    (problem,) = planned.apply(api.EditTask("c", time=11)).after.problems
    assert (problem.kind, problem.tasks) == ("too-long", ("c",))
    planned.apply(api.EditTask("c", time=4))
    assert stations(planned) == before


def test_a_new_task_gets_a_home(planned):
    outcome = planned.apply(api.AddTask("g", 2, after="d"))
    assert (str(outcome.after.product.homes["g"]), outcome.moves) == ("2", ())


def test_a_lock_finds_its_time_and_shifts_what_must_shift(store):
    cart = small(store)
    outcome = cart.apply(api.LockTask("d", "1"))
    assert stations(cart)["d"] == "1"
    assert not outcome.after.problems


def test_a_clash_between_locks_names_both_and_stores_nothing(store):
    cart = small(store)
    cart.apply(api.LockTask("c", "1", start=0))
    with pytest.raises(api.RefusedError, match=r"(?s)task c.*task d"):
        cart.apply(api.LockTask("d", "1", start=2))
    assert cart.revision == 2


def test_a_move_takes_successors_along_and_leaves_no_lock(planned):
    outcome = planned.apply(api.MoveTasks("a", "2"))
    assert (stations(planned)["a"], stations(planned)["b"]) == ("2", "2")
    assert (outcome.after.stations, outcome.after.product.locks) == (2, {})


def test_earlier_and_later_work_on_a_plan(planned):
    planned.apply(api.MoveLater("e"))
    assert stations(planned)["e"] == "2"
    planned.apply(api.MoveEarlier("e"))
    assert stations(planned)["e"] == "1"


def test_a_group_is_held_by_a_plan_through_later_edits(store):
    cart = small(store)
    cart.apply(api.GroupTasks(["c", "d"]))
    cart.apply(api.EditTask("a", time=1))
    assert stations(cart)["c"] == stations(cart)["d"]


def test_the_brake_fixture_is_refused_at_four_minutes(store):
    line = load(store, vehicle())
    with pytest.raises(api.RefusedError, match=r"21.*4\.59"):
        line.apply(api.AddFixture("21", ["106", "107", "108", "109"]))


def test_the_papers_fixtures_go_in_one_at_a_time(store):
    workspace = load(store, evolve(vehicle("5.00"), floor=34))
    for location, tasks, _ in read_rows(DATA / "fixtures.csv"):
        line = workspace.apply(api.AddFixture(location, tasks.split(","))).after
        assert not faults(line.product, line.assignments.values())


def test_not_found_in_time_is_never_called_impossible(tmp_path):
    with api.open_store(
        tmp_path / "s.db", create=True, optimizer=lambda *_: Solution(None)
    ) as store:
        cart = small(store, "a:4 b:4 c:4 d:4 e:4", "")
        cart.apply(api.SetLine(cycle=7))
        with pytest.raises(api.RefusedError, match="found in the time allowed"):
            cart.optimize()


def test_a_preview_stores_nothing(planned):
    assert planned.balance(cycle=5).stations == 4
    assert (planned.revision, planned.balance().stations) == (2, 2)


def test_a_parts_name_is_enough_to_set_its_quantity(store):
    cart = small(store)
    cart.apply(api.AddPart("a", "Bolt", "B-8", 3))
    (part,) = cart.apply(api.AddPart("a", "Bolt", quantity=4)).after.product.tasks["a"].parts
    assert str(part) == "4 × Bolt (B-8)"


def test_the_floor_counts_staffed_positions_and_not_their_numbers(store):
    cart = small(store, "a:6 b:6", "a>b")
    cart.apply(api.SetLine(floor=2))
    cart.apply(api.SetLimit("1", 0))
    assert stations(cart) == {"a": "2", "b": "3"}
    for command in api.LockTask("b", "3"), api.SetLimit("3", 8), api.MoveTasks("a", "2"):
        assert not cart.apply(command).after.problems
    with pytest.raises(api.RefusedError, match="location 3 cannot exist: the floor ends at 2"):
        cart.apply(api.AddFixture("3", ["b"]))
