import re

from playwright.sync_api import expect

from linewright.infrastructure.api import AddModel, AddTask, EditTask, SetLine


def type_on(bench, text):
    """With no wait for the saves in between."""
    for piece in re.split("(\t)", text):
        if piece == "\t":
            bench.page.keyboard.press("Tab")
        else:
            bench.type(piece)


def paste(bench, text):
    bench.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    bench.page.evaluate("text => navigator.clipboard.writeText(text)", text)
    bench.press("Control+v")


def cell(bench, task, column):
    return bench[f'#grid-rows [data-task="{task}"] > *'].nth(column)


def test_a_product_is_typed_in_while_the_saves_lag_behind(bench, store):
    store.new("bike", SetLine(cycle="60s"))
    bike = store.product("bike")
    bench.open("/product?show=table")
    held = []
    bench.page.route("**/edit/cells?*", lambda route: held.append(route))
    bench.press("Enter")
    type_on(bench, "1\tFrame\t10\n2\tFork\t2,5\t1\n\tWheel\t7\t1, 2\tl\n")
    bench.page.keyboard.press("ArrowUp")
    type_on(bench, "\tFront wheel\n")
    assert not bike.state().product.tasks
    held[0].continue_()
    bench.page.unroute("**/edit/cells?*")
    bench.settle()
    product = bike.state().product
    assert [(t.id, t.name, product.number(t.time), t.side) for t in product.tasks.values()] == [
        ("1", "Frame", 10, "E"),
        ("2", "Fork", 2.5, "E"),
        ("3", "Front wheel", 7, "L"),
    ]
    assert product.precedences == {("1", "2"), ("1", "3"), ("2", "3")}
    expect(bench["#unsaved-cells"]).to_be_hidden()
    bench.press("Escape", "s")
    expect(bench["#product.cards"]).to_be_visible()


def test_refused_stale_and_costly_cells_keep_their_text(bench, trike):
    bench.open("/product?show=table")
    cell(bench, "10", 3).click()
    bench.fill("20")
    expect(bench["#cell-fault"]).to_contain_text("closes the loop 10 → 20 → 10")
    bench.press("ArrowUp", "Escape")
    expect(cell(bench, "10", 3)).to_have_text("")

    cell(bench, "20", 1).dblclick()
    bench.type(" twice")
    trike.apply(EditTask("20", name="Theirs"))
    expect(bench["#status"]).to_contain_text("Theirs")
    bench.press("Enter")
    expect(bench["#cell-fault"]).to_contain_text("Task 20 now has “Theirs”")
    expect(cell(bench, "20", 1)).to_have_attribute("aria-invalid", "true")
    bench.press("Control+Enter")
    assert trike.state().product.tasks["20"].name == "Fit serial plate twice"

    before = trike.revision
    bench.press("ArrowRight")
    type_on(bench, "9000\n8000\n")
    expect(bench["#cell-fault"]).to_contain_text("2 cells are not saved yet")
    bench.press("Escape", "1", "2")
    bench.press("s", "s", "Control+Enter")
    bench.answer()
    assert trike.revision == before + 1
    expect(cell(bench, "40", 2)).to_have_text("8000")
    expect(bench["#unsaved-cells"]).to_be_hidden()


def test_a_paste_goes_to_the_rows_in_view_and_a_range_is_copied(bench, trike):
    before = trike.state().product
    bench.open("/product?show=table&q=stub+axle&sort=id&reverse=1")
    cell(bench, "190", 1).click()
    paste(bench, "Right\t47\r\nLeft\t48\r\nSpare\t1\r\n")
    bench.answer()
    expect(bench["#grid-rows th"]).to_have_text(["190", "180", "420", "+"])
    tasks = trike.state().product.tasks
    assert [tasks[task].name for task in ("190", "180", "420")] == ["Right", "Left", "Spare"]
    bench.press("Shift+ArrowDown", "Shift+ArrowRight", "Control+c")
    copied = bench.page.evaluate("navigator.clipboard.readText()")
    assert copied.splitlines() == ["Right\t47", "Left\t48"]
    bench.press("Control+z")
    assert trike.state().product == before


def test_the_grid_is_accessible_with_a_fault_and_an_open_cell(bench, trike, accessible):
    bench.open("/product?show=table")
    bench.press("Enter", "ArrowRight")
    bench.fill("soon")
    bench.press("F2")
    accessible(bench.page)


def test_a_long_list_draws_few_rows_and_the_past_cannot_be_typed_in(bench, trike):
    trike.apply([AddTask(f"x{number}", "1") for number in range(150)])
    bench.open("/product?show=table")
    bench.press("Enter", "Control+ArrowDown", "ArrowUp")
    expect(cell(bench, "x149", 1)).to_be_focused()
    expect(cell(bench, "x149", 1)).to_be_in_viewport()
    expect(bench["#card h2"]).to_have_text("Task x149")
    assert bench["#grid-rows tr"].count() < 110
    bench.open("/product?show=table&at=1")
    bench.press("Enter", "F2", "q", "Delete")
    assert bench["#cell-editor"].count() == 0
    assert trike.revision == 2


def test_new_rows_stay_in_the_order_typed_while_an_earlier_one_waits(bench, store):
    store.new("bike", SetLine(cycle="60s"))
    store.product("bike").apply(AddTask("10", "5"))
    bench.open("/product?show=table")
    bench.press("Enter", "Control+End")
    type_on(bench, "20\tFork\tsoon\n30\tWheel\t7\n")
    expect(cell(bench, "30", 1)).to_have_text("Wheel")
    bench.settle()
    expect(bench["#grid-rows th"]).to_have_text(["10", "20", "30", "+"])


def test_models_times_are_typed_and_copied_as_they_are_shown(bench, store):
    store.new("bike", SetLine(cycle="60s"))
    store.product("bike").apply([AddModel("City", 1), AddModel("Sport", 1), AddTask("10", "5")])
    bench.open("/product?show=table")
    bench.press("Enter", "Control+End")
    type_on(bench, "20\tFork\t\t-\t7\n")
    expect(cell(bench, "20", 2)).to_have_text("7.0")
    cell(bench, "10", 3).click()
    paste(bench, "\r\n")
    expect(bench["body"]).to_contain_text("A blank under “City” may mean two things")
    bench.press("Shift+ArrowDown", "Shift+ArrowRight", "Control+c")
    copied = bench.page.evaluate("navigator.clipboard.readText()")
    assert copied.splitlines() == ["5.0\t5.0", "0.0\t7.0"]
