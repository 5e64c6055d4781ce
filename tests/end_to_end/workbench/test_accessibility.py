"""Every page, dialog and report, as axe-core finds it."""

import pytest
from playwright.sync_api import expect

from linewright.infrastructure import api
from linewright.infrastructure.importers.intake import import_example
from linewright.infrastructure.reports import KINDS, render_report
from tests.infrastructure.rest.client import enrol
from tests.stores import small

from .test_people import log_in
from .test_sheet import STUDY

MORE = "ask-menu-"


@pytest.fixture
def mowers(store):
    return store.product(import_example(store, "mowers")[0])


@pytest.fixture
def visit(bench, accessible):
    def check(*paths):
        for path in paths:
            bench.open(path)
            accessible(bench.page)

    return check


@pytest.fixture
def dialogs(bench, accessible):
    """Opens and checks each kind of dialog that a part of the page offers, once.

    Those of the More menu are the same in every view, so they are left out unless asked for.
    """
    seen = set()

    def walk(scope="main", more=False, reopen=None):
        ids = bench[f"{scope} [data-opens]:visible:enabled"].evaluate_all(
            "all => all.map(each => each.dataset.opens)"
        )
        for dialog in ids:
            kind = tuple(dialog.split("-")[:2])
            if kind in seen or (dialog == MORE and not more):
                continue
            seen.add(kind)
            if reopen and not bench["dialog[open]"].count():
                bench.press(reopen)
            bench[f'{scope} [data-opens="{dialog}"]:visible'].first.press("Enter")
            expect(bench[f'dialog[open][id="{dialog}"]']).to_be_visible()
            bench.settle()
            accessible(bench.page)
            if dialog == MORE:
                walk("dialog[open]", reopen="Shift+M")
            if bench["dialog[open]"].count():
                bench.press("Escape")
            expect(bench[":focus"]).to_be_visible()
        return seen

    return walk


def test_the_check_finds_a_nameless_button_and_faint_text(bench, accessible):
    bench.open()
    accessible(bench.page)
    bench["main"].evaluate(
        """main => {
            const faint = Object.assign(document.createElement("p"), { textContent: "Faint" });
            Object.assign(faint.style, { color: "#ccc", background: "white" });
            main.prepend(document.createElement("button"), faint);
        }"""
    )
    with pytest.raises(AssertionError, match=r"(?s)button-name.*color-contrast"):
        accessible(bench.page)


def test_starting_and_importing(bench, store, visit, dialogs, accessible):
    visit("/")
    bench.drop_file("cart.csv", STUDY)
    expect(bench["#reading"]).to_contain_text("Nothing can be imported yet")
    accessible(bench.page)
    bench.page.get_by_label("Column D holds").select_option("time")
    expect(bench["#totals"]).to_contain_text("4 tasks")
    accessible(bench.page)
    bench.click("Import")
    accessible(bench.page)
    store.product("cart").fork("light")
    visit("/line?product=missing", "/")
    dialogs()
    bench.errors[:] = [each for each in bench.errors if "status of 4" not in each]


def test_a_plain_line(bench, trike, visit, dialogs, accessible):
    trike.apply([api.KeepPlan(), api.LockTask("20"), api.AddFixture("9", ["410"], name="Ramp")])
    visit("/line?show=floor&panel=constraints", "/line?show=schedules&task=160", "/line?task=160")
    assert {("fixture",), ("help",), ("ask", "split")} <= dialogs("#page", more=True)
    bench.carry("160", bench.station("2-R"))
    expect(bench["#ghost"]).to_contain_text("done on the left")
    accessible(bench.page)
    bench.drop()
    accessible(bench.page)
    bench.press("c")
    bench.fill("200")
    expect(bench["#question"]).to_be_visible()
    accessible(bench.page)
    bench.answer("Escape")
    bench.press("Escape", "m")
    bench.fill("nowhere")
    expect(bench["dialog[open] .fault"]).not_to_be_empty()
    accessible(bench.page)
    bench.press("Escape")
    trike.apply([api.MakeManual(), api.SetLine(cycle="100")])
    visit("/line?panel=constraints")
    dialogs()


def test_a_mixed_line(bench, mowers, visit, dialogs, accessible):
    visit("/launch", "/line?show=schedules&panel=constraints", "/line?panel=models")
    dialogs("#panel")
    bench.press("Shift+M")
    bench.click("Alternatives")
    bench["#offers li"].first.wait_for()
    accessible(bench.page)


def test_the_product(bench, mowers, visit, dialogs):
    task = mowers.state().product.order[3]
    visit(f"/product?show=network&task={task}", f"/product?task={task}")
    dialogs()


def test_the_history(store, visit, dialogs):
    cart = small(store, "a:5 b:5 c:5 d:4 e:2", "")
    cart.apply(api.EditTask("a", time="6"), reason="retimed")
    cart.save_version("week-1")
    cart.release("week-1")
    visit("/compare?old=1", "/verify", "/line?at=1", "/history?task=a", "/releases", "/history")
    dialogs()


def test_a_team(bench, store, visit, dialogs, accessible, quick_passwords):
    small(store, "a:5 b:5", "").save_version("week-1")
    enrol(store)
    bench.server.stop()
    bench.server.start("--team")
    bench.page.goto(bench.server.url)
    accessible(bench.page)
    log_in(bench, "admin")
    for path in ("/users", "/account", "/releases"):
        visit(path)
        dialogs()


def test_the_reports(browser, store, mowers, accessible):
    mowers.apply(api.EditTask("10", time="200"))
    subjects = {"task": ["10"], "station": ["1-L"], "sequence": ["units=6"]}
    with browser.new_page() as page:
        for kind in (*KINDS, "sequence"):
            page.set_content(render_report(store, "mowers", kind, subjects.get(kind, [])))
            accessible(page)
