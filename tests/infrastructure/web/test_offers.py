"""Costly edits, alternatives and advice: what is stored is what was shown."""

import re
from html import unescape

import pytest

from linewright.infrastructure import api
from linewright.infrastructure.web import costs
from tests.stores import small, stations


@pytest.fixture
def cart(store):
    """Three stations, of a and b, c and d, and e. Two would do at a cycle time of 11."""
    cart = small(store, "a:5 b:5 c:5 d:4 e:2", "")
    cart.apply(api.KeepPlan())
    return cart


@pytest.fixture
def post(client, cart):
    def send(name, /, **fields):
        data = {"expected": cart.revision} | fields
        return client.post(f"/edit/{name}?product=cart", data=data).json

    return send


def offers(client, reply):
    """Once the search has ended, each offer's words → its ticket."""
    client.application.extensions["linewright"].searches.latest("cart").thread.join()
    page = client.get("/line?product=cart", headers={"X-Dialog": reply["inquiry"]}).text
    rows = re.findall(r'<li id="offer-.*?</li>', page, re.DOTALL)
    return {
        " ".join(unescape(re.sub("<[^>]*>", " ", row)).split()): re.search('value="(.*?)"', row)[1]
        for row in rows
    }


def test_a_cheap_edit_asks_nothing(post):
    assert post("edit-task", task="a", time="4")["revision"] == 3
    assert post("move", task="d", station="3")["revision"] == 4
    assert post("line", cycle="11")["revision"] == 5
    assert post("move", task="a", station="4")["revision"] == 6


def test_a_retiming_that_makes_a_problem_asks(post):
    details = post("edit-task", task="e", time="20")["question"]["details"]
    assert details[-1].startswith("Problem: Task e")


def test_the_line_that_was_shown_is_stored_with_no_second_repair(post, cart, monkeypatch):
    question = post("line", cycle="8")["question"]
    assert question["details"][:2] == ["It adds 1 worker.", "Stations 3 → 4; 2 tasks moved."]
    assert cart.revision == 2
    monkeypatch.delattr(costs, "settle")
    post("line", cycle="8", reason="rush", **question["answers"][0]["fields"])
    moves = re.findall(r"(\w) \(\d → (\d)\)", question["details"][2])
    assert len(moves) == 2
    assert dict(moves).items() <= stations(cart).items()
    assert cart.change().reason == "rush"


def test_an_answer_to_an_outdated_question_stores_nothing(post, cart):
    answer = post("line", cycle="8")["question"]["answers"][0]["fields"]
    cart.apply(api.EditTask("e", time=3))
    assert post("line", cycle="8", expected=2, **answer)["stale"]
    assert "question" in post("line", cycle="8", **answer)
    assert cart.revision == 3


def test_a_new_takt_keeps_its_demand_with_an_alternative(client, post, cart):
    takt = {"demand": "10", "available": "80"}
    (aside,) = post("line", **takt)["question"]["asides"]
    found = offers(client, post("line", **takt, **aside["fields"]))
    assert cart.revision == 2
    assert post("choose", offer=found["4 workers 2 moves proven"])["revision"] == 3
    assert (cart.state().product.demand, cart.balance().workers) == (10, 4)


def test_every_alternative_to_a_drop_has_the_task_there_and_leaves_no_lock(
    client, post, cart, monkeypatch
):
    monkeypatch.setattr(costs, "_FEW_MOVES", 0)
    drop = {"task": "c", "station": "1"}
    (aside,) = post("move", **drop)["question"]["asides"]
    found = offers(client, post("move", **drop, **aside["fields"]))
    assert len(post("choose", offer=found["3 workers 2 moves proven"])["moved"]) == 2
    assert stations(cart)["c"] == "1"
    assert not cart.state().product.locks
    assert cart.change().summary == "Move task c to 1"


def test_an_alternative_is_stored_with_its_cycle_time(client, post, cart):
    found = offers(client, post("alternatives", cycle="11", seconds="2"))
    assert list(found) == ["2 workers 1 move proven", "3 workers 0 moves proven"]
    fewest, _ = found.values()
    assert post("choose", offer=fewest)["moved"] == ["e"]
    assert cart.state().product.spell(cart.state().product.cycle) == "11"
    assert post("choose", offer=fewest)["stale"]
    assert "no longer on offer" in post("choose", offer="other")["error"]


def test_advice_is_tried_in_a_fork(client, store, post, cart):
    found = offers(client, post("advise", seconds="2"))
    ticket = next(found[words] for words in found if words.startswith("Lengthen the cycle"))
    assert post("choose", offer=ticket)["goto"] == "/line?product=cart-cycle"
    assert store.product("cart-cycle").balance().workers == 2
    assert (cart.revision, cart.balance().workers) == (2, 3)


def test_the_fewest_moves_at_a_new_cycle_time_are_one_change(client, post, cart):
    post("optimize", minimize="moves", stations="2", cycle="11", max_moves="3", seconds="2")
    client.application.extensions["linewright"].searches.latest("cart").thread.join()
    assert client.get("/pulse?product=cart").json["search"]["reply"]["moved"] == ["e"]
    assert (cart.revision, cart.balance().workers) == (3, 2)
