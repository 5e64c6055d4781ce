import re

import pytest

from linewright.infrastructure import api
from linewright.infrastructure.web.naming import remembered_name


def standing(client, at=""):
    found = re.search(r'id="standing".*?>(.*?)<', client.get(f"/line?at={at}").text, re.S)
    return found and found[1]


def test_a_product_with_no_version_shows_nothing_of_releases(client, trike):
    assert "/releases" not in client.get("/history").text + client.get("/line").text
    trike.save_version("week-1")
    assert "/releases" in client.get("/history").text


def test_with_no_accounts_a_release_is_a_stated_record(client, edit, trike):
    trike.save_version("week-1")
    assert "ask-approve" not in client.get("/releases").text
    edit("release", version="week-1")
    assert trike.state().change.who == "engineer (stated)"
    assert standing(client) == "In force"
    edit("line", cycle="330", confirmed="yes")
    assert (standing(client), standing(client, "released")) == ("Draft", "In force")
    trike.save_version("week-2")
    edit("release", version="week-2", **{"from": "2999-01-01"})
    assert standing(client) == "Not yet in force"
    edit("release", version="week-2")
    assert standing(client, "week-1") == "Superseded"
    assert "week-2 is in force" in client.get("/releases").text


def test_an_approver_signs_at_a_lone_workbench(client, edit, store, trike, quick_passwords):
    key = store.accounts.add("quality", "approver", "a password").fingerprint
    trike.save_version("week-1")
    assert "approved before" in edit("release", version="week-1")["error"]
    signing = {"version": "week-1", "approver": "quality", "meaning": "<i>Fit</i>"}
    assert "not the password" in edit("approve", password="wrong", **signing)["error"]
    edit("approve", password="a password", **signing)
    assert "&lt;i&gt;Fit&lt;/i&gt;</strong>, by quality" in client.get("/releases").text
    assert client.get("/verify").text.count(key) == 2
    edit("release", version="week-1")
    assert trike.state().change.who == "engineer (stated)"


@pytest.mark.parametrize(("name", "fields"), [("line", {"cycle": "330"}), ("optimize", {})])
def test_a_missing_reason_is_asked_for_before_any_work(client, edit, trike, name, fields):
    revision = trike.apply(api.RequireReasons()).revision
    assert edit(name, **fields)["question"]["needs_reason"]
    assert client.get("/pulse?product=trike").json == {"mark": revision, "search": None}
    assert "question" not in edit(name, reason="New takt", confirmed="yes", **fields)
    client.application.extensions["linewright"].searches.finish()


def test_the_audit_report_has_the_timelines_filters(client, edit, trike):
    edit("line", cycle="330", confirmed="yes", reason="Kept by the filter")
    edit("undo", reason="Left out by it")
    link = re.search(r'href="(/report/audit[^"]*)', client.get("/history?kind=edit").text)[1]
    report = client.get(link.replace("&amp;", "&")).text
    assert ("Kept by the filter" in report, "Left out by it" in report) == (True, False)


def test_a_name_is_remembered_and_signs_later_edits(client, edit, trike, tmp_path):
    state = client.application.extensions["linewright"]
    state.name_file = tmp_path / "settings" / "author"
    assert remembered_name(state.name_file) is None
    assert "error" in client.post("/author", data={"who": " "}).json
    client.post("/author", data={"who": "Zoë"})
    edit("line", cycle="330", confirmed="yes")
    assert trike.state().change.who == "Zoë (stated)"
    assert remembered_name(state.name_file) == "Zoë"
    state.name_file /= "beneath a file"
    assert "Cannot write" in client.post("/author", data={"who": "planner"}).json["notices"][0]


def test_a_date_says_what_was_in_force_then(client, edit, trike):
    trike.save_version("week-1")
    assert "Compare with the first revision" not in client.get("/releases").text
    edit("release", version="week-1", **{"from": "2998-01-01"})
    assert "No version was in force then" in client.get("/line?at=2997-01-01").text
    assert "week-1</a> was in force then" in client.get("/line?at=2999-01-01").text
    assert standing(client, "2999-01-01") is None


def test_a_new_version_can_be_reviewed_before_any_release(client, edit, trike):
    edit("line", cycle="330", confirmed="yes")
    trike.save_version("week-1")
    assert "old=1&amp;new=week-1" in client.get("/releases").text
    assert "330 s</li>" in client.get("/compare").text


def test_the_move_list_can_start_from_the_release(client, edit, trike):
    issued = trike.revision
    trike.save_version("week-1")
    assert "Move list since the last version" in client.get("/line").text
    edit("release", version="week-1")
    edit("line", cycle="330", confirmed="yes")
    link = re.search(
        r'href="([^"]*)"[^>]*>\s*Move list since the release', client.get("/line").text
    )
    assert f"subject={issued}&amp;subject={trike.revision}" in link[1]
