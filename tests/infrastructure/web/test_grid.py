import json
import re
from decimal import Decimal
from io import BytesIO

import pytest

from linewright.infrastructure.api import AddModel, AddTask, EditTask, Link, RequireReasons, SetLine
from linewright.infrastructure.web.grid.clipboard import split_block

from .client import client_for

COLUMNS = ["id", "name", "time", "predecessors", "side", "station", "successors", "parts", "list"]


@pytest.fixture
def bike(store):
    store.new("bike", SetLine(cycle="1000s"))
    product = store.product("bike")
    product.apply([*(AddTask(task, "10", f"Step {task}") for task in "123"), Link("1", "2")])
    return product


@pytest.fixture
def send(client, bike):
    def post(cells, client=client, address="", **fields):
        data = {"cells": (BytesIO(json.dumps(cells).encode()), "blob"), "expected": bike.revision}
        return client.post(f"/edit/cells?product=bike{address}", data=data | fields).json

    return post


@pytest.fixture
def paste(send):
    def post(text, tasks="", start="id", **fields):
        columns = COLUMNS[COLUMNS.index(start) :]
        return send({"tasks": list(tasks), "columns": columns, "pasted": text}, **fields)

    return post


def typed(task, **texts):
    return {"tasks": [task] if task else [], "columns": [*texts], "rows": [[*texts.values()]]}


def times(bike):
    product = bike.state().product
    return {task.id: product.number(task.time) for task in product.tasks.values()}


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("a\tb\r\nc\r\n", [["a", "b"], ["c", ""]]),
        ("1\n\n", [["1"], [""]]),
        ('"two\r\nlines, 5"" wide"\t3', [['two\nlines, 5" wide', "3"]]),
        ('"A" pillar\t"1", "2"\n"B"\t3/4"', [['"A" pillar', '"1", "2"'], ['"B"', '3/4"']]),
        ('"open\t1\nshut"\t2', [['"open', "1"], ['shut"', "2"]]),
        ("'=A1\t'tis", [["=A1", "'tis"]]),
    ],
)
def test_a_block_is_split_as_a_spreadsheet_wrote_it(text, rows):
    assert split_block(text) == rows


def test_the_page_holds_every_row_as_text_and_names_those_that_match(client, bike):
    bike.apply(EditTask("2", name="<b>'Fit'</b>"))
    page = client.get("/product?show=table&q=step&reverse=1").text
    rows, shown = map(json.loads, re.findall("data-(?:rows|shown)='([^']*)'", page))
    assert rows[1] == ["2", "<b>'Fit'</b>", "10", "1", "either", "1", "", "", "2"]
    assert shown == ["3", "1"]
    assert "<b>" not in page


def test_typed_predecessors_link_and_unlink_as_one_change(send, bike):
    before = bike.revision
    send(typed("3", predecessors="1; 2"))
    send(typed("2", predecessors=""))
    send(typed("1", predecessors="2"))
    send(typed("3", predecessors="1"))
    assert bike.state().product.precedences == {("2", "1"), ("1", "3")}
    assert bike.revision == before + 4


@pytest.mark.parametrize(
    ("texts", "column", "words"),
    [
        ({"predecessors": "2"}, "predecessors", "closes the loop 1 → 2 → 1"),
        ({"predecessors": "1"}, "predecessors", "cannot precede itself"),
        ({"predecessors": "3, 9"}, "predecessors", "no task '9'"),
        ({"name": "Fine", "time": "soon"}, "time", "Task 1, under Time (s): The time 'soon'"),
        ({"time": ""}, "time", "missing"),
        ({"time": "1,250"}, "time", "about 1, or 1250"),
        ({"side": "up"}, "side", "not a side"),
        ({"station": "7"}, "station", "cannot be typed in"),
    ],
)
def test_a_refusal_names_its_cell_and_stores_nothing(send, bike, texts, column, words):
    before, reply = bike.revision, send(typed("1", **texts))
    assert words in reply["error"]
    assert (reply["row"], reply["column"], bike.revision) == (0, column, before)


