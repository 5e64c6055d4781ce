import re

from playwright.sync_api import expect

from linewright.domain.model.station import Station
from tests.builders import VEHICLE

SPREADSHEET = """\
Op;Job;Observed time (s);Standard time (s);Predecessors
a;Lift the frame;20;24;
b;Fit the axle;30;35;a
c;Fit the wheels;25;28;b
"""


def test_from_an_empty_folder_to_a_printed_comparison(bench, store, tmp_path):
    with bench.page.expect_file_chooser() as chooser:
        bench.open()
        bench.press("i")
    chooser.value.set_files(VEHICLE)
    expect(bench["#reading"]).to_contain_text("148 tasks")
    bench.type("4.00")
    expect(bench["#import .primary"]).to_be_enabled()
    assert not (tmp_path / "linewright.db").exists()
    bench.press("Enter")
    expect(bench["#stations"]).to_have_text("16")
    vehicle = store.product("vehicle")

    bench.select("79")
    bench.press("t", "e", "Tab")
    bench.fill("2.70")
    expect(bench["#question"]).to_contain_text("2.81 min → 2.70 min")
    bench.type("retimed")
    bench.answer()
    assert vehicle.state().change.reason == "retimed"
    bench.press("Escape", "t")
    expect(bench["#station h2"]).to_have_text(
        f"Station {vehicle.balance().assignments['79'].station}"
    )

    bench.carry("140", bench.station("7-L"))
    bench.drop()
    assert vehicle.balance().assignments["140"].station == Station(7, "L")
    assert "140" in bench.marked("moved")
    bench.select("1")
    bench.press("k")
    assert bench.marked("locked") == {"1"}

    bench.press("o")
    expect(bench["#status"]).to_contain_text("Optimise for the fewest stations")
    expect(bench["#stations"]).to_have_text("15")
    expect(bench.page.get_by_role("button", name="Undo: Optimise")).to_be_visible()
    bench.press("Control+z")
    expect(bench["#status"]).to_contain_text("Undo revision 5: Optimise")
    expect(bench["#stations"]).to_have_text("16")

    bench.page.goto("about:blank")
    bench.server.stop()
    bench.server.start()
    bench.open()
    bench.press("Control+Shift+Z")
    expect(bench["#stations"]).to_have_text("15")

    bench.press("3", "v")
    bench.fill("issued")
    assert vehicle.state("issued").revision == 7
    bench.press("c", "/")
    bench.fill("1")
    expect(bench[".tile dl > :first-child dd"]).to_have_text(["16", "15"])
    assert bench.marked("moved") == {move.task for move in store.diff(1, "head").moves}

    bench.page.context.add_init_script("window.print = () => (document.title = 'printed')")
    with bench.page.expect_popup() as report:
        bench.press("Control+p")
    expect(report.value).to_have_title("printed")
    expect(report.value).to_have_url(re.compile("report/compare.*subject=1&subject=latest"))
    assert report.value.pdf().startswith(b"%PDF")


def test_a_dropped_file_is_corrected_imported_and_later_updated(bench, store):
    bench.open()
    for text in (SPREADSHEET, SPREADSHEET.replace(";35;", ";40;")):
        bench.drop_file("cart.csv", text)
        bench["[name=column-time]"].select_option(label="Observed time (s)")
        expect(bench["#reading tbody .number"].first).to_have_text("20")
        bench["[name=column-time]"].select_option(label="Standard time (s)")
        expect(bench["#reading tbody .number"].first).to_have_text("24")
        bench.click("Import")
        if text is SPREADSHEET:
            expect(bench["#work"]).to_contain_text("no cycle time")
            bench.press("2")
            bench.click("Update from a file", "link")
    expect(bench["#question"]).to_contain_text("35 s → 40 s")
    bench.answer()
    product = store.product("cart").state().product
    assert [product.format(task.time) for task in product.tasks.values()] == ["24", "40", "28"]


def test_a_product_is_built_from_nothing_by_keyboard(bench, store):
    bench.open()
    bench.press("n")
    bench.fill("stool", "60")
    for fields in (("seat", "40"), ("legs", "30", "", "seat")):
        bench.press("a")
        bench.fill(*fields)
    bench.press("1")
    expect(bench["#stations"]).to_have_text("2")
    bench.press("c")
    bench.type("70")
    bench.press("Enter", "?")
    expect(bench["#help"]).to_contain_text("Level the loads")
    bench.press("Escape", "x")
    with bench.page.expect_download() as download:
        bench.page.get_by_role("link", name="Task list").press("Enter")
    assert download.value.suggested_filename == "stool-r4.csv"
    assert "legs" in download.value.path().read_text(encoding="utf-8")
    line = store.product("stool").balance()
    assert (line.stations, line.product.precedences) == (1, {("seat", "legs")})
