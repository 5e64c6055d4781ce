from hypothesis import given

from linewright.domain.commands.destinations import find_obstacles, floor_stations
from linewright.domain.commands.plan import MoveTasks
from linewright.domain.errors import RefusedError
from linewright.domain.model.station import Lock, Station
from linewright.domain.projection.balance import balance
from tests.builders import product_of, products


def obstacles(product, *ids):
    line = balance(product)
    return {str(at): each for at, each in find_obstacles(line, ids, floor_stations(line)).items()}


def test_the_floor_runs_one_position_past_the_work_or_to_the_last_limit():
    def names(**line):
        return " ".join(map(str, floor_stations(balance(product_of("a:5L", **line)))))

    assert names(cycle=5, sides=2) == "1-L 1-R 2-L 2-R"
    assert names(cycle=5, limits={Station(4): 2}) == "1 2 3 4"
    assert names() == ""


def test_precedence_rules_out_stations_even_through_other_tasks():
    found = obstacles(product_of("a:5 b:5 c:5 d:5", "a>b b>c c>d", cycle=5), "c")
    assert {at: each.message for at, each in found.items()} == {
        "1": "Task c must follow task b, at 2.",
        "5": "Task c must precede task d, at 4.",
    }
    assert all(each.yields for each in found.values())
    far = obstacles(product_of("a:5 b:5 c:5 d:5", "a>b b>c c>d", cycle=5), "d")["1"]
    assert far.message == "Task d must follow task c, at 3. In all, 2 tasks are in the way."


def test_tasks_that_move_together_are_not_in_each_others_way():
    assert not obstacles(product_of("a:5 b:5", "a>b", cycle=5), "a", "b")


def test_sides_locks_and_closed_stations_do_not_yield():
    line = {"limits": {Station(2, "L"): 0}, "locks": {"b": Lock(Station(1, "R"))}}
    product = product_of("a:2L b:2", cycle=5, sides=2, **line)
    found = obstacles(product, "a")
    assert set(found) == {"1-R", "2-L", "2-R"}
    assert "done on the left" in found["1-R"].message
    assert "closed" in found["2-L"].message
    assert "locked to 1-R" in obstacles(product, "b")["2-R"].message
    assert not any(each.yields for each in found.values())


@given(products(limits=False))
def test_a_firm_obstacle_is_exactly_a_move_that_would_be_refused(product):
    task = product.order[0]
    found = obstacles(product, task)
    for station in map(str, floor_stations(balance(product))):
        try:
            MoveTasks([task], station).decide(product)
            is_refused = False
        except RefusedError:
            is_refused = True
        assert is_refused == (station in found and not found[station].yields)