def test_details_are_set_and_cleared(send, bike):
    bike.apply([AddModel("Sport", 1), EditTask("2", attributes={"kg": 1})])
    texts = {"times.Sport": "7,5", "rate": "30%", "needs": "press, hoist", "attributes.kg": "2,5"}
    plain = bike.state().product.tasks["1"]
    send(typed("1", **texts))
    task = bike.state().product.tasks["1"]
    assert (task.times, task.rate) == ({"Sport": 7_500_000}, Decimal("0.3"))
    assert (task.needs, task.attributes) == (("hoist", "press"), {"kg": Decimal("2.5")})
    send(typed("1", **dict.fromkeys(texts, "")))
    assert bike.state().product.tasks["1"] == plain


def test_a_paste_edits_adds_and_links_as_one_change_that_one_undo_takes_back(paste, bike):
    before = bike.state()
    text = '3\t"Two\nlines"\t1,5\t5\tL\r\n4\tFour\t2,250\t3, 5\r\n5\tFive\t1:30\t\trechts\r\n'
    question = paste(text, "3")["question"]
    assert question["title"] == "Paste 3 rows of 5 columns"
    assert bike.revision == before.revision
    assert paste(text, "3", **question["answers"][0]["fields"])["added"] == ["4", "5"]
    product = bike.state().product
    assert times(bike) == {"1": 10, "2": 10, "3": 1.5, "4": 2.25, "5": 90}
    assert (product.tasks["3"].name, product.tasks["5"].side) == ("Two\nlines", "R")
    assert product.precedences == {("1", "2"), ("5", "3"), ("3", "4"), ("5", "4")}
    assert bike.change().summary == "Edit task 3, and add tasks 4 and 5"
    bike.undo()
    assert bike.state().product == before.product


def test_a_paste_follows_the_order_of_the_page_and_may_turn_a_link_round(paste, bike):
    reply = paste("7\t\n8\t2\n", "213", "time")
    assert reply["notices"][0].startswith("Pasted 2 rows of 2 columns")
    assert times(bike) == {"1": 8, "2": 7, "3": 10}
    assert bike.state().product.precedences == {("2", "1")}


def test_a_header_chooses_the_columns_and_the_unit_and_is_shown_first(paste, bike):
    text = "Nr\tVorgänger\tZeit (min)\tOwner\tBezeichnung\n7\t1\t0,5\tAnn\tSeven\n"
    details = paste(text)["question"]["details"]
    assert details[0] == "It adds 1 task."
    assert "'Zeit (min)' as Time (s)" in details[1]
    assert details[2] == "Left out: 'Owner'."
    paste(text, confirmed="yes")
    product = bike.state().product
    assert (times(bike)["7"], product.tasks["7"].name) == (30, "Seven")
    assert product.predecessors["7"] == ["1"]


@pytest.mark.parametrize(
    ("text", "start", "read"),
    [
        ("Task\tName\tTime\nA\tFit\t5", "name", ("A", "Fit", "")),
        ("Task\tNo\tTime\nFit\tA\t5", "id", ("A", "Fit", "")),
        ("Operation\tTime\nFit\t5", "name", ("4", "Fit", "")),
        ("Description\tTime\nFit\t5", "id", ("4", "Fit", "")),
        ("Id\tDescription\tName\tTime\nA\tGently\tFit\t5", "id", ("A", "Fit", "Gently")),
    ],
)
def test_a_vague_header_takes_the_column_that_the_others_leave(paste, bike, text, start, read):
    (added,) = paste(text, start=start, confirmed="yes")["added"]
    task = bike.state().product.tasks[added]
    assert (task.id, task.name, task.description) == read


