import re
import socket

import pytest

from linewright.domain.errors import RefusedError
from linewright.infrastructure.web import Workbench

from .client import TOKEN, client_for

LOCK = {"task": "50", "expected": 1}


def routes(client, method):
    rules = client.application.url_map.iter_rules()
    found = [re.sub("<.*>", "lock", rule.rule) for rule in rules if method in rule.methods]
    assert len(found) > 10
    return [path for path in found if not path.startswith(("/static", "/charts.css"))]


def test_without_the_token_no_route_reads_or_writes(store, trike):
    stranger = client_for(store, let_in=False)
    for method in ("GET", "POST"):
        for path in routes(stranger, method):
            response = stranger.open(f"{path}?token=guessé", method=method, data=LOCK)
            assert response.status_code == 401, path
            assert "trike" not in response.text
    assert trike.revision == 1


def test_the_token_is_traded_for_a_cookie_that_scripts_cannot_read(store, trike):
    response = client_for(store, let_in=False).get(f"/line?product=trike&token={TOKEN}")
    assert response.location == "/line?product=trike"
    assert "HttpOnly" in response.headers["Set-Cookie"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "127.0.0.1:8643"},
        {"Host": "other.invalid:8642"},
        {"Origin": "http://127.0.0.1:8643"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "iframe"},
    ],
)
def test_another_page_can_neither_read_nor_edit(client, trike, headers):
    del client.environ_base["HTTP_ORIGIN"]
    assert client.get("/line", headers=headers).status_code == 403
    assert client.post("/edit/lock", data=LOCK, headers=headers).status_code == 403
    assert trike.revision == 1


def test_an_edit_must_state_its_origin(client, trike):
    del client.environ_base["HTTP_ORIGIN"]
    assert client.post("/edit/lock", data=LOCK).status_code == 403


def test_read_only_refuses_every_write(store, trike):
    auditor = client_for(store, read_only=True)
    for path in routes(auditor, "POST"):
        assert "read-only" in auditor.post(path, data=LOCK).json["error"], path
    assert auditor.get("/history").status_code == 200
    assert trike.revision == 1


def test_pages_run_only_their_own_scripts_and_reports_none(client, trike):
    assert "script-src 'self';" in client.get("/line").headers["Content-Security-Policy"]
    policy = client.get("/report/line").headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "script-src" not in policy


def test_a_port_that_is_taken_is_explained(store):
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(RefusedError, match="taken"),
    ):
        Workbench(store, port=taken.getsockname()[1])
