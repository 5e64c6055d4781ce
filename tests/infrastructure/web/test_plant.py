"""Models, the rules of the floor and manual lines, through the routes."""

import re
from html import unescape

import pytest

from linewright.domain.commands.constraints import AddFixture
from linewright.domain.commands.floor import NameStation, SetCap, SetEquipment
from linewright.domain.commands.line import SetLine
from linewright.domain.commands.models import AddModel
from linewright.domain.commands.plan import MakeManual
from linewright.domain.commands.product import SetTitle
from linewright.domain.commands.tasks import AddTask, EditTask
from linewright.domain.model.station import Station
from linewright.domain.model.task import Task
from linewright.infrastructure.importers.intake import EXAMPLES, import_example
from linewright.infrastructure.web.asking import dialog_id
from linewright.infrastructure.web.settings import shown_settings

from .client import client_for
from .test_pages import MARKUP, VIEWS, drawn


def words(page, start=""):
    """The text of a page, from the element with the id `start`."""
    html = page.text.partition(f'id="{start}"')[2].partition(">")[2] if start else page.text
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


def press(client, workspace, page, label):
    """Posts the form of the button with that label, as it was rendered."""
    forms = re.findall('<form method="post" action="([^"]*)"(.*?)</form>', page.text, re.S)
    url, form = next(each for each in forms if label in each[1])
    fields = {n: unescape(v) for n, v in re.findall('name="([^"]*)" value="([^"]*)"', form)}
    return client.post(unescape(url), data={"expected": workspace.revision} | fields).json


def at(workspace, station):
    return [each.task for each in workspace.balance().schedules[station]]


@pytest.fixture
def small(store):
    """Station 1 does a and b, and station 2 does c and d."""
    store.new("trike", SetLine(cycle="10s"))
    workspace = store.product("trike")
    times = {"a": "5", "b": "5", "c": "6", "d": "3"}
    workspace.apply([AddTask(task, t, after=["a"] * (task == "b")) for task, t in times.items()])
    return workspace


@pytest.fixture
def trike(small):
    """The shared `edit` posts to it."""
    return small


@pytest.mark.parametrize("read_only", [False, True])
def test_every_view_and_dialog_shows_every_fact_and_keeps_markup_as_text(store, small, read_only):
    details = {"rate": "50%", "needs": [MARKUP], "value": "waste", "spread": "1"}
    attributes = {MARKUP: MARKUP, f"{MARKUP}2": 1}
    small.apply([AddModel(MARKUP, 1), AddModel("Base", 1), SetLine(parallel=True)])
    small.apply(EditTask("a", times={MARKUP: "15"}, attributes=attributes, **details))
    small.apply([MakeManual(), NameStation("1", MARKUP), SetTitle(MARKUP)])
    small.apply([SetEquipment(MARKUP, ["1"]), SetCap(f"{MARKUP}2", 5), SetLine(most_equipment=1)])
    small.apply([AddFixture("1", ["a"], MARKUP), SetLine(demand=1, available="5s")])
    client = client_for(store, read_only=read_only)
    lenses = (f"/line?colour={MARKUP}&", f"/line?model={MARKUP}&panel=models&")
    for view in (*VIEWS, *lenses):
        page = client.get(f"{view}task=a")
        assert page.status_code == 200
        assert MARKUP not in page.text
    subjects = {
        **dict.fromkeys(("model", "equipment"), ("", MARKUP)),
        **dict.fromkeys(("menu", "most_equipment"), ("",)),
        **dict.fromkeys(("station", "fixture"), ("1",)),
        **dict.fromkeys(("details", "split"), ("a",)),
        "cap": ("", f"{MARKUP}2"),
        "moves": ("1", "4"),
    }
    for dialog in (dialog_id(name, each) for name in subjects for each in subjects[name]):
        page = client.get("/line?task=a", headers={"X-Dialog": dialog})
        assert f'<dialog id="{dialog}"' in page.text
        assert MARKUP not in page.text