def test_a_known_word_in_a_name_or_a_models_name_in_a_cell_is_no_header(paste, bike):
    bike.apply([AddModel("L", 1), AddModel("250", 1)])
    paste("250\n5", "123", "time")
    paste("L\nR", "123", "side")
    assert (times(bike)["1"], bike.state().product.tasks["1"].side) == (250, "L")
    paste("Check cure time\nFit\n", "123", "name")
    assert bike.state().product.tasks["1"].name == "Check cure time"


def test_new_tasks_with_no_id_are_numbered_on(paste, send, bike):
    assert paste("Fit\t5\n\t\nTest\t6\n", start="name")["added"] == ["4", "5"]
    send(typed(None, id="OP09", time="1"))
    assert send(typed(None, time="1"))["added"] == ["OP10"]


@pytest.mark.parametrize(
    ("text", "tasks", "start", "words"),
    [
        ("1\tA\t5\n3\tB\t5", "123", "id", "Row 2 of the paste, for task 2, under Task: '3' is not"),
        ("8\tA\t5\n1\tB\t5", "", "id", "Task 1 already exists"),
        ("8\tA\t5\n8\tB\t5", "", "id", "An earlier row is task 8"),
        ("8\tA\t5\t9\n9\tB\t5\t8", "", "id", "Row 1 of the paste, under Predecessors: Cannot link"),
        ("8\tA\t5\nTotal\t\t5", "", "id", "looks like a sum"),
        ("A\nB", "3", "name", "Row 2 of the paste: A new task needs a time"),
        ("2,5\n1.250", "123", "time", "about 1, or 1250"),
        ("950\n1.200", "123", "time", "about 1, or 1200"),
        ("A\n#REF!", "123", "name", "shows #REF!"),
        ("Time (cmin)\n5", "123", "time", "counts in cmin"),
        ("Time\tDuration\n5\t6", "123", "time", "both mean Time (s)"),
        ("1\t2\n3\t4", "123", "list", "has 2 columns, and the table has 1"),
    ],
)
def test_a_doubtful_paste_is_refused_whole(paste, bike, text, tasks, start, words):
    before = bike.revision
    assert words in paste(text, tasks, start, confirmed="yes")["error"]
    assert bike.revision == before


def test_a_time_that_is_pasted_as_it_is_shown_keeps_its_digits(paste, bike):
    bike.apply(SetLine(unit="min"))
    product = bike.state().product
    paste(f"{product.format(product.tasks['1'].time)}\n0.5", "123", "time")
    assert [bike.state().product.tasks[task].time for task in "12"] == [10_000_000, 30_000_000]


def test_a_costly_cell_asks_first(send, bike):
    assert "It adds 1 worker." in send(typed("1", time="995"))["question"]["details"]
    assert times(bike)["1"] == 10


def test_cells_keep_to_the_rules_of_every_edit(send, store, bike):
    cells, before = typed("1", name="Mine"), bike.revision
    assert send(cells, expected=before - 1)["stale"]
    for expected in (before - 1, before):
        assert send(cells, address=f"&at={before - 1}", expected=expected)["error"]
    assert "read-only" in send(cells, client_for(store, read_only=True))["error"]
    for broken in ([], {"tasks": [1], "columns": [], "pasted": ""}, cells | {"rows": [[]]}):
        assert "could not be read" in send(broken)["error"]
    assert bike.revision == before
    bike.apply(RequireReasons())
    assert send(cells)["question"]["needs_reason"]
    send(cells, reason="ECN 7")
    assert bike.change().reason == "ECN 7"


MODELS = ["times.City", "times.Sport", "times.Cargo"]


@pytest.fixture
def mixed(bike, send):
    bike.apply([AddModel(key.removeprefix("times."), 1) for key in MODELS])
    bike.apply(EditTask("2", times={"City": "0", "Sport": "0"}, rate="45%", needs=["press"]))

    def post(text, tasks="123", columns=MODELS, **fields):
        return send({"tasks": list(tasks), "columns": columns, "pasted": text}, **fields)

    return post


