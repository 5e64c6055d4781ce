import pytest

from linewright.infrastructure.throttle import MOST_FAILURES, MOST_FROM_SOURCE
from linewright.infrastructure.web.team.logins import IDLE_MINUTES, MOST_LOGINS
from tests.infrastructure.rest.client import PASSWORD

from .plant import log_in

COOKIE = "linewright-team-8642"
IDLE = IDLE_MINUTES * 60
NEW = {"password": "another horse", "again": "another horse"}


def is_in(client):
    return client.get("/account").status_code == 200


def test_a_browser_is_led_to_the_login_and_back(plant):
    client = plant.browser()
    page = client.get("/line?task=3", headers={"Accept": "text/html"}, follow_redirects=True)
    assert 'name="next" value="/line?task=3"' in page.text
    assert "trike" not in page.text + client.get("/nowhere").text
    assert log_in(client, "Viewer", next="/line?task=3").location == "/line?task=3"


@pytest.mark.parametrize(
    "goal", ["//a.invalid", "/\\a.invalid", "/\t/a.invalid", "https://a.invalid"]
)
def test_a_login_leads_to_no_other_site(plant, goal):
    assert log_in(plant.browser(), "viewer", next=goal).location == "/"


def test_a_refusal_does_not_tell_which_names_exist(plant):
    plant.store.accounts.disable("editor")
    tries = ("viewer", "wrong horse"), ("nobody", PASSWORD), ("editor", PASSWORD)
    pages = {log_in(plant.browser(), *each).text.replace(f'"{each[0]}"', "") for each in tries}
    (page,) = pages
    assert "let nobody in" in page
    assert "horse" not in page


def test_logins_and_approvals_share_one_count_of_wrong_passwords(plant, trike):
    trike.save_version("week-1")
    approver, signing = plant.browser("approver"), {"version": "week-1", "meaning": "Good"}
    for _ in range(MOST_FAILURES - 2):
        assert log_in(plant.browser(), "approver", "wrong").status_code == 401
    assert "not the password" in plant.edit(approver, "approve", **signing).json["error"]
    assert "present" in approver.post("/account/password", data=NEW).json["error"]
    assert log_in(plant.browser(), "approver").status_code == 429
    assert "Too many" in plant.edit(approver, "approve", password=PASSWORD, **signing).json["error"]
    assert plant.browser("editor")


def test_one_address_cannot_try_name_after_name(plant):
    for number in range(MOST_FROM_SOURCE):
        plant.browser("viewer")
        assert log_in(plant.browser(), f"user-{number}").status_code == 401
    assert log_in(plant.browser(), "viewer").status_code == 429
    assert log_in(plant.browser(), "viewer", source="127.0.0.2").status_code == 303


def test_use_keeps_a_login_alive_and_polling_does_not(plant):
    busy, idle = plant.browser("viewer"), plant.browser("viewer")
    plant.now = IDLE - 1
    assert is_in(busy)
    assert idle.get("/pulse").status_code == idle.get("/news").status_code == 200
    assert idle.get("/line", headers={"X-Unattended": "yes"}).status_code == 200
    plant.now = IDLE + 1
    assert (is_in(busy), is_in(idle)) == (True, False)


def test_a_login_does_not_outlive_its_users_standing(plant):
    accounts, viewer, editor = plant.store.accounts, *map(plant.browser, ("viewer", "editor"))
    accounts.disable("viewer")
    accounts.enable("viewer")
    accounts.set_role("editor", "viewer")
    assert plant.edit(editor, "undo").status_code == 403
    accounts.set_password("editor", PASSWORD)
    assert not is_in(viewer)
    assert not is_in(editor)


def test_a_cookie_is_dead_after_logging_out_or_in_again(plant):
    client = plant.browser()
    for end in (lambda: client.post("/logout"), lambda: log_in(client, "editor")):
        log_in(client, "viewer")
        old = client.get_cookie(COOKIE, domain="127.0.0.1")
        assert (old.http_only, old.same_site) == (True, "Lax")
        end()
        client.set_cookie(COOKIE, old.value, domain="127.0.0.1")
        assert not is_in(client)


def test_the_stalest_of_too_many_logins_ends(plant):
    clients = []
    for plant.now in range(MOST_LOGINS + 1):
        clients.append(plant.browser("viewer"))
    assert [is_in(each) for each in clients[:2]] == [False, True]


@pytest.mark.parametrize("path", ["/login", "/logout", "/users/disable", "/edit/undo"])
def test_another_site_can_post_nothing(plant, path):
    admin, fields = plant.browser("admin"), {"name": "viewer", "password": PASSWORD, "expected": 2}
    foreign = {"Origin": "http://127.0.0.1:1"}, {"Origin": "null"}, {"Sec-Fetch-Site": "same-site"}
    for headers in foreign:
        assert admin.post(path, data=fields, headers=headers).status_code == 403
    del admin.environ_base["HTTP_ORIGIN"]
    assert admin.post(path, data=fields).status_code == 403


def test_a_new_password_keeps_this_login_and_ends_the_others(plant):
    here, there = plant.browser("approver"), plant.browser("approver")
    old, change = plant.store.accounts.find("approver").fingerprint, NEW | {"current": PASSWORD}
    assert "Someone else set your password" in here.get("/account").text
    assert "differ" in here.post("/account/password", data=change | {"again": "x"}).json["error"]
    here.post("/account/password", data=change)
    page, new = here.get("/account").text, plant.store.accounts.find("approver").fingerprint
    assert (old in page, new in page, "Someone else" in page) == (False, True, False)
    assert not is_in(there)
    assert plant.browser("approver", NEW["password"])


def test_an_admin_manages_users_and_tokens(plant):
    admin = plant.browser("admin")

    def post(action, **fields):
        return admin.post(f"/users/{action}", data={"name": "<b>shift</b>"} | fields).json

    def status_of(token):
        bearer = {"Authorization": f"Bearer {token}"}
        return admin.get("/api/v1/products/trike/balance", headers=bearer).status_code

    post("add", role="viewer", **NEW)
    post("role", role="editor")
    revoked, kept = post("token", label="MES")["token"], post("token")["token"]
    page = admin.get("/users").text
    assert (revoked[3:15] in page, revoked in page, "<b>" in page) == (True, False, False)
    post("revoke", id=revoked[3:15])
    assert (status_of(revoked), status_of(kept)) == (401, 200)
    post("disable")
    assert status_of(kept) == 401
    post("enable")
    post("password", password=PASSWORD, again=PASSWORD)
    assert "revision" in plant.edit(plant.browser("<b>shift</b>"), "line", floor="70").json
    assert {each.who for each in plant.store.accounts.log()[-8:]} == {"admin (authenticated)"}
    assert "no admin" in post("role", name="admin", role="viewer")["error"]


def test_an_approver_is_warned_of_a_password_that_another_set(plant, trike):
    def dialog():
        page = plant.browser("approver").get("/releases", headers={"X-Dialog": "ask-approve-v1"})
        return page.text

    trike.save_version("v1")
    assert "Someone else set your password" in dialog()
    plant.store.acting_as("approver", authenticated=True).accounts.set_password(
        "approver", PASSWORD
    )
    assert "Approve version v1" in dialog()
    assert "Someone else set your password" not in dialog()
