import re

import pytest

from linewright.domain.commands.product import Archive
from linewright.domain.commands.tasks import EditTask

from .client import client_for


@pytest.fixture
def trial(store, trike):
    trike.fork("trial")
    return store.product("trial")


def seconds(workspace, task):
    return workspace.state().product.tasks[task].time // 1_000_000


def agreed(reply):
    return reply["question"]["answers"][0]["fields"]


def choices(page, side):
    (key,) = re.findall(r'name="(\S+)" value="ours"', page)
    return {"settle": f"{key}={side}"}


def test_merge_offers_only_relatives_and_the_likeliest_first(client, store, trike, trial):
    def offered(name):
        page = client.get(f"/history?product={name}").text.partition('<dialog id="merge"')[2]
        return re.findall(r"<option[^>]*>(.*)</option>", page.partition("</select>")[0])

    store.new("alone")
    trike.fork("old")
    store.product("old").apply(Archive())
    assert offered("trike") == ["trial (a fork of trike)", "old (a fork of trike)"]
    assert offered("trial") == ["trike (the parent of trial)", "old (a fork of trike)"]
    assert offered("alone") == []


def test_a_merge_stores_what_it_showed(edit, trike, trial):
    assert edit("merge", other="trial")["title"] == "Nothing to merge"
    trial.apply(EditTask("20", "31"))
    shown = edit("merge", other="trial")
    assert trike.revision == 1
    trial.apply(EditTask("20", "32"))
    edit("merge", other="trial", **agreed(shown))
    assert seconds(trike, "20") == 31
    assert trike.change().origin[:2] == ("trial", 2)

    shown = edit("merge", other="trial")
    trike.apply(EditTask("30", "50"))
    assert "question" in edit("merge", other="trial", **agreed(shown))


def test_choices_are_not_applied_to_other_conflicts(client, edit, trike, trial):
    trike.apply(EditTask("20", "29")), trial.apply(EditTask("20", "31"))
    chosen = choices(client.get(edit("merge", other="trial")["goto"]).text, "theirs")
    trial.apply(EditTask("20", "99"))
    assert edit("merge", other="trial", **chosen)["stale"]
    assert trike.revision == 2


def test_a_revert_shows_the_changes_in_its_way(client, edit, trike):
    for time in ("30", "31"):
        trike.apply(EditTask("20", time), reason=f"timed at {time}")
    page = client.get(edit("revert", revision="2")["goto"]).text
    assert re.findall("<q>(.*)</q>", page) == ["timed at 31", "timed at 30"]
    assert "/history" in edit("revert", revision="2", **choices(page, "ours"))["goto"]
    chosen = choices(page, "theirs")
    edit("revert", revision="2", **chosen, **agreed(edit("revert", revision="2", **chosen)))
    assert (seconds(trike, "20"), trike.change().target) == (24, 2)


def test_a_reader_sees_a_fork_and_is_offered_no_merge(store, trial):
    page = client_for(store, read_only=True).get("/line?product=trial").text
    assert "Compare with trike" in page
    assert "Merge into" not in page


@pytest.mark.parametrize(
    ("digest", "headline"),
    [("0123456789ab", "That digest was not found"), ("0123", "That is not a digest")],
)
def test_a_mistyped_digest_is_not_a_failed_history(client, trike, digest, headline):
    page = client.get(f"/verify?digest={digest}").text
    assert re.findall(r'role="status">\s*<h2>(.*?)</h2>', page) == [headline]
