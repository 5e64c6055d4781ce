from random import Random

import pytest

from linewright.domain.commands.importing import ImportTasks
from linewright.infrastructure.importers.intake import import_example
from linewright.infrastructure.rest import jobs
from linewright.infrastructure.solver.detached import DetachedOptimizer
from tests.domain.solving.search.lines import plain_line
from tests.infrastructure.rest.client import Api, of, retime

KEY = {"Idempotency-Key": "a-key"}


@pytest.fixture
def processes(monkeypatch):
    started = []

    def start():
        started.append((optimizer := DetachedOptimizer()).process)
        return optimizer

    monkeypatch.setattr(jobs, "DetachedOptimizer", start)
    return started


@pytest.fixture
def running(api, processes):
    """A search that has improved on the line, and would go on for ten minutes."""
    line = plain_line(Random(5), 150, 2, 1000, density=0.05)
    api.store.load("hard", ImportTasks(line, frozenset({"cycle", "line sides"}), "hard"))
    workers = api.store.product("hard").balance().workers
    job = api.post(
        of("hard", "optimize"), {"time_limit": 600}, 202, headers={"If-Match": '"1"'}
    ).json
    return api.until(job, lambda it: ((it["progress"] or {}).get("best") or workers) < workers)


def test_a_search_stores_its_line_as_its_user(api, processes):
    import_example(api.store, "vehicle")
    started = api.post(of("vehicle", "optimize"), {"reason": "fewer", "cycle": "4.40"}, 202)
    assert started.headers["Location"] == f"/api/v1/jobs/{started.json['id']}"
    result = api.until(started.json)["result"]
    assert (result["stations"], result["cycle"], result["optimal"]) == (13, 4.4, True)
    (change,) = result["changes"]
    assert (change["author"], change["authenticated"], change["reason"]) == (
        "editor",
        True,
        "fewer",
    )
    assert api.get(of("vehicle", "balance")).json["assignments"] == result["assignments"]
    assert processes[0].poll() is not None


def test_the_other_searches_and_a_dry_run_store_nothing(api):
    asked = {
        "level": {"dry_run": True},
        "sweep": {"from": 150, "to": "3 min"},
        "advise": {"at": "head"},
        "alternatives": {"cycle": 200},
    }
    started = [api.post(name, body | {"time_limit": 0.4}, 202).json for name, body in asked.items()]
    level, sweep, advice, alternatives = (api.until(job) for job in started)
    assert level["result"]["objective"] == "load"
    assert level["progress"]["best"] == level["result"]["heaviest_load"]
    assert sweep["result"][0]["cycle"] == 150
    assert advice["result"]["revision"] == api.get("balance").json["revision"] == 1
    pages = [[job["search"] for job in page] for page in api.pages("/jobs", "jobs", limit=2)]
    assert pages == [["level", "sweep"], ["advise", "alternatives"]]
    assert {row["cycle"] for row in alternatives["result"]} == {200}


def test_a_stopped_search_keeps_its_best_and_the_queue_has_an_end(api, running):
    waiting = [api.post("level", status=202).json for _ in range(jobs.MOST_UNFINISHED - 1)]
    assert api.post("level", status=429).headers["Retry-After"]
    for job in waiting:
        assert api.post(f"/jobs/{job['id']}/stop", user="admin").json["status"] == "cancelled"
    api.post(f"/jobs/{running['id']}/stop", status=403, user="approver")
    api.post(f"/jobs/{running['id']}/stop")
    job = api.until(running)
    assert (job["status"], job["stopped"]) == ("done", True)
    assert job["result"]["workers"] <= running["progress"]["best"]
    api.service.close()
    assert api.get("balance").json["revision"] == 1


def test_if_match_holds_until_the_search_ends(api, running):
    api.post(of("hard", "changes"), {"edits": [{"edit": "SetTitle", "title": "Hard"}]})
    api.service.close()
    job = api.until(running)
    assert (job["status"], job["error"]["code"]) == ("failed", "stale")


def test_a_job_fails_if_its_process_dies(api, running, processes):
    processes[0].kill()
    assert "ended early" in api.until(running)["error"]["detail"]


def test_a_search_is_refused_at_once_where_it_can_be(api):
    api.post("optimize", {"time_limit": jobs.LONGEST_SECONDS + 1}, 400)
    api.post("optimize", status=412, headers={"If-Match": '"2"'})
    api.post("advise", {"at": "week-9"}, 404)
    api.get("/jobs/none", 404)
    assert api.get("/jobs").json["jobs"] == []


def test_a_retried_search_is_stored_once_even_after_a_restart(api):
    body = {"time_limit": 0.2}
    first = api.until(api.post("level", body, 202, headers=KEY).json)
    assert api.post("level", body, 202, headers=KEY).json["id"] == first["id"]
    api.post("optimize", body, 422, headers=KEY)
    api.edit(retime(20))
    restarted = Api(api.store, api.tokens)
    again = restarted.until(restarted.post("level", body, 202, headers=KEY).json)
    assert again["result"]["changes"] == first["result"]["changes"] != []
    assert api.get("balance").json["revision"] == 3
