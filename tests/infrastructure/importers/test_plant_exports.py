"""Exports of products with models, details, names and the rules of the floor."""

import csv
import json
import re
from decimal import Decimal
from io import BytesIO

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from linewright.domain.commands.importing import UpdateTasks
from linewright.domain.events import evolve as fold
from linewright.domain.model.amounts import parse_amount, parse_attribute
from linewright.domain.model.product import Product
from linewright.domain.model.station import Equipment, Lock, Station, match_station
from linewright.domain.model.task import Task
from linewright.domain.model.times import TICKS
from linewright.domain.model.value import VALUE_CLASSES, parse_value
from linewright.infrastructure.exporters import export
from tests.builders import DATA
from tests.plants import ONE, random_plant

from .making import notes, read, refusal, workbook
from .test_exports import LABELS, TEXTS, exported

LEFT, RIGHT = Station(1, "L"), Station(1, "R")
# What the files format-2-plant.* hold. They stand for users' files: never write them anew.
PLANT = Product(
    unit="s",
    tasks={
        "1": Task(
            "1",
            24 * ONE,
            "L",
            "Set frame",
            times={"Sport": 30 * ONE, "Van (LWB)": 24 * ONE},
            spread=1_500_000,
            needs=("hoist", "press, 10 t"),
            value={"value-adding": Decimal(20), "waste": Decimal(4)},
            attributes={"strain": Decimal("2.5"), "Time": "day shift", "=1+1": "007"},
        ),
        "2": Task("2", 18 * ONE, "R", "Fit tow bar", rate=Decimal("0.125"), times={"Sport": 0}),
        "3": Task(
            "3",
            70 * ONE,
            name="Cure",
            needs=("hoist",),
            value={"necessary": Decimal(1)},
            attributes={"strain": Decimal(4), "offset": Decimal(-3)},
        ),
    },
    order=("1", "2", "3"),
    precedences=frozenset({("1", "3")}),
    sides=2,
    cycle=51 * ONE,
    limits={RIGHT: 40 * ONE},
    locks={"1": Lock(LEFT)},
    fixtures={Station(2): ("3",)},
    homes={"1": LEFT, "2": RIGHT, "3": Station(2, "L")},
    models={"Base": Decimal(60), "Sport": Decimal("37.5"), "Van (LWB)": Decimal(0)},
    peak=Decimal("1.2"),
    parallel=True,
    caps={"strain": Decimal("6.5")},
    equipment={"hoist": Equipment(most=3), "press, 10 t": Equipment((LEFT, Station(3, "R")), 1)},
    most_equipment=2,
    station_names={LEFT: "ST10-L", RIGHT: "Tow bar", Station(3, "R"): "Spare"},
    fixture_names={Station(2): "Oven"},
    demand=450,
    available=27_000 * ONE,
    uptime=Decimal("0.85"),
    manual=True,
)
whole_formats = pytest.mark.parametrize("kind", ["json", "xlsx"])

NAMES = LABELS | st.sampled_from(["A", "A (s)", "A (min)", "Rate", "Time: A", 'a "b", c', "é  e"])
AMOUNTS = st.decimals(0, 10**12, places=6).map(lambda amount: parse_amount(amount, "amount"))
SHARES = st.decimals("0.000001", 1, places=6)
NUMERALS = st.sampled_from("1.10 -0.5 0.000001 0.0000000000001 999999999999999 1.0".split())
ATTRIBUTES = (TEXTS | NUMERALS | AMOUNTS.map(str)).filter(str.strip)


@st.composite
def odd_plants(draw):
    """Every later fact, with texts and numbers that a spreadsheet would like to change."""
    plant = random_plant(draw(st.integers(0, 999)), size=3)
    tick = draw(st.sampled_from([1, 333_333, 10**6, 10**13 + 1]))
    times = st.integers(0, 9).map(lambda time: time * tick)
    models, kinds, attributes, labels = (
        draw(st.lists(NAMES, min_size=least, max_size=3, unique_by=str.casefold))
        for least in (0, 1, 1, 0)
    )

    def some(keys, values):
        return {key: draw(values) for key in keys if draw(st.booleans())}

    def task(old):
        texts = some({*attributes} - {"strain"}, ATTRIBUTES)
        return evolve(
            old,
            time=draw(times),
            times=some(models, times),
            rate=draw(st.just(old.rate) | SHARES),
            spread=draw(st.none() | times),
            needs=tuple(sorted(some(kinds, st.none()))),
            value=parse_value(some(VALUE_CLASSES, AMOUNTS)),
            attributes=old.attributes | {n: parse_attribute(v, n) for n, v in texts.items()},
        )

    places = [Station(number, "R" if plant.sides == 2 else "") for number in (1, 2, 12)]
    labels = [label for label in labels if not match_station(label)]
    return evolve(
        plant,
        unit=draw(st.sampled_from([*TICKS])),
        cycle=10 * tick,
        tasks={name: task(old) for name, old in plant.tasks.items()},
        models={name: draw(AMOUNTS.filter(bool)) for name in models},
        peak=draw(st.just(plant.peak) | st.decimals(1, 10, places=6)),
        caps=plant.caps and {"strain": draw(AMOUNTS)},
        equipment={**plant.equipment, **some(kinds, st.just(Equipment(tuple(places), 0)))},
        station_names=dict(zip(places, labels, strict=False)),
        fixtures={places[0]: ("t0",)},
        fixture_names=dict(zip(places[:1], labels, strict=False)),
        homes=some(plant.tasks, st.sampled_from(places)),
        demand=draw(st.none() | st.integers(1, 10**12)),
        available=draw(st.none() | times.filter(bool)),
        uptime=draw(st.just(plant.uptime) | SHARES),
        manual=draw(st.booleans()),
    )


