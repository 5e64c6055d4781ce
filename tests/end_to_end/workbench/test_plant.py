from playwright.sync_api import expect

from linewright.domain.commands.line import SetLine
from linewright.domain.commands.models import AddModel
from linewright.domain.commands.tasks import EditTask
from linewright.domain.model.station import Station


def test_a_plain_line_gains_models_and_keeps_its_view_of_them(bench, trike):
    bench.open("/line")
    for model, demand in (("Base", "60"), ('Sport "S"', "40")):
        bench.press("Shift+M")
        bench.click("Add a model")
        bench.fill(model, demand)
    bench.select("20")
    bench.press("Shift+M", "Enter")
    bench.fill("", "0", "", "", "press", "waste", "zone", "Frame")
    task = trike.state().product.tasks["20"]
    assert (task.times, task.needs) == ({'Sport "S"': 0}, ("press",))
    assert (list(task.value), task.attributes) == (["waste"], {"zone": "Frame"})

    bench.press("y", "y", "u", "w", "w")
    revision = trike.revision
    bench.page.get_by_label("Demand for Base").fill("10")
    bench.page.get_by_label("Demand for Sport").fill("90")
    bench.press("Enter")
    assert (trike.revision, sum(trike.state().product.models.values())) == (revision + 1, 100)
    bench.page.reload()
    bench.settle()
    expect(bench["[name=model]"]).to_have_value('Sport "S"')
    expect(bench["[name=colour]"]).to_have_value("value")
    expect(bench.task("20")).to_have_count(0)

    bench.click("Remove model Sport")
    bench.answer()
    expect(bench["[name=model]"]).to_have_value("")
    expect(bench.task("20")).to_be_visible()


def test_a_fetched_dialog_outlasts_the_change_of_another(bench, trike):
    trike.apply(EditTask("20", needs=["press"]))
    bench.open("/line?panel=constraints")
    bench.click("Add an equipment rule")
    bench.type("press")
    trike.apply(AddModel("Base", 1))
    expect(bench["#status"]).to_contain_text("Add model Base")
    bench.fill("", "", "1")
    expect(bench["dialog[open] .fault"]).to_contain_text("has changed")
    bench.press("Enter")
    assert trike.state().product.equipment["press"].most == 1


def test_a_manual_line_is_dragged_into_order_and_then_optimised(bench, trike):
    def order(*station):
        return [each.task for each in trike.balance().schedules[Station(*station)]]

    bench.open("/line")
    bench.press("Shift+M")
    bench.click("Make the line manual")
    bench.press("c")
    bench.fill("346")
    before = trike.balance()
    bench.carry("50", bench.task("320"))
    expect(bench["#ghost"]).to_contain_text("Move to 5-L, before task 320")
    bench.drop()
    assert [move.task for move in trike.balance().moves_since(before)] == ["50"]
    assert order(5, "L")[:2] == ["50", "320"]
    expect(bench["#problems li"].first).to_contain_text("Station 5-L takes 352 s")

    bench.carry("370", bench['#schedule [data-task="50"]'])
    bench.drop()
    assert order(5, "L")[:3] == ["370", "50", "320"]

    bench.press("o")
    expect(bench["dialog.moves"]).to_contain_text("Fit steering damper")
    assert not trike.balance().problems
    assert not trike.state().product.manual


def test_the_line_view_fits_a_narrow_window(bench, trike):
    trike.apply(SetLine(demand=75, available="7.5h"))
    bench.page.set_viewport_size({"width": 1024, "height": 700})
    bench.open("/line?task=20&task=30")
    tops = bench["#tools button"].evaluate_all("all => all.map(each => each.offsetTop)")
    assert len(set(tops)) == 1
    assert bench["#selection"].evaluate("each => each.scrollWidth <= each.clientWidth")
    bench.press("d")
    bench.fill("60")
    bench.answer()
    expect(bench["#cycle"]).to_have_value("450")


def test_the_start_page_gives_a_title_and_archives(bench, trike):
    bench.open()
    bench.click("Give trike a title")
    bench.fill("Cargo")
    bench.click("Archive trike")
    assert (trike.state().product.title, trike.state().product.archived) == ("Cargo", True)
    bench["#archive summary"].click()
    bench.click("Bring back trike")
    expect(bench["#product-trike"]).to_contain_text("Cargo")
