"""What only a real process shows: prompts, Ctrl-C and console encodings."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.builders import VEHICLE

LINEWRIGHT = [sys.executable, "-m", "linewright.cli"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX terminal")


@pytest.fixture(autouse=True)
def _vehicle(run):
    run(["import", VEHICLE, "--cycle", "4.00"])


@pytest.fixture
def terminal():
    ours, theirs = os.openpty()
    yield ours, theirs
    os.close(ours)
    os.close(theirs)


@posix
@pytest.mark.parametrize(
    ("arguments", "typed", "asks", "revision"),
    [
        ("task edit 5 --time 1", b"n\n", True, 1),
        ("task remove 5", b"y\n", True, 2),
        ("unlink 1 5 --yes", b"", False, 2),
        ("task edit 5 --name Axle", b"", False, 2),
    ],
)
def test_a_terminal_is_asked_before_measured_data_changes(
    run, terminal, arguments, typed, asks, revision
):
    os.write(terminal[0], typed)
    command = [*LINEWRIGHT, *arguments.split()]
    result = subprocess.run(
        command, stdin=terminal[1], capture_output=True, timeout=60, check=False
    )
    assert (b"Store this change?" in result.stderr) == asks
    assert json.loads(run("balance --json").stdout)["revision"] == revision


@posix
def test_ctrl_c_keeps_the_best_line_so_far(run, terminal):
    rows = (
        f"{n},{301 + n * 7919 % 391}.{n * 37 % 100},{n - 9 if n > 9 else ''}" for n in range(1, 400)
    )
    Path("hard.csv").write_text("\n".join(["id,time,predecessors", *rows]))
    run("--store hard.db import hard.csv --cycle 1000")
    command = [*LINEWRIGHT, "--store", "hard.db", "optimize", "--json", "--time-limit", "600"]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal[1], env=environment
    ) as search:
        shown = b""
        while b"Ctrl-C keeps the best" not in shown:
            shown += os.read(terminal[0], 4096)
        search.send_signal(signal.SIGINT)
        found = json.loads(search.communicate(timeout=60)[0])
    assert (search.returncode, found["optimal"]) == (0, False)
    assert (
        json.loads(run("--store hard.db balance --json").stdout)["assignments"]
        == found["assignments"]
    )


@pytest.mark.parametrize("encoding", ["cp1252", "cp437"])
def test_a_console_that_is_not_utf8_gets_plain_signs(run, encoding):
    run("task edit 5 --name 조립")
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    outputs = [
        subprocess.check_output([*LINEWRIGHT, *line.split()], env=environment)
        for line in ("balance", "undo", "log", "--help")
    ]
    assert b"16 stations" in outputs[0]
    assert b"Stations 16 -> 16" in outputs[1]
    assert b"Undo revision 2" in outputs[2]


@pytest.mark.parametrize("module", ["click", "linewright.cli.commands.balance"])
@pytest.mark.parametrize("raised", ["", "ImportError('initialization failed') from None"])
def test_ctrl_c_while_a_module_loads_ends_quietly(module, raised):
    script = f"""if True:
        import signal, sys
        signal.signal(signal.SIGINT, signal.default_int_handler)
        class Interrupter:
            def find_spec(name, *_):
                if name == {module!r}:
                    try:
                        signal.raise_signal(signal.SIGINT)
                    except KeyboardInterrupt:
                        raise {raised}
        from linewright.cli.__main__ import start
        sys.meta_path.insert(0, Interrupter)
        start()
    """
    command = [sys.executable, "-c", script, "balance"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert (result.returncode, result.stderr.strip()) == (1, "Aborted!")


@posix
def test_ctrl_c_stops_a_query():
    endless = "with recursive n(i) as (select 1 union all select i from n) select count(*) from n"
    # The signal comes once the query runs, however long the tables take to build.
    script = f"""
import os, signal, threading
from sqlite_utils import Database
from linewright.cli.main import main

def execute(self, sql, *rest, run=Database.execute):
    if sql == {endless!r}:
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
    return run(self, sql, *rest)

Database.execute = execute
signal.signal(signal.SIGINT, signal.default_int_handler)
main(["query", {endless!r}])
"""
    command = [sys.executable, "-c", script]
    result = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert result.stderr.strip() == "Aborted!"
