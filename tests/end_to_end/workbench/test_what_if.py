from playwright.sync_api import expect

from linewright.infrastructure import api
from tests.stores import small


def test_a_costly_takt_is_shown_first_and_an_alternative_is_picked_by_keyboard(bench, store):
    cart = small(store, "a:5 b:5 c:5 d:4 e:2", "")
    cart.apply(api.KeepPlan())
    bench.open("/line")
    bench.press("c")
    bench.fill("8")
    expect(bench["#question"]).to_contain_text("It adds 1 worker.")
    bench.press("Tab", "Tab", "Tab", "Enter")
    expect(bench["dialog.offers"]).to_contain_text("The search has ended.")
    assert cart.revision == 2
    bench.press("Tab", "Enter")
    assert (cart.revision, cart.balance().workers) == (3, 4)
    expect(bench["#cycle"]).to_have_value("8")


def test_advice_shows_as_it_comes_and_is_tried_in_a_fork(bench, store, trike):
    bench.open("/line")
    bench.press("Shift+M")
    bench.click("What would save a worker?")
    bench["#offers li"].first.wait_for()
    bench.press("Escape", "Shift+M")
    bench.click("What would save a worker?")
    expect(bench["#offers-progress"]).to_have_text("Stopped.")
    bench.click("Try in a fork")
    expect(bench["#notice"]).to_contain_text("Nothing has changed in trike.")
    (fork,) = set(store.products()) - {"trike"}
    assert store.product(fork).balance().workers < trike.balance().workers
