"""Splitting, names, the remembered takt, manual lines and archiving."""

import json

import pytest

from linewright.infrastructure import api
from tests.checker import faults
from tests.stores import small, stations, times

ONE = 1_000_000


def order_at(workspace, position):
    (done,) = (v for at, v in workspace.balance().schedules.items() if at.position == position)
    return "".join(each.task for each in done)


def kinds(workspace):
    return sorted(problem.kind for problem in workspace.balance().problems)


def test_a_task_that_is_too_long_goes_parallel_or_is_split(store):
    cart = small(store, "a:4 b:15 c:1", "a>b b>c")
    assert kinds(cart) == ["too-long"]
    line = cart.apply(api.SetLine(parallel=True)).after
    assert (line.problems, line.stations, line.workers, line.optimal) == ((), 1, 2, True)
    cart.undo()
    product = cart.apply(api.SplitTask("b", 6)).after.product
    assert (times(cart), kinds(cart)) == ({"a": 4, "b": 6, "b.2": 9, "c": 1}, [])
    assert product.precedences == {("a", "b"), ("b", "b.2"), ("b.2", "c")}


def test_a_split_keeps_the_sums_and_the_rules(store):
    cart = small(store, "a:8 b:1", "")
    details = {"spread": 2, "needs": ["jig"], "attributes": {"strain": 4, "line": 7}}
    cart.apply([api.AddModel("GT", 1), api.EditTask("a", times={"GT": 4}, **details)])
    cart.apply([api.SetCap("strain", 9), api.KeepApart(["a", "b"]), api.AddPart("a", "Bolt")])
    product = cart.apply(api.SplitTask("a", 2, "z")).after.product
    first, second = product.tasks["a"], product.tasks["z"]
    assert (first.times, second.times) == ({"GT": ONE}, {"GT": 3 * ONE})
    assert [t.attributes for t in (first, second)] == [{"strain": s, "line": 7} for s in (1, 3)]
    assert first.spread**2 + second.spread**2 == pytest.approx((2 * ONE) ** 2, rel=1e-5)
    assert (len(first.parts), second.parts, second.needs) == (1, (), ("jig",))
    assert set(product.apart) == {("a", "b"), ("b", "z")}


def test_a_split_that_is_finer_than_the_other_times_is_as_fine_in_each_model(store):
    cart = small(store, "a:20", "", cycle=60)
    cart.apply([api.AddModel("GT", 1), api.EditTask("a", times={"GT": 40})])
    tasks = cart.apply(api.SplitTask("a", 3)).after.product.tasks
    assert [task.times["GT"] for task in tasks.values()] == [6 * ONE, 34 * ONE]


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        ([api.SplitTask("a", 4)], "its first part must take less"),
        ([api.SplitTask("a", 1, "b")], "Task b already exists"),
        ([api.SetCap("strain", 3)], "No task has the attribute 'strain'"),
        ([api.EditTask("a", attributes={"s": "high"}), api.SetCap("s", 3)], "task a has 'high'"),
        ([api.EditTask("a", attributes={"s": -1}), api.SetCap("s", 3)], "numbers of 0 or more"),
        ([api.SetEquipment("press")], "Say at which stations"),
        ([api.SetEquipment("press", most=-1)], "negative"),
        ([api.SetEquipment("press", ["1-L"])], "the line has one side"),
        ([api.NameStation("1", "20")], "mistaken for a number"),
        ([api.NameStation("1", "ST"), api.NameStation("2", "st")], "Both 1 and 2 would be named"),
        ([api.NameStation("1", "ST"), api.SetLine(sides=2)], "the name ST would no longer"),
        ([api.NameStation("1", "ST"), api.LockTask("a", "XY")], "or as ST"),
        ([api.SetLine(uptime="85%")], "both the demand and the time available"),
        ([api.SetLine(demand=9, available=90, uptime=0)], "must be more than 0"),
        ([api.MoveTasks(["b"], "1", before="a")], "Task b must follow task a"),
        ([api.RepairPlan()], "not manual"),
    ],
)
def test_bad_input_is_refused_and_stores_nothing(store, edits, cause):
    cart = small(store)
    with pytest.raises(api.RefusedError, match=cause):
        cart.apply(edits)
    assert cart.revision == 1


def test_a_name_works_wherever_a_station_or_a_location_does(store):
    cart = small(store, "a:4 b:4L c:4", "", sides=2)
    cart.apply([api.NameStation("2-L", "ST60-L"), api.AddFixture("3", ["c"], "Axle jig")])
    cart.apply([api.LockTask("b", "st60-l"), api.SetLimit("ST60-L", 9)])
    assert stations(cart)["b"] == "2-L"
    product = cart.apply(api.EditFixture("Axle jig", to="5")).after.product
    assert {str(at): name for at, name in product.fixture_names.items()} == {"5": "Axle jig"}
    assert cart.apply(api.RemoveTask("c")).after.product.fixture_names == {}


def test_a_change_of_demand_is_one_number(store):
    cart = small(store)
    cart.apply(api.SetLine(unit="s", demand=400, available="8h", uptime="85%"))
    assert cart.state().product.cycle == 61_200_000
    outcome = cart.apply(api.SetLine(demand=480))
    assert outcome.changes[0].summary.endswith("51 s (demand 480 in 8 h, at 85% uptime)")
    assert cart.apply(api.SetLine(cycle=50)).after.product.takt == 51 * ONE
    product = cart.apply(api.SetLine(available="none")).after.product
    assert (product.cycle, product.demand, product.uptime) == (50 * ONE, None, 1)


@pytest.fixture
def manual(store):
    cart = small(store, "a:4 b:4 c:4 d:4", "a>b b>d")
    assert cart.apply(api.MakeManual()).moves == ()
    return cart


