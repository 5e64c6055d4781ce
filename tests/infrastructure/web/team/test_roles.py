import re

import pytest

from linewright.domain.commands.table import EDITS
from linewright.domain.history.accounts import ROLES
from linewright.infrastructure import api
from linewright.infrastructure.rest import ROUTES
from linewright.infrastructure.web.team.roles import LEAST_ROLES, POLLED, SLOW

from .plant import Plant

LADDER = (None, *ROLES)


def least_role(method, path):
    """What docs/team.md promises, by address, and apart from the table that enforces it."""
    if path.startswith(("/static/", "/charts.css", "/login", "/logout")) or "openapi" in path:
        return None
    if path.startswith("/users"):
        return "admin"
    if method == "GET" or path.startswith("/account"):
        return "viewer"
    return "approver" if re.search("/(approv|release)[a-z]*$", path) else "editor"


def filled(path):
    return re.sub(r"<(?:\w+:)?(\w+)>", lambda it: "trike" if it[1] == "product" else "x", path)


def every_route(plant):
    for rule in plant.app.flask.url_map.iter_rules():
        for method in rule.methods - {"HEAD", "OPTIONS"}:
            yield method, filled(rule.rule)
    for route in ROUTES:
        yield route.method, f"/api/v1{filled(route.path)}"


@pytest.mark.parametrize("role", LADDER)
def test_every_route_lets_in_just_the_roles_that_it_should(plant, trike, role):
    client, script = plant.browser(role), plant.browser()
    bearer = {"Authorization": f"Bearer {plant.tokens[role]}"} if role else {}
    routes = sorted(every_route(plant), key=lambda route: route[1] == "/logout")
    assert len(routes) > 40
    for method, path in routes:
        before = trike.revision, len(plant.store.accounts.log())
        if path.startswith("/api/"):
            status = script.open(path, method=method, headers=bearer, json={}).status_code
        else:
            status = client.open(f"{path}?product=trike", method=method).status_code
        if LADDER.index(role) < LADDER.index(least_role(method, path)):
            assert status == (403 if role else 401), (method, path)
            assert (trike.revision, len(plant.store.accounts.log())) == before
        elif (method, path) != ("POST", "/login"):
            assert status not in (401, 403, 500), (method, path)


def test_the_table_names_every_route_and_no_other(plant):
    assert set(LEAST_ROLES) == set(plant.app.flask.view_functions)
    assert {*POLLED, *SLOW} < set(LEAST_ROLES)


def test_a_route_with_no_role_is_served_to_nobody(plant):
    plant.app.flask.add_url_rule("/later", view_func=lambda: "secret")
    assert plant.browser("admin").get("/later").status_code == 403


def test_a_viewer_can_make_no_edit(plant):
    viewer = plant.browser("viewer")
    assert {plant.edit(viewer, edit.form).status_code for edit in EDITS.values()} == {403}


def test_a_cookie_is_no_token_and_a_token_no_cookie(plant):
    assert plant.browser("admin").get("/api/v1/products/trike/balance").status_code == 401
    bearer = {"Authorization": f"Bearer {plant.tokens['admin']}"}
    assert plant.browser().get("/line", headers=bearer).status_code == 401


def test_a_change_is_by_whoever_logged_in(plant, trike):
    plant.edit(plant.browser("editor"), "line", floor="70", author="admin")
    assert trike.state().change.who == "editor (authenticated)"


@pytest.mark.parametrize(
    ("action", "fields"), [("archive", {}), ("reasons", {"required": "on", "reason": "why"})]
)
def test_an_editor_reaches_an_approvers_edit_by_no_path(plant, trike, action, fields):
    editor, approver = plant.browser("editor"), plant.browser("approver")
    assert plant.edit(editor, action, **fields).status_code == 403
    made = plant.edit(approver, action, **fields).json["revision"]
    for way in ("undo", "revert", *(["unarchive"] if action == "archive" else [])):
        assert plant.edit(editor, way, revision=made, reason="why").status_code == 403
    assert "Undo: " not in editor.get("/line").text
    undone = plant.edit(approver, "undo", reason="why").json["revision"]
    assert plant.edit(editor, "redo", reason="why").status_code == 403
    assert trike.revision == undone


def test_a_page_offers_only_what_the_role_can_use(plant, trike):
    trike.save_version("week-1")
    controls = ("/edit/undo", "/edit/archive", "ask-approve-", "/edit/reasons", 'href="/users"')
    for role, offered in zip(ROLES, (0, 1, 4, 5), strict=True):
        client = plant.browser(role)
        pages = "".join(client.get(path).text for path in ("/", "/line", "/releases", "/account"))
        assert tuple(each for each in controls if each in pages) == controls[:offered]


def test_a_read_only_server_lets_users_in_and_changes_nothing(store, trike, quick_passwords):
    plant = Plant(store, read_only=True)
    admin = plant.browser("admin")
    assert admin.get("/users").status_code == 200
    assert plant.edit(admin, "line", floor="70").status_code == 403
    assert admin.post("/users/disable", data={"name": "viewer"}).status_code == 403
    assert admin.post("/logout").status_code == 303


def test_an_archived_product_offers_no_release(plant, trike):
    trike.save_version("week-1")
    trike.apply(api.Archive())
    assert "ask-approve-" not in plant.browser("approver").get("/releases").text