def spelled(product):
    """Equal numbers may differ in their digits, as sections 1.1 and 1.10 do."""
    return [{name: str(v) for name, v in t.attributes.items()} for t in product.tasks.values()]


@whole_formats
@settings(max_examples=25)
@given(product=odd_plants())
def test_the_round_trip_is_exact(kind, product):
    back = read(exported(product, kind).data).product
    assert back == product
    assert spelled(back) == spelled(
        evolve(product, tasks={t: product.tasks[t] for t in back.order})
    )


@settings(max_examples=25)
@given(product=odd_plants())
def test_csv_keeps_every_field_of_a_task(product):
    back = read(exported(product, "csv").data).product
    assert back.models == dict.fromkeys(product.models, 1)
    for task in product.tasks.values():
        own = {model: time for model, time in task.times.items() if time != task.time}
        assert back.tasks[task.id] == evolve(task, times=own)
    assert back.station_names.items() <= product.station_names.items()


@whole_formats
def test_exports_with_every_fact_of_version_2_still_open(kind):
    assert read((DATA / "exports" / f"format-2-plant.{kind}").read_bytes()).product == PLANT


def sheets_of(product):
    book = CalamineWorkbook.from_filelike(BytesIO(exported(product, "xlsx").data))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def column(rows, title):
    return [row[rows[0].index(title)] for row in rows[1:]]


def edited(*cells, **more):
    """PLANT's workbook, with each (sheet, row, header, value) typed into it."""
    sheets = sheets_of(PLANT) | more
    for sheet, row, title, value in cells:
        header = sheets[sheet][0]
        if isinstance(row, str):
            row = [each[0] for each in sheets[sheet]].index(row)
        sheets[sheet][row][header.index(title)] = value

    def no_formulas(book, _):
        for sheet in book.worksheets():
            sheet.strings_to_formulas = False

    return workbook(no_formulas, **sheets)


def test_the_workbook_shows_each_model_the_workers_and_the_equipment():
    sheets = sheets_of(PLANT)
    loads = sheets["Loads"]
    assert column(loads, "Station") == ["ST10-L", "Tow bar", "2-L"]
    assert column(loads, "Workers") == [1, 1, 2]
    assert column(loads, "Work: Sport (s)") == [30, 0, 35]
    assert column(loads, "Sum: strain") == [2.5, 0, 4]
    assert column(sheets["Schedule"], "Finish: Sport (s)") == [30, "", 70]
    assert sheets["Equipment by station"][-1] == ["2-L", "hoist", 2, "3"]
    assert "Problems" not in sheets
    assert "Task 3 takes 70 s" in sheets_of(evolve(PLANT, parallel=False))["Problems"][1][0]


