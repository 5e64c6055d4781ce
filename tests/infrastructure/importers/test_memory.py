"""An update reads next week's file as the last was read, or stops."""

from random import Random

import pytest

from linewright.cli.wording import word
from linewright.infrastructure.api import EditTask, ImportOptions, RefusedError, SetLine
from linewright.infrastructure.importers import Upload
from linewright.infrastructure.importers.intake import prepare_import

from .making import workbook
from .test_exports import exported

TWO_TIMES = "id,name,Observed time,Standard time\n1,Frame,10,12\n2,Axle,20,25\n"
SCRATCH = "id,name,time\n1,Frame,10\n2,Axle,20\n3,Wheel,35\n90,With a jig,7\n91,With two,4\n"
APART = "name,side,time\nRim,L,10\nAxle,R,20\nHub,L,35\nPin,R,8\nCap,L,9\n\n\nPack,,7\n"


@pytest.fixture
def load(store):
    """Imports, and gives the times that are then stored. `load.notes` is what it said."""

    def load(content, product="cart", **options):
        file = Upload("cart.csv", content.encode() if isinstance(content, str) else content)
        update = product in store.products()
        pending = prepare_import(
            store, file, ImportOptions(**options), product=product, update=update
        )
        load.notes = "\n".join(map(word, pending.reading.notes))
        stored = pending.commit().after.product
        return [stored.number(stored.tasks[task].time) for task in stored.order]

    return load


def refused(load, content, **options):
    with pytest.raises(RefusedError) as caught:
        load(content, **options)
    return word(caught.value.message)


@pytest.mark.parametrize(("formula", "times"), [("mean(C:D)", [11, 22.5]), ("D*C", [120, 500])])
def test_a_time_that_is_worked_out_is_remembered(load, formula, times):
    assert load(TWO_TIMES, columns={"time": formula}) == times
    assert load(TWO_TIMES + "3,Pin,1,1\n") == [*times, 1]


def test_a_column_is_found_by_its_header_though_it_was_chosen_by_its_letter(load):
    assert load(TWO_TIMES, columns={"time": "D"}) == [12, 25]
    later = (
        "id,Notes,name,Observed time,Standard time\n1,,Frame,10,13\n2,ok,Axle,20,25\n3,,Pin,4,5\n"
    )
    assert load(later) == [13, 25, 5]
    assert "remembered from revision 1: time = 'Standard time'" in load.notes
    assert "not read as tasks: column 'Notes'" in load.notes
    assert load(TWO_TIMES) == [12, 25]
    assert "remembered from revision 2" in load.notes
    assert load(TWO_TIMES.upper()) == [12, 25]
    assert "new since" not in load.notes


def test_an_option_overrules_the_memory_and_is_remembered_in_its_place(load):
    load(TWO_TIMES, columns={"time": "D", "name": "none"})
    assert load(TWO_TIMES, columns={"time": "C"}) == [10, 20]
    assert load(TWO_TIMES.replace("20", "21")) == [10, 21]
    assert "name = 'none'" in load.notes
    load(TWO_TIMES.replace("20", "21"), decimal="point")
    assert "the remembered reading stays" in load.notes


def test_a_new_column_raises_no_question_that_last_time_answers(load):
    load("id,name,Standard time\n1,Frame,11\n2,Axle,25\n")
    assert load(TWO_TIMES) == [12, 25]


def test_a_sum_of_columns_is_remembered(load):
    load("id,name,Work,Walk\n1,Frame,10,2\n2,Axle,20,5\n", columns={"time": "C+D"})
    assert load("id,Cost,name,Work,Walk\n1,70,Frame,10,3\n2,90,Axle,20,5\n") == [13, 25]


@pytest.mark.parametrize("options", [{"rows": "2:4"}, {"skip_rows": [5, 6]}])
def test_rows_that_were_left_out_stay_out_as_the_table_grows_and_shrinks(load, options):
    assert load(SCRATCH, **options) == [10, 20, 35]
    longer = "Week 2\n" + SCRATCH.replace("90,", "4,Seat,8\n5,Lamp,6\n90,")
    assert load(longer) == [10, 20, 35, 8, 6]
    assert load(SCRATCH.replace("2,Axle,20\n", "")) == [10, 35]
    assert load(SCRATCH, rows="2:5") == [10, 20, 35, 7]


def test_a_transposed_sheet_and_its_name_are_remembered(load):
    def book(*times):
        tasks = [["id", *range(1, len(times) + 1)], ["time", *times]]
        return workbook(Old=[["id", 1, 2], ["time", 3, 4]], Now=tasks)

    assert load(book(5, 6, 8), sheet="2", transpose=True) == [5, 6, 8]
    assert load(book(5, 6, 9, 7)) == [5, 6, 9, 7]


