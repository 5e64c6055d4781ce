import json
from hashlib import sha256
from io import BytesIO

import pytest

from linewright.infrastructure.exporters.exporting import FORMATS
from linewright.infrastructure.slow_requests import MOST_SLOW_EACH
from tests.builders import DATA
from tests.infrastructure.rest.client import of, retime

CART, REVISED = DATA / "inputs" / "cart.csv", DATA / "inputs" / "cart-revised.csv"


def test_a_file_is_previewed_imported_and_updated(api):
    preview = api.upload("cart", CART, cycle="90", dry_run="true").json
    assert preview["tasks"]
    api.get(of("cart", "balance"), 404)
    (change,) = api.upload("cart", CART, cycle="90", reason="first").json["changes"]
    assert change["files"] == [
        {"name": "cart.csv", "sha256": sha256(CART.read_bytes()).hexdigest()}
    ]
    assert (change["author"], change["reason"]) == ("editor", "first")
    api.upload("cart", REVISED, 412, {"If-Match": '"2"'}, update="true")
    assert (
        api.upload("cart", REVISED, 200, {"If-Match": '"1"'}, update="true").json["revision"] == 2
    )
    api.upload("wagon", REVISED, 404, update="true")
    api.upload("wagon", REVISED, 412, {"If-Match": '"1"'})


def test_a_repeated_import_says_again_how_the_file_was_read(api):
    for key, file, fields in (("1", CART, {"cycle": "90"}), ("2", REVISED, {"update": "true"})):
        headers = {"Idempotency-Key": key}
        first, again = (api.upload("cart", file, 200, headers, **fields).json for _ in range(2))
        assert first["notes"]
        assert again == first


def test_an_import_takes_the_commands_options(api, tmp_path):
    (tasks := tmp_path / "t.csv").write_text("id,old,new\na,1,5\nb,2,6\nc,3,7\n")
    arcs = BytesIO(b"before,after\na,b\n"), "arcs.csv"
    api.upload("it", tasks, column=["id=id", "time=new"], skip_rows="4", precedences=arcs)
    found = api.get(of("it", "tasks")).json["tasks"]
    assert [(each["time"], each["predecessors"]) for each in found] == [(5, []), (6, ["a"])]
    api.upload("other", tasks, 400, column="new")
    twice = api.upload("other", tasks, 422, column=["time=old", "time=new"])
    assert "time=old+new" in twice.json["detail"]
    api.call("POST", of("other", "import"), 400, data={"file": "tasks.csv"})
    tasks.write_bytes(b"")
    assert "t.csv is empty" in api.upload("other", tasks, 422).json["detail"]


@pytest.mark.parametrize("kind", FORMATS)
def test_an_export_is_a_named_file(api, kind):
    api.edit(retime(20))
    answer = api.get("export", format=kind, at=1)
    assert answer.headers["Content-Disposition"] == f"attachment; filename=trike-r1.{kind}"
    assert bool(json.loads(answer.headers["Linewright-Notes"])) == (kind in ("csv", "alb"))


def test_an_export_imports_as_the_same_product(api, tmp_path):
    (file := tmp_path / "trike.xlsx").write_bytes(api.get("export", format="xlsx").data)
    api.upload("copy", file)
    assert api.get("diff", **{"from": "copy@head"}).json["differences"] == []


def test_reports(api):
    api.edit(retime(20), reason="a <b>new</b> jig")
    sheet = api.get("report", name="task", subject=["20"])
    assert sheet.mimetype == "text/html"
    assert ("Fit serial plate" in sheet.text, "Press pivot" in sheet.text) == (True, False)
    assert "default-src 'none'" in sheet.headers["Content-Security-Policy"]
    assert "a &lt;b&gt;new" in api.get("report", name="audit", author="editor").text
    assert "a &lt;b&gt;new" not in api.get("report", name="audit", author="engineer").text
    api.get("report", 400, name="sweep")


def test_an_import_can_keep_the_files_stations_as_a_manual_line(api, tmp_path):
    (tasks := tmp_path / "t.csv").write_text("id,time,station\na,6,1\nb,6,1\n")
    answer = api.upload("today", tasks, cycle="10", manual="true").json
    assert (answer["stations_after"], len(answer["problems"])) == (1, 1)
    assert api.get(of("today", "line")).json["manual"]


def test_only_a_few_slow_requests_are_answered_at_once(api):
    for _ in range(MOST_SLOW_EACH + 1):
        api.get("report", 422, name="station", subject="nowhere")
        api.get("export")
    for _ in range(MOST_SLOW_EACH):
        api.service.slow.enter("editor")
    for path, query in (("report", {"name": "line"}), ("export", {}), ("/verify", {})):
        answer = api.get(path, 429, "editor", **query)
        assert (answer.json["code"], answer.headers["Retry-After"]) == ("busy", "1")
        api.get(path, **query)
    api.upload("cart", CART, 429)
    api.get("balance", user="editor")
