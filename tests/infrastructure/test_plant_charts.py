"""The charts of lines with models, copies, colours, names and overloads."""

from decimal import Decimal
from xml.etree import ElementTree

import pytest
from attrs import evolve

from linewright.domain.errors import RefusedError
from linewright.domain.model.station import Station
from linewright.domain.model.value import parse_value
from linewright.domain.projection.balance import balance
from linewright.infrastructure import charts
from linewright.infrastructure.charts.lettering import text_width, wrap_name
from tests.plants import ONE, described, random_plant


def draw(product, chart=charts.load_chart, **choices):
    return ElementTree.fromstring(chart(balance(product), **choices))


def of_class(element, name):
    return [each for each in element.iter() if name in each.get("class", "").split()]


def heights(element, name="box"):
    return [float(each.get("height")) for each in of_class(element, name)]


def texts(element):
    return ["".join(each.itertext()) for each in element.iter("text")]


def level(chart, name):
    return float(of_class(chart, name)[0].get("y1"))


def mark_level(mark):
    return float(mark.get("d").partition("m")[0].split()[1])


MIXED = described(
    {"a": (6, {"times": {"Sport": 12 * ONE}}), "b": (2, {"times": {"Sport": 0}})},
    models={"Base": Decimal(3), "Sport": Decimal(1)},
    peak=Decimal("1.2"),
)


@pytest.mark.parametrize("seed", range(40))
def test_each_model_is_drawn_with_its_own_tasks_on_any_line(seed):
    product = random_plant(seed)
    if seed % 2:
        homes = {task: at.station for task, at in balance(product).assignments.items()}
        product = evolve(product, manual=True, homes=homes, cycle=7 * ONE)
    line = balance(product)
    for model in (None, *product.models):
        had = line.model_schedule(model) if model else line.assignments
        expected = {
            (str(at), task) for task, assignment in had.items() for at in assignment.stations
        }
        for chart in (charts.load_chart, charts.schedule_chart):
            drawn = draw(product, chart, model=model)
            assert expected == {
                (station.get("data-station"), task.get("data-task"))
                for station in of_class(drawn, "station")
                for task in of_class(station, "task")
            }
            assert all(0 <= height <= float(drawn.get("height")) for height in heights(drawn))


def test_the_stack_is_the_mean_and_the_models_are_marked_against_the_cycle_and_the_peak():
    chart = draw(MIXED)
    a, b = heights(chart)
    assert a / b == pytest.approx(7.5 / 1.5, rel=0.01)
    base, sport = map(mark_level, of_class(chart, "model"))
    assert sport == level(chart, "peak") < level(chart, "cycle") < base
    assert not of_class(chart, "late")
    assert {"Base: 75%", "Sport: 25%"} <= {*texts(ElementTree.fromstring(charts.legend(MIXED)))}


def test_one_model_is_drawn_alone_and_is_held_to_the_peak():
    chart = draw(MIXED, model="sport")
    assert [task.get("data-task") for task in of_class(chart, "task")] == ["a"]
    assert "12.0 · 120%" in texts(chart)
    assert not of_class(chart, "over") + of_class(chart, "model")
    assert of_class(draw(evolve(MIXED, peak=Decimal("1.1")), model="Sport"), "excess")


