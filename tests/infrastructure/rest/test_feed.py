import json
from threading import Thread

from werkzeug.serving import make_server

from tests.infrastructure.rest.client import of, retime
from tests.test_docs import blocks


def test_the_feed_goes_on_from_its_cursor(api):
    api.post("fork", {"name": "light"})
    api.edit(retime(20))
    seen, cursor = [], None
    for _ in range(3):
        page = api.get("/changes", after=cursor, limit=2).json
        seen.append([(each["product"], each["revision"]) for each in page["changes"]])
        cursor = page["next"]
    assert seen == [[("trike", 1), ("light", 1)], [("trike", 2)], []]
    api.post("undo")
    assert [each["kind"] for each in api.get("/changes", after=cursor).json["changes"]] == ["undo"]
    assert api.get("/changes", 422, after="elsewhere").json["code"] == "cursor"


def test_the_follower_in_the_docs_keeps_station_lists_current(api, tmp_path, monkeypatch):
    server = make_server("127.0.0.1", 0, api.app)
    Thread(target=server.serve_forever, args=(0.01,)).start()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LINEWRIGHT_URL", f"http://127.0.0.1:{server.port}")
    monkeypatch.setenv("LINEWRIGHT_TOKEN", api.tokens["viewer"])
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    def lists():
        """From a program that has just been started again."""
        exec(blocks("http", "python")[0], program := {"__name__": "follower"})
        program["catch_up"]()
        return json.loads((tmp_path / "stations.json").read_text())["products"]

    def check(name, kept):
        line = api.store.product(name).balance()
        where = {task: station for station, tasks in kept.items() for task in tasks}
        assert where == {task: str(at.station) for task, at in line.assignments.items()}

    try:
        check("trike", before := lists()["trike"])
        api.post("fork", {"name": "trike/slow"})
        api.post(of("trike/slow", "changes"), {"edits": [{"edit": "SetLine", "cycle": 400}]})
        api.edit({"edit": "RemoveTask", "task": "20"})
        now = lists()
        assert before != now["trike"] != now["trike/slow"]
        for name, kept in now.items():
            check(name, kept)
    finally:
        server.shutdown()
        server.server_close()
