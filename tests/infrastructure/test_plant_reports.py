"""The reports and the station views of lines with models and the rules of the floor."""

import json
from html import unescape

import pytest

from linewright.infrastructure import api
from linewright.infrastructure.reports import KINDS
from tests.infrastructure.test_reports import sheets, words


def mower(store, name="Sport", kind="press", attribute="strain", station="ST10"):
    """Station 1 has a and b; station 2 has c, twice over."""
    line = api.SetLine(
        unit="s", demand=360, available="2h", uptime="50%", peak="150%", parallel=True
    )
    store.new("mower", line)
    workspace = store.product()
    edits = [
        api.AddModel("Base", 75),
        api.AddModel(name, 25),
        api.AddTask("a", 6, times={name: 10}, needs=[kind], value="value-adding=3,waste=1"),
        api.AddTask("b", 4, times={name: 0}, rate="50%", spread=1, value="necessary"),
        api.AddTask("c", 18, needs=[kind], attributes={attribute: 5, "zone": kind}),
        api.AddPart("b", "Bolt", "B-1", 2),
        api.SetCap(attribute, 8),
        api.NameStation("1", station),
    ]
    for edit in edits:
        workspace.apply(edit)
    return workspace


def test_the_line_report_counts_workers_and_lists_models_equipment_caps_and_shares(store):
    mower(store)
    first, _, floor, models, tallies = sheets(store, "line")
    assert "Workers 3 optimal Lower bound 3 Stations 2" in first
    assert "2 models · Peak 150% · Demand 360 · Available time 2 h · Uptime 50%" in first
    assert "ST10 1 8.5 85.0% 1.5 – a, b 2 2 18.0 90.0% 2.0 – c" in floor
    assert "Base 75 75.0% 28.0 100.0% ST10" in models
    assert "ST10 15.0 8.5 10.0 10.0 2 ×2 30.0 18.0 18.0 18.0" in models
    assert "Sum of strain (cap 8)" in tallies
    assert "ST10 0 press (a) 2 ×2 5 press (c)" in tallies
    assert "press 3 ST10 , 2 ×2" in tallies
    assert "ST10 61.8% 17.6% 20.6% –" in tallies


def test_the_line_report_takes_a_model_and_a_colouring(store):
    mower(store)
    page = words(api.report(store, "line", model="sport", colour_by="zone"))
    assert "Load of Sport against the cycle" in page
    assert "Shares by zone of the load in Sport Station press No zone ST10 – 100.0%" in page
    with pytest.raises(api.RefusedError, match="Only the line report"):
        api.report(store, "parts", model="Sport")


def test_a_station_sheet_names_an_option_by_its_code(store):
    mower(store)
    workspace = store.product()
    (task,) = (each.id for each in workspace.state().product.tasks.values() if each.rate != 1)
    workspace.apply(api.EditTask(task, attributes={"OPTION": "WiFi"}))
    assert "Option WiFi: 50% of units" in sheets(store, "station")[0]


def test_a_station_sheet_says_which_models_get_which_steps(store):
    mower(store)
    first, second = sheets(store, "station")
    assert first.startswith("Station ST10")
    assert "Base Sport Mean (s) 1 a Needs press 6.0 10.0 7.0" in first
    assert "Only for Base Option: 50% of units 2 × Bolt (B-1) 4.0 – 1.5" in first
    assert "Work with every option, and on average 10.0 10.0 8.5" in first
    assert "2 × Bolt (mean 0.75) B-1" in first
    assert "2 workers take units in turn, so each has 20 s for a unit" in second
    assert "Equipment press for task c" in second
    assert "and needs the equipment Sums strain 5 , cap 8" in second
    assert sheets(store, "station", "st10") == [first]


def test_many_models_get_a_sheet_of_their_own(store):
    mower(store).apply([api.AddModel(f"M{number}", 0) for number in range(5)])
    steps, times = sheets(store, "station", "1")
    assert "6.0 to 10.0" in steps
    assert "M4 6.0 4.0 10.0 Sport 10.0 – 10.0" in times


def test_parts_follow_the_mix_and_the_take_rates(store):
    mower(store)
    assert "Station ST10 B-1 Bolt 0.75 270 b" in sheets(store, "parts")[0]


def test_the_product_and_its_cards_show_every_field_and_mean_times(store):
    mower(store)
    product, [card] = sheets(store, "product")[0], sheets(store, "task", "b")
    assert "Total time 26.5 s Shortest 1.5 s Median 7.0 s" in product
    assert "Value: value-adding 75%, waste 25%" in product
    assert "strain: 5 · zone: press" in product
    assert "Mean 1.5 s Station ST10" in card
    assert "By model skipped by Sport Rate 50% Spread 1 s Value necessary" in card


def test_a_comparison_counts_workers_and_says_which_equipment_moves(store):
    mower(store).apply(api.EditTask("c", time=28))
    summary, changes = sheets(store, "compare")
    assert "Before 10 s 3 2 2" in summary
    assert "After 10 s 4 2 2" in summary
    assert "3 workers affected" in changes
    assert "press is now needed at 2" in changes
    assert "18 s for 2 workers → 28 s for 3 workers" in changes


@pytest.mark.parametrize("kind", KINDS)
def test_users_text_stays_text(store, kind):
    markup = '"><img src=x>'
    mower(store, markup, markup, markup, markup).apply(api.EditTask("c", time=28))
    choices = {"model": markup, "colour_by": "zone"} if kind in ("line", "yamazumi") else {}
    for page in (api.report(store, kind), api.report(store, kind, **choices)):
        # A yamazumi has its text inside its charts.
        shown = unescape(page) if kind == "yamazumi" else words(page)
        assert ("<img" in page, markup in shown) == (False, True)


def test_the_terminal_and_json_say_the_same(run):
    with api.open_store("linewright.db", create=True) as store:
        workspace = mower(store)
        before = workspace.revision
        workspace.apply(api.EditTask("c", time=28))
    shown = " ".join(run("station ST10").output.split())
    assert "Needs press for task a." in shown
    assert "Base Sport Mean Note a 6.0 10.0 7.0 b 4.0 – 1.5 option on 50%" in shown
    assert "3 copies take units in turn, with 30 s for each." in run("station 2").output
    station = json.loads(run("station 1 --json").output)
    assert (station["name"], station["copies"], station["equipment"]) == ("ST10", 1, ["press"])
    assert station["models"][1]["tasks"] == [{"task": "a", "start": 0, "finish": 10, "wait": 0}]
    assert station["parts"][0]["mean_quantity"] == 0.75

    shown = " ".join(run(f"diff {before}").output.split())
    assert "Workers 3 4" in shown
    assert "1 task retimed c" in shown
    assert "Tasks retimed 1" in " ".join(run(f"compare {before} head").output.split())
    assert "press is now needed at 2" in shown
    changes = json.loads(run(f"diff {before} --json").output)
    assert changes["equipment_moves"] == [{"name": "press", "number": 1, "from": None, "to": "2"}]
    assert "Load of Base" in run("report line --model Base --colour-by value").output
