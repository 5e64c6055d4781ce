import re
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given

from linewright.domain.model.product import Product
from linewright.domain.model.station import Station
from linewright.domain.model.statistics import product_statistics
from linewright.domain.model.task import Task
from linewright.domain.projection.balance import balance
from linewright.infrastructure import charts
from linewright.infrastructure.charts.lens import Lens
from linewright.infrastructure.charts.lettering import fit, text_width, wrap
from linewright.infrastructure.charts.tasks import Frame, task_box
from tests.builders import product_of, products, vehicle


def groups(element, key):
    return element.findall(f".//g[@data-{key}]")


def box(task):
    return [float(task.find("rect").get(name)) for name in ("x", "y", "width", "height")]


@given(products(homes=True, groups=True))
def test_each_task_is_drawn_inside_its_stations(product):
    line = balance(product)
    expected = {str(at): [each.task for each in tasks] for at, tasks in line.schedules.items()}
    for draw in (charts.load_chart, charts.schedule_chart):
        drawn = {
            station.get("data-station"): [task.get("data-task") for task in tasks]
            for station in groups(ElementTree.fromstring(draw(line)), "station")
            if (tasks := groups(station, "task"))
        }
        assert drawn == expected
    floor = ElementTree.fromstring(charts.floor_chart(line))
    assert {each.get("data-station") for each in groups(floor, "station")} >= set(expected)
    assert len(groups(floor, "fixture")) == len(product.fixtures)


def test_a_stack_is_to_scale_and_waiting_is_shown():
    line = balance(product_of("a:6L b:3R", "a>b", cycle=10, sides=2))
    a, b = map(box, groups(ElementTree.fromstring(charts.load_chart(line)), "task"))
    assert round(a[3] / b[3], 2) == 2
    schedule = ElementTree.fromstring(charts.schedule_chart(line))
    a, b = map(box, groups(schedule, "task"))
    stripes = schedule.find(".//g[@class='wait']/line")
    assert [float(stripes.get("x1")), float(stripes.get("x2"))] == [a[0], b[0]]


def test_a_position_stands_at_its_fixture():
    line = balance(product_of("a:9 b:9 c:9", cycle=10, fixtures={Station(7): ("b",)}, floor=9))
    assert charts.floor_locations(line) == {1: 1, 7: 2, 8: 3}


def test_the_histogram_counts_every_task():
    bins = ElementTree.fromstring(charts.histogram(vehicle())).findall("g[@class='bin']")
    assert sum(int(each.find("text").text) for each in bins) == 148


def test_the_vehicles_network_is_whole_and_runs_downwards_with_no_overlap():
    product, arcs, own = vehicle(), set(), []
    for sheet in map(ElementTree.fromstring, charts.network_sheets(product, 700, 840)):
        tasks = groups(sheet, "task")
        boxes = {task.get("data-task"): box(task) for task in tasks}
        own += [task.get("data-task") for task in tasks if "elsewhere" not in task.get("class")]
        for a, b in combinations(boxes.values(), 2):
            assert a[1] != b[1] or abs(a[0] - b[0]) >= a[2]
        for arc in groups(sheet, "before"):
            before, after = arc.get("data-before"), arc.get("data-after")
            assert boxes[before][1] < boxes[after][1]
            arcs.add((before, after))
    assert sorted(own) == sorted(product.tasks)
    assert arcs == product.precedences - set(product_statistics(product).redundant)


def test_labels_are_cut_to_their_room():
    for words in ("Fit the left rear mudguard and its stays", "左側の泥除けとステーを取り付ける"):
        assert fit(words, 80).endswith("…")
        assert all(text_width(each) <= 80 for each in (fit(words, 80), *wrap(words, 80, 3)))


def test_a_closed_position_stays_empty_on_the_floor():
    line = balance(product_of("a:9 b:9", cycle=10, limits={Station(1): 0}, floor=9))
    assert charts.floor_locations(line) == {2: 2, 3: 3}


def test_only_a_bar_that_runs_off_the_axis_is_marked_with_its_true_figure():
    line = balance(product_of("a:900000 b:1200000 c:4700000", cycle=1_000_000))
    for draw in (charts.load_chart, charts.schedule_chart):
        stations = groups(ElementTree.fromstring(draw(line)), "station")
        assert [each.findtext("g[@class='overrun']/text") for each in stations] == [
            None,
            None,
            "4.7",
        ]


def fan(size):
    tasks = " ".join(f"{number}:1" for number in range(size + 1))
    return product_of(tasks, " ".join(f"{number}>{size}" for number in range(size)))


def test_the_arcs_to_one_task_go_on_over_as_many_sheets_as_they_need():
    product = fan(320)
    sheets = charts.network_sheets(product, 700, 840)
    drawn = [re.findall(r'data-before="(\d+)" data-after="(\d+)"', sheet) for sheet in sheets]
    assert sorted(arc for arcs in drawn for arc in arcs) == sorted(product.precedences)
    assert max(map(len, drawn)) == 50


def test_a_diagram_too_large_to_read_says_so():
    assert "too many tasks" in charts.network_chart(fan(600))
    assert "too many tasks" not in charts.network_chart(fan(600), {"1", "600"})


@pytest.mark.parametrize("width", [16, 36, 80, 180])
def test_a_name_is_whole_in_a_tall_box_and_ends_in_an_ellipsis_in_a_short_one(width):
    task = Task("7", 5, name="Connect the windscreen washer hose to the pump behind the bumper")
    lens = Lens(balance(Product(tasks={"7": task}, order=("7",), cycle=10)))

    def label(height):
        box = ElementTree.fromstring(task_box(lens, task, Frame(0, 0, width, height), (0, -1)))
        return " ".join("".join(row.itertext()) for row in box.iter("text"))

    assert label(400) == f"7 {task.name}"
    assert label(12).endswith("…") or (width, label(12)) == (16, "7")
