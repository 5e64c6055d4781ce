from datetime import UTC, datetime

from playwright.sync_api import expect

from linewright.domain.commands.tasks import EditTask
from linewright.infrastructure.api import Store
from linewright.infrastructure.importers.intake import import_example


def time_of(workspace, task):
    product = workspace.state().product
    return product.format(product.tasks[task].time)


def test_the_past_is_filtered_viewed_reverted_and_restored(bench, trike):
    trike.apply(EditTask("20", "30"), reason="new rivet gun")
    trike.apply(EditTask("30", "60"))
    bench.open("/history")
    bench.press("/")
    bench.fill("20")
    expect(bench[".timeline .revision"]).to_have_text(["2", "1"])
    expect(bench["#blame"]).to_contain_text("new rivet gun")
    bench.click("Revert this change")
    bench.answer()
    assert (time_of(trike, "20"), time_of(trike, "30")) == ("24", "60")

    bench.press("ArrowDown", "o")
    expect(bench["#past"]).to_contain_text("revision 2")
    expect(bench["#cycle"]).to_be_disabled()
    bench.click("Restore it")
    bench.answer()
    expect(bench["#past"]).to_have_count(0)
    assert (time_of(trike, "20"), time_of(trike, "30")) == ("30", "58")
    bench.press("3", "y")
    expect(bench["#stage"]).to_contain_text("is intact")


def test_a_fork_is_marked_compared_and_merged_back(bench, store, trike, accessible):
    bench.open("/history")
    expect(bench["#forked, #forks, #merge"]).to_have_count(0)
    bench.press("f")
    bench.fill("trial")
    expect(bench["#forked"]).to_contain_text("fork of trike")
    store.product("trial").apply(EditTask("20", "31"))
    bench.click("Compare with trike", "link")
    expect(bench["#stage"]).to_contain_text("Task 20: time 24")
    accessible(bench.page)
    bench.press("0")
    expect(bench["#kin-trial"]).to_contain_text("Fork of trike")
    accessible(bench.page)
    bench.click("Merge trial into trike")
    expect(bench["#question"]).to_contain_text("Task 20: time 24")
    bench.answer()
    expect(bench["#top h1"]).to_have_text("trike")
    assert time_of(trike, "20") == "31"
    accessible(bench.page)


def test_conflicts_are_settled_one_by_one_by_keyboard(bench, store, trike, accessible):
    trike.fork("trial")
    trial = store.acting_as("designer", authenticated=False).product("trial")
    for task in ("20", "30", "40"):
        trike.apply(EditTask(task, "11"), reason="timed again")
        trial.apply(EditTask(task, "12"), reason="<b>new</b> clip")
    bench.open("/history?product=trike")
    bench.press("m", "Enter")
    expect(bench["fieldset"]).to_have_count(3)
    expect(bench[".option"].nth(1)).to_contain_text("designer")
    expect(bench[".option"].nth(1)).to_contain_text("<b>new</b> clip")
    accessible(bench.page)
    bench.press("Tab", "Tab", "Tab", "Space", "Enter")
    expect(bench["#question[open]"]).to_have_count(0)
    bench.press("t", "Enter")
    expect(bench["#question"]).to_contain_text("Merge trial into trike")
    bench.answer()
    expect(bench["#status"]).to_contain_text("1 for trike, 2 for trial")
    assert [time_of(trike, task) for task in ("20", "30", "40")] == ["11", "12", "12"]


def test_the_line_is_opened_as_of_a_date_in_local_time(bench, store, accessible):
    def at(*when):
        return Store(store.services._replace(clock=lambda: datetime(2025, *when, tzinfo=UTC)))

    import_example(at(1, 5, 8), "trike")
    # In Berlin, these are on either side of a midnight in summer.
    at(7, 1, 21, 59).product().apply(EditTask("20", "30"))
    at(7, 1, 22).product().apply(EditTask("20", "31"))
    debugger = bench.page.context.new_cdp_session(bench.page)
    debugger.send("Emulation.setTimezoneOverride", {"timezoneId": "Europe/Berlin"})
    bench.open("/history")
    expect(bench[".timeline local-time"]).to_have_text(
        ["(2025-07-02 00:00 local)", "(23:59 local)", "(09:00 local)"]
    )
    bench.press("a")
    expect(bench["#as-of"]).to_contain_text("Europe/Berlin")
    accessible(bench.page)
    bench["#as-of-day"].fill("2025-01-04")
    bench.press("Enter")
    expect(bench["#as-of-day:invalid"]).to_be_visible()
    bench["#as-of-day"].fill("2025-07-01")
    bench.press("Enter")
    expect(bench["#past"]).to_contain_text("As of 2025-07-01 21:59:59 UTC (23:59 local)")
    expect(bench["#past strong"]).to_have_text("revision 2")
    expect(bench["dialog[open]"]).to_have_count(0)
