from random import Random

from playwright.sync_api import expect

from linewright.domain.commands.line import SetLimit, SetLine
from linewright.domain.model.station import Station
from tests.stores import small


def test_the_keys_walk_the_line_and_change_it(bench, trike):
    bench.open("/line")
    bench.press("End")
    expect(bench["#station h2"]).to_have_text("Station 6-R")
    bench.press("Home", "ArrowRight", "ArrowDown")
    expect(bench["#station h2"]).to_have_text("Station 2-R")
    assert bench.marked("current", "station") == {"2-R"}
    expect(bench["#parts"]).to_contain_text("Chain")

    bench.select("210")
    before = trike.balance()
    bench.press("r")
    bench.fill("needs the hoist")
    bench.press("l")
    after = trike.balance()
    assert after.assignments["210"].position == before.assignments["210"].position + 1
    assert trike.state().change.reason == "needs the hoist"
    assert bench.marked("moved") == {move.task for move in after.moves_since(before)}
    bench.press("e")
    assert trike.balance().assignments["210"].position == before.assignments["210"].position
    assert trike.state().change.reason is None

    bench.press("i")
    bench.fill("300")
    bench.press("Escape", "ArrowLeft", "n", "n", "Shift+N")
    pair = bench.marked("selected")
    bench.press("g", "f")
    bench.fill("1")
    product = trike.state().product
    assert [product.format(limit) for limit in product.limits.values()] == ["300"]
    assert product.groups == {product.fixtures[Station(1)]} == {tuple(sorted(pair))}

    bench.press("w")
    bench.click("Remove the group")
    bench.click("Free task")
    bench.page.get_by_label("Fixture at", exact=True).fill("2")
    bench.press("Enter")
    assert trike.state().product.fixtures == {Station(2): (max(pair),)}
    bench.click("Remove the fixture")
    bench.answer()
    product = trike.state().product
    assert (product.groups, product.fixtures) == (set(), {})

    bench.press("v")
    expect(bench["#status"]).to_contain_text("level loads")


def test_tasks_are_kept_apart_and_freed_again(bench, trike):
    pair = [each.task for each in trike.balance().schedules[Station(1, "L")][-2:]]
    bench.open("/line")
    bench.select(*pair)
    bench.press("a")
    bench["#apart [name=scope]"].select_option("position")
    bench["#apart [name=scope]"].focus()
    bench.press("Enter")
    expect(bench["#status"]).to_contain_text("at different positions")
    assert len({trike.balance().assignments[task].position for task in pair}) == 2
    bench.press("w")
    bench.click("Remove the rule that keeps")
    assert not trike.state().product.apart


def test_keys_pressed_faster_than_the_server_answers_all_count(bench, trike):
    bench.open("/line?task=50")
    for _ in range(5):
        bench.page.keyboard.press("k")
    expect(bench["#status"]).to_contain_text("Revision 6")
    assert set(trike.state().product.locks) == {"50"}


def test_a_drag_marks_what_is_ruled_out_and_a_refused_drop_says_why(bench, trike):
    bench.open("/line")
    bench.carry("160", bench.station("2-R"))
    expect(bench["#ghost"]).to_contain_text("is done on the left")
    ruled_out = bench.marked("ruled-out", "station")
    assert {"1-L", "2-R", "6-L"} <= ruled_out
    assert not {"2-L", "3-L"} & ruled_out
    bench.drop()
    expect(bench["#notice"]).to_contain_text("Task 160 is done on the left")

    bench.carry("160", bench.station("1-L"))
    bench.drop()
    expect(bench["#question"]).to_contain_text("Task 160 must follow task")
    bench.answer("Escape")
    bench.carry("160", bench.station("3-L"))
    bench.press("Escape")
    bench.drop()
    assert trike.revision == 1
    assert not bench.marked("ruled-out", "station")

    bench.press("s")
    bench.select("360", "380")
    bench.carry("360", bench.station("5-R"))
    bench.drop()
    placed = trike.balance().assignments
    assert placed["360"].station == placed["380"].station == Station(5, "R")


def test_a_search_shows_progress_leaves_the_page_usable_and_stops(bench, store):
    # Many tasks of about half the cycle: too hard to be proven before the test stops the search.
    chance = Random(0)
    tasks = " ".join(f"{number}:{chance.randint(250, 750)}" for number in range(300))
    arcs = " ".join(f"{number - chance.randint(1, 9)}>{number}" for number in range(9, 300))
    small(store, tasks, arcs, cycle=1000)
    bench.open("/line")
    bench.press("Shift+O")
    bench["#goal [name=seconds]"].fill("600")
    bench.press("Enter")
    expect(bench["#search"]).to_contain_text("lower bound")
    bench.press("ArrowRight")
    expect(bench["#station h2"]).to_have_text("Station 2")
    bench.click("Stop")
    expect(bench["#status"]).to_contain_text("fewest stations (not proven)")
    expect(bench["#search"]).to_be_hidden()


def test_a_rounded_time_that_was_not_touched_is_not_stored(bench, trike):
    trike.apply(SetLine(demand=88, available="7:30"))
    trike.apply(SetLimit("1-L", "300.123456"))
    bench.open("/line?station=1-L")
    expect(bench["#cycle"]).to_have_value("306.82")
    expect(bench["#limit"]).to_have_value("300.12")
    bench.press("c", "Enter", "i", "Enter", "c")
    bench.fill("5:07,5")
    expect(bench["#cycle"]).to_have_value("307.5")
    assert trike.revision == 4


def test_tasks_are_reordered_in_the_chart_in_the_panel_and_by_keyboard(bench, store):
    def order():
        return "".join(each.task for each in cart.balance().schedules[Station(1)])

    cart = small(store, "a:3 b:3 c:3 d:5", "a>b")
    bench.open("/line")
    bench.carry("c", bench.task("a"))
    expect(bench["#ghost"]).to_contain_text("before task a")
    bench.drop()
    assert order() == "cab"
    bench.carry("c", bench['#schedule [data-task="a"]'])
    bench.drop()
    assert order() == "acb"
    bench.press("Shift+L")
    assert order() == "abc"
    bench.select("b")
    bench.press("Shift+E")
    expect(bench["#notice"]).to_contain_text("Task b must follow task a.")
    stage = bench["#stage"].bounding_box()
    assert bench["#notice"].bounding_box()["x"] >= stage["x"] + stage["width"]
    bench.press("2")
    expect(bench["#notice"]).to_be_hidden()


def test_a_long_line_fits_and_keeps_its_axis_in_view_when_zoomed_in(bench, store):
    small(store, " ".join(f"{number}:9" for number in range(45)), "")
    bench.open("/line")
    assert bench["#stage"].evaluate("stage => stage.scrollWidth == stage.clientWidth")
    bench.press("z", "End")
    expect(bench.station("1")).not_to_be_in_viewport()
    expect(bench[".ruler"]).to_be_in_viewport(ratio=1)
