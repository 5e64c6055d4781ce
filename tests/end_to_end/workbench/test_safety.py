from playwright.sync_api import expect

from linewright.domain.commands.tasks import EditTask


def name_field(bench):
    return bench["#card .name input"]


def test_another_writers_edit_appears_and_is_not_silently_overwritten(bench, trike):
    bench.open("/product?task=20")
    bench.press("e")
    bench.type("Rivet the plate")
    trike.apply(EditTask("20", time="31", name="Glue the plate"))
    expect(bench["#notice"]).to_contain_text("planner made revision 2")
    expect(bench["#card [name=time]"]).to_have_value("31")
    expect(bench["#card .name"]).to_have_attribute("data-stored", "Glue the plate")

    bench.press("Escape", "n", "p")
    expect(name_field(bench)).to_have_value("Rivet the plate")
    bench.press("e", "Enter")
    expect(bench["#notice"]).to_contain_text("has changed since revision 1")
    expect(name_field(bench)).to_have_value("Rivet the plate")
    assert trike.revision == 2

    bench.press("Enter")
    task = trike.state().product.tasks["20"]
    assert (task.name, task.time) == ("Rivet the plate", 31_000_000)
    expect(bench["#card .draft"]).to_have_count(0)


def test_with_the_server_gone_the_edit_is_said_to_be_unsaved_and_is_kept(bench, trike):
    bench.open("/product?task=20")
    bench.server.stop()
    expect(bench["#offline"]).to_contain_text("does not answer")
    bench.press("e")
    bench.fill("Rivet the plate")
    expect(bench["#notice"]).to_contain_text("Not saved")

    bench.server.start()
    expect(bench["#offline"]).to_contain_text("restarted")
    bench.page.context.new_page().goto(bench.server.url)
    bench.page.bring_to_front()
    expect(bench["#offline"]).to_be_hidden()
    bench.press("Enter")
    assert trike.state().product.tasks["20"].name == "Rivet the plate"
    bench.errors[:] = [said for said in bench.errors if "Failed to load resource" not in said]


def test_an_auditor_can_look_and_is_offered_no_edit(bench, trike):
    bench.server.stop()
    bench.server.start("--read-only")
    bench.open()
    bench.select("50")
    bench.carry("50", bench.station("2-L"))
    bench.drop()
    bench.select("50")
    bench.press("k", "o", "t")
    expect(name_field(bench)).to_be_disabled()
    expect(bench["#notice"]).to_be_hidden()
    assert trike.revision == 1