def test_cells_may_be_typed_as_people_type_them():
    data = edited(
        ("Tasks", 1, "Time: Base (s)", "1 min"),
        ("Tasks", 1, "Rate", "30%"),
        ("Tasks", 2, "Needs", "jig,hoist\nglue"),
        ("Tasks", 2, "Value", "NVA"),
        ("Tasks", 2, "Attribute: strain", 1 / 3),
        ("Tasks", 2, "Home station", "st10-l"),
        ("Line", "Available time (s)", "Value", "7:00"),
        ("Line", "Cycle time (s)", "Value", ""),
        ("Line", "Parallel positions", "Value", False),
    )
    product = read(data).product
    first, second = product.tasks["1"], product.tasks["2"]
    assert (first.times["Base"], first.rate) == (60 * ONE, Decimal("0.3"))
    assert (second.needs, [*second.value]) == (("glue", "hoist", "jig"), ["waste"])
    assert second.attributes == {"strain": Decimal("0.3333333333333")}
    assert (product.homes["2"], product.cycle, product.parallel) == (LEFT, 47_600_000, False)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (("Tasks", 2, "Rate", 30), "Row 3, column K ('Rate'): The rate must be from 0% to 100%"),
        (("Tasks", 1, "Time: Sport (s)", "long"), "'long' is not a number"),
        (("Tasks", 0, "Time: Sport (s)", "Time: GT (s)"), "There is no model 'GT'"),
        (("Tasks", 0, "Time: Sport (s)", "Time: base (s)"), "Column D holds this too"),
        (("Tasks", 1, "Attribute: strain", "high"), "The cap on strain adds up numbers"),
        (("Models", 1, "Demand", ""), "The demand is missing"),
        (("Models", 1, "Demand", -1), "negative"),
        (("Station names", 2, "Name", "Spare"), "Both 1-R and 3-R would be named Spare"),
        (("Station names", 3, "Station", "1-L"), "1-L is named both"),
        (("Equipment", 3, "Most", 2), "differs from that of a row above"),
        (("Line", "Peak", "Value", 120), "write 120%"),
    ],
)
def test_a_faulty_cell_is_named(cell, cause):
    assert cause in refusal(edited(cell))


def test_version_1_says_how_to_use_what_it_cannot_hold():
    line = [["Setting", "Value"], ["Peak", 2], ["Linewright format", 1]]
    data = workbook(Tasks=[["Id", "Time"], ["a", 1]], Line=line, Models=[["Model", "Demand"]])
    assert notes(data).count("is not used. To use it, set 'Linewright format' to 2") == 2


def test_a_title_above_an_exports_tasks_changes_nothing():
    book = CalamineWorkbook.from_filelike(BytesIO(exported(PLANT, "xlsx").data))
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    sheets["Tasks"][:0] = [["Operation bulletin"], ["Line", 7], []]
    assert read(workbook(**sheets)).product == PLANT


def updated(product, data):
    reading = read(data, stored=product)
    decision = UpdateTasks(reading.product, reading.given, "cart").decide(product)
    return fold(product, decision.events), "\n".join(decision.notices), decision


@pytest.mark.parametrize(("kind", "kept"), [("json", ""), ("xlsx", ""), ("csv", "models")])
def test_an_update_from_an_unchanged_export_changes_nothing(kind, kept):
    told = kept and f"The file states no {kept}, so the product's are kept."
    assert updated(PLANT, exported(PLANT, kind).data)[:2] == (PLANT, told)


@whole_formats
def test_an_update_names_the_rules_and_stations_that_it_leaves_out(kind):
    edited = evolve(PLANT, homes={**PLANT.homes, "1": Station(9, "L")}, locks={})
    told = updated(PLANT, exported(edited, kind).data)[1]
    assert "keeps the product's locks: the file lacks the lock of task 1" in told
    assert "keeps the product's plan: the file's stations differ for task 1." in told
    assert "equipment" not in told


@whole_formats
def test_an_update_applies_the_facts_and_keeps_the_rules(kind):
    tasks = {t.id: Task(t.id, t.time, t.side, t.name) for t in PLANT.tasks.values()}
    rules = {"caps": {}, "equipment": {}, "manual": False}
    facts = ("models", "station_names", "fixture_names", "most_equipment", "peak", "parallel")
    blank = {name: getattr(Product(), name) for name in (*facts, "demand", "available", "uptime")}
    bare = evolve(PLANT, tasks=tasks, **rules, **blank)
    after, told, decision = updated(bare, exported(PLANT, kind).data)
    assert after == evolve(PLANT, **rules)
    assert "keeps the product's caps: the file gives the cap of" in told
    assert "keeps the product's equipment: the file gives the rule" in told
    assert "The file's line is manual" in told
    assert decision.summary.endswith("the models changed, the line's settings changed")

    after, told, _ = updated(PLANT, exported(bare, kind).data)
    assert after == PLANT
    assert "states no model times, rates, spreads, needs, value, attributes and models" in told


def test_an_update_names_what_it_removes():
    data = edited(
        ("Tasks", 1, "Needs", "hoist"),
        ("Tasks", 1, "Time: Sport (s)", ""),
        ("Tasks", 1, "Attribute: Time", ""),
        ("Tasks", 2, "Rate", ""),
        *(("Tasks", row, "Time: Van (LWB) (s)", "") for row in (1, 0)),
        ("Line", "Peak", "Value", ""),
        ("Equipment", 3, "Station", "3-R"),
        **{name: sheets_of(PLANT)[name][:-1] for name in ("Models", "Station names")},
    )
    _, told, decision = updated(PLANT, data)
    assert told.splitlines() == [
        "Removes the model Van (LWB).",
        "Removes the time for model Sport from task 1.",
        "Removes the time for model Van (LWB) from task 1.",
        "Removes the rate of task 2.",
        "Removes the need for press, 10 t from task 1.",
        "Removes the attribute Time from task 1.",
        "Removes the station name Spare.",
        "Clears the setting 'Peak'.",
    ]
    assert decision.critical


