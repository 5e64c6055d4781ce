"""Timing whole processes, as a user meets them."""

import compileall
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

import linewright.cli

LINEWRIGHT = str(Path(sysconfig.get_path("scripts")) / "linewright")

# A child starts with its parent's peak memory, so the parent has to be a small one.
_LAUNCHER = """
import os, resource, sys, time
patience = int(sys.argv.pop(1))
resource.setrlimit(resource.RLIMIT_CPU, (patience, patience))
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, fd, os.devnull, os.O_RDWR, 0) for fd in (0, 1, 2)]
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
seconds, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
print(seconds, usage.ru_maxrss / 1024, cpu, os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    cpu_seconds: float = 0.0

    def __str__(self) -> str:
        return f"{self.seconds * 1000:,.0f} ms, {self.megabytes:.0f} MB"


def compile_sources() -> None:
    """An installed package has its bytecode; a checkout may not."""
    for layer in ("domain", "application", "infrastructure", "cli"):
        compileall.compile_dir(Path(linewright.cli.__file__).parent.parent / layer, quiet=1)


def measure(*command: object, status: int = 0, patience: int = 3600) -> Cost:
    """A command is killed after `patience` seconds of CPU time, which is then its cost."""
    launcher = [sys.executable, "-S", "-c", _LAUNCHER, str(patience), *map(str, command)]
    *figures, found = subprocess.check_output(launcher, text=True).split()
    cost = Cost(*map(float, figures))
    if int(found) != status and round(cost.cpu_seconds) < patience:
        sys.exit(f"Exit status {found} from {command}")
    return cost


def typical(costs: Sequence[Cost]) -> Cost:
    return Cost(median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def verdict(what: str, figure: object, target: str, met: bool) -> bool:
    print(f"{what}: {figure} (target {target}){'' if met else '  MISSED'}", flush=True)
    return met