def test_many_models_share_one_scale():
    models = {f"M{number}": Decimal(1) for number in range(40)}
    times = {name: (index + 1) * ONE // 4 for index, name in enumerate(models)}
    [marks] = of_class(draw(described({"a": (5, {"times": times})}, models=models)), "models")
    assert of_class(marks, "whisker")[0].get("d").count("h6") == 40
    assert len(of_class(marks, "model")) == 1
    assert marks.findtext("title").startswith("M39: 10 s\nM38: 9.75 s")


def test_a_parallel_station_is_drawn_for_one_of_its_workers():
    product = described({"a": 27, "b": 9}, parallel=True)
    chart = draw(product)
    a, b = heights(chart)
    assert a == b
    assert {"1 ×3", "27 · 90%"} <= {*texts(chart)}
    assert (len(of_class(chart, "copy")), of_class(chart, "over")) == (2, [])
    assert "3 cycles 30 s" in texts(draw(product, charts.schedule_chart, positions=range(1, 2)))


def test_a_split_task_has_a_lettered_band_for_each_class_of_value():
    split = {"value": parse_value("value-adding=3,waste=1")}
    product = described({"a": (8, split), "b": 2})
    chart = draw(product, colour_by="value")
    a, b = of_class(chart, "task")
    adding, waste = heights(a, "band")
    assert adding / waste == pytest.approx(3, rel=0.01)
    assert (texts(a), texts(b)) == (["V", "W", "a"], ["?", "b"])
    assert "V 60% · W 20% · ? 20%" in texts(chart)
    key = texts(ElementTree.fromstring(charts.legend(product, colour_by="value")))
    assert key == ["V", "Value-adding: 60%", "W", "Waste: 20%", "?", "Unclassed: 20%"]


def test_the_smallest_of_many_categories_are_pooled_and_no_two_share_a_letter():
    tasks = {
        f"t{n}": (n, {"attributes": {"zone": f"Zone {n}", "kg": Decimal(n)}}) for n in range(1, 13)
    }
    product = described(tasks, cycle=99 * ONE)
    key = texts(ElementTree.fromstring(charts.legend(product, colour_by="ZONE")))
    assert (len({*key[::2]}), key[1], key[-1]) == (10, "Zone 4: 5%", "3 others: 8%")
    assert charts.colour_choices(product) == ["zone"]


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"model": "Coupé"}, "no model 'Coupé'. The models are Base and Sport"),
        ({"colour_by": "value"}, "No task is classed"),
        ({"colour_by": "zone"}, "No task has an attribute 'zone'"),
    ],
)
def test_a_choice_that_the_product_lacks_is_refused(choices, cause):
    with pytest.raises(RefusedError, match=cause):
        draw(MIXED, **choices)


def test_a_manual_line_shows_its_overload_and_blames_only_the_tasks_that_break_a_rule():
    homes = {"a": Station(1), "b": Station(1), "c": Station(2)}
    tasks = {"a": 8, "b": 7, "c": 1}
    product = described(tasks, manual=True, homes=homes, precedences=frozenset([("c", "b")]))
    for chart in (draw(product), draw(product, charts.schedule_chart)):
        assert [each.get("data-task") for each in of_class(chart, "problem")] == ["b", "c"]
        assert (len(of_class(chart, "excess")), len(of_class(chart, "broken"))) == (1, 1)
        assert "! 15 · 150%" in texts(chart)
    chart = draw(product)
    assert heights(chart, "excess")[0] / heights(chart)[0] == pytest.approx(5 / 8, rel=0.01)
    assert "+5" in texts(chart)


def test_stations_and_fixtures_go_by_their_names_and_are_addressed_by_number():
    at = Station(1)
    product = described(
        {"a": 8}, station_names={at: "<ST60>"}, fixtures={at: ("a",)}, fixture_names={at: "Lift"}
    )
    for chart in (charts.load_chart, charts.schedule_chart, charts.floor_chart):
        [station] = of_class(draw(product, chart), "station")
        assert (station.get("data-station"), "<ST60>" in texts(station)) == ("1", True)
    assert "Lift" in texts(draw(product, charts.floor_chart))


@pytest.mark.parametrize("most", [1, 2])
@pytest.mark.parametrize("name", ["Underbody assembly and marriage 60-L", "W" * 200 + "60-L"])
def test_a_long_name_keeps_both_its_ends(name, most):
    lines = wrap_name(name, 70, most)
    assert (len(lines), lines[0][:2], lines[-1][-4:]) == (most, name[:2], "60-L")
    assert all(text_width(each) <= 70 for each in lines)
