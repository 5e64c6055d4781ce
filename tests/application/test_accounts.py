"""Users, passwords and tokens, on both engines."""

import json
from pathlib import Path

import pytest

from linewright.infrastructure import api
from tests.stores import execute, small

PASSWORD = "correct horse"
pytestmark = pytest.mark.usefixtures("quick_passwords")


@pytest.fixture
def team(location):
    with api.open_store(location, author="it", create=True) as store:
        store.accounts.add("Planner", "editor", PASSWORD)
        yield store


def test_a_password_lets_in_only_its_user_while_enabled(team):
    accounts = team.accounts
    assert accounts.by_password("planner", PASSWORD).role == "editor"
    assert not accounts.by_password("planner", "another one")
    assert not accounts.by_password("nobody", PASSWORD)
    accounts.disable("planner")
    assert not accounts.by_password("planner", PASSWORD)
    accounts.enable("planner")
    assert accounts.by_password("planner", PASSWORD)


def test_a_new_password_makes_a_new_key_and_forgets_the_old_one(team, location):
    (old,) = team.accounts.users()
    new = team.accounts.set_password("planner", "battery staple")
    assert (new.key != old.key, new.since > old.since) == (True, True)
    assert not team.accounts.by_password("planner", PASSWORD)
    assert execute(location, "SELECT name FROM linewright_secrets") == [(f"key {new.key}",)]
    assert [each.key for each in team.accounts.log()] == [old.key, new.key]


def test_a_token_works_until_it_is_revoked_by_any_process(team, location):
    first, second = (team.accounts.create_token("planner", label) for label in ("mes", "erp"))
    assert team.accounts.by_token(first).name == "Planner"
    assert not team.accounts.by_token(first[:-1])
    with api.open_store(location) as other:
        other.accounts.revoke_tokens("planner", "mes")
    assert (team.accounts.by_token(first), bool(team.accounts.by_token(second))) == (None, True)
    team.accounts.disable("planner")
    team.accounts.enable("planner")
    assert not team.accounts.by_token(second)


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        (lambda it: it.add("PLANNER", "viewer", PASSWORD), "already is a user Planner"),
        (lambda it: it.add("new", "boss", PASSWORD), "not a role"),
        (lambda it: it.add("new", "viewer", "short"), "from 8 to"),
        (lambda it: it.disable("nobody"), "There is no user 'nobody'"),
        (lambda it: it.revoke_tokens("planner"), "has no token"),
    ],
)
def test_a_bad_request_changes_nothing(store, act, cause):
    store.accounts.add("Planner", "editor", PASSWORD)
    with pytest.raises(api.RefusedError, match=cause):
        act(store.accounts)
    assert len(store.accounts.log()) == 1


def test_the_last_admin_cannot_lock_everyone_out(store):
    store.accounts.add("it", "admin", PASSWORD)
    with pytest.raises(api.RefusedError, match="no admin"):
        store.acting_as("it", authenticated=True).accounts.set_role("it", "viewer")


def test_the_accounts_history_is_append_only_and_verified(team, location):
    assert team.verify().ok
    with pytest.raises(Exception, match="append-only"):
        execute(location, "DELETE FROM linewright_accounts")
    execute(
        location,
        "INSERT INTO linewright_accounts SELECT originator_id, 2, topic, state "
        "FROM linewright_accounts",
    )
    assert "entry 2 is missing or altered" in team.verify().faults[0]


def test_no_secret_leaves_the_store_but_in_a_full_backup(team, location, tmp_path):
    small(team)
    token = team.accounts.create_token("planner")
    secrets = [each for (each,) in execute(location, "SELECT secret FROM linewright_secrets")]
    marks = [PASSWORD, token, "argon2", "PRIVATE KEY", min(secrets, key=len)]
    api.backup(location, tmp_path / "auditor.db", for_auditor=True)
    api.export_file(team, tmp_path / "tables.db", "sqlite")
    for name in ("auditor.db", "tables.db"):
        assert not any(mark.encode() in (tmp_path / name).read_bytes() for mark in marks)
    api.backup(location, tmp_path / "whole.db")
    assert [mark.encode() in (tmp_path / "whole.db").read_bytes() for mark in marks[:3]] == [
        0,
        0,
        1,
    ]
    with api.open_store(tmp_path / "whole.db") as copy:
        assert copy.accounts.by_password("planner", PASSWORD) == copy.accounts.by_token(token)
        assert copy.accounts.log() == team.accounts.log()


def test_the_commands_take_a_password_from_standard_input_alone(run):
    assert "--password-stdin" in run("user add planner --role editor", 2).stderr
    assert not Path("linewright.db").exists()
    run("user add planner --role editor --password-stdin", input=f"{PASSWORD}\r\n")
    (token,) = run("token create planner").stdout.splitlines()
    with api.open_store() as store:
        assert store.accounts.by_token(token) == store.accounts.by_password("planner", PASSWORD)
    (user,) = json.loads(run("user list --json").stdout)
    assert (user["role"], len(user["tokens"])) == ("editor", 1)
    assert "Give planner the token" in run("user log").stdout