@pytest.mark.parametrize(
    ("first", "options", "later", "cause", "answer"),
    [
        (
            TWO_TIMES,
            {"columns": {"time": "D"}},
            TWO_TIMES.replace("Standard time", "Norm"),
            "was read from 'Standard time', and not from 'Observed time'",
            {"columns": {"time": "Norm"}},
        ),
        (
            "id,Week 11,Week 12\n1,5,6\n2,7,8\n",
            {"columns": {"time": "Week 12"}},
            "id,Week 11,Week 12,Week 13\n1,5,6,7\n2,7,8,9\n",
            "'Week 13' is new",
            {"columns": {"time": "Week 13"}},
        ),
        (
            "1,20,2\n2,30,3\n3,45,4\n",
            {"columns": {"time": "B"}},
            "1,25,20,2\n2,35,30,3\n3,40,45,4\n",
            "has no header, and the columns have changed",
            {"columns": {"time": "C"}},
        ),
        (
            "1,20,2.5\n2,30,3.5\n3,45,4.5\n",
            {"columns": {"time": "B"}},
            "1,2.5,20\n2,3.5,30\n3,4.5,45\n",
            "less than half or more than twice",
            {"columns": {"time": "C"}},
        ),
        (
            SCRATCH,
            {"rows": "2:4"},
            SCRATCH.replace("With a jig", "Jigged"),
            "It may be the new tasks 90 and 91",
            {"rows": "2:4"},
        ),
        (
            "id,time\n1,60\n2,120\n3,30\n",
            {"unit": "s"},
            "id,time\n1,1\n2,2\n3,0.5\n",
            "look like min",
            {"unit": "min"},
        ),
        (
            workbook(W11=[["id", "time"], [1, 5]], W12=[["id", "time"], [1, 6]]),
            {"sheet": "W12"},
            workbook(W12=[["id", "time"], [1, 6]], W13=[["id", "time"], [1, 7]]),
            "Sheet 'W13' is new",
            {"sheet": "W13"},
        ),
        (
            workbook(Old=[["id", "time"], [1, 5]], Now=[["id", "time"], [1, 6]]),
            {"sheet": "Now"},
            workbook(Old=[["id", "time"], [1, 5]]),
            "were on sheet 'Now'",
            {"sheet": "Old"},
        ),
        (
            "id,Ann,Bob,Cy\n1,10,11,12\n2,20,21,25\n",
            {"columns": {"time": "mean(B:D)"}},
            "id,Ann,Cost,Bob,Cy\n1,10,70,11,15\n2,20,90,21,25\n",
            "'Cost' now stands among them",
            {"columns": {"time": "mean(Ann+Bob+Cy)"}},
        ),
        (
            "id,Old time,New time\n1,10,12\n2,20,25\n",
            {"columns": {"time": "New time"}},
            "id,Old time,New time,Frequency\n1,10,12,2\n2,20,25,4\n",
            "'Frequency' is new",
            {"columns": {"time": "New time", "frequency": "Frequency"}},
        ),
        (
            APART,
            {"rows": "2:"},
            APART + "Try a jig,,4\n",
            "were said to be tasks",
            {"rows": "2:9"},
        ),
    ],
    ids="renamed week inserted swapped reworded unit sheet lost spanned factor vouched".split(),
)
def test_a_change_of_shape_stops_the_update_until_it_is_answered(
    load, store, first, options, later, cause, answer
):
    load(first, **options)
    assert cause in refused(load, later)
    assert store.product().revision == 1
    load(later, **answer)
    load(later, product="afresh", **answer)
    assert (
        store.product("cart").state().product.tasks == store.product("afresh").state().product.tasks
    )


def test_a_header_that_is_gone_is_not_taken_for_a_letter(load):
    load("id,name,Cost,C\n1,Frame,70,10\n2,Axle,90,20\n", columns={"time": "C"})
    assert load("id,name,Cost,time\n1,Frame,70,11\n2,Axle,90,20\n") == [11, 20]
    assert "no longer fits: time = 'C'" in load.notes


def test_a_fault_is_never_a_reason_to_read_another_column(load):
    load(TWO_TIMES, columns={"time": "D"})
    told = refused(load, TWO_TIMES.replace("25", "soon"))
    assert "'soon'" in told
    assert "remembered from revision 1" in told


def test_what_the_file_now_says_itself_wins(load, store):
    text = "id,name,time\n1,Рама,60\n2,Ось,120\n"
    load(text.encode("cp1251"), encoding="cp1251", unit="s")
    store.product().apply(SetLine(unit="min"))
    assert load(text.replace("60", "90").encode("cp1251")) == [1.5, 2]
    assert load(text.replace("time", "time (min)").replace("60", "1").replace("120", "2")) == [1, 2]
    assert store.product().state().product.tasks["1"].name == "Рама"


