import re

import pytest

from linewright.domain.model.times import TICKS
from linewright.domain.projection.balance import balance
from linewright.infrastructure import api
from tests.builders import vehicle
from tests.checker import faults
from tests.stores import load, small

SECOND = TICKS[None]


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
    with pytest.raises(api.RefusedError, match="`stations` or `positions`"):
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


def answering(store, **answer):
    """The store, with an optimiser that keeps the present line and claims something of it."""

    def optimizer(product, goal, budget):
        budget.report(api.Progress(9, 0))
        return api.Solution(tuple(balance(product).assignments.values()))._replace(**answer)

    return api.Store(store.services._replace(optimizer=optimizer))


def test_tasks_longer_than_the_cycle_are_named_with_what_to_do(store):
    cart = small(store, "a:4 b:6 c:2", cycle=3)
    words = (
        "Tasks b (6) and a (4) are longer than the cycle time of 3. "
        "You can allow parallel positions, split task b, or set a cycle time of at least 6."
    )
    assert cart.optimize()[0].notices == (f"No line can meet the constraints. {words}",)
    for refused in (
        lambda: cart.optimize(api.Goal(stations=9)),
        cart.level,
        lambda: cart.sweep(2, 3),
    ):
        with pytest.raises(api.RefusedError, match=re.escape(words)):
            refused()


@pytest.mark.parametrize(
    ("goal", "claimed", "bound"),
    [
        (api.Goal(), 0, 2),
        (api.Goal(), 3, 3),
        (api.Goal(), 4, 2),
        (api.Goal("positions"), 0, 2),
        (api.Goal("cycle", 3), 0, 7 * SECOND),
        (api.Goal("cycle", 3), 7 * SECOND + 1, 8 * SECOND),
        (api.Goal("load", 3, 3), 0, 7 * SECOND),
        (api.Goal("load", 3, 3), 9 * SECOND, 7 * SECOND),
    ],
)
def test_the_bound_is_the_best_that_is_known_and_that_the_line_does_not_refute(
    store, goal, claimed, bound
):
    small(store, "a:4 b:4 c:7 d:5", "a>b b>c c>d")
    seen = []
    cart = answering(store, lower_bound=claimed).product()
    _, optimum = cart.optimize(goal, api.Budget(report=seen.append))
    assert (optimum.lower_bound, optimum.optimal) == (bound, bound in (3, 8 * SECOND))
    assert seen[0].lower_bound in (2, 7 * SECOND)


def test_a_proof_under_a_cap_says_so_in_the_history(store):
    cart = small(store, "a:5L b:5R c:5L d:5R", "", sides=2)
    outcome, _ = cart.optimize(api.Goal("stations", 4, 1))
    summary = "Optimise for the fewest stations with at most 1 position (proven)"
    assert outcome.changes[0].summary == summary


def test_too_few_positions_are_not_blamed_on_the_work(store):
    cart = small(store, "a:6 b:4 c:6 d:4", "a>b b>c c>d", sides=2)
    with pytest.raises(api.RefusedError, match=r"1 position can meet the constraints\.$"):
        cart.optimize(api.Goal("stations", 2, 1))


def test_a_comparison_passes_on_no_more_than_was_proven(store):
    small(store, "a:4 b:4 c:7 d:5", "a>b b>c c>d")
    for claimed in (0, 3):
        [found] = answering(store, lower_bound=claimed).compare([1], cycle=10)
        assert (found.lower_bound, found.optimal) == (claimed or 2, claimed == 3)


def test_constraints_that_only_a_search_rules_out_are_named(store):
    cart = small(store, "a:1 b:1 c:1 d:1 e:1", "")
    cart.apply(api.MakeManual())
    ring = [api.KeepApart([*pair]) for pair in ("ab", "bc", "cd", "de", "ea")]
    needs = [api.EditTask(task, needs=["press"]) for task in "abcde"]
    cart.apply([*ring, *needs, api.SetEquipment("press", most=2)])
    (notice,) = cart.optimize()[1].notices
    assert notice.startswith("No line can meet the constraints. ")
    assert "press for at most 2 workers" in notice
