"""The sheet in the import dialog."""

from playwright.sync_api import expect

from linewright.infrastructure.api import ImportOptions
from linewright.infrastructure.importers import Upload
from linewright.infrastructure.importers.intake import prepare_import

STUDY = """\
Op;Job;Observed time (s);Standard time (s);Predecessors
a;Lift <b>the</b> frame;20;24;
b;Fit the axle;30;35;a
c;Fit the wheels;25;28;b
d;Try a jig;9;11;b
"""


def top(bench, column, noun="Column"):
    return bench.page.get_by_label(f"{noun} {column} holds")


def tick(bench, row, noun="Row"):
    return bench.page.get_by_label(f"{noun} {row} is read")


def shows(bench, totals):
    expect(bench["#totals"]).to_contain_text(totals)
    expect(bench["#import .primary"]).to_be_enabled()


def times(store):
    product = store.product("cart").state().product
    return {task.id: product.number(task.time) for task in product.tasks.values()}


def test_a_question_is_answered_and_the_reading_corrected_by_clicks(bench, store):
    bench.open()
    bench.drop_file("cart.csv", STUDY)
    expect(bench["#reading"]).to_contain_text("Nothing can be imported yet")
    expect(bench["#row-2"]).to_contain_text("Lift <b>the</b> frame")

    top(bench, "C").select_option("time")
    shows(bench, "4 tasks · 3 precedences · 84 s")
    top(bench, "D").select_option("time")
    shows(bench, "98 s")
    expect(top(bench, "C")).to_have_value("")
    expect(bench["#row-3 .used"]).to_have_text(["b", "Fit the axle", "35", "a"])

    top(bench, "E").select_option("")
    shows(bench, "0 precedences")
    expect(bench["#warnings"]).to_contain_text("no precedences")
    bench["[name=rows]"].fill("x")
    expect(bench["#reading"]).to_contain_text("not a range of rows")
    bench["[name=rows]"].fill("2:3")
    shows(bench, "2 tasks · 0 precedences · 59 s")
    tick(bench, 5).click()
    shows(bench, "3 tasks · 0 precedences · 70 s")
    expect(bench["#cells .left-out"]).to_contain_text("Fit the wheels")

    bench.click("Clear my choices")
    expect(bench["#reading"]).to_contain_text("Nothing can be imported yet")
    top(bench, "D").select_option("time")
    shows(bench, "4 tasks · 3 precedences")
    tick(bench, 5).click()
    shows(bench, "3 tasks · 2 precedences · 87 s")
    bench.click("Import")
    assert times(store) == {"a": 24, "b": 35, "c": 28}


def test_the_sheet_is_worked_by_keyboard(bench, store):
    bench.open()
    bench.drop_file("cart.csv", STUDY)
    top(bench, "A").focus()
    bench.press("Tab", "Tab", "Tab")
    # On its way to Time, the column is the id and then the name, and must give both back.
    for role in ("id", "name", "description", "time"):
        bench.press("ArrowDown")
        expect(top(bench, "D")).to_have_attribute("data-role", role)
    shows(bench, "4 tasks · 3 precedences · 98 s")
    bench.press("Tab", "Tab", "End", "ArrowUp", " ")
    shows(bench, "3 tasks")
    bench.press(" ")
    shows(bench, "4 tasks")
    bench.press("ArrowDown", " ")
    shows(bench, "87 s")
    bench.press("Tab")
    expect(bench["#reading"]).to_be_focused()
    bench.press("Tab", "Enter")
    assert times(store) == {"a": 24, "b": 35, "c": 28}
    assert store.product("cart").state().product.tasks["b"].name == "Fit the axle"


def test_a_sheet_is_turned_and_its_times_are_added(bench, store):
    bench.open()
    bench.drop_file("cart.csv", "id,a,b,c,d\nFitting,10,20,35,7\nFetching,1,2,4,3\n")
    bench["[name=transpose]"].select_option("yes")
    top(bench, 2, "Row").select_option("time")
    shows(bench, "4 tasks · 0 precedences · 72")
    top(bench, 3, "Row").select_option(label="Add to the time")
    shows(bench, "82")
    top(bench, 3, "Row").select_option(label="Average with the time")
    shows(bench, "41")
    top(bench, 3, "Row").select_option(label="Divide the time")
    shows(bench, "31.0")
    top(bench, 3, "Row").select_option(label="Add to the time")
    shows(bench, "82")
    tick(bench, "E", "Column").click()
    shows(bench, "3 tasks")
    bench.click("Import")
    assert times(store) == {"a": 11, "b": 22, "c": 39}


def test_a_matrix_is_told_which_way_it_points(bench):
    bench.open()
    bench.drop_file("cart.csv", "id,time,a,b,c\na,5,0,1,0\nb,6,0,0,0\nc,8,1,0,0\n")
    expect(bench["#reading"]).to_contain_text("which way it points")
    bench["[name=column-predecessors]"].select_option("rows")
    shows(bench, "3 tasks · 2 precedences")
    expect(bench["#reading tbody td.few"]).to_have_text(["c", "a", ""])


def test_an_update_shows_the_remembered_reading_and_lets_it_be_changed(bench, store):
    options = ImportOptions(columns={"time": "D"}, skip_rows=[5])
    prepare_import(store, Upload("cart.csv", STUDY.encode()), options).commit()
    bench.open("/?into=cart")
    bench.drop_file("week-2.csv", STUDY.replace("d;Try", "e;Fit the seat;5;6;c\nd;Try"))
    shows(bench, "4 tasks · 3 precedences · 93 s")
    expect(bench["#reading"]).to_contain_text("remembered from revision 1")
    expect(tick(bench, 6)).not_to_be_checked()
    tick(bench, 6).click()
    shows(bench, "5 tasks · 4 precedences · 104 s")


def test_the_blank_workbook_is_saved_from_the_dialog_which_stays_open(bench):
    bench.open()
    bench.drop_file("cart.csv", STUDY)
    with bench.page.expect_download() as download:
        bench["#import"].get_by_role("link", name="Blank workbook").click()
    assert download.value.suggested_filename == "tasks.xlsx"
    assert download.value.path().read_bytes().startswith(b"PK")
    expect(bench["#cells"]).to_be_visible()


def test_columns_become_models_by_the_questions_choice_or_by_clicks(bench):
    bench.open()
    bench.drop_file("cart.csv", "Id;Time Base;Time Sport;Strain\n1;10;12;3\n2;20;26;\n")
    bench["#role-model"].select_option("Time Base+Time Sport")
    shows(bench, "34 for the average unit")
    expect(top(bench, "D").locator("option:checked")).to_have_text("Attribute")

    bench.click("Clear my choices")
    expect(bench["#reading"]).to_contain_text("Nothing can be imported yet")
    top(bench, "B").select_option("model")
    expect(top(bench, "B")).to_have_attribute("data-role", "model")
    top(bench, "C").select_option("model")
    shows(bench, "34 for the average unit")
