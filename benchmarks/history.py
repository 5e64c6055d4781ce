"""What a long history costs: whole commands on the vehicle after 100, 10,000 and 100,000 changes.

python -m benchmarks.history
"""

import sys
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from attrs import evolve

from linewright.application.history.timeline import rebuild_snapshots
from linewright.domain.events import describe, invert
from linewright.domain.events.tasks import TaskTimeChanged
from linewright.domain.history.change import Change
from linewright.infrastructure import api
from linewright.infrastructure.importers.intake import import_example

from .processes import LINEWRIGHT, Cost, compile_sources, measure, typical, verdict

SIZES = 100, 10_000, 100_000
START = datetime.now(UTC) + timedelta(minutes=1)


def made_up_changes(first: Change, product: api.Product, size: int) -> Iterator[Change]:
    """Retimings of random tasks. Every tenth change undoes the one before it."""
    chance = Random(0)
    times = {task.id: task.time for task in product.tasks.values()}
    last, under = first, 0
    for revision in range(2, size + 1):
        stamp = {"revision": revision, "time": START + timedelta(seconds=revision)}
        if revision % 10:
            task = chance.choice(product.order)
            new = round(product.tasks[task].time * chance.uniform(0.9, 1.0))
            events = (TaskTimeChanged(task, times[task], new),)
            links = {"kind": "edit", "target": None, "next_undo": revision, "next_redo": 0}
        else:
            events = invert(last.events)
            links = {
                "kind": "undo",
                "target": revision - 1,
                "next_undo": under,
                "next_redo": revision,
            }
        times[events[0].task], under = events[0].new, last.next_undo
        summary = describe(events, "min")[0]
        yield (
            last := evolve(
                first, events=events, summary=summary, reason="time study", **stamp, **links
            )
        )


def build(path: Path, size: int) -> None:
    """Appended in one go, as committing each change would take many minutes."""
    with api.open_store(path, create=True) as store:
        _, outcome = import_example(store, "vehicle")
        first = evolve(outcome.changes[0], previous=outcome.changes[0].digest, files=(), reading="")
        store.services.journal.append(list(made_up_changes(first, outcome.after.product, size)))
        rebuild_snapshots(store.services.journal, "vehicle")


def everyday(size: int, turn: int) -> dict[str, list[object]]:
    past = Random(turn).randint(1, size)
    return {
        "task edit": ["task", "edit", "79", "--time", 2 + turn / 100],
        "undo": ["undo"],
        "balance": ["balance"],
        "balance --at REVISION": ["balance", "--at", past],
        "balance --at DATE": ["balance", "--at", (START + timedelta(seconds=past)).isoformat()],
    }


def auditing(size: int) -> dict[str, tuple[list[object], float]]:
    return {
        "log -n 50": (["log", "-n", 50], 1),
        "log --task 79 -n 50": (["log", "--task", 79, "-n", 50], 1),
        "blame": (["blame", 79], 1),
        "diff": (["diff", size // 7, size - 9], 1),
        "verify": (["verify"], 10),
    }


def results(folder: Path) -> Iterator[bool]:
    def run(size: int, arguments: list[object]) -> Cost:
        return measure(LINEWRIGHT, "--store", folder / f"{size}.db", *arguments)

    compile_sources()
    short, middle, long = SIZES
    for size in SIZES:
        build(folder / f"{size}.db", size)
    print(
        f"The store of {long:,} changes takes {(folder / f'{long}.db').stat().st_size / 1e6:.0f} MB"
    )

    costs: dict[tuple[str, int], list[Cost]] = {}
    for turn in range(15):
        for size in (short, long):
            for name, arguments in everyday(size, turn).items():
                costs.setdefault((name, size), []).append(run(size, arguments))
    for name in everyday(short, 0):
        few, many = typical(costs[name, short]), typical(costs[name, long])
        ratio = many.seconds / few.seconds
        yield verdict(name, f"{few} → {many}, {ratio:.2f} times", "1.25 times", ratio <= 1.25)

    for name, (_, target) in auditing(long).items():
        few, many = (
            typical([run(size, auditing(size)[name][0]) for _ in range(3)])
            for size in (middle, long)
        )
        met = many.seconds <= min(target, few.seconds * long / middle) and many.megabytes <= 300
        figure = f"{few} at {middle:,}; {many} at {long:,}"
        yield verdict(name, figure, f"{target} s, 300 MB, at most 10 times", met)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        sys.exit(not all([*results(Path(scratch))]))