@pytest.mark.parametrize("view", ["/line?task=a", "/line?panel=constraints", "/product?show=table"])
def test_a_plain_line_shows_nothing_of_what_it_does_not_use(client, small, view):
    main = words(client.get(view), "page").partition("Revision 2")[0].partition("Save")[0]
    assert "Task" in main
    assert not re.search("Model|Colour|Workers|Equipment|Needs|Rate|Manual|Peak", main)


def test_the_chart_and_the_panel_follow_the_model_and_the_colours(client, small):
    small.apply([AddModel("Base", 3), AddModel("Sport", 1), SetLine(peak="120%")])
    small.apply(EditTask("b", times={"Sport": "0"}, value="waste", needs=["press"]))
    assert "b" in drawn(client.get("/line"))
    assert "b" not in drawn(client.get("/line?model=Sport"))
    assert "b" in drawn(client.get("/line?model=Gone&colour=gone"))
    panel = words(client.get("/line?model=Base&colour=value"), "station-work")
    assert "Equipment press Shares Waste 50%, Unclassed 50%" in panel
    assert "Finish, by 12 Base 10.0 10.0 Sport 5.0 5.0" in panel


def test_the_table_sorts_and_searches_the_details_in_use(client, small):
    small.apply(AddModel("Sport", 1))
    small.apply(EditTask("d", times={"Sport": "7"}, attributes={"strain": 10}, name="Glue"))
    small.apply(EditTask("a", rate="30%", attributes={"strain": 9}))
    heads = words(client.get("/product?show=table"), "tasks")
    assert heads.startswith("Task Name Time (s) Sport Rate strain Predecessors")
    assert drawn(client.get("/product?sort=times.Sport")) == ["a", "b", "c", "d"]
    assert drawn(client.get("/product?sort=attributes.strain")) == ["b", "c", "a", "d"]
    assert drawn(client.get("/product?sort=rate&reverse=1"))[-1] == "a"
    assert drawn(client.get("/product?q=rate=30")) == ["a"]
    assert drawn(client.get("/product?q=glue+sport")) == ["d"]


@pytest.mark.parametrize("available", ["7.5h", "440min", "26401.5s"])
def test_settings_saved_as_shown_store_nothing_and_keep_a_typed_cycle(edit, small, available):
    edit("settings", demand="2000", available=available, uptime="85%")
    small.apply(SetLine(cycle="11", peak="110%"))
    shown, revision = shown_settings(small.state().product), small.revision
    assert edit("settings", **shown)["revision"] == revision
    edit("settings", **shown | {"parallel": "on"})
    assert small.state().product.cycle == 11_000_000
    edit("settings", **shown | {"demand": "1000"})
    product = small.state().product
    assert (product.demand, product.cycle) == (1000, product.takt)


@pytest.mark.parametrize("remedy", ["Go parallel", "Cycle time 16"])
@pytest.mark.parametrize("view", ["/line", "/product?task=c"])
def test_one_click_mends_a_task_that_is_too_long(client, small, view, remedy):
    assert remedy not in client.get(view).text
    small.apply(EditTask("c", "16"))
    press(client, small, client.get(view), remedy)
    assert not small.balance().problems
    assert ("Workers" in words(client.get("/line"), "figures")) == (remedy == "Go parallel")


def test_the_split_that_is_offered_fits_the_cycle(client, edit, small):
    small.apply(EditTask("c", "16"))
    assert f'data-opens="{dialog_id("split", "c")}"' in client.get("/line").text
    page = client.get("/line", headers={"X-Dialog": dialog_id("split", "c")})
    edit("split-task", task="c", time=re.search('name="time" value="(.*?)"', page.text)[1], to="")
    assert not small.balance().problems


def test_the_rules_of_the_floor_are_listed_and_removed(client, edit, small):
    small.apply(EditTask("c", needs=["press"], attributes={"strain": 3}))
    edit("name-station", station="2", name="ST20")
    edit("equipment", name="press", stations="st20, 3", most="")
    edit("cap", attribute="strain", most="4.5")
    edit("line", most_equipment="2")
    page = client.get("/line?panel=constraints")
    assert words(page, "constraints").startswith(
        "Equipment press only at ST20 and 3 Cap strain, at most 4.5 at a station "
        "Most equipment 2 kinds at a station"
    )
    assert "strain 3 of at most 4.5" in words(client.get("/line?station=ST20"))
    for rule in ("Remove the rule that has", "Remove the cap", "Remove the rule of at most"):
        press(client, small, page, rule)
    product = small.state().product
    assert (product.equipment, product.caps, product.most_equipment) == ({}, {}, None)


