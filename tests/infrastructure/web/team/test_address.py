import pytest

from linewright.infrastructure.web.team import check_address
from tests.infrastructure.rest.client import PASSWORD


@pytest.fixture(autouse=True)
def _never_listening(monkeypatch):
    monkeypatch.setattr("socket.create_server", lambda *_, **__: pytest.fail("It listened."))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--team", "has none"),
        ("--team --host 0.0.0.0", "https address with --url"),
        ("--team --proxy 127.0.0.2", "https address with --url"),
        ("--team --host 0.0.0.0 --url https://lines.invalid", "with --proxy"),
        ("--team --host 0.0.0.0 --url https://lines.invalid --proxy 127.0.0.2", "has none"),
        ("--team --url http://lines.invalid", "with https"),
        ("--team --url https://lines.invalid/plant", "no path"),
        ("--team --url https://a:secret@lines.invalid", "no path"),
        ("--team --url https://lines.invalid:port", "with https"),
        ("--team --url https://lines.invalid --proxy *", "not an IP address"),
    ],
)
def test_it_goes_beyond_loopback_only_with_users_and_tls(run, options, words):
    run("demo trike")
    said = run(f"serve {options}", status=1).output
    assert words in said
    assert "secret" not in said


def test_the_lone_workbench_never_leaves_loopback(run):
    assert "need --team" in run("serve --host 0.0.0.0", status=2).output


def test_the_address_is_kept_as_a_browser_writes_it():
    assert check_address(None, "https://Lines.Invalid:443/", None).url == "https://lines.invalid"


def test_nothing_is_answered_that_crossed_a_network_in_the_clear(plant):
    client = plant.browser("admin")
    client.environ_base["REMOTE_ADDR"] = "192.0.2.7"
    headers = {"Authorization": f"Bearer {plant.tokens['admin']}", "X-Forwarded-Proto": "https"}
    for answer in (
        client.get("/line", headers=headers),
        client.get("/api/v1/products/trike/balance", headers=headers),
        client.post("/login", data={"name": "admin", "password": PASSWORD}),
    ):
        assert (answer.status_code, "over TLS" in answer.text) == (403, True)


def test_another_host_name_is_refused(plant):
    assert plant.browser().get("/login", headers={"Host": "other.invalid"}).status_code == 403
