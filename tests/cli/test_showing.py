"""How times, bars and names look in the terminal and on paper."""

import json
import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from linewright.cli.terminal import is_terminal, say_table


def test_the_cycle_time_is_shown_one_way_and_stays_exact(run):
    run("new cart --unit s")
    run("task add a --time 1:30")
    shown = [run("line set --demand 88 --available 7:30").stdout]
    shown += [run(each).stdout for each in ("balance", "line show", "log", "diff 1", "products")]
    for kind in ("line", "station", "compare", "audit"):
        run(f"report {kind} -o page.html")
        shown.append(re.sub("<[^>]*>", " ", Path("page.html").read_text(encoding="utf-8")))
    for text in shown:
        assert set(re.findall(r"(?<![\w.])30[67](?:\.\d+)?\b", text)) == {"306.82"}
    assert json.loads(run("balance --json").stdout)["cycle"] == 306.818181
    assert "(demand 88 in 7:30 = 7.5 h)" in shown[0]
    assert "Cycle time 306.818 s → 306.82 s" in run("line set --cycle 306,82").stdout
    assert re.search(r"Cycle time +306.818 s +306.82 s", run("diff 3 4").stdout)
    run("task edit a --time 12.333333")
    assert "time 12.33333 s → 12.3333 s" in run("task edit a --time 12.3333").stdout


def test_a_bar_that_runs_past_the_cycle_ends_in_an_arrow(run):
    run("new cart --sides 2 --cycle 10")
    for task, time, side in ("a", 47, "L"), ("b", 10, "R"):
        run(f"task add {task} --time {time} --side {side}")
    text = run("balance", 3).stdout
    assert re.search(r"47  470%  <<█{18} +1 +█{20}  100% +10", text)


def test_a_table_keeps_its_columns_whatever_the_script(capsys):
    names = "Axle", "조립", "ที่นั่ง", "حساس ABS", "ABS حساس", "a\u202eb"
    say_table(("", ""), [(name, 1) for name in names])
    assert capsys.readouterr().out.splitlines() == [
        "Axle      1",
        "조립      1",
        "ที่นั่ง       1",
        "\u2067حساس ABS\u2069  1",
        "\u2066ABS حساس\u2069  1",
        "a\\u202eb  1",
    ]


@pytest.mark.parametrize(("device", "expected"), [("console", True), ("NUL", False)])
def test_on_windows_only_a_console_is_a_terminal(monkeypatch, device, expected):
    handles = {"console": 7, "NUL": 8}
    kernel = SimpleNamespace(GetConsoleMode=lambda handle, _: handle.value == handles["console"])
    monkeypatch.setattr("ctypes.windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=handles.get))
    monkeypatch.setattr("linewright.cli.terminal.sys", SimpleNamespace(platform="win32"))
    assert is_terminal(SimpleNamespace(isatty=lambda: True, fileno=lambda: device)) is expected


def test_a_task_that_is_too_long_leads_to_its_remedies(run):
    run("new cart --cycle 10")
    for told in run("task add a --time 47").stderr, run("balance", 3).stderr:
        assert "`line set --parallel`" in told
        assert "`task split a T`" in told
    assert "task split" not in run("task add b --time 4").stderr
    run("line set --parallel")
    assert "task split" not in run("balance").stderr
