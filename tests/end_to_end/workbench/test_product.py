import re

from playwright.sync_api import expect

from linewright.domain.commands.tasks import AddTask


def test_search_cards_network_and_table_share_one_selection(bench, trike):
    bench.open("/product")
    bench.press("/")
    bench.type("stub axle")
    expect(bench["#rows th"]).to_have_text(["180", "190"])
    bench.press("ArrowDown", "Escape", "s")
    assert bench.marked("selected") == {"190"}
    assert len(bench.marked("faded")) == 39

    bench.press("ArrowUp")
    expect(bench["#card h2"]).to_have_text("Task 40")
    bench.press("ArrowDown", "ArrowRight")
    second = trike.state().product.successors["40"][1]
    assert bench.marked("selected") == {second}

    bench.press("s")
    bench.click("Task", "link")
    expect(bench["#grid-rows [data-task] th"]).to_have_text(["190", "180"])
    bench.page.go_back()
    expect(bench["#grid-rows [data-task] th"]).to_have_text(["180", "190"])
    bench.page.go_back()
    expect(bench["#stage .network"]).to_be_visible()
    bench.page.reload()
    expect(bench["#card h2"]).to_have_text(f"Task {second}")


def test_arcs_text_parts_and_tasks_are_edited_and_losses_are_confirmed(bench, trike):
    bench.open("/product?show=network&task=30")
    bench.carry("30", bench.task("60"))
    bench.drop()
    bench.answer()
    assert ("30", "60") in trike.state().product.precedences
    bench.click("Unlink successor 60")
    bench.answer()
    assert ("30", "60") not in trike.state().product.precedences
    bench.press("b")
    bench.fill("40")
    expect(bench["#notice"]).to_contain_text("closes the loop")

    described = trike.state().product.tasks["30"].description
    bench["#card textarea"].focus()
    bench.press("Control+End", "Enter")
    bench.type("Wipe clean.")
    bench.press("Control+Enter")
    assert trike.state().product.tasks["30"].description == f"{described}\nWipe clean."

    bench.page.get_by_label("New part").focus()
    bench.fill("Grease", "LU-1", "0.5")
    expect(bench.page.get_by_label("Quantity of Grease")).to_have_value("0.5")
    bench.press("Escape", "Delete")
    bench.answer("Escape")
    assert "0.5 × Grease (LU-1)" in map(str, trike.state().product.tasks["30"].parts)
    bench.press("Delete")
    bench.answer()
    assert "30" not in trike.state().product.tasks


def test_markup_stays_text_and_every_control_has_a_name(bench, trike):
    hostile = """<img src=x onerror="alert(1)">'&"""
    trike.apply(AddTask(hostile, "200", hostile, "</textarea>" + hostile), reason=hostile)
    bench.open("/line")
    bench["#stage .task"].filter(has_text=hostile).click()
    bench.settle()
    for key in ("s", "t", "s", "s", "3", "c", "y", "0"):
        if key in "st3":
            expect(bench["#panel"]).to_contain_text(hostile)
            assert key == "3" or bench.marked("selected") == {hostile}
        bench.press(key)
        assert bench["img:not(.brand img)"].count() == 0
        for role in ("button", "link", "textbox", "combobox", "checkbox", "searchbox"):
            controls = bench.page.get_by_role(role)
            assert controls.count() == bench.page.get_by_role(role, name=re.compile(r"\w")).count()


def test_a_file_of_edits_is_stored_only_after_its_preview(bench, trike, tmp_path):
    file = tmp_path / "ecn.json"
    file.write_text('[{"edit": "RemoveTask", "task": 30}, {"edit": "KeepPlan"}]')
    bench.open("/product")
    bench.click("Apply edits")
    bench["#apply [type=file]"].set_input_files(file)
    bench.click("Preview")
    expect(bench["#question"]).to_contain_text("Task 30 removed")
    assert trike.revision == 1
    bench.answer()
    assert "30" not in trike.state().product.tasks
