from threading import Event

import pytest
from werkzeug.exceptions import TooManyRequests

from linewright.application.workspace import Workspace
from linewright.domain.errors import RefusedError
from linewright.infrastructure.slow_requests import MOST_SLOW, MOST_SLOW_EACH, SlowRequests


@pytest.fixture
def endless(monkeypatch):
    def optimize(_, goal, budget, **terms):
        while not budget.stopped():
            Event().wait(0.01)
        raise RefusedError("Stopped.")

    monkeypatch.setattr(Workspace, "optimize", optimize)


def test_a_search_is_its_users_own(plant, endless):
    viewer, editor, approver, admin = map(plant.browser, ("viewer", "editor", "approver", "admin"))
    started = plant.edit(editor, "optimize").json["search"]["id"]
    assert viewer.get("/pulse?product=trike").json["search"] is None
    assert plant.edit(viewer, "stop").status_code == 403
    assert plant.edit(admin, "stop").json["error"] == "No search is running."
    assert plant.edit(approver, "optimize").json["search"]["id"] != started
    assert "busy" in plant.edit(admin, "optimize").json["error"]
    own = editor.get("/pulse?product=trike").json["search"]
    assert (own["id"], own["reply"]) == (started, None)


def test_no_search_is_unbounded(plant, endless):
    editor = plant.browser("editor")
    assert "at most 600 s" in plant.edit(editor, "optimize", seconds="601").json["error"]
    report = "/report/sweep?subject=60&subject=90&subject=seconds=1&subject=seconds=1h"
    assert "at most 60 s" in editor.get(report).text


def test_slow_requests_leave_room_for_others():
    slow = SlowRequests()
    for number in range(MOST_SLOW):
        slow.enter(f"user-{number // MOST_SLOW_EACH}")
    with pytest.raises(TooManyRequests):
        slow.enter("another")
    slow.leave("user-0")
    with pytest.raises(TooManyRequests):
        slow.enter("user-1")
    slow.enter("another")


def test_a_slow_request_gives_up_its_place_however_it_ends(plant):
    viewer, paths = plant.browser("viewer"), ["/report/nothing"] * 3 + ["/verify"] * 3
    assert [viewer.get(path).status_code for path in paths] == [422] * 3 + [200] * 3


def test_the_api_and_the_workbench_share_the_places(plant):
    for _ in range(MOST_SLOW_EACH):
        plant.app.gate.slow.enter("viewer")
    viewer, token = plant.browser("viewer"), plant.store.accounts.create_token("viewer")
    assert viewer.get("/verify").status_code == 429
    answer = viewer.get("/api/v1/verify", headers={"Authorization": f"Bearer {token}"})
    assert answer.status_code == 429
