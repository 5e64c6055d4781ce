from attrs import evolve
from hypothesis import given

from linewright.domain.commands.destinations import find_obstacles, floor_stations
from linewright.domain.commands.plan import MoveTasks
from linewright.domain.errors import RefusedError
from linewright.domain.model.station import Equipment, Lock, Station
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


def needing(product, **needs):
    tasks = {task: evolve(product.tasks[task], needs=(kind,)) for task, kind in needs.items()}
    return evolve(product, tasks={**product.tasks, **tasks})


def test_fixed_equipment_rules_out_other_stations_unless_the_line_is_manual():
    press = {"press": Equipment((Station(1, "L"), Station(2, "R")))}
    product = needing(product_of("a:2", cycle=5, sides=2, equipment=press), a="press")
    found = obstacles(product, "a")
    assert {at: each.yields for at, each in found.items()} == {"1-R": False, "2-L": False}
    assert found["1-R"].message == "Task a needs press, which is only at 1-L and 2-R."
    assert obstacles(evolve(product, manual=True), "a")["1-R"].yields


def test_a_task_that_must_be_apart_is_in_the_way_and_yields_unless_it_is_locked():
    product = product_of("a:5L b:5L c:5", "a>b", cycle=5, sides=2, apart={("b", "c"): "station"})
    assert {at: each.yields for at, each in obstacles(product, "c").items()} == {"2-L": True}
    far = evolve(product, apart={("b", "c"): "position"}, locks={"b": Lock(Station(2, "L"))})
    found = obstacles(far, "c")
    assert {at: each.yields for at, each in found.items()} == {"2-L": False, "2-R": False}
    assert found["2-R"].message == "Task c is kept apart from task b, which is locked to 2-L."


def test_a_station_with_too_many_kinds_of_equipment_yields():
    product = needing(product_of("a:5 b:5", cycle=5, most_equipment=1), a="hoist", b="press")
    ((station, found),) = obstacles(product, "a").items()
    assert (station, found.yields) == ("2", True)
    assert "would need hoist and press" in found.message
