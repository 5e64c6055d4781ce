import re

import pytest

from linewright.infrastructure import api
from tests.stores import small

from .client import client_for


def search(client, workspace, **fields):
    """The notices that a search ends with."""
    client.post("/edit/optimize", data={"expected": workspace.revision} | fields)
    client.application.extensions["linewright"].searches.latest("cart").thread.join()
    return client.get("/pulse?product=cart").json["search"]["reply"]["notices"]


def header(client):
    page = client.get("/line").text
    return int(re.search(r'id="lower-bound"[^>]*>(\d+)', page)[1]), "fewest possible" in page


@pytest.fixture
def cart(store):
    """Its work would fit two stations, but its order needs three."""
    return small(store, "a:4 b:4 c:7 d:5", "a>b b>c c>d")


def test_the_header_shows_a_searchs_bound_for_as_long_as_it_holds(client, cart):
    assert header(client) == (2, False)
    assert search(client, cart)[0] == "Best 3 stations, lower bound 3. Proven optimal."
    assert header(client) == (3, True)
    cart.apply(api.MoveTasks("d", "4"))
    assert header(client) == (3, True)
    cart.apply(api.EditTask("c", time=5))
    assert header(client)[0] == 2


def test_a_weaker_search_does_not_lower_the_bound(store, cart):
    bounds, schedule = [3, 0], tuple(cart.balance().assignments.values())
    services = store.services._replace(optimizer=lambda *_: api.Solution(schedule, bounds.pop(0)))
    client = client_for(api.Store(services))
    search(client, cart)
    assert "lower bound 3" in search(client, cart)[0]
    assert header(client) == (3, True)


def test_a_bound_under_a_cap_is_not_the_lines(client, cart):
    said = search(client, cart, positions=3)[0]
    assert said.startswith("Best 3 stations; no line with at most 3 positions has fewer than 3.")
    assert header(client) == (2, False)


def test_the_page_names_the_tasks_that_are_too_long(store, client):
    cart = small(store, "a:4 b:2", cycle=3)
    said = search(client, cart)[0]
    assert "Task a (4) is longer than the cycle time of 3." in said
    assert "allow parallel positions in Line settings" in said
