"""Approvals, releases and reasons."""

import pytest
from attrs import evolve

from linewright.infrastructure import api
from linewright.infrastructure.store import codec
from tests.stores import CHANGES, SNAPSHOTS, drop_guards, execute, rows, small, times

PASSWORD = "correct horse"
pytestmark = pytest.mark.usefixtures("quick_passwords")


@pytest.fixture
def cart(store):
    cart = small(store)
    cart.save_version("v1")
    cart.apply(api.EditTask("a", 3))
    cart.save_version("v2")
    return cart


@pytest.fixture
def quality(store, cart):
    """The cart, as an approver sees it."""
    for name, role in (("quality", "approver"), ("engineer", "admin"), ("planner", "editor")):
        store.accounts.add(name, role, PASSWORD)
    return store.acting_as("Quality", authenticated=False).product("cart")


def test_an_approval_is_signed_and_outlasts_a_new_password_and_a_copy(store, quality, tmp_path):
    (change,) = quality.approve("v1", PASSWORD, "Checked").changes
    assert (change.author, change.authenticated) == ("quality", True)
    store.accounts.set_password("quality", "battery staple")
    store.accounts.disable("quality")
    api.backup(tmp_path / "plant.db", tmp_path / "copy.db", for_auditor=True)
    with api.open_store(tmp_path / "copy.db") as copy:
        audit = copy.verify()
    assert (audit.ok, audit.products[0].approvals) == (True, (change,))


@pytest.mark.parametrize(
    ("author", "version", "password", "cause"),
    [
        ("quality", "v1", "another one", "not the password"),
        ("quality", "v9", PASSWORD, "no version 'v9'"),
        ("engineer", "v1", PASSWORD, "someone else must approve"),
        ("planner", "v1", PASSWORD, "planner is only editor"),
        ("visitor", "v1", PASSWORD, "visitor is no user"),
    ],
)
def test_an_approval_is_refused(store, quality, author, version, password, cause):
    with pytest.raises(api.RefusedError, match=cause):
        store.acting_as(author, authenticated=False).product().approve(version, password)
    assert quality.approvals() == []


@pytest.mark.parametrize(
    ("revision", "forgery"),
    [
        (1, lambda change: evolve(change, reason="forged")),
        (2, lambda change: evolve(change, author="someone else")),
        (3, lambda change: evolve(change, reason="forged")),
        (5, lambda change: evolve(change, author="engineer")),
        (5, lambda change: evolve(change, time=change.time.replace(year=2099))),
        (5, lambda change: evolve(change, approval=change.approval._replace(meaning="Other"))),
    ],
)
def test_a_history_rewritten_with_new_digests_fails(store, quality, tmp_path, revision, forgery):
    quality.approve("v1", PASSWORD)
    quality.release("v1")
    path, previous = tmp_path / "plant.db", ""
    drop_guards(path)
    execute(path, f"DELETE FROM {SNAPSHOTS}")
    for _, number, _, data in rows(path):
        change = evolve(codec.decode_change(data), previous=previous)
        change, data = codec.encode_change(forgery(change) if number == revision else change)
        execute(path, f"UPDATE {CHANGES} SET state = ? WHERE originator_version = ?", data, number)
        previous = change.digest
    (found,) = store.verify().products
    assert (found.revisions, [fault.revision for fault in found.faults]) == (6, [5, 6])


def test_with_users_only_an_approved_version_is_released(cart, quality):
    with pytest.raises(api.RefusedError, match="has to be approved"):
        cart.release("v1")
    quality.approve("v1", PASSWORD)
    assert cart.release("v1").changes[0].release.approval == 5


def test_a_ref_names_what_was_in_force(cart):
    with pytest.raises(api.RefusedError, match="has had no release"):
        cart.state("released")
    cart.release("v1", "2020-01-06")
    cart.release("v2", "2020-02-03T06:00")
    cart.release("v1", "2999-01-01")
    dates = ("", ":2020-01-06", ":2020-02-03T05:59", ":2020-02-03", ":2999-01-01")
    assert [cart.state(f"released{date}").revision for date in dates] == [3, 1, 1, 3, 1]
    with pytest.raises(api.RefusedError, match="The first is released from 2020-01-06"):
        cart.state("released:2020-01-05")


def test_a_version_that_is_named_released_keeps_the_name(cart):
    cart.save_version("released", 1)
    cart.release("v2")
    assert cart.state("released").revision == 1
    with pytest.raises(api.RefusedError, match="the version in force"):
        cart.save_version("released:2020-01-01")


def test_neither_can_be_taken_back(cart, quality):
    quality.approve("v2", PASSWORD)
    cart.release("v2")
    cart.undo()
    assert (times(cart)["a"], times(cart, "released")["a"]) == (4, 3)
    with pytest.raises(api.RefusedError, match="cannot be reverted"):
        cart.revert(6)
    cart.restore(1)
    assert all(e.in_effect for e in cart.log() if e.change.kind in ("approval", "release"))


def test_sheets_say_how_they_stand(store, cart, quality):
    def sheet(at=None):
        return api.report(store, "station", at=at).partition("</style>")[2]

    assert "DRAFT" not in sheet()
    for version in ("v1", "v2"):
        quality.approve(version, PASSWORD, f"Good for {version}")
        cart.release(version)
    assert "In force since" in sheet()
    signed = sheet().partition("signed electronically")[2]
    assert "Good for v2: <b>quality</b>" in signed
    assert "In force since" in signed
    assert "SUPERSEDED" in sheet("v1")
    cart.apply(api.EditTask("a", 2))
    assert "DRAFT" in sheet()
    assert "Good for" not in sheet()


def test_the_audit_report_takes_the_logs_filters(store, cart):
    store.acting_as("planner", authenticated=True).product().apply(api.EditTask("b", 1))
    page = api.report(store, "audit", wanted=api.LogFilter(author="planner"))
    assert "Only 1 of 5 changes" in page
    assert "planner (authenticated)" in page
    assert "for engineer (stated)" in page
    assert "Task a: time" not in page


def test_a_product_can_require_reasons(cart):
    cart.apply(api.RequireReasons())
    for edit in (cart.undo, lambda: cart.restore(1), lambda: cart.apply(api.RemoveTask("a"))):
        with pytest.raises(api.RefusedError, match="needs a reason"):
            edit()
    assert cart.restore(1, reason="the old times were right").after.product.needs_reason
    assert cart.save_version("v3").changes
