from io import BytesIO
from threading import Event

import pytest

from linewright.application.store import Store
from linewright.domain.commands.tasks import EditTask
from linewright.domain.solving.goal import Progress, Solution

from .client import client_for


@pytest.mark.parametrize(
    ("name", "fields", "summary"),
    [
        ("add-task", {"task": " x ", "time": "1min", "side": "L", "after": "10"}, "Add task x (60"),
        ("edit-task", {"task": "20", "side": "E"}, "Task 20: side R → E"),
        ("add-part", {"task": "20", "name": "Glue"}, "Task 20 uses 1 × Glue"),
        ("line", {"demand": "60", "available": "7.5h", "confirmed": "yes"}, "450 s"),
        ("line", {"floor": "9"}, "9"),
        ("limit", {"station": "2-L", "limit": "300"}, "Limit station 2-L to 300 s"),
        ("lock", {"task": "360", "station": "5-R", "start": ""}, "Lock task 360 to 5-R"),
        ("later", {"task": "210"}, "Move task 210 later"),
        ("move", {"task": ["360", "380"], "station": "5-R"}, "Move tasks 360 and 380 to 5-R"),
        ("sort", {"by": "time"}, "longest task first"),
        ("keep-plan", {}, "Keep the line as a plan"),
        ("version", {"name": "issued"}, "as version issued"),
    ],
)
def test_a_form_becomes_one_change_with_its_reason(edit, trike, name, fields, summary):
    assert edit(name, reason="why not", **fields)["revision"] == 2
    change = trike.state().change
    assert summary in change.summary
    assert (change.author, change.reason) == ("engineer", "why not")


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("edit-task", {"task": "20", "time": "300"}),
        ("remove-task", {"task": "20"}),
        ("remove-part", {"task": "20", "part": "FR-1090"}),
        ("link", {"before": "20", "after": "30"}),
        ("unlink", {"before": "10", "after": "20"}),
        ("move", {"task": "160", "station": "6-L"}),
    ],
)
def test_a_loss_or_a_move_against_precedence_is_asked_about_first(edit, trike, name, fields):
    (answer,) = edit(name, **fields)["question"]["answers"]
    assert trike.revision == 1
    assert edit(name, **fields, **answer["fields"])["revision"] == 2


@pytest.mark.parametrize(
    ("name", "fields", "cause"),
    [
        ("line", {"cycle": "fast"}, "not a number"),
        ("line", {"floor": "2.5"}, "whole number"),
        ("lock", {"task": "50", "expected": ""}, "must name the revision"),
        ("lock", {"task": "nobody"}, "There is no task 'nobody'."),
        ("move", {"task": "50", "station": "the end"}, "not a station"),
        ("undo", {"expected": 7}, "has changed since"),
        ("stop", {}, "No search"),
    ],
)
def test_a_refusal_names_its_cause_and_no_command(edit, trike, name, fields, cause):
    message = edit(name, **fields)["error"]
    assert cause in message
    assert "`" not in message
    assert trike.revision == 1


def test_a_fixture_is_moved_and_emptied_in_place(edit, trike):
    edit("add-fixture", location="1", task="10")
    edit("add-fixture", location="9", task="410")
    assert "already has a fixture" in edit("edit-fixture", location="9", to="1")["error"]
    assert "Cannot move the fixture" in edit("edit-fixture", location="1", to="12")["error"]
    assert "There is no fixture at 3" in edit("edit-fixture", location="3", to="4")["error"]
    assert edit("edit-fixture", location="9", to="12")["title"] == "Move the fixture at 9 to 12"
    question = edit("edit-fixture", location="12", task="410")["question"]
    assert question["title"] == "Remove the fixture at 12"


def test_an_update_is_refused_if_the_product_changed_after_its_preview(client, trike):
    def send(path, **fields):
        file = BytesIO(client.get("/export/csv?at=1").data), "trike.csv"
        return client.post(path, data={"file": file, "update": "on", **fields})

    trike.apply(EditTask("20", name="Glue the plate"))
    assert 'name="previewed" value="2"' in send("/import/preview").text
    trike.apply(EditTask("30", name="Press"))
    assert send("/import/commit", previewed=2).json["stale"]
    assert send("/import/commit", previewed=3).json["revision"] == 4


def test_a_search_runs_alone_and_never_overwrites_an_edit_made_meanwhile(store, trike):
    reported, schedule = Event(), tuple(trike.balance().assignments.values())

    def patient(product, goal, budget):
        budget.report(Progress(11, 8))
        reported.set()
        while not budget.stopped():
            reported.wait()
        return Solution(schedule)

    client = client_for(Store(store.services._replace(optimizer=patient)))
    client.post("/edit/optimize", data={"expected": 1})
    assert reported.wait(30)
    search = client.get("/pulse?product=trike").json["search"]
    assert (search["standing"], search["reply"]) == ("Best 11 stations, lower bound 8.", None)
    assert "still running" in client.post("/edit/level", data={"expected": 1}).json["error"]
    trike.apply(EditTask("20", name="Glue the plate"))
    client.application.extensions["linewright"].searches.finish()
    reply = client.get("/pulse?product=trike").json["search"]["reply"]
    assert "While the search ran" in reply["notices"][-1]
    assert (trike.revision, trike.state().product.tasks["20"].name) == (3, "Glue the plate")

    client.post("/edit/optimize", data={"expected": 2})
    client.application.extensions["linewright"].searches.finish()
    assert "has changed" in client.get("/pulse?product=trike").json["search"]["reply"]["error"]
