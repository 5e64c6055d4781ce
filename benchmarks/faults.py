"""Kill writers in mid-write, and race them against each other.

python -m benchmarks.faults [EMPTY_POSTGRESQL_URL]
"""

import random
import subprocess
import sys
import time
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from linewright.infrastructure import api

from .processes import verdict

ROOT = Path(__file__).parent.parent


class Trial(NamedTuple):
    acknowledged: int
    lost: int
    partial: int
    verified: bool


def write(location: str, product: str, name: str, edits: int) -> None:
    """Each edit is a change of two events, a task and its precedence. Print it once stored."""
    with api.open_store(location, author=name) as store:
        workspace = store.product(product)
        for number in range(edits) if edits else count():
            task = f"{name}-{number}"
            workspace.apply(api.AddTask(task, 1, description="x" * 5000, after="first"))
            print(task, flush=True)


def kill_writers(location: str, kills: int) -> Trial:
    _begin(location, "killed")
    chance, acknowledged = random.Random(0), []
    for number in range(kills):
        with _writer(location, "killed", f"writer{number}", 0) as writer:
            assert writer.stdout
            first = writer.stdout.readline()
            time.sleep(chance.random() * 0.03)
            writer.kill()
            lines = (first + writer.stdout.read()).splitlines(keepends=True)
        acknowledged += [line.strip() for line in lines if line.endswith("\n")]
    return _inspect(location, "killed", acknowledged)


def race_writers(location: str, processes: int, edits: int) -> Trial:
    _begin(location, "raced")
    writers = [_writer(location, "raced", f"writer{n}", edits) for n in range(processes)]
    acknowledged = [task for writer in writers for task in writer.communicate()[0].split()]
    return _inspect(location, "raced", acknowledged)


def _begin(location: str, product: str) -> None:
    with api.open_store(location, create=True) as store:
        store.new(product, api.SetLine(cycle=50))
        store.product(product).apply(api.AddTask("first", 1))


def _writer(location: str, product: str, name: str, edits: int) -> "subprocess.Popen[str]":
    code = f"from benchmarks.faults import write; write{(location, product, name, edits)!r}"
    return subprocess.Popen(
        [sys.executable, "-c", code], cwd=ROOT, stdout=subprocess.PIPE, text=True
    )


def _inspect(location: str, name: str, acknowledged: list[str]) -> Trial:
    with api.open_store(location) as store:
        product = store.product(name).state().product
        lost = sum(task not in product.tasks for task in acknowledged)
        partial = len(product.tasks) - 1 - len(product.precedences)
        return Trial(len(acknowledged), lost, partial, store.verify(name).ok)


def results() -> Iterator[bool]:
    with TemporaryDirectory() as folder:
        for engine, location in zip(
            ("SQLite", "PostgreSQL"), (f"{folder}/faults.db", *sys.argv[1:]), strict=False
        ):
            trials = (
                ("200 kills", kill_writers(location, 200), 200),
                ("8 processes of 50 edits", race_writers(location, 8, 50), 400),
            )
            for what, trial, least in trials:
                met = trial.acknowledged >= least and trial[1:] == (0, 0, True)
                yield verdict(f"{engine}, {what}", trial, "none lost or partial", met)


if __name__ == "__main__":
    sys.exit(not all([*results()]))
