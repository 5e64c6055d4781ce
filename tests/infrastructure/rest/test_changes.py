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


def test_it_takes_an_approver_to_archive(api):
    api.edit({"edit": "Archive"}, status=403)
    api.edit({"edit": "Archive"}, user="approver")
