"""The whole line at once, on the screen and on paper."""

import re

import pytest

from linewright.infrastructure import api
from tests.stores import small


def line_of(store, stations):
    return small(store, " ".join(f"t{number}:9" for number in range(stations)), "")


@pytest.mark.parametrize(
    ("stations", "query", "fits", "offer"),
    [
        (5, "", True, None),
        (45, "", True, "Zoom in"),
        (45, "?zoom=full", False, "Zoom to fit"),
        (200, "", False, "Zoom to fit"),
        (200, "?zoom=fit", True, "Zoom in"),
    ],
)
def test_a_line_fits_its_room_or_has_a_ruler(store, client, stations, query, fits, offer):
    line_of(store, stations)
    page = client.get(f"/line{query}", headers={"X-Room": "970x500"}).text
    width = int(re.search(r'class="chart load" viewBox="0 0 (\d+)', page)[1])
    assert (width == 970, "chart ruler" not in page) == (fits, fits)
    assert re.findall(r">(Zoom [a-z ]+)<kbd", page) == ([offer] if offer else [])


def test_the_yamazumi_has_every_task_on_one_sheet(store, client):
    line_of(store, 120)
    page = client.get("/report/yamazumi").text
    assert page.count('<section class="sheet') == 1
    assert len(set(re.findall('data-task="(.*?)"', page))) == 120
    assert re.findall(r'class="chart load" viewBox="0 0 (\d+)', page) == ["960"] * 3


def test_the_move_list_is_of_the_latest_change_that_moved_a_task(store, client):
    cart = line_of(store, 3)
    assert "No change has moved a task yet" in client.get("/moves").text
    cart.apply(api.MoveTasks("t0", "4"))
    cart.apply(api.EditTask("t0", name="Weld"))
    assert "Move list" in client.get("/line").text
    assert client.get("/moves").location == "/report/compare?product=cart&subject=1&subject=2"
