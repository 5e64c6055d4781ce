import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from linewright.domain.model.precedence import placing_order
from linewright.domain.model.station import Lock, Station
from linewright.domain.projection.balance import balance
from linewright.domain.projection.plan import with_plan
from linewright.domain.projection.schedule import station_schedule
from tests.builders import DATA, minutes, product_of, products, read_rows, vehicle
from tests.checker import faults


def places(product):
    return {task: at[1:4] for task, at in balance(product).assignments.items()}


def test_the_vehicle_matches_the_published_rule():
    expected = {
        task: (int(position), side, minutes(start))
        for task, position, side, start in read_rows(DATA / "first-fit-4.00.csv")
    }
    line = balance(vehicle())
    assert places(vehicle()) == expected
    assert (line.stations, line.positions, line.lower_bound, line.problems) == (16, 8, 15, ())


def test_a_string_of_tasks_gains_nothing_from_a_second_side():
    string = product_of("a:1 b:1 c:1 d:1 e:1", "a>b b>c c>d d>e", cycle=2)
    one, two = balance(string), balance(evolve(string, sides=2))
    assert (one.stations, one.positions) == (two.stations, two.positions) == (3, 3)


def test_a_mirrored_network_needs_two_stations_on_two_sides_and_three_on_one():
    network = product_of("a:4 b:4 c:6 d:6", "a>c a>d b>c b>d", cycle=10)
    assert balance(network).stations == 3
    mirrored = product_of("a:4L b:4R c:6L d:6R", "a>c a>d b>c b>d", cycle=10, sides=2)
    assert balance(mirrored).stations == 2


def test_a_worker_waits_in_mid_schedule_and_a_later_task_fills_the_gap():
    product = product_of("a:9L b:1L c:1R d:3R", "a>b a>c", cycle=10, sides=2)
    steps = station_schedule(balance(product), Station(1, "R")).steps
    assert [(s.task.id, s.start, s.wait, s.after) for s in steps] == [
        ("d", 0, 0, ()),
        ("c", 9, 6, ("a",)),
    ]


def test_a_both_sides_task_needs_the_same_gap_on_both():
    product = product_of("l:2L r:5R b:3B x:3L", cycle=10, sides=2)
    assert places(product)["b"] == (1, "B", 5)
    assert places(product)["x"] == (1, "L", 2)


def test_a_closed_station_takes_nothing_not_even_zero_time():
    product = product_of("a:0 b:3", cycle=5, limits={Station(1): 0})
    assert places(product) == {"a": (2, "", 0), "b": (2, "", 0)}


def test_a_home_is_used_only_if_precedence_allows_it_and_it_has_room():
    homes = {"a": Station(2), "b": Station(1), "c": Station(2)}
    line = balance(product_of("a:3 b:1 c:3", "a>b", cycle=5, homes=homes))
    assert [(move.task, move.new.position) for move in line.displaced] == [("b", 2), ("c", 1)]


@pytest.mark.parametrize(
    ("product", "kind", "words"),
    [
        (product_of("a:11 b:1", cycle=10), "too-long", "Task a takes"),
        (product_of("a:1B", cycle=10), "both-sides", "one side"),
        (product_of("a:1"), "no-cycle", "Set one in the line's settings"),
        (product_of("a:6 b:6", "a>b", cycle=10, locks={"b": Lock(Station(1))}), "lock", "not fit"),
        (product_of("a:6 b:1", "a>b", cycle=9, locks={"b": Lock(Station(1), 2)}), "lock", "task a"),
        (product_of("a:6 b:6", cycle=10, groups=frozenset([("a", "b")])), "group", "1 and 2"),
        (product_of("a:6 b:6", cycle=10, floor=1), "floor", "holds 1"),
        (product_of("a:6 b:6", cycle=10, fixtures={Station(1): ("b",)}), "fixture", "room for 0"),
    ],
)
def test_what_cannot_be_satisfied_is_a_named_problem(product, kind, words):
    (problem,) = balance(product).problems
    assert problem.kind == kind
    assert words in problem.message


def test_a_long_line_goes_back_to_the_first_station_with_room():
    tasks = " ".join(f"t{number}:{7 if number == 130 else 9}" for number in range(200))
    assert places(product_of(f"{tasks} late:3", cycle=10))["late"] == (131, "", 7)


@settings(max_examples=400)
@given(products(homes=True, groups=False) | products(groups=True))
def test_a_balance_has_problems_exactly_when_it_is_infeasible(product):
    line = balance(product)
    assert bool(line.problems) == bool(faults(product, line.assignments.values()))
    assert line.problems or line.lower_bound <= line.stations


@settings(max_examples=200)
@given(products(homes=True))
def test_a_stored_plan_gives_back_its_stations_and_no_later_starts(product):
    first = balance(product)
    if not first.problems:
        again = balance(with_plan(product, first.assignments.values()))
        assert not again.problems
        assert not again.moves_since(first)
        assert all(at.start <= first.assignments[t].start for t, at in again.assignments.items())


@given(products(locks=False), st.data())
def test_an_edit_leaves_alone_the_tasks_placed_before_it(product, data):
    order = list(placing_order(product))
    edited = product.tasks[data.draw(st.sampled_from(order))]
    task = evolve(edited, time=data.draw(st.integers(0, 15)))
    before, after = places(product), places(evolve(product, tasks={**product.tasks, task.id: task}))
    earlier = order[: order.index(task.id)]
    assert [after[each] for each in earlier] == [before[each] for each in earlier]


def test_the_figures_add_up_when_tasks_are_longer_than_the_cycle():
    line = balance(product_of("a:14 b:17 c:6", cycle=10))
    assert (line.stations, line.idle, line.overrun, line.lower_bound) == (3, 4, 11, 3)
    assert line.product.work + line.idle - line.overrun == 30
    assert line.efficiency == (line.product.work - line.overrun) / 30
    assert not line.optimal
    assert balance(product_of("a:19 b:4 c:4 d:4 e:4 f:4", cycle=10)).lower_bound == 4
    assert "is 123.3% of the workers'" in line.overrun_note
