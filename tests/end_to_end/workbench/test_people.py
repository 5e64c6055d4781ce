import pytest
from playwright.sync_api import expect

from linewright.infrastructure import api
from tests.infrastructure.rest.client import PASSWORD, enrol


@pytest.fixture
def team(bench, store, trike, quick_passwords):
    enrol(store)
    bench.server.stop()
    bench.server.start("--team")
    return bench


def log_in(bench, name, path=""):
    bench.page.goto(bench.server.url + path)
    bench["[name=name]"].fill(name)
    bench["[name=password]"].fill(PASSWORD)
    bench.press("Enter")


def test_a_version_is_approved_and_released(team, trike):
    trike.save_version("week-1")
    log_in(team, "approver", "history")
    team.click("Releases", "link")
    team.click("Approve week-1")
    team.fill("not it")
    expect(team["dialog[open] .fault"]).to_contain_text("not the password")
    team["#approve-form [name=password]"].fill(PASSWORD)
    team.press("Enter")
    expect(team[".version"]).to_contain_text("Approved for production, by approver")
    team.click("Release week-1")
    team["dialog[open] .primary"].click()
    team.click("Open what is in force", "link")
    expect(team["#standing"]).to_have_text("In force")
    team.click("approver", "link")
    team.page.get_by_role("button", name="Log out").click()
    expect(team.page).to_have_title("Log in · Linewright")


def test_an_admin_sees_a_token_once(team, store):
    log_in(team, "admin", "users")
    team.click("New token: viewer")
    team.fill("MES")
    assert store.accounts.by_token(team["#token input"].input_value()).name == "viewer"
    team.click("Done")
    expect(team["#token input"]).to_have_value("")
    expect(team["#tokens"]).to_contain_text("MES")


def test_what_was_typed_outlives_a_login(team, store, trike):
    log_in(team, "editor", "line")
    team["#figures [name=cycle]"].fill("70")
    store.accounts.set_password("editor", "another horse")
    team["#login[open] [name=password]"].fill("another horse")
    team.press("Enter")
    expect(team["#login"]).to_be_hidden()
    team["#figures [name=cycle]"].press("Enter")
    team.answer()
    expect(team["#status"]).to_contain_text("by editor (authenticated)")
    team.errors[:] = [each for each in team.errors if "401" not in each]


def test_an_edit_waits_for_its_reason(bench, trike):
    trike.apply(api.RequireReasons())
    bench.open("/line")
    bench["#figures [name=cycle]"].fill("70")
    bench.press("Enter", "Enter")
    expect(bench["#question"]).to_contain_text("needs a reason")
    bench.type("New takt")
    bench.answer()
    assert trike.state().change.reason == "New takt"


def test_a_name_is_asked_for_once(bench, trike, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    bench.open()
    expect(bench["#naming"]).to_be_hidden()
    for is_first in (True, False):
        bench.server.stop()
        bench.server.start(author=None)
        bench.open()
        expect(bench["#naming"]).to_be_visible(visible=is_first)
        if is_first:
            bench["#who"].fill("line lead")
            bench.click("Remember")
            expect(bench["#naming"]).to_be_hidden()
    bench.press("0")
    bench.click("Editing as line lead")
    bench.fill("shift lead")
    expect(bench["#rename"]).to_have_text("Editing as shift lead")
    bench.errors[:] = [each for each in bench.errors if "Failed to load" not in each]
