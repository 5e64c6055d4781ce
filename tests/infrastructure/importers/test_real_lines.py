"""Models, take rates, spreads, needs, value, attributes, names and manual lines from a sheet."""

from decimal import Decimal

import pytest

from linewright.domain.model.station import Station
from linewright.domain.projection.balance import balance
from linewright.infrastructure.importers.reading import SHEETS

from .fan import as_workbook
from .making import INPUTS, notes, read, refusal, sketch

BODY = "1;Cut;5;5;\n2;Sew;6;8;1\n3;Trim;;3;2\n4;Pack;4;4;2, 3\n"
COLUMNS = f"No;Task;Base (s);Sport (s);Pred\n{BODY}"
ROWS = (
    "1;Cut;Base;5;\n2;Sew;Base;6;1\n1;Cut;Sport;5;\n2;Sew;Sport;8;1\n"
    "3;Trim;Sport;3;2\n4;Pack;Base;4;2\n4;Pack;Sport;4;3\n"
)
BASE = "No;Task;Time;Pred\n1;Cut;5;\n2;Sew;6;1\n4;Pack;4;2\n"
SPORT = "No;Task;Time;Pred\n1;Cut;5;\n2;Sew;8;1\n3;Trim;3;2\n4;Pack;4;3\n"
MIX = "Model;Demand per day\nBase;300\nSport;100\nTotal;400\n"
MIXED = {
    "columns": (COLUMNS, {}, 1),
    "a row of shares": (COLUMNS + "\n;Share;75%;25%\n", {}, 3),
    "demands on top": (f";Daily demand;300;100\n{COLUMNS}", {}, 3),
    "shares in the headers": (f"No;Task;Base (75%);Sport (25%);Pred\n{BODY}", {}, 3),
    "under a span": (f"Nr;Vorgang;Zeit (s);;Vorgänger\n;;Base;Sport\n{BODY}", {}, 1),
    "named as models": (f"No;Task;Time model Base;Time model Sport;Pred\n{BODY}", {}, 1),
    "a sheet of demands": (as_workbook(Mix=MIX, Work=f"No;Task;Base;Sport;Pred\n{BODY}"), {}, 3),
    "demands below": (f"{COLUMNS}\n{MIX}", {}, 3),
    "as told": (COLUMNS, {"columns": {"model": "C:D"}}, 1),
    "ticks": (
        "No;Task;Time;Base;Sport;Pred\n1;Cut;5;x;x;\n2;Sew;6;x;;1\n5;Sew;8;;x;1\n",
        {"columns": {"model": "Base+Sport"}},
        None,
    ),
    "rows": (f"No;Task;Model;Time;Pred\n{ROWS}", {}, 1),
    "rows for all": (
        "No;Task;Variante;Zeit;Pred\n1;Cut;alle;5;\n2;Sew;Base;6;1\n2;Sew;Sport;8;1\n"
        "3;Trim;Sport;3;2\n4;Pack;Base, Sport;4;2, 3\n",
        {"columns": {"model": "Variante"}},
        1,
    ),
    "rows with demands": (as_workbook(Work=f"No;Task;Model;Time;Pred\n{ROWS}", Mix=MIX), {}, 3),
    "sheets with demands": (as_workbook(Base=BASE, Sport=SPORT, Mix=MIX), {}, 3),
    "sheets as told": (as_workbook(Base=BASE, Sport=SPORT), {"columns": {"model": SHEETS}}, 1),
}


def by_model(product):
    tasks = [product.tasks[task] for task in product.order]
    return {
        model: [product.number(task.times.get(model, task.time)) for task in tasks]
        for model in product.models
    }


@pytest.mark.parametrize("name", [name for name in MIXED if name != "ticks"])
def test_two_models(name):
    content, options, ratio = MIXED[name]
    product = read(content, **options).product
    assert by_model(product) == {"Base": [5, 6, 0, 4], "Sport": [5, 8, 3, 4]}
    assert product.models["Base"] == ratio * product.models["Sport"]
    assert product.precedences == {("1", "2"), ("2", "3"), ("2", "4"), ("3", "4")}
    assert ("taken as equal" in notes(content, **options)) == (ratio == 1)


def test_ticks_say_which_models_have_a_task_only_when_asked():
    text, options, _ = MIXED["ticks"]
    assert by_model(read(text, **options).product) == {"Base": [5, 6, 0], "Sport": [5, 0, 8]}
    assert not read(text).product.models


def test_one_model_alone_skips_its_blanks():
    assert sketch(COLUMNS, columns={"time": "Base (s)"}) == "1:5 2:6<1 3:0<2 4:4<2+3"


