import re
from html import unescape

import pytest

from linewright.domain.commands.line import SetLine
from linewright.domain.commands.tasks import AddTask, EditTask
from linewright.infrastructure.web.pages import history, network
from linewright.infrastructure.wiring import open_store
from tests.stores import drop_guards, rewrite

from .client import client_for

VIEWS = (
    "/?",
    "/line?",
    "/line?show=schedules&panel=constraints&",
    "/line?show=floor&station=99&",
    "/product?",
    "/product?show=network&",
    "/product?show=network&near=1&",
    "/product?show=table&sort=station&reverse=1&",
    "/product?show=nonsense&q=zzz&",
    "/history?",
    "/history?about=a&since=soon&page=x&",
    "/compare?",
    "/compare?old=nonsense&",
    "/verify?digest=nonsense&",
)
MARKUP = "<script>alert(1)</script>"


def drawn(page):
    return re.findall('<(?:g|tr)[^>]* data-task="([^"]*)"', page.text)


@pytest.mark.parametrize("read_only", [False, True])
def test_every_view_shows_every_stage_of_a_product_and_keeps_markup_as_text(store, read_only):
    store.new(MARKUP)
    workspace, client = store.product(), client_for(store, read_only=read_only)
    workspace.apply(AddTask("a", "5", MARKUP, MARKUP), reason=MARKUP)
    workspace.apply(SetLine(cycle="3"))
    for view in VIEWS:
        for rest in ("at=1", "at=2&task=a", "task=a&task=gone"):
            page = client.get(view + rest)
            assert page.status_code == 200
            assert MARKUP not in page.text
            assert "&lt;script&gt;" in page.text
    assert "longer than the cycle time" in client.get("/line").text


def test_a_change_of_selection_spares_the_chart_unless_the_line_has_changed(client, trike):
    assert "chart load" not in client.get("/line", headers={"X-Drawn": "1"}).text
    trike.apply(EditTask("20", "30"))
    assert "chart load" in client.get("/line", headers={"X-Drawn": "1"}).text


def test_the_table_is_searched_and_sorted(client, trike):
    assert drawn(client.get("/product?q=crank&sort=name")) == ["150", "100", "90"]
    assert drawn(client.get("/product?sort=time&reverse=1"))[0] == "250"


def test_a_large_network_shows_what_is_near_the_task(client, trike, monkeypatch):
    monkeypatch.setattr(network, "MOST_TASKS", 10)
    assert set(drawn(client.get("/product?show=network&task=20"))) == {"10", "20", "390", "410"}


def test_a_long_history_comes_in_pages(client, trike, monkeypatch):
    monkeypatch.setattr(history, "PAGE_SIZE", 2)
    for time in ("30", "31"):
        trike.apply(EditTask("20", time))
    pages = [client.get(f"/history?page={number}").text for number in (1, 2)]
    assert [re.findall(r'"revision">(\d)', page) for page in pages] == [["3", "2"], ["1"]]
    assert ["Older changes" in page for page in pages] == [True, False]


def test_every_report_and_export_that_a_view_offers_can_be_had(client, trike):
    trike.apply(EditTask("20", "30"))
    offered = {
        unescape(link)
        for view in ("/line?", "/product?q=fit&", "/history?about=20&", "/compare?")
        for link in re.findall('href="(/(?:report|export)/[^"]*)', client.get(f"{view}at=2").text)
    }
    assert len(offered) > 12
    for link in offered:
        assert client.get(link).status_code == 200, link


def test_an_address_that_names_nothing_is_explained(client, trike):
    assert "There is no product" in client.get("/line?product=bike").text
    assert "has revisions 1 to 1" in client.get("/line?at=9").text


def test_damage_leaves_the_past_and_verify_within_reach(trike, tmp_path):
    trike.apply(EditTask("20", "30"), reason="measured")
    drop_guards(tmp_path / "plant.db")
    rewrite(tmp_path / "plant.db", 2, lambda data: data.replace(b"measured", b"invented"))
    with open_store(tmp_path / "plant.db") as reopened:
        client = client_for(reopened)
        assert "is damaged" in client.get("/").text
        assert "Verify the history" in client.get("/line").text
        assert "fails verification" in client.get("/verify").text
        assert drawn(client.get("/line?at=1"))
