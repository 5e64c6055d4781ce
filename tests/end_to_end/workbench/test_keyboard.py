"""The pages, with no mouse."""

import pytest
from playwright.sync_api import expect

from linewright.infrastructure import api
from tests.stores import small

# What Tab has reached, and what is wrong with it. Null once it has left the page.
_STOP = """() => {
    const at = document.activeElement;
    if (at === document.body) return null;
    const ringed = each => getComputedStyle(each).outlineStyle !== "none";
    const { x, y, width, height } = at.getBoundingClientRect();
    const inView = x + width > 0 && y + height > 0 && x < innerWidth && y < innerHeight;
    const fault = !width || !inView ? "out of sight" : ringed(at) ? "" : "no ring";
    return fault && `${fault}: ${at.outerHTML.slice(0, 150)}`;
}"""
_MOST_STOPS = 150


def tab_to_the_end(bench):
    """The faults of each stop from here to the end of the page."""
    stops = []
    for _ in range(_MOST_STOPS):
        bench.page.keyboard.press("Tab")
        if (stop := bench.page.evaluate(_STOP)) is None:
            return stops
        stops.append(stop)
    pytest.fail(f"Tab does not get out of {bench.page.url}")


@pytest.fixture
def cart(store):
    cart = small(store, "a:5 b:5 c:5 d:4", "a>b")
    cart.apply([api.LockTask("a"), api.GroupTasks(["c", "d"])])
    cart.save_version("week-1")
    return cart


def test_tab_goes_through_every_page_in_plain_sight(bench, cart):
    pages = "/ /line?task=a&panel=constraints /product?task=a /history /compare /releases /launch"
    for path in pages.split():
        bench.open(path)
        bench[".brand"].focus()
        stops = tab_to_the_end(bench)
        assert len(stops) > 5
        assert not any(stops), path


def test_the_focus_outlives_dialogs_and_edits(bench, cart):
    def work(name, *keys):
        bench.page.get_by_role("button", name=name).first.press("Enter")
        bench.settle()
        bench.press(*keys)
        return bench[":focus-visible"]

    bench.open("/line?task=b")
    expect(work("Move", "Escape")).to_contain_text("Move")
    expect(work("Fixture", "9", "Enter")).to_contain_text("Fixture")
    expect(work("Undo")).to_contain_text("Undo")
    # With nothing more to redo, that button is disabled.
    expect(work("Redo")).to_have_id("stage")


def test_single_keys_can_be_switched_off(bench, cart):
    bench.open("/line?task=b")
    bench.press("?", "Tab", " ", "Escape", "k")
    bench.open("/line?task=b")
    bench.press("k")
    assert "b" not in cart.state().product.locks
    bench.press("Control+z")
    assert not cart.state().product.locks

    bench.click("Help")
    bench.page.get_by_label("Use single keys").check()
    bench.press("Escape", "k")
    assert "b" in cart.state().product.locks