def test_on_a_manual_line_nothing_moves_and_overloads_stand(manual):
    edits = api.SetLine(cycle=7), api.KeepApart(["c", "d"]), api.SetLimit("1", 5)
    assert [manual.apply(edit).moves for edit in edits] == [(), (), ()]
    assert kinds(manual) == ["apart", "limit", "overload", "overload"]
    assert manual.balance().overrun == 2 * ONE


def test_a_move_there_moves_only_that_task_and_shows_what_it_breaks(manual):
    assert [move.task for move in manual.apply(api.MoveTasks(["a"], "2")).moves] == ["a"]
    assert (order_at(manual, 2), kinds(manual)) == ("cad", ["overload", "precedence"])
    manual.apply(api.MoveTasks(["d"], "2", before="c"))
    assert order_at(manual, 2) == "dca"
    assert [move.task for move in manual.apply(api.LockTask("c", "3")).moves] == ["c"]


def test_a_new_task_there_joins_its_predecessor_and_stays(manual):
    manual.apply(api.AddTask("e", 1, after=["a"]))
    manual.apply(api.MoveTasks(["a"], "2"))
    assert stations(manual)["e"] == "1"


def test_a_task_on_the_wrong_side_stays_there(store):
    cart = small(store, "a:4L b:4R", "a>b", sides=2)
    cart.apply([api.MakeManual(), api.EditTask("a", side="R")])
    assert (stations(cart)["a"], kinds(cart)) == ("1-L", ["side"])


def test_a_rule_that_cannot_hold_is_refused_there_too(manual):
    manual.apply(api.GroupTasks(["a", "c"]))
    with pytest.raises(api.RefusedError, match="group"):
        manual.apply(api.KeepApart(["a", "c"]))


@pytest.mark.parametrize("way", ["repair", "optimize"])
def test_one_action_leads_to_a_sound_plan_and_undo_leads_back(manual, way):
    before = manual.apply([api.MoveTasks(["d"], "1"), api.SetLine(cycle=9)]).after
    outcome = manual.apply(api.RepairPlan()) if way == "repair" else manual.optimize()[0]
    line = outcome.after
    assert not line.product.manual
    assert not faults(line.product, line.assignments.values())
    assert len(outcome.moves) == 1
    assert manual.undo().after == before


def test_an_archived_product_is_kept_out_of_the_way_and_comes_back_whole(store):
    old, new = small(store, name="old"), small(store, name="new")
    before = old.state().product
    old.apply(api.Archive())
    assert (store.products(), store.products(archived=False)) == (["new", "old"], ["new"])
    assert store.product().name == new.name
    with pytest.raises(api.RefusedError, match="old is archived"):
        old.apply(api.RemoveTask("a"))
    assert old.apply(api.Unarchive()).after.product == before


def test_no_fork_merge_or_restore_carries_a_title_or_an_archiving(store):
    cart = small(store)
    cart.apply(api.SetTitle("Line 2"))
    assert cart.fork("trial").after.product.title == ""
    store.product("trial").apply([api.SetTitle("A trial"), api.EditTask("a", 3), api.Archive()])
    merged = cart.merge("trial").after.product
    assert (merged.title, merged.archived, times(cart)["a"]) == ("Line 2", False, 3)
    assert (cart.restore(1).after.product.title, times(cart)["a"]) == ("Line 2", 4)


def test_the_commands_list_equipment_and_hide_archived_products(run):
    run("new cart --unit s --cycle 10")
    run("task add a --time 15 --needs press --needs jig")
    run("line set --parallel")
    run("equipment set press --most 2")
    _, press = json.loads(run("equipment list --json").stdout)
    assert (press["most"], press["needed_at"], press["workers"]) == (2, ["1"], 2)
    assert "2 workers in 1 station" in run("balance").stdout
    run("product archive cart")
    assert json.loads(run("products --json").stdout) == []
    assert "cart (archived)" in run("products --all").stdout


def test_a_chain_follows_the_ids_whatever_the_order_of_the_tasks(store):
    cart = small(store, "10:5 9:1 2:3", "2>9")
    cart.apply(api.SortList("time"))
    assert cart.apply(api.ChainTasks()).after.product.precedences == {("2", "9"), ("9", "10")}
    cart.undo()
    assert cart.apply(api.ChainTasks(["10", "2"])).after.product.predecessors["2"] == ["10"]
    for tasks, cause in ([], "closes the loop"), (["2"], "at least two"), (["2", "x"], "no task"):
        with pytest.raises(api.RefusedError, match=cause):
            cart.apply(api.ChainTasks(tasks))


def test_a_rule_takes_the_spelling_of_the_kind_that_tasks_need(store):
    cart = small(store, "a:4 b:5", "")
    cart.apply(api.EditTask("a", needs=["Bartack"]))
    assert [*cart.apply(api.SetEquipment("bartack", most=1)).after.product.equipment] == ["Bartack"]


def test_a_new_order_at_a_station_is_told_though_no_task_moves(store):
    cart = small(store, "a:1 b:2 c:2 d:5", "a>b", sides=2)
    cart.apply([api.LockTask("a", "1-L"), api.MoveTasks(["b", "c"], "1-R")])
    cart.apply(api.MoveTasks(["d"], "1-L"))
    cart.apply(api.MoveTasks(["b"], "1-R", before="c"))
    issued = cart.revision
    outcome = cart.apply(api.EditTask("a", time=3))
    assert not outcome.moves
    assert "No task changed station, but the steps at 1-R are in a new order." in outcome.notices
    assert [*map(str, store.diff(issued, "latest").reordered)] == ["1-R"]