def test_an_update_with_no_demands_keeps_the_products():
    stored = read(MIXED["a row of shares"][0]).product
    assert read(COLUMNS, stored=stored).product.models == stored.models


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (COLUMNS.replace("Base", "Old").replace("Sport", "New"), "model=Old (s)+New (s)"),
        (COLUMNS.replace("Base", "Week 12").replace("Sport", "Week 13"), "More than one column"),
        (as_workbook(March=BASE, April=SPORT), "model=sheets"),
        (COLUMNS + ";Demand;-1;5\n", "is negative"),
        (COLUMNS + ";Demand;0;0\n", "No model would have any demand"),
        (COLUMNS + ";Demand;5;\n", "'Sport' has no demand"),
        (f"{COLUMNS}\n{MIX}".replace("Total", "Van"), "demand for model 'Van', but no time"),
        (as_workbook(Base=BASE, Sport=SPORT.replace("Sew", "Glue"), Mix=MIX), "id=none"),
        ("id;time;Take rate\n1;5;130%\n", "from 0% to 100%, not 130%"),
        ("id;time;Take rate\n1;5;0.3\n2;5;1.3\n", "above and below 1"),
    ],
    ids=range(10),
)
def test_a_mix_that_cannot_be_trusted(content, cause):
    assert cause in refusal(content)


def test_a_list_of_parts_is_not_one_of_demands():
    data = as_workbook(Work=BASE, BOM="Task;Part;Type;Qty\n1;Bolt;M8;4\n2;Nut;M6;2\n")
    assert [len(task.parts) for task in read(data).product.tasks.values()] == [1, 1, 0]


def second(header, first, cell, **options):
    product = read(f"id;time (s);{header}\n1;10;{first}\n2;20;{cell}\n", **options).product
    return product, product.tasks["2"]


@pytest.mark.parametrize(
    "column",
    [
        ("Take rate", "", "30%"),
        ("Einbaurate", "1", "0,3"),
        ("Take rate", "100", "30"),
        ("Rate", "", ".3"),
    ],
)
def test_a_take_rate(column):
    product, task = second(*column)
    assert (product.tasks["1"].rate, task.rate) == (1, Decimal("0.3"))


@pytest.mark.parametrize(
    "column",
    [
        ("Std dev (s)", "1", "3"),
        ("SD (min)", "", "0.05"),
        ("Variance", "1", "9"),
        ("CV", "5%", "15%"),
    ],
)
def test_a_spread(column):
    product, task = second(*column)
    assert product.number(task.spread) == 3


@pytest.mark.parametrize(
    "text",
    [
        "Task;Lap 1;Lap 2;Lap 3\nCut;18;20;22\nSew;9;9;9\n",
        "Task;r1;r2;r3;Standard time\nCut;9;10;11;20\nSew;9;9;9;9\n",
        "Task;Lap;Time\nCut;1;18\nSew;1;9\nCut;2;20\nSew;2;9\nCut;3;22\nSew;3;9\n",
    ],
)
def test_readings_keep_their_spread(text):
    product = read(text).product
    found = [(product.number(t.time), product.number(t.spread)) for t in product.tasks.values()]
    assert found == [(20, 2), (9, 0)]


def test_equipment_and_skills_are_needs():
    product, task = second("Machine type;Skill", "manual;-", "Press, jig 4;Welding")
    assert (product.tasks["1"].needs, task.needs) == ((), ("Press", "Welding", "jig 4"))


@pytest.mark.parametrize(
    ("column", "value"),
    [
        (("Work type", "VA", "NVA"), {"waste": 1}),
        (("Art", "wertschöpfend", "notwendig"), {"necessary": 1}),
        (("Class", "Value added", "Necessary non-value-added"), {"necessary": 1}),
        (("Value added?", "Yes", "No"), {"waste": 1}),
        (("VA;NVA", "10;", "15;5"), {"value-adding": 15, "waste": 5}),
    ],
)
def test_classes_of_value(column, value):
    product, task = second(*column)
    assert (product.tasks["1"].value, task.value) == ({"value-adding": 1}, value)


def test_split_times_keep_their_split():
    task = read("Task;VA (s);NNVA (s);Waste (s)\nCut;5;2;1.5\nSew;4;1;1\n").product.tasks["1"]
    assert task.value == {"value-adding": 5, "necessary": 2, "waste": Decimal("1.5")}