def seconds(bike, task):
    task = bike.state().product.tasks[task]
    return task.time / 1e6, {model: time / 1e6 for model, time in task.times.items()}


def test_a_blank_pasted_under_a_model_skips_the_task_and_asks_where_that_is_new(mixed, bike):
    mixed("12\t12\t14\n\t-\t17")
    assert seconds(bike, "1") == (12, {"Cargo": 14})
    assert seconds(bike, "2") == (17, {"City": 0, "Sport": 0})
    note = mixed("\t12\t14\n\t\t17")["question"]["details"][1]
    assert note == "A blank means that the model skips the task: task 1 under City."
    mixed("\n\n", columns=MODELS[2:], tasks="13", confirmed="yes")
    assert seconds(bike, "3") == (10, {"Cargo": 0})


def test_blanks_under_all_models_need_a_time_and_overwrite_nothing(mixed, bike):
    assert "for task 2, under City: No model has" in mixed("1\t1\t1\n\t\t")["error"]
    assert "for task 2" in mixed("8\t\t\t\n8\t\t\t", columns=["time", *MODELS])["error"]
    mixed("8\t\t\t\n9\t\t\t", "1", ["time", *MODELS], confirmed="yes")
    assert [seconds(bike, task) for task in "14"] == [(8, {}), (9, {})]


def test_model_times_pasted_as_shown_change_nothing(mixed, bike):
    before = bike.revision
    assert "error" not in mixed("10\t10\t10\n0\t0\t10")
    assert bike.revision == before
    mixed("8\t8\t10\t8", columns=["time", *MODELS])
    assert seconds(bike, "1") == (8, {"Sport": 10})


def test_a_new_task_takes_its_time_from_its_models(mixed, send, bike):
    send(typed(None, **dict(zip(MODELS, ["-", "0", "7"], strict=True))))
    mixed("Time City (min)\tModel Sport\tCargo (20%)\n0,05\t3\t\n", "", confirmed="yes")
    assert seconds(bike, "4") == (7, {"City": 0, "Sport": 0})
    assert seconds(bike, "5") == (3, {"Cargo": 0})
    assert "needs a time" in send(typed(None, **{"times.City": "7"}))["error"]


def test_a_header_names_details_in_the_words_of_an_import(mixed, bike):
    text = (
        "Op No\tTake rate\tTool\tStd dev (s)\tValue added?\tOwner\tVariance\n"
        "1\t35\tPliers; Jig\t1,5\tyes\t\t4\n2\t\tManual\t-\tNVA\t\t4\n"
    )
    assert "Left out: 'Owner', 'Variance'." in mixed(text, columns=COLUMNS)["question"]["details"]
    mixed(text, columns=COLUMNS, confirmed="yes")
    one, two, _ = bike.state().product.tasks.values()
    assert (one.rate, one.needs, one.spread) == (Decimal("0.35"), ("Jig", "Pliers"), 1_500_000)
    assert (two.rate, two.needs, two.spread) == (1, (), None)
    assert ([*one.value], [*two.value]) == (["value-adding"], ["waste"])


def test_a_need_that_mentions_a_tool_is_no_header(mixed, bike):
    mixed("Torque tool\nHoist", columns=["needs"])
    assert bike.state().product.tasks["1"].needs == ("Torque tool",)


def test_a_paste_that_changes_nothing_still_names_what_it_left_out(paste):
    assert "Left out: 'Owner'." in paste("Id\tTime\tOwner\n1\t10\tAnn", "123")["notices"]


def test_a_new_task_is_numbered_clear_of_a_forks(send, store, bike):
    bike.fork("idea")
    store.product("idea").apply(AddTask("4", "10", "The fork's"))
    send(typed(None, name="The parent's", time="5"))
    names = {task.id: task.name for task in bike.merge("idea").after.product.tasks.values()}
    assert (names["4"], names["5"]) == ("The fork's", "The parent's")
