import re
from html import unescape

import pytest

from linewright.domain.commands.constraints import AddFixture
from linewright.domain.commands.line import SetLine
from linewright.domain.commands.plan import KeepPlan, MoveTasks
from linewright.domain.commands.tasks import AddPart, AddTask, EditTask, RemoveTask
from linewright.domain.errors import RefusedError
from linewright.infrastructure.importers.intake import import_example
from linewright.infrastructure.reports import KINDS, render_report
from tests.stores import drop_guards, rewrite, small


def words(html):
    visible = re.sub(r"<(style|svg).*?</\1>|<[^>]*>", " ", html, flags=re.S)
    return " ".join(unescape(visible).split())


def sheets(store, kind, *subjects, at=None):
    page = render_report(store, store.product().name, kind, subjects, at)
    return [words(sheet.partition(">")[2]) for sheet in page.split('<section class="sheet')[1:]]


@pytest.mark.parametrize("kind", KINDS)
def test_every_sheet_is_stamped_and_the_file_stands_alone(store, kind):
    import_example(store, "trike")
    trike = store.product()
    trike.save_version("week-2")
    trike.apply(EditTask("60", time=120))
    for sheet in sheets(store, kind, at="week-2"):
        assert "trike Version week-2 · Revision 1" in sheet
        assert trike.state(1).digest in sheet
    assert not re.search(r"<script|<link|src=|href=|url\(", render_report(store, "trike", kind))


@pytest.mark.parametrize("kind", KINDS)
def test_users_text_stays_text(store, kind):
    markup = '"><img src=x>'
    store.new(markup, SetLine(cycle=10), reason=markup)
    workspace = store.product()
    workspace.apply(AddTask(markup, 1, markup, markup))
    workspace.apply(AddPart(markup, markup, markup))
    page = render_report(store, markup, kind)
    assert ("<img" in page, markup in words(page)) == (False, True)


@pytest.mark.parametrize("kind", KINDS)
def test_an_unfinished_product_can_be_printed(store, kind):
    store.new("cart")
    assert "Revision 1" in sheets(store, kind)[0]
    store.product().apply(AddTask("a", 20, side="B"))
    assert "Revision 2" in sheets(store, kind)[0]
    store.product().apply(SetLine(cycle=10))
    assert "Revision 3" in sheets(store, kind)[0]


def test_the_line_report_gives_the_figures_and_the_problems(store):
    cart = small(store)
    assert "Stations 2 optimal Lower bound 2 Efficiency 80.0%" in sheets(store, "line")[0]
    cart.apply(EditTask("a", time=11))
    assert "Problem: Task a takes 11" in sheets(store, "line")[0]


def test_each_worker_has_a_sheet_that_says_what_to_wait_for(store):
    cart = small(store, "a:6L b:3R", "a>b", sides=2)
    cart.apply(AddPart("b", "Bolt", "B-1", 4))
    left, right = sheets(store, "station")
    assert "1-R needs this for task b" in left
    assert "Wait for 1-L to finish task a 0 6 6" in right
    assert ("4 × Bolt B-1" in right, "Bolt" in left) == (True, False)
    assert sheets(store, "station", "1-R") == [right]


def test_a_sheet_names_its_fixtures_and_ends_in_a_box_to_sign(store):
    cart = small(store, "a:4 b:4 c:8 d:8", "a>b b>c c>d")
    cart.apply([AddFixture("2", ["a", "b"], name="Jig"), AddFixture("4", ["c"])])
    first, second, third = sheets(store, "station")
    assert "Fixture Jig at floor location 2, for tasks a and b" in first
    assert "1 a At Jig 0 4 4" in first
    assert "Fixture At floor location 4 , for task c" in second
    assert "Fixture" not in third
    roles = ("Prepared", "Approved", "Operator")
    assert third.endswith(" ".join(f"{role} Name and signature Date" for role in roles))


