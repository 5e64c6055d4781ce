"""The reports, as a browser lays them out and prints them."""

import re

import pytest

from linewright.infrastructure import api
from linewright.infrastructure.reports import KINDS
from tests.infrastructure.test_plant_reports import mower

WORDS = "Fit the BRACKET and tighten both bolts to 25 Nm before routing the harness "


@pytest.fixture
def page(browser):
    with browser.new_context() as context:
        yield context.new_page()


def stations_of(store, sizes, models=0, words=0, sides=1):
    """A station for each of `sizes`, with so many tasks."""
    store.new("cart", api.SetLine(cycle=600, unit="s", sides=sides))
    edits = [api.AddModel(f"Model {number}", 1) for number in range(models)]
    for size in sizes:
        for step in range(size):
            task, times = f"{size}.{step}", {"Model 0": 0} if models and step % 3 == 1 else {}
            name, description = WORDS[: 20 + words * 15], WORDS * words
            edits.append(api.AddTask(task, 600 // size, name, description, times=times))
            edits += [api.AddPart(task, "Flange bolt", f"B-{task}", 2)] * bool(words)
    store.product().apply(edits)


@pytest.mark.parametrize(
    "shape", [{}, {"words": 3}, {"models": 5, "words": 1, "sides": 2}, {"models": 8}], ids=str
)
def test_each_page_of_a_station_sheet_is_one_page_of_paper(page, store, shape):
    stations_of(store, (1, 3, 8, 25, 40), **shape)
    page.set_content(api.report(store, "station"))
    for paper in ("A4", "Letter"):
        printed = re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))
        assert len(printed) == page.locator(".sheet").count()


def test_a_station_fills_its_page_in_type_that_suits_its_steps(page, store):
    stations_of(store, (1, 8, 25))
    page.set_content(api.report(store, "station"))
    measure = """sheet => [
        parseFloat(getComputedStyle(sheet.querySelector(".name")).fontSize),
        sheet.querySelector(".signatures").getBoundingClientRect().bottom
            - sheet.querySelector("header").getBoundingClientRect().top,
    ]"""
    sheets = [sheet.evaluate(measure) for sheet in page.locator(".sheet").all()]
    (one, eight, many), heights = zip(*sheets, strict=True)
    assert one >= eight > many >= 14
    assert eight >= 28
    assert min(heights) > 1000


def test_reports_are_accessible(page, store, accessible):
    mower(store).apply([api.EditTask("c", time=28), api.AddFixture("1", ["a"], name="Jig")])
    for kind in (*KINDS, "sequence"):
        page.set_content(api.report(store, kind))
        accessible(page)
