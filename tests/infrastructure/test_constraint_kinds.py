"""Whatever lists, reads or writes constraints does so for every kind in the registry."""

import json
import re
from decimal import Decimal
from html import unescape
from io import BytesIO
from zipfile import ZipFile

import pytest
from attrs import evolve
from werkzeug.datastructures import MultiDict

from linewright.domain.commands.importing import ImportTasks, UpdateTasks
from linewright.domain.constraints.registry import (
    CONSTRAINT_TYPES,
    LATEST_FORMAT,
    LISTED_TYPES,
    with_constraints,
)
from linewright.domain.events import evolve as fold
from linewright.domain.model.station import Station
from linewright.domain.projection.balance import balance
from linewright.infrastructure.exporters.exporting import export_product
from linewright.infrastructure.web.questions import CONFIRMED
from tests.builders import product_of

from .importers.making import read, refusal, workbook
from .web.client import client_for

PLAIN = product_of("a:3000000 b:4000000 c:5000000", cycle=10_000_000, sides=2)
EXAMPLES = {
    "floor": [(7,)],
    "limit": [(Station(1, "R"), 6_500_000), (Station(3, "L"), 0)],
    "lock": [("a", Station(1, "L"), 500_000), ("c", Station(2, "R"))],
    "group": [(("a", "b"),)],
    "fixture": [(Station(1), ("a", "b")), (Station(4, "R"), ("c",))],
    "apart": [(("a", "b"), "position"), (("a", "b", "c"),)],
    "cap": [("=strain", Decimal("2.5")), ("space", Decimal(0))],
    "equipment": [("hoist", (), 2), ("press", (Station(1, "L"), Station(3, "R")))],
    "most-equipment": [(2,)],
}
"""Kind → the terms of some constraints, on the tasks of PLAIN. A new kind needs a line here."""

every_kind = pytest.mark.parametrize("kind", CONSTRAINT_TYPES, ids=lambda kind: kind.kind)
listed_kinds = pytest.mark.parametrize("kind", LISTED_TYPES, ids=lambda kind: kind.kind)


def having(kind):
    product = with_constraints(PLAIN, [kind(*terms) for terms in EXAMPLES[kind.kind]])
    assert list(kind.of(product))
    return product


def exported(product, form):
    return export_product(balance(product), form, {"product": "cart"})


@every_kind
@pytest.mark.parametrize("form", ["json", "xlsx"])
def test_it_survives_a_round_trip(kind, form):
    reading = read(exported(having(kind), form).data)
    assert reading.product == having(kind)
    assert kind.attribute in reading.given


@every_kind
def test_an_export_has_the_earliest_version_that_holds_it(kind):
    assert json.loads(exported(having(kind), "json").data)["format_version"] == kind.format_version
    with ZipFile(BytesIO(exported(having(kind), "xlsx").data)) as archive:
        settings = archive.read("xl/worksheets/sheet3.xml").decode()
    assert re.findall("<v>(.*?)</v>", settings)[-1] == str(kind.format_version)


@listed_kinds
def test_json_of_a_later_version_may_hold_it_and_of_an_earlier_one_may_not(kind):
    document = json.loads(exported(having(kind), "json").data)
    assert read(json.dumps(document | {"format_version": LATEST_FORMAT})).product == having(kind)
    assert "version" in refusal(json.dumps(document | {"format_version": kind.format_version - 1}))


def test_a_product_with_no_later_kind_has_only_the_keys_and_sheets_of_version_1():
    line = json.loads(exported(PLAIN, "json").data)["line"]
    assert " ".join(line) == "sides cycle floor limits locks groups fixtures plan"
    with ZipFile(BytesIO(exported(PLAIN, "xlsx").data)) as archive:
        sheets = re.findall('<sheet name="(.*?)"', archive.read("xl/workbook.xml").decode())
    assert " ".join(sheets) == "Tasks Parts Line Limits Locks Groups Fixtures Loads Schedule"


@every_kind
@pytest.mark.parametrize("form", ["csv", "alb"])
def test_a_format_with_no_room_for_it_says_so(kind, form):
    assert kind.plural in exported(having(kind), form).notes[0]
    assert kind.plural not in exported(PLAIN, form).notes[0]


