from datetime import UTC, datetime
from types import SimpleNamespace

from linewright.infrastructure.throttle import MOST_FAILURES
from tests.infrastructure.rest.client import PASSWORD, retime


def approve(api, password=PASSWORD, status=200, user="approver", headers=(), **more):
    body = {"version": "week-1", "password": password} | more
    return api.post("approvals", body, status, user, headers)


def test_a_version_is_saved_approved_released_and_verified(api):
    api.post("versions", {"name": "week-1"})
    api.edit(retime(20))
    api.post("releases", {"version": "week-1"}, 422, "approver")
    approve(api, meaning="Fit to build")
    api.post("releases", {"version": "week-1"}, user="approver")
    assert api.get("balance", at="released").headers["ETag"] == '"1"'
    (approval,) = api.get("approvals").json["approvals"]
    assert (approval["approver"], approval["meaning"]) == ("approver", "Fit to build")
    (version,) = api.get("versions").json["versions"]
    assert version["standing"] == "released"
    assert version["releases"] == api.get("releases").json["releases"]
    audit = api.get("/verify").json
    assert (audit["ok"], audit["products"][0]["approvals"]) == (True, [approval])
    assert not api.get("/verify", digest="0" * 64).json["ok"]


def test_nobody_approves_their_own_version(api):
    api.post("versions", {"name": "week-1"}, user="approver")
    assert "someone else" in approve(api, status=422).json["detail"]


def test_wrong_passwords_are_throttled_and_a_replay_does_not_clear_them(api):
    api.post("versions", {"name": "week-1"})
    key = {"Idempotency-Key": "first"}
    approve(api, meaning="Reviewed", headers=key)
    for _ in range(MOST_FAILURES):
        approve(api, meaning="Reviewed", headers=key)
        assert approve(api, "a guess", 403, dry_run=True).json["code"] == "wrong-password"
    assert int(approve(api, status=429).headers["Retry-After"]) > 0
    approve(api, user="admin")


def test_released_follows_the_clock_with_no_change_to_the_product(api, monkeypatch):
    for name, start in (("week-1", {}), ("week-2", {"from": "2999-01-01"})):
        api.edit(retime(name[-1]))
        api.post("versions", {"name": name})
        approve(api, version=name)
        api.post("releases", {"version": name} | start, user="approver")
    assert api.get("balance", at="released").json["revision"] == 2
    later = datetime(2999, 1, 1, tzinfo=UTC)
    history, rest = "linewright.application.history", "linewright.infrastructure.rest"
    monkeypatch.setattr(f"{history}.references.datetime", SimpleNamespace(now=lambda _: later))
    monkeypatch.setattr(f"{rest}.remembering.time", SimpleNamespace(time=later.timestamp))
    assert api.get("balance", at="released").json["revision"] == 6
