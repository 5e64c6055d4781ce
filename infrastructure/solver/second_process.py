"""A second search, in a process of its own, that shares its lines and bounds with the first.

`multiprocessing` will not do: it forks, or else runs the user's script a second time.
"""

import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from ...domain.model.product import Product
from ...domain.solving.goal import Goal
from ...domain.solving.instance.compile import compile_instance
from ...domain.solving.search.incumbent import Incumbent
from ...domain.solving.search.strategy import search
from .channel import Channel

_MOST_TASKS = 4_000
"""Beyond this, two searches take too much memory, and the second too long to start."""


class SecondSearch(NamedTuple):
    product: Product
    goal: Goal
    seed: int
    seconds: float


class SecondProcess:
    def __init__(self, incumbent: Incumbent, job: SecondSearch) -> None:
        # With -P, and away from the user's folder, no file of theirs is taken for a module.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()", __file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=Path(sys.executable).parent,
            # Ctrl-C must not reach it even while it is starting.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        assert self.process.stdin
        assert self.process.stdout
        self._channel = Channel(incumbent, self.process.stdout, self.process.stdin)
        self._channel.send(job)

    def exchange(self) -> None:
        self._channel.exchange()

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self._channel.close()


def start_second_process(incumbent: Incumbent, job: SecondSearch) -> SecondProcess | None:
    # In a frozen or embedding application, the executable is that application.
    is_python = Path(sys.executable or "").name.lower().startswith(("python", "pypy"))
    if is_python and len(job.product.tasks) <= _MOST_TASKS:
        with suppress(OSError):
            return SecondProcess(incumbent, job)
    return None


def serve() -> None:
    """The second process. Its input ends when its parent does, however that comes about."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if not Path(__file__).samefile(sys.argv[1]):
        return  # The parent runs another copy of Linewright, whose bounds might mean other things.
    job: SecondSearch = pickle.load(sys.stdin.buffer)
    deadline = monotonic() + job.seconds
    incumbent = Incumbent(compile_instance(job.product), job.goal)
    channel = Channel(incumbent, sys.stdin.buffer, sys.stdout.buffer, on_end=lambda: os._exit(0))

    def stop() -> bool:
        channel.exchange()
        return monotonic() > deadline

    search(incumbent, job.seed, stop, second=True)
    channel.exchange()
    channel.close()