def test_json_holds_the_workers_and_each_models_schedule():
    line = json.loads(exported(PLANT, "json").data)["balance"]
    assert (line["stations"], line["workers"], line["copies"]) == (3, 4, {"2": 2})
    finishes = {m["name"]: [at["finish"] for at in m["assignments"]] for m in line["models"]}
    assert finishes == {"Base": [24, 18, 70], "Sport": [30, 70], "Van (LWB)": [24, 18, 70]}


@whole_formats
def test_schedules_that_would_make_a_file_too_large_are_left_out(kind, monkeypatch):
    monkeypatch.setattr(export, "_MOST_SCHEDULED", 8)
    data, told = exported(PLANT, kind)
    assert (read(data).product, "schedules are left out" in told[0]) == (PLANT, True)


def document(task=None, **line):
    whole = json.loads(exported(PLANT, "json").data)
    whole["tasks"][0] |= task or {}
    return json.dumps(whole | {"line": whole["line"] | line})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (document({"times": {"GT": 1}}), "model GT in task 1, but no such model"),
        (document({"times": [1]}), "'times' must be an object"),
        (document({"rate": 30}), "entry 1: The rate must be from 0% to 100%"),
        (document({"rate": [1]}), "'rate' must be a single value"),
        (document({"needs": "press"}), "'needs' must be a list"),
        (document({"attributes": {"a": 1, "a ": 2}}), "differ only in their spaces"),
        (document({"attributes": {"strain": True}}), "must be text or a number"),
        (document(parallel=1), "must be true or false"),
        (document(fixture_names=[{"location": 5, "name": "Jig"}]), "no such fixture"),
        (document(station_names=[{"station": "1-L", "name": n} for n in "ab"]), "named both"),
    ],
    ids=lambda each: each[-30:],
)
def test_json_that_is_refused(text, cause):
    assert cause in refusal(text)


def test_json_takes_a_programs_noise_for_a_number_and_the_cycle_from_the_demand():
    product = read(document({"attributes": {"strain": 0.1 + 0.2}}, cycle=None)).product
    assert (product.tasks["1"].attributes, product.cycle) == ({"strain": Decimal("0.3")}, 51 * ONE)
    assert "asks for a cycle time of 51 s, but the file's 60 s" in notes(document(cycle=60))


def test_csv_has_a_column_for_each_model_and_attribute():
    rows = [*csv.DictReader(exported(PLANT, "csv").data.decode().splitlines())]
    assert [row["Time: Sport (s)"] for row in rows] == ["30", "0", "70"]
    assert [row["Attribute: offset"] for row in rows] == ["", "", "-3"]
    assert [row["Station name"] for row in rows] == ["ST10-L", "Tow bar", ""]


def test_csv_that_a_spreadsheet_saved_with_decimal_commas_reads_the_same():
    data = exported(PLANT, "csv").data.decode()
    rows = csv.reader(data.splitlines())
    saved = "\n".join(";".join(re.sub(r"(\d)\.(\d)", r"\1,\2", c) for c in row) for row in rows)
    assert read(saved).product == read(data).product
    assert "taken as equal" in notes(saved)


def test_csv_asks_about_a_blank_model_and_warns_of_a_time_that_no_model_follows():
    data = exported(PLANT, "csv").data.decode()
    assert "for Sport is missing" in refusal(data.replace(",70,70,70,", ",70,,70,"))
    assert "Warning: the time of task 3" in notes(data.replace("Cure,70", "Cure,60"), stored=PLANT)


@pytest.mark.parametrize(
    ("kind", "lost"),
    [
        ("csv", "the models' demands,stations with no task"),
        ("alb", "the models,model times,rates,spreads,needs,value,attributes,names of stations"),
    ],
)
def test_what_is_left_out_is_said(kind, lost):
    note = exported(PLANT, kind).notes[0]
    rest = "caps,equipment,most kinds,of fixtures,peak,parallel,the demand,available,uptime,manual"
    assert [what for what in f"{lost},{rest}".split(",") if what not in note] == []


def test_alb_has_the_mean_times_and_says_that_they_are_another_problem():
    data, told = exported(PLANT, "alb")
    assert read(data, unit="s").product.work == pytest.approx(PLANT.work, abs=1)
    assert "another problem" in told[1]
    assert "no solution, as the cycle time is too short for task 3" in told[2]
