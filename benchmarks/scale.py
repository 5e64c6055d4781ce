"""Commands and reports on the largest products: a chain of 50,000 tasks, and a wide network.

python -m benchmarks.scale [--all] [--only WORDS...] [--shapes NAME...] [--tasks N]
"""

import argparse
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from linewright.domain.model.product import MAX_TASKS

from .instances import chain, wide, written
from .processes import LINEWRIGHT, Cost, compile_sources, measure, verdict

SHAPES = {"chain": chain, "wide": wide}

SMALLER = 4
"""Each command also runs on a product this many times smaller."""
GROWTH = 2 * SMALLER
"""Halfway, by ratio, between growing with the tasks and growing as their square."""
SECONDS = 30
"""Of CPU time. A linear pass that writes something for every task stays well inside it."""
MEGABYTES = 1000
"""What an office laptop can spare."""
TIME_LIMIT = 3
"""For searches: short, so that their cost is mostly what the limit cannot interrupt."""

# Before these, revision 2 lengthens a task, revision 3 keeps the plan, and `sibling` forks from 1.
USUAL = (
    "balance",
    "stats",
    "task edit 7 --time 149",
    f"sweep 400 800 --time-limit {TIME_LIMIT}",
    "report line -o out.html",
    "report product -o out.html",
)
OTHERS = (
    "--product again import line.json",
    "import line.json --update --yes",
    f"solve line.json --time-limit {TIME_LIMIT}",
    f"optimize --time-limit {TIME_LIMIT}",
    f"level --time-limit {TIME_LIMIT}",
    f"compare 1 3 --cycle 500 --time-limit {TIME_LIMIT}",
    *"products, line show, balance --tasks, balance --json, balance --cycle 390, station STATION, "
    "task list, task show 0, task search 7, task add new --time 9 --after 7, task remove 0 --yes, "
    "task later 90, task move 7 3, task sort --by weight, revert 2, "
    "task sort --by successors, part add 7 bolt, link 3 90, unlink 0 1, line set --cycle 390, "
    "limit STATION 0, lock 7, group add 7 8, fixture add 3 7, plan clear, undo, restore 1, "
    "log, blame 7, version save issued, diff 1, compare 1 3, fork other, merge sibling, verify, "
    "query select(count(*))from(tasks), backup copy.db".split(", "),
    *(f"export -o out.{kind}" for kind in ("csv", "xlsx", "json", "alb", "sqlite")),
    *(
        f"report {kind} -o out.html"
        for kind in ("station", "task", "task 0 7 8 9", "parts", "compare 1 3", "audit")
    ),
)


def costs(shape: str, size: int, commands: Sequence[str]) -> Iterator[Cost]:
    """Each command starts from the same store."""
    with TemporaryDirectory() as folder, chdir(folder):
        product = SHAPES[shape](size)
        written(product, Path("line.json"))
        station = "5-L" if product.sides == 2 else "5"
        start = LINEWRIGHT, "--product", "line"
        for step in ("import line.json", "fork sibling", "task edit 5 --time 150", "plan keep"):
            measure(*start, *step.split())
        shutil.copy("linewright.db", "start.db")
        for command in commands:
            words = command.replace("STATION", station).split()
            yield measure(*start, *words, patience=2 * SECONDS)
            shutil.copy("start.db", "linewright.db")
            Path("copy.db").unlink(missing_ok=True)


def results(shape: str, size: int, commands: Sequence[str]) -> Iterator[bool]:
    small = list(costs(shape, size // SMALLER, commands))
    for command, less, cost in zip(commands, small, costs(shape, size, commands), strict=True):
        growth = cost.cpu_seconds / less.cpu_seconds
        figure = f"{cost.cpu_seconds:.1f} s, {growth:.1f} times, {cost.megabytes:.0f} MB"
        met = cost.cpu_seconds <= SECONDS and growth <= GROWTH and cost.megabytes <= MEGABYTES
        target = f"{SECONDS} s, {GROWTH} times, {MEGABYTES} MB"
        yield verdict(f"{shape}: {command}", figure, target, met)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--all", action="store_true", help="every command and report")
    parser.add_argument("--only", nargs="+", metavar="WORDS", help="those that begin so")
    parser.add_argument("--shapes", nargs="+", choices=SHAPES, default=list(SHAPES))
    parser.add_argument("--tasks", type=int, default=MAX_TASKS - 1, help="from 400 to 49,999")
    arguments = parser.parse_args()
    commands = USUAL + OTHERS if arguments.all or arguments.only else USUAL
    commands = [each for each in commands if each.startswith(tuple(arguments.only or [""]))]
    if not commands:
        parser.error("No command begins so.")
    compile_sources()
    met = [met for shape in arguments.shapes for met in results(shape, arguments.tasks, commands)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
