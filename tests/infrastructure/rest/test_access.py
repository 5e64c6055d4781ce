import re
import subprocess
import sys

import pytest
from flask import Flask

from linewright.domain.history.accounts import ROLES
from linewright.infrastructure.importers.edit_list import MAX_LIST_BYTES
from linewright.infrastructure.rest import ROUTES, install_api
from tests.infrastructure.rest.client import Api, openapi, retime

FOR_APPROVERS = {"approve_version", "release_version"}


def path_of(route):
    return re.sub("<.*>", "trike", route.path)


def test_every_route_with_every_role_and_with_none(api):
    assert len(ROUTES) == sum(
        len(path.keys() - {"parameters"}) for path in openapi()["paths"].values()
    )
    for route in ROUTES:
        name = route.view.__name__
        least = (
            "viewer" if route.method == "GET" else "approver" if name in FOR_APPROVERS else "editor"
        )
        if name == "get_openapi":
            api.get(route.path, user=None)
            continue
        assert route.role == least
        refused = api.call(route.method, path_of(route), 401, user=None)
        assert refused.headers["WWW-Authenticate"].startswith("Bearer")
        for role in ROLES:
            # An argument that nothing takes is refused only once the user has been let in.
            status = 400 if ROLES.index(role) >= ROLES.index(least) else 403
            api.call(route.method, path_of(route), status, role, query_string={"x": 1})


def test_a_read_only_server_refuses_every_write(api):
    reader = Api(api.store, api.tokens, read_only=True)
    for route in ROUTES:
        if route.method == "POST" and route.path != "/jobs/<job>/stop":
            assert "read-only" in reader.post(path_of(route), None, 403, "admin").json["detail"]


def test_a_token_follows_its_user(api):
    accounts = api.store.accounts
    accounts.set_role("editor", "viewer")
    api.edit(retime(20), status=403)
    accounts.revoke_tokens("editor")
    api.get("balance", 401, "editor")
    accounts.disable("viewer")
    api.get("balance", 401, "viewer")


@pytest.mark.parametrize("header", ["Bearer", "Bearer {}x", "Bearer é", "Bearer a=b", "Token {}"])
def test_only_a_whole_bearer_token_will_do(api, header):
    api.get("balance", 401, None, {"Authorization": header.format(api.tokens["admin"])})


@pytest.mark.parametrize("edit", ["Archive", "RequireReasons"])
def test_only_an_approver_changes_a_products_rules_by_any_way(api, edit):
    why = {"reason": "because"}
    api.edit({"edit": edit}, status=403)
    api.edit({"edit": edit}, user="approver")
    api.post("undo", why, 403)
    api.post("revert", why | {"revision": 2}, 403)
    api.post("undo", why, user="approver")
    api.post("redo", why, 403)
    assert api.get("balance").json["revision"] == 3


def test_nothing_of_the_host_reaches_under_api(api):
    host = Flask(__name__)
    host.before_request(lambda: ("the host's", 418))
    install_api(host, api.store)
    client = host.test_client()
    assert [client.get(path).status_code for path in ("/", "/apiary")] == [418, 418]
    for path in ("/api", "/api/", "/api/v2/products", "/api/v1/products/"):
        answer = client.get(path)
        assert (answer.status_code, answer.mimetype) == (404, "application/problem+json")


def test_every_error_is_a_problem(api, monkeypatch):
    assert api.call("DELETE", "changes", 405).headers["Allow"] == "POST"
    assert "no product" in api.get("/products/bike/balance", 404).json["detail"]
    assert "no 9" in api.get("balance", 404, at=9).json["detail"]
    large = api.call("POST", "changes", 413, data=b" " * (MAX_LIST_BYTES + 1))
    assert f"{MAX_LIST_BYTES:,} bytes" in large.json["detail"]
    monkeypatch.setattr("linewright.infrastructure.rest.reading.line_document", None)
    assert "NoneType" not in api.get("line", 500).text


def test_plain_commands_do_not_load_the_api(tmp_path):
    code = (
        "import sys\nfrom linewright.cli.main import main\n"
        "for line in ('new cart', 'balance --help', '--help'):\n"
        "    main(['--store', sys.argv[1], *line.split()], standalone_mode=False)\n"
        "assert not {'marshmallow', 'linewright.infrastructure.rest'} & {*sys.modules}"
    )
    subprocess.run([sys.executable, "-c", code, tmp_path / "plant.db"], check=True)