def test_every_other_column_is_an_attribute():
    header = "Strain;Code name X;Skill level;Rate;Note;Note"
    product, task = second(header, "1;a;2;35;;", "2,5;007;3;40;#REF!;=1+1")
    assert task.attributes == {
        "Strain": Decimal("2.5"),
        "Code name X": "007",
        "Skill level": 3,
        "Rate": 40,
        "Note column H": "=1+1",
    }
    assert second("Zone", "a", "b", stored=product)[1].attributes == task.attributes | {"Zone": "b"}
    assert not second("Zone", "a", "b", columns={"attributes": "none"})[1].attributes


def test_an_odd_cell_in_a_column_that_only_informs_is_a_warning():
    assert "'SD' is not read in row 4" in notes("id;time;SD\n1;5;1\n2;5;1\n3;5;#DIV/0!\n")


def at(stations, sides=("", "", "")):
    cells = zip(stations.split(","), sides, strict=True)
    rows = (f"{n};{n + 4};{station};{side}\n" for n, (station, side) in enumerate(cells, 1))
    return "id;time;station;side\n" + "".join(rows)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (at("ST60-L,ST60-R,ST70-L"), {"1-L": "ST60-L", "1-R": "ST60-R", "2-L": "ST70-L"}),
        (at("Frame,frame,Test"), {"1": "Frame", "2": "Test"}),
        (at("ST60,ST60,ST70", "LRB"), {"1-L": "ST60-L", "1-R": "ST60-R"}),
        (at("Station 1,Station 1,Station 2"), {}),
        (at("10,10,20"), {}),
        ("Task;Ana;Chen\nCut;5;\nSew;6;\nPack;;4\n", {"1": "Ana", "2": "Chen"}),
    ],
)
def test_stations_keep_their_names(text, names):
    found = read(text).product.station_names
    assert {str(station): name for station, name in found.items()} == names


def test_fixtures_stand_at_their_tasks_stations():
    text = "id;time;station;Jig\n1;5;1;\n2;6;2;Press\n3;4;2;Press\n"
    product = read(text, columns={"fixture": "Jig"}).product
    assert (product.fixtures, product.fixture_names) == (
        {Station(2): ("2", "3")},
        {Station(2): "Press"},
    )
    assert "one station" in refusal(text.replace("4;2", "4;3"), columns={"fixture": "Jig"})


def test_a_manual_line_keeps_what_breaks_the_rules():
    text = "id;time;pred;station;side\n1;5;2;1L;R\n2;6;;1L;\n3;9;;2R;\n4;4;3;1R;\n"
    line = balance(read(text, cycle="8", manual=True).product)
    placed = {task: str(each.station) for task, each in line.assignments.items()}
    assert placed == {"1": "1-L", "2": "1-L", "3": "2-R", "4": "1-R"}
    assert (line.assignments["1"].start, line.product.order) == (0, ("1", "2", "3", "4"))
    assert len(line.problems) >= 4
    assert "--manual keeps them" in notes(text, cycle="8")


def test_the_shortest_cycle_holds_every_model():
    text = "Task;Base (s);Sport (s);Station\nCut;5;5;1\nSew;6;9;1\nPack;4;4;2\n"
    line = balance(read(text).product)
    assert (line.product.number(line.product.cycle), line.displaced, line.problems) == (14, (), ())


def test_a_manual_line_is_stored_as_it_is(run):
    run(f"import {INPUTS / 'cart-stations.csv'} --cycle 40s --manual")
    assert "No differences" not in run("plan repair --dry-run").stdout
    assert "no stations to keep" in run(f"import {INPUTS / 'cart.csv'} --manual", status=1).stderr


def test_a_column_of_demands_is_no_attribute_of_the_tasks():
    rows = "1;Base;5;60\n2;Base;6;60\n1;Sport;5;40\n2;Sport;8;40\n"
    product = read(text := f"No;Model;Time;Demand\n{rows}").product
    assert product.models == {"Base": 60, "Sport": 40}
    assert not any(task.attributes for task in product.tasks.values())
    assert "not used" not in notes(text)


def test_notes_on_todays_stations_use_their_names():
    told = notes(at("Frame,Frame,Test"), cycle="8")
    assert "Frame has 11" in told
    assert "from Frame to Test" in told


@pytest.mark.parametrize(
    ("header", "ids"), [("Mass", ("10", "20")), ("Demand", ("10", "20")), ("Mã", ("7", "3"))]
)
def test_a_word_that_happens_to_spell_a_code_holds_no_ids(header, ids):
    assert read(f"No;Time;{header}\n10;5;7\n20;6;3\n").product.order == ids
