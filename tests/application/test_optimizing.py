import pytest

from linewright.infrastructure import api
from tests.builders import vehicle
from tests.checker import faults
from tests.stores import load, small


def test_the_vehicle_needs_fifteen_stations_and_undo_brings_back_sixteen(store):
    workspace = load(store, vehicle())
    outcome, optimum = workspace.optimize()
    line = workspace.balance()
    assert (line.stations, line.positions, optimum.optimal, optimum.gap) == (15, 8, True, 0)
    assert not faults(line.product, line.assignments.values())
    assert len(outcome.changes) == 1
    assert workspace.optimize()[0].changes == ()
    assert workspace.undo().after.stations == 16


def test_the_shortest_cycle_becomes_the_cycle_time(store):
    cart = small(store)
    _, optimum = cart.optimize(api.Goal("cycle", stations=2))
    product = cart.state().product
    assert (product.number(product.cycle), optimum.optimal) == (8, True)


def test_level_lightens_the_heaviest_load_and_nothing_else(store):
    cart = small(store, "a:5 b:5 c:1 d:1", "")
    line = cart.level()[0].after
    assert (line.stations, line.product.number(line.heaviest)) == (2, 6)
    assert line.product.cycle == cart.state(1).product.cycle


def test_a_goal_that_cannot_be_met_names_its_cause_and_stores_nothing(store):
    cart = small(store)
    with pytest.raises(api.RefusedError, match=r"at most 1 station.*at least 2 stations"):
        cart.optimize(api.Goal(stations=1))
    with pytest.raises(api.RefusedError, match="--stations or --positions"):
        cart.optimize(api.Goal("cycle"))
    assert cart.revision == 1


def test_a_task_longer_than_the_cycle_stays_a_problem(store):
    outcome, optimum = small(store, cycle=3).optimize()
    assert (outcome.changes, optimum.optimal) == ((), False)
    assert outcome.after.problems


def test_a_plugged_in_optimiser_is_checked(tmp_path):
    def all_in_one(product, goal, budget):
        tasks = product.tasks.values()
        return api.Solution(tuple(api.Assignment(task.id, 1, "", 0, task.time) for task in tasks))

    with api.open_store(tmp_path / "s.db", create=True, optimizer=all_in_one) as store:
        with pytest.raises(api.RefusedError, match="breaks the constraints"):
            small(store).optimize()
        assert store.product().revision == 1


def test_a_sweep_finds_each_cycle_time_that_needs_one_more_worker(store):
    cart = small(store)
    number = cart.state().product.number
    bands = cart.sweep(2, 20)
    assert [(number(b.cycle), b.stations, b.optimal) for b in bands] == [
        (4, 4, True),
        (8, 2, True),
        (16, 1, True),
    ]
    assert [(number(b.cycle), b.stations) for b in cart.sweep(9, 15)] == [(9, 2)]
    with pytest.raises(api.RefusedError, match="longer than the cycle"):
        cart.sweep(1, 3)


def test_comparing_at_one_cycle_time_sets_hand_tuning_aside(store):
    cart = small(store)
    cart.apply(api.MoveTasks("d", "3"))
    assert [each.balance.stations for each in store.compare([1, 2])] == [2, 3]
    assert [each.balance.stations for each in store.compare([1, 2], cycle=10)] == [2, 2]
    assert cart.revision == 2
