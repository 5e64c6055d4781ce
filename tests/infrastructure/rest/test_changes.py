import pytest

from tests.infrastructure.rest.client import Api, retime


def test_a_change_is_stored_as_its_authenticated_user(api):
    done = api.edit(retime(20), reason="measured again")
    (change,) = done.json["changes"]
    assert (change["author"], change["authenticated"]) == ("editor", True)
    assert change["reason"] == "measured again"
    assert done.headers["ETag"] == api.get("balance").headers["ETag"] == '"2"'
    assert api.get("balance", at="1").headers["ETag"] == '"1"'


def test_a_dry_run_stores_nothing(api):
    done = api.edit(retime(20), dry_run=True)
    assert (done.json["dry_run"], done.json["revision"]) == (True, 2)
    assert "ETag" not in done.headers
    assert api.get("balance").json["revision"] == 1


@pytest.mark.parametrize("tag", ['"2"', 'W/"2"', '"1", "2"', '"2", "7"', "*"])
def test_a_write_on_the_revision_that_was_read_is_stored(api, tag):
    api.edit(retime(20))
    assert api.edit(retime(21), headers={"If-Match": tag}).json["revision"] == 3


@pytest.mark.parametrize("tag", ['"1"', '"3"', '"0"', '"head"', ""])
def test_a_stale_write_is_refused(api, tag):
    api.edit(retime(20))
    assert api.edit(retime(21), status=412, headers={"If-Match": tag}).json["code"] == "stale"
    assert api.get("balance").json["revision"] == 2


def test_a_read_only_server_refuses_writes(api):
    reader = Api(api.store, api.tokens, read_only=True)
    assert "read-only" in reader.edit(retime(20), status=403).json["detail"]
    assert reader.get("balance").json["revision"] == 1


def test_a_list_is_stored_whole_or_not_at_all(api):
    refused = api.edit(retime(20), retime(20, task="nothing"), status=422).json
    assert refused["detail"].startswith("Edit 2 (EditTask)")
    assert "Did you mean 'EditTask'?" in api.edit({"edit": "EditTsak"}, status=422).json["detail"]
    assert api.get("balance").json["revision"] == 1


def test_numbers_are_read_exactly_whatever_the_content_is_said_to_be(api):
    body = '{"edits": [{"edit": "EditTask", "task": 10, "time": 20.1}]}'
    api.call("POST", "changes", data=body, content_type="application/x-www-form-urlencoded")
    assert api.get("tasks").json["tasks"][0]["time"] == 20.1


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("{", "not JSON"),
        ("[]", "The body: Invalid input"),
        ("null", "The body: Invalid input"),
        ("", "edits: Missing"),
        ('{"edits": [], "dryrun": true}', "dryrun: Unknown"),
        ('{"edits": [], "dry_run": "false"}', "dry_run: Not a valid"),
        ('{"edits": [], "edits": []}', "more than once"),
        ('{"edits": [], "reason": "\\ud800"}', "not text"),
        pytest.param("[" * 100_000, "nested", id="deep"),
    ],
)
def test_a_malformed_body_is_explained(api, body, said):
    assert said in api.call("POST", "changes", 400, data=body).json["detail"]


def test_an_argument_in_the_wrong_place_is_never_ignored(api):
    body = {"edits": [retime(20)]}
    api.call("POST", "changes", 400, json=body, query_string={"dry_run": "true"})
    api.get("balance", 400, revision=1)
    api.get("balance", 400, at=[1, 1])


def test_going_back_and_forth(api):
    def time():
        return api.get("tasks").json["tasks"][0]["time"]

    api.edit(retime(20))
    api.edit(retime(30))
    assert len(api.post("undo", {"steps": 2}).json["changes"]) == 2
    assert time() == 42
    api.post("redo")
    assert time() == 20
    api.post("restore", {"at": 3})
    assert time() == 30
    conflict = api.post("revert", {"revision": 2}, 409).json
    assert (conflict["code"], len(conflict["conflicts"])) == ("conflict", 1)
    (detail,) = conflict["details"]
    assert [change["revision"] for change in detail["theirs"]["changes"]] == [2]
    for choice in {"prefer": "ours"}, {"settle": {detail["key"]: "ours"}}:
        assert not api.post("revert", {"revision": 2} | choice).json["changes"]
    api.post("revert", {"revision": 2, "prefer": "theirs"})
    assert time() == 42


def test_a_product_may_require_reasons(api):
    api.edit({"edit": "RequireReasons"}, user="approver")
    assert api.edit(retime(20), status=422).json["code"] == "reason-needed"
    assert api.post("optimize", status=422).json["code"] == "reason-needed"
    api.edit(retime(20), reason="measured")
