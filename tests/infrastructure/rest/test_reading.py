import json
from itertools import chain

import pytest

from linewright.infrastructure.importers.intake import EXAMPLES, import_example
from tests.infrastructure.rest.client import of, retime

SAME_AS = {
    "balance": ("balance", None, {}),
    "task list": ("tasks", "tasks", {"limit": 1000}),
    "line show": ("line", None, {}),
    "log": ("log", "changes", {}),
    "blame 10": ("blame", "facts", {"task": "10"}),
    "diff 1": ("diff", None, {"from": "1"}),
    "version list": ("versions", "versions", {}),
    "verify": ("/verify", None, {"product": "it"}),
}


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_bodies_are_the_commands_json(api, run, example):
    import_example(api.store, example, "it")
    edits = [{"edit": "SetLine", "cycle": 200}, {"edit": "LockTask", "task": "10"}]
    api.post(of("it", "changes"), {"edits": edits})
    api.post(of("it", "versions"), {"name": "week-1"})
    for command, (route, key, query) in SAME_AS.items():
        printed = json.loads(run(f"--store plant.db --product it {command} --json").stdout)
        answer = api.get(route if route[0] == "/" else of("it", route), **query).json
        if route == "line":
            answer = {key: answer[key] for key in answer.keys() - {"product", "revision", "digest"}}
        assert (answer[key] if key else answer) == printed, command
    printed = json.loads(run("--store plant.db products --json").stdout)
    assert api.get("/products").json["products"] == printed


@pytest.mark.parametrize(
    "name", ["a/b", "/a//b/", "trike/balance", "50% ?#&+", "a%2Fb", "차량 \\ «1»", "../x"]
)
def test_a_name_may_hold_any_character_but_at(api, name):
    assert api.post("/products", {"name": name, "cycle": 90}).json["product"] == name
    api.post(of(name, "changes"), {"edits": [{"edit": "AddTask", "task": "1", "time": 5}]})
    line = api.get(of(name, "balance")).json
    assert (line["product"], line["stations"]) == (name, 1)
    assert api.get(of(name, "export")).json["tasks"][0]["time"] == 5
    api.post("/products", {"name": f"{name}@"}, 422)


def test_a_balance_is_that_of_its_ref_however_often_it_is_read(api):
    first = api.get("balance").json
    api.edit(retime(20))
    assert api.get("balance").json["work"] < first["work"]
    api.post("fork", {"name": "old", "at": 1})
    assert api.get("balance", at=1).json == first
    assert api.get("balance", at="old@head").json["product"] == "old"


def test_a_fork_is_merged_back(api):
    assert api.post("fork", {"name": "light"}).json["product"] == "light"
    api.post(of("light", "changes"), {"edits": [retime(20)]})
    api.edit(retime(30))
    assert api.post("merge", {"from": "light"}, 409).json["conflicts"]
    api.post("merge", {"from": "light", "prefer": "theirs"})
    assert api.get("diff", **{"from": "light@head"}).json["differences"] == []
    api.post("fork", {"name": "late"}, 412, headers={"If-Match": '"1"'})


def test_the_pages_of_a_list_are_of_one_revision(api):
    api.edit(retime(20))
    for route, key in (("tasks", "tasks"), ("log", "changes")):
        whole, pages = api.get(route).json[key], api.pages(route, key, limit=1)
        first = next(pages)
        api.edit({"edit": "RemoveTask", "task": api.get("tasks").json["tasks"][-1]["id"]})
        assert [*chain(first, *pages)] == whole
    api.get("log", 400, after="soon")
    api.get("log", 400, limit=1001)


def test_products_are_paged_by_name_and_the_archived_left_out(api):
    for name in "cab":
        api.post("/products", {"name": name})
    api.post(of("b", "changes"), {"edits": [{"edit": "Archive"}]}, user="approver")

    def names(**query):
        pages = api.pages("/products", "products", limit=2, **query)
        return [[each["name"] for each in page] for page in pages]

    assert names() == [["a", "c"], ["trike"]]
    assert names(all="true") == [["a", "b"], ["c", "trike"]]


def test_the_log_takes_its_filters(api):
    api.edit(retime(20))
    api.edit(retime(20, task="20"), user="admin")
    for wanted in ({"author": "admin"}, {"task": "20", "kind": "time"}):
        assert [each["revision"] for each in api.get("log", **wanted).json["changes"]] == [3]
