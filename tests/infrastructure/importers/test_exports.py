import csv
import json
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from linewright.domain.model.product import Product
from linewright.domain.model.station import Lock, Station
from linewright.domain.model.task import Part, Task
from linewright.domain.model.times import TICKS
from linewright.domain.projection.balance import balance
from linewright.infrastructure.exporters.exporting import export_product
from tests.builders import DATA, minutes, products, vehicle

from .making import read, refusal

# What the files in tests/data/exports hold. They stand for users' files: never write them anew.
FROZEN = Product(
    unit="min",
    tasks={
        "007": Task("007", minutes("0.4"), "B", "=1+1", "Lift.\nClamp.", [Part("Frame", "0010")]),
        "2,3": Task("2,3", minutes("0.3"), "L", "Tür", parts=[Part("Oil", "", Decimal("0.25"))]),
        "c": Task("c", minutes("20s")),
        "d": Task("d", 0, "R"),
    },
    order=("007", "c", "2,3", "d"),
    precedences=frozenset({("007", "2,3"), ("2,3", "d"), ("c", "d")}),
    sides=2,
    cycle=minutes("1.5"),
    floor=4,
    limits={Station(3, "L"): 0, Station(1, "R"): minutes("1")},
    locks={"007": Lock(Station(1), 0), "d": Lock(Station(2, "R"))},
    groups=frozenset({("2,3", "c")}),
    fixtures={Station(3, "R"): ("d",)},
    homes={"007": Station(1), "c": Station(1, "L"), "2,3": Station(1, "L"), "d": Station(2, "R")},
)

ODD = st.sampled_from(
    [
        *"=1+1 @SUM(A1) +1 -1 - 0 007 7 7.0 1e3 2,3 1-3 'a '=1 \"a\" #N/A Total none TRUE".split(),
        *"_x0041_ _x005F_x0041_ <r>a</r> id time Start 1-Jan (continued) max".split(),
        "Time (s)",
        "a, b",
    ]
)
LABELS = ODD | st.text(st.characters(exclude_categories=["C", "Z"]), min_size=1, max_size=5)
TEXTS = ODD | st.text(max_size=8) | st.sampled_from(["", " a ", "a\r\nb", "😀 x\n" * 9000])
QUANTITIES = st.decimals("0.000001", 1000, places=6)
PARTS = st.lists(st.builds(Part, LABELS, st.just("") | LABELS, QUANTITIES), max_size=2)


@st.composite
def odd_products(draw):
    """Every kind of constraint, with texts and times that a spreadsheet would like to change."""
    plain = draw(products(most_tasks=5, homes=True, groups=True))
    size, tick = len(plain.tasks), draw(st.sampled_from([1, 333_333, 10**6, 10**13 + 1]))
    labels = draw(st.lists(LABELS, min_size=size, max_size=size, unique=True))
    new = dict(zip(plain.order, labels, strict=True))

    def renamed(group):
        return tuple(sorted(map(new.get, group)))

    return Product(
        draw(st.sampled_from([*TICKS])),
        {
            new[t.id]: Task(new[t.id], t.time * tick, t.side, draw(TEXTS), draw(TEXTS), draw(PARTS))
            for t in plain.tasks.values()
        },
        tuple(labels),
        frozenset((new[before], new[after]) for before, after in plain.precedences),
        plain.sides,
        draw(st.sampled_from([plain.cycle * tick, None])),
        plain.floor,
        {station: limit * tick for station, limit in plain.limits.items()},
        {new[t]: evolve(at, start=at.start and at.start * tick) for t, at in plain.locks.items()},
        frozenset(map(renamed, plain.groups)),
        {location: renamed(group) for location, group in plain.fixtures.items()},
        {new[task]: home for task, home in plain.homes.items()},
    )


def exported(product, kind):
    return export_product(balance(product), kind, {"product": "cart", "revision": 3})


@pytest.mark.parametrize("kind", ["json", "xlsx"])
@settings(max_examples=120)
@given(product=odd_products())
def test_the_round_trip_is_exact(kind, product):
    assert read(exported(product, kind).data).product == product


