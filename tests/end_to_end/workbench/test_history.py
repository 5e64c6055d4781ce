from playwright.sync_api import expect

from linewright.domain.commands.tasks import EditTask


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


def test_a_fork_is_merged_back_and_a_conflict_needs_a_choice(bench, store, trike):
    bench.open("/history")
    bench.press("f")
    bench.fill("trial")
    expect(bench["#top h1"]).to_have_text("trial")
    store.product("trial").apply(EditTask("20", "31"))
    trike.apply(EditTask("20", "29"))
    bench.press("0")
    bench.click("trike", "link")
    bench.press("3", "m")
    bench["#merge .primary"].click()
    expect(bench["#question"]).to_contain_text("1 conflict")
    bench.press("Enter")
    bench.click("Prefer trial")
    expect(bench["#status"]).to_contain_text("Merge trial")
    assert time_of(trike, "20") == "31"
