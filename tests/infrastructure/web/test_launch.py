import re
from html import unescape

import pytest

from linewright.infrastructure import api

from .client import client_for

MARKUP = "<script>alert(1)</script>"


@pytest.fixture
def mixed(trike):
    trike.apply([api.AddModel(MARKUP, 3), api.AddModel("Kit", 3), api.SetLine(peak="120%")])
    trike.apply([api.EditTask("20", times={"Kit": "40"}), api.NameStation("1-L", MARKUP)])
    return trike


def has_tab(client):
    return "hidden" not in re.search(r"<a [^>]*>Launch</a>", client.get("/line").text)[0]


def test_the_tab_is_offered_once_units_can_differ(client, trike):
    assert not has_tab(client)
    assert "the Spread field" in client.get("/launch?units=5").text.replace("The", "the")
    trike.apply(api.EditTask("20", spread="2"))
    assert has_tab(client)


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("show=sequence", "6 units"),
        ("show=simulation&units=6&spread=30%25", "Chance of overrunning"),
        ("show=mixes&value=Kit%3D1&value=", "Mix 1"),
        ("show=peaks&value=130+%25,+2&seconds=0.2&search=3", "200%"),
        ("show=sweep&value=300&value=310&seconds=0.2&search=3", "Cycle from"),
    ],
)
def test_each_question_is_answered_and_printed_with_names_as_text(store, mixed, address, words):
    client = client_for(store, read_only=True)
    page = client.get(f"/launch?{address}").text
    report = client.get(unescape(re.search('href="(/report/[^"]*)"', page)[1])).text
    for text in (page, report):
        assert words in text
        assert MARKUP not in text


def test_a_search_waits_for_its_button_and_is_not_repeated_after_an_edit(client, mixed):
    for address in ("/launch?show=peaks", "/launch?show=peaks&search=2"):
        assert "What would a higher peak save?" in client.get(address).text


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("units=many", "not a number"),
        ("units=999999999", "The Units field takes"),
        ("show=mixes&value=Van%3D1", "There is no model"),
        ("show=peaks&seconds=1h&search=3", "waits at most 60 s"),
    ],
)
def test_a_bad_field_is_explained_on_the_page(client, mixed, address, words):
    page = client.get(f"/launch?{address}")
    assert (page.status_code, words in page.text) == (200, True)