def test_a_name_stands_for_its_station(client, edit, small):
    edit("name-station", station="2", name="ST20")
    assert edit("move", task="b", station="ST20")["title"] == "Move task b to ST20"
    for view in ("/line?task=b", "/product?show=table", "/product?task=b", "/compare"):
        assert "ST20" in words(client.get(view), "page").partition("Move task b")[2].replace(
            "to ST20", ""
        )


def test_a_manual_line_moves_only_what_is_moved(client, edit, small):
    edit("manual")
    found = client.get("/obstacles?task=a").json
    assert (found["obstacles"], [*found["warnings"]]) == ({}, ["2", "3"])
    assert edit("move", task="a", station="2", before="d")["moved"] == ["a"]
    assert at(small, Station(2)) == ["c", "a", "d"]
    problems = words(client.get("/line"), "problems")
    assert "4 s too long" in problems
    assert "comes before its predecessor a" in problems

    edit("move", task="c", station="2", before="")
    assert at(small, Station(2)) == ["a", "d", "c"]
    assert edit("move", task="c", station="2", before="")["title"] == "Nothing to change"

    reply = edit("repair-plan")
    assert not small.balance().problems
    moves = words(client.get("/line", headers={"X-Dialog": reply["dialog"]}), reply["dialog"])
    for task in reply["moved"]:
        assert re.search(rf"\b{task} \d {small.balance().assignments[task].station}", moves)


def test_a_comparison_says_which_equipment_must_move(client, edit, small):
    small.apply([EditTask("d", needs=["press"]), NameStation("2", "ST20")])
    edit("move", task="d", station="3")
    assert "d ST20 3 Equipment and skills that must move press moves from ST20 to 3" in words(
        client.get("/compare")
    )


def test_a_new_task_takes_the_details_that_are_filled_in(client, edit, small):
    small.apply([AddModel("Base", 1), AddModel("Sport", 1)])
    small.apply(EditTask("a", rate="50%", spread="1", needs=["x"], value="va", attributes={"n": 1}))
    form = client.get("/product").text.partition('id="add-form"')[2].partition("</form>")[0]
    blank = dict.fromkeys(re.findall('<input name="([^"]*)"', form), "")
    assert {"times.Base", "rate", "spread", "needs", "value", "attributes.n"} < blank.keys()
    edit("add-task", **blank | {"task": "e", "time": "2", "times.Sport": "3"})
    assert small.state().product.tasks["e"] == Task("e", 2_000_000, times={"Sport": 3_000_000})


def test_a_product_is_archived_and_brought_back(client, edit, small):
    edit("title", title="The small one")
    press(client, small, client.get("/"), "Archive trike")
    assert "All are archived. Archived (1) trike The small one" in words(client.get("/"))
    assert "data-moves" not in client.get("/line").text
    assert "The Start page can bring it back" in edit("line", cycle="20")["error"]
    press(client, small, client.get("/line"), "Bring it back")
    assert not small.state().product.archived


@pytest.mark.parametrize("example", ["mowers", "shirt"])
def test_the_examples_are_offered_and_shown(store, client, example):
    assert EXAMPLES[example].about in words(client.get("/"))
    import_example(store, example)
    for view in ("/line", "/line?show=schedules", "/product"):
        assert set(drawn(client.get(view))) == set(store.product().state().product.tasks)


def test_machines_are_counted_and_can_colour_the_line(client, trike):
    first, last = (trike.balance().schedules[at][0].task for at in _ends(trike.balance()))
    trike.apply([EditTask(task, needs=["press"]) for task in (first, last)])
    page = client.get("/line?product=trike&panel=constraints&colour=needs")
    assert words(page, "equipment").startswith("Equipment or skill In use press 2")
    assert page.text.partition('id="key"')[0].count('class="band hue-1"') == 2


def _ends(line):
    return min(line.schedules), max(line.schedules)