def test_an_encoding_that_no_longer_fits_takes_no_other_choice_along(load):
    text = "id,name,time\n1,Tür öffnen,10\n2,Rückwand prüfen,20\n3,Vielleicht,30\n"
    load(text.encode("utf-16-le"), encoding="utf-16-le", skip_rows=[4])
    later = text.replace("20", "200").encode("cp1252")
    assert load(later + b"\n" * (len(later) % 2 == 0)) == [10, 200]


def test_each_table_that_updates_a_product_keeps_its_own_reading(load):
    load(TWO_TIMES, columns={"time": "D"})
    assert load("Op code,Duration\n1,14\n2,25\n") == [14, 25]
    assert "read afresh" in load.notes
    export = '{"format": "linewright", "format_version": 1, "tasks": [{"id": "1", "time": 9}]}'
    assert load(export) == [9]
    assert load(TWO_TIMES) == [12, 25]


@pytest.mark.parametrize("form", ["xlsx", "csv"])
def test_an_export_is_not_called_a_strange_table(load, store, form):
    load("Op code,Duration\n1,14\n2,25\n")
    assert load(exported(store.product("cart").state().product, form).data) == [14, 25]
    assert "afresh" not in load.notes


@pytest.mark.parametrize("way", [("undo",), ("revert", 2), ("restore", 1)], ids=lambda way: way[0])
def test_an_import_that_is_taken_back_takes_its_reading_along(load, store, way):
    load(TWO_TIMES, columns={"time": "D"})
    load(TWO_TIMES, columns={"time": "C"})
    getattr(store.product(), way[0])(*way[1:])
    assert load(TWO_TIMES) == [12, 25]
    store.product().redo() if way[0] == "undo" else store.product().undo()
    assert load(TWO_TIMES) == [10, 20]


def test_a_fork_inherits_the_reading_and_a_merge_brings_a_newer_one(load, store):
    load(TWO_TIMES, columns={"time": "D"})
    cart = store.product("cart")
    cart.fork("trial")
    assert load(TWO_TIMES, product="trial") == [12, 25]
    assert "remembered from revision 1 of cart" in load.notes
    load(TWO_TIMES, product="trial", columns={"time": "C"})
    cart.apply(EditTask("1", description="Lift it."))
    assert load(TWO_TIMES) == [12, 25]
    cart.merge("trial")
    store.product("trial").merge("cart")
    assert load(TWO_TIMES) == load(TWO_TIMES, product="trial") == [10, 20]
    cart.undo()
    assert load(TWO_TIMES) == [12, 25]


def weekly_edition(random, is_first):
    """The CSV, and its true times. Rows come and go; columns come, move and are renamed."""
    names = ["Rim", "Axle", "Hub", "Pin", "Cap", "Seat", "Lamp", "Bell", "Fork"]
    ids = range(1, 7) if is_first else sorted(random.sample(range(1, 10), random.randint(5, 9)))
    times = [random.randint(10, 60) for _ in ids]
    scratch = "What if" if is_first or random.random() < 0.8 else "Idea"
    columns = {
        "id": [*ids, 90],
        "name": [*(names[task - 1] for task in ids), scratch],
        "Old time": [random.randint(10, 60) for _ in range(len(ids) + 1)],
        "New time" if is_first or random.random() < 0.8 else "Norm": [*times, 7],
    }
    for extra in (
        () if is_first else random.sample(["Cost", "Best time", "D"], random.randint(0, 2))
    ):
        columns[extra] = [random.randint(10, 60) for _ in range(len(ids) + 1)]
    order = list(columns) if is_first else random.sample(list(columns), len(columns))
    rows = [order, *zip(*map(columns.get, order), strict=True)]
    title = "Study of this week\n" * (not is_first and random.random() < 0.5)
    text = title + "".join(",".join(map(str, row)) + "\n" for row in rows)
    return text, dict(zip(map(str, ids), times, strict=True))


def test_any_later_edition_is_read_exactly_or_refused(load, store):
    random, read = Random(1), 0
    load(weekly_edition(random, is_first=True)[0], columns={"time": "D"}, rows="2:7")
    for text, times in (weekly_edition(random, is_first=False) for _ in range(150)):
        try:
            pending = prepare_import(store, Upload("cart.csv", text.encode()), update=True)
        except RefusedError:
            assert "Norm" in text or "Idea" in text, text
            continue
        product, read = pending.reading.product, read + 1
        assert {task.id: product.number(task.time) for task in product.tasks.values()} == times, (
            text
        )
    assert read > 75