def test_a_long_sequence_continues_on_numbered_pages_and_loses_no_step(store):
    small(store, " ".join(f"t{number}:1" for number in range(70)), "", cycle=70)
    pages = sheets(store, "station")
    assert re.findall(r"\bt\d+", " ".join(pages)) == [f"t{number}" for number in range(70)]
    for number, page in enumerate(pages, 1):
        assert page.startswith(f"Station 1 Work sequence for one cycle · page {number} of 3")
        assert ("Operator" in page, "Continued" in page) == (number == 3, number < 3)


def test_parts_are_totalled_by_station_and_by_stock_number(store):
    cart = small(store, "a:4B b:4L c:9L", "a>b b>c", sides=2)
    cart.apply(SetLine(unit="s"))
    for task, quantity in (("a", 1), ("b", 2), ("c", 4)):
        cart.apply(AddPart(task, "Bolt", "B-1", quantity))
    by_station, totals = sheets(store, "parts")
    assert "Position 1, shared by both sides B-1 Bolt 1 360 a" in by_station
    assert "Station 2-L B-1 Bolt 4 1,440 c" in by_station
    assert "B-1 Bolt 7 2,520" in totals


def test_a_comparison_gives_each_worker_a_move_list(store):
    cart = small(store, "a:4 b:4 c:4", "")
    cart.apply(KeepPlan())
    cart.apply(MoveTasks(["b"], "2"))
    summary, moves = sheets(store, "compare", "1")
    assert "1 task moved" in summary
    assert "1 8 → 4 Gives up Time To b 4 2 Takes on Time From Nothing" in moves
    assert "2 4 → 8 Gives up Time To Nothing Takes on Time From b 4 1" in moves


def test_a_comparison_marks_what_happened_to_each_task_on_both_charts(store):
    cart = small(store, "a:4 b:4 c:4 d:4 e:2", "")
    cart.apply(KeepPlan())
    cart.apply([RemoveTask("d"), EditTask("a", time=3), EditTask("b", time=2), AddTask("f", 2)])
    cart.apply(MoveTasks(["b"], "2"))
    page = render_report(store, "cart", "compare", ["1"])
    marks = re.findall(r'class="task ([a-z ]+)" data-task="(.)"', page)
    both = [("retimed", "a"), ("moved retimed", "b"), ("unchanged", "c"), ("unchanged", "e")]
    assert sorted(marks[:5]) == sorted([*both, ("removed", "d")])
    assert sorted(marks[5:]) == sorted([*both, ("added", "f")])
    # Four in the key, and three on each chart.
    assert page.count('class="sign"') == 10
    assert "moved from 1 to 2 · retimed from 4 to 2</title>" in page
    assert "1 task moved, 2 retimed, 1 added, 1 removed" in words(page)
    assert "Task a is retimed from 4 to 3." in words(page)


def test_an_audit_covers_its_period_and_survives_damage(store, tmp_path):
    cart = small(store)
    for time in (5, 6, 7):
        cart.apply(EditTask("a", time=time), reason=f"study {time}")
    [sheet] = sheets(store, "audit", "2", "3")
    assert "Verification passed" in sheet
    assert re.findall("study [0-9]", sheet) == ["study 6"]

    drop_guards(tmp_path / "plant.db")
    rewrite(tmp_path / "plant.db", 3, lambda data: data.replace(b"study", b"guess"))
    [sheet] = sheets(store, "audit")
    assert "Verification FAILED Revision 3 has been altered" in sheet
    assert re.findall("(?:study|guess) [0-9]", sheet) == ["study 5", "study 7"]


@pytest.mark.parametrize(
    ("kind", "subjects", "cause"),
    [
        ("poster", (), "not a kind of report"),
        ("line", ("1",), "use `at`"),
        ("task", ("z",), "no task 'z'"),
        ("station", ("9",), "ends at position 2"),
        ("compare", ("1", "1", "1"), "at most two"),
        ("audit", ("2", "1"), "backwards"),
    ],
)
def test_a_request_that_makes_no_sense_is_refused(store, kind, subjects, cause):
    small(store).apply(EditTask("a", time=5))
    with pytest.raises(RefusedError, match=cause):
        sheets(store, kind, *subjects)