@listed_kinds
def test_an_update_says_that_it_does_not_take_it(kind):
    reading = read(exported(having(kind), "json").data)
    decision = UpdateTasks(reading.product, reading.given, "cart.json").decide(PLAIN)
    assert fold(PLAIN, decision.events) == PLAIN
    assert f"keeps the product's {kind.plural}: the file gives" in decision.notices[0]


@listed_kinds
def test_commands_and_reports_show_it(kind, run, tmp_path):
    product = having(kind)
    (tmp_path / "cart.json").write_bytes(exported(product, "json").data)
    run("import cart.json")
    run("report line -o line.html")
    run("report task -o cards.html")
    report, cards = (
        unescape((tmp_path / f).read_text("utf-8")) for f in ("line.html", "cards.html")
    )
    assert len(json.loads(run("line show --json").stdout)[kind.attribute]) == len(
        EXAMPLES[kind.kind]
    )
    for each in kind.of(product):
        words = each.describe(product)
        assert " ".join(each.row(product)) in " ".join(run("line show").stdout.split())
        assert f"<b>{kind.title}</b> {words}" in report
        for task in each.task_ids:
            assert words in run(f"task show {task}").stdout
            assert f"{kind.title} {words}" in cards
            assert re.search(f"<title>{task} [^<]*{re.escape(words)}", report)


@listed_kinds
def test_the_workbench_lists_it_and_removes_it(kind, store):
    store.new("cart")
    product, cart, client = having(kind), store.product("cart"), client_for(store)
    cart.apply(ImportTasks(product, frozenset(), "cart.json"))
    for left, each in reversed(list(enumerate(kind.of(product), 1))):
        for task in each.task_ids:
            card = client.get(f"/product?product=cart&task={task}").text
            assert f"<li>{kind.title} {each.describe(product)}</li>" in unescape(card)
        page = unescape(client.get("/line?product=cart&panel=constraints").text)
        assert f"Constraints ({left})" in page
        (form,) = (f for f in page.split("<form") if f'title="Remove {each.name(product)}"' in f)
        form = form.partition("</form>")[0]
        fields = MultiDict(re.findall('name="(.*?)" value="(.*?)"', form))
        fields.update({"expected": cart.revision, **CONFIRMED})
        client.post(re.search('action="(.*?)"', form)[1], data=fields)
        assert list(kind.of(cart.state().product)) == list(kind.of(product))[: left - 1]


def edited(version, settings=(), **sheets):
    line = [["Setting", "Value"], *settings, ["Linewright format", version]]
    return workbook(Tasks=[["Id", "Time"], ["a", 1], ["b", 2]], Line=line, **sheets)


@pytest.mark.parametrize(
    ("additions", "cause"),
    [
        ({"Rules": [["Task"], ["a"]]}, "The sheet 'Rules'"),
        ({"settings": [["Buffer", 2]]}, "The setting 'Buffer'"),
        ({"Limits": [["Station", "Limit", "Model"], ["1", 2, "x"]]}, "The column 'Model'"),
    ],
)
def test_only_the_first_version_of_a_workbook_may_hold_what_is_not_known(additions, cause):
    assert read(edited(1, **additions)).product.order == ("a", "b")
    assert f"{cause} is not known" in refusal(edited(2, **additions))


def test_a_workbook_of_a_later_version_is_refused():
    assert read(edited(2)).product.order == ("a", "b")
    assert "Upgrade Linewright" in refusal(edited(3))


def test_a_faulty_row_of_a_constraint_is_its_only_fault():
    faults = refusal(edited(1, Groups=[["Group", "Task"], [1, "a"], [1, "z"]]))
    assert "1 fault" in faults
    assert "row 3" in faults


@pytest.mark.parametrize("name", ["floor", "limit"])
def test_a_first_import_keeps_what_the_file_does_not_state(name):
    product = having(next(kind for kind in CONSTRAINT_TYPES if kind.kind == name))
    empty = evolve(product, tasks={}, order=())
    assert fold(empty, ImportTasks(PLAIN, frozenset(), "cart.csv").decide(empty).events) == product