@settings(max_examples=120)
@given(product=odd_products())
def test_csv_keeps_the_tasks_and_their_network(product):
    back = read(exported(product, "csv").data).product
    assert back.tasks == {key: evolve(task, parts=()) for key, task in product.tasks.items()}
    assert (back.unit, back.precedences) == (product.unit, product.precedences)


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_a_product_with_no_tasks(kind):
    empty = Product(unit="s", sides=2, cycle=TICKS["s"])
    assert read(exported(empty, kind).data).product == empty


@pytest.mark.parametrize("name", ["format-1.json", "format-1.xlsx"])
def test_exports_of_the_first_release_still_open(name):
    assert read((DATA / "exports" / name).read_bytes()).product == FROZEN


@pytest.mark.parametrize("name", ["format-2.json", "format-2.xlsx"])
def test_exports_with_tasks_kept_apart_still_open(name):
    product = read((DATA / "exports" / name).read_bytes()).product
    assert product.apart == {("1", "2"): "station", ("3", "4", "7"): "position"}
    assert (len(product.homes), product.work, balance(product).problems) == (12, 381_000_000, ())


def test_alb_keeps_the_vehicle():
    assert read(exported(vehicle(), "alb").data, unit="min").product == vehicle()


@pytest.mark.parametrize(
    ("kind", "lost"), [("csv", "the cycle time"), ("alb", "the ids,names,descriptions,the plan")]
)
def test_what_is_left_out_is_said(kind, lost):
    note = exported(FROZEN, kind).notes[0]
    for what in f"{lost},parts,floor,limits,locks,groups,fixtures".split(","):
        assert what in note


def test_a_formula_stays_text():
    rows = csv.DictReader(exported(FROZEN, "csv").data.decode("utf-8-sig").splitlines())
    assert next(rows)["Name"] == "'=1+1"
    with ZipFile(BytesIO(exported(FROZEN, "xlsx").data)) as archive:
        assert b"<t>=1+1</t>" in archive.read("xl/sharedStrings.xml")
        assert b"<f>" not in archive.read("xl/worksheets/sheet1.xml")


def test_the_workbook_has_a_native_chart_of_every_stations_load():
    with ZipFile(BytesIO(exported(vehicle(), "xlsx").data)) as archive:
        assert b"Loads!$B$2:$B$17" in archive.read("xl/charts/chart1.xml")


def document(**changes):
    return json.dumps({"format": "linewright", "format_version": 1, "tasks": []} | changes)


def test_json_from_another_program_may_be_sparse():
    tasks = [{"id": 1, "time": 5, "name": None}, {"id": 2, "time": "1min", "predecessors": [1]}]
    product = read(document(unit="s", tasks=tasks, line={"sides": 2.0})).product
    assert (product.precedences, product.sides) == ({("1", "2")}, 2)
    assert product.tasks["2"].time == TICKS["min"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (document(format_version=3, novelty=1), "Upgrade Linewright"),
        (document()[:-1], "not valid JSON"),
        (f"// cart\n{document()}", "not valid JSON"),
        ('{"tasks": []}', 'lacks "format"'),
        (document(tasks=[{"id": "a", "time": 1, "sied": "L"}]), "entry 1: Unknown key 'sied'"),
        (document(tasks=[{"id": "a", "time": -1}]), "negative"),
        (document(tasks=[{"id": "a", "time": 1, "predecessors": ["a"]}]), "loop"),
        (document(line={"locks": [{"task": "a", "station": "1"}]}), "There is no task 'a'"),
        (document(line={"limits": [{"station": "1-L", "limit": 1}]}), "the line has one side"),
        (document(line={"sides": 2, "limits": [{"station": 1, "limit": 1}]}), "Say 1-L or 1-R"),
        (document(line={"limits": [{"station": 1, "limit": n} for n in (1, 2)]}), "already is"),
        (document(line={"groups": [{"tasks": []}]}), "at least 2 tasks"),
        (document(format_version=2, line={"novelty": []}), "Unknown key 'novelty'"),
    ],
)
def test_json_that_is_refused(text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_descriptions_and_stations_that_look_like_ids_are_no_list_of_links(kind):
    tasks = {"1": Task("1", 5, description="2"), "2": Task("2", 6, description="1")}
    homes = {"1": Station(1), "2": Station(2)}
    found = read(exported(Product(None, tasks, (*tasks,), cycle=9, homes=homes), kind).data).product
    assert (found.tasks, found.precedences) == (tasks, frozenset())
