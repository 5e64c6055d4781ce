"""Many clients that edit one product at once, a follower, and a count of what came of it."""

import json
import sys
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException
from itertools import count
from random import random
from threading import Event
from typing import Any, NamedTuple

from linewright.infrastructure import api

from .serving import Client, Server

_PATIENCE_SECONDS = 180


class Reckoning(NamedTuple):
    acknowledged: int
    seconds: float
    slowest: float
    retries: int
    lost: int
    """Acknowledged, but not in the store with that digest."""
    doubled: int
    followed: bool
    """Whether the follower saw exactly the store's changes, in order."""
    verified: bool

    @property
    def is_sound(self) -> bool:
        return not (self.lost or self.doubled) and self.followed and self.verified

    def __str__(self) -> str:
        return (
            f"{self.acknowledged:,} acknowledged in {self.seconds:.0f} s, the slowest in "
            f"{self.slowest:.1f} s, with {self.retries:,} retries; {self.lost} lost, "
            f"{self.doubled} doubled; the follower saw "
            f"{'each once, in order' if self.followed else 'OTHERS'}; "
            f"verify {'passes' if self.verified else 'FAILS'}"
        )


class Crowd:
    def __init__(self, location: str, servers: Sequence[Server], token: str) -> None:
        self._location, self._servers, self._token = location, servers, token
        self._acknowledged: dict[str, str] = {}
        """Each edit's reason, which is also its key → its change's digest."""
        self._answers: Counter[Server] = Counter()
        self._slowest, self._last_answer = 0.0, time.monotonic()
        self._retries = count()
        self._numbers = count()
        self._disturbed, self._written = Event(), Event()

    def run(self, clients: int, edits: int, disturb: Callable[[], None]) -> Reckoning:
        """Each client makes its edits, and goes on making more until `disturb` has returned."""
        start = time.perf_counter()
        with ThreadPoolExecutor(clients + 1) as pool:
            follower = pool.submit(self._follow)
            writers = [pool.submit(self._write, client, edits) for client in range(clients)]
            try:
                try:
                    disturb()
                finally:
                    self._disturbed.set()
                for writer in writers:
                    writer.result()
            finally:
                self._written.set()
            return self._reckon(time.perf_counter() - start, follower.result())

    def until_busy(self, server: Server) -> None:
        """Until it has acknowledged some more edits, and so is in the middle of others."""
        wanted, give_up = self._answers[server] + 10, time.monotonic() + _PATIENCE_SECONDS
        while self._answers[server] < wanted:
            if time.monotonic() > give_up:
                sys.exit("A server has stopped taking edits.")
            time.sleep(0.02)

    def _write(self, client: int, edits: int) -> None:
        """All retime one task, each to another time, so an edit made twice is stored twice."""
        connections = [(server, Client(server, self._token)) for server in self._servers]
        for made in count():
            if made >= edits and self._disturbed.is_set():
                return
            number = next(self._numbers)
            edit = {"edit": "EditTask", "task": "79", "time": f"1.{number:05}"}
            body = {"reason": f"edit {number}", "edits": [edit]}
            start = time.perf_counter()
            # Each keeps to one server while it can, so neither server gives the other a rest.
            server, answer = self._insist(connections, client, "/products/vehicle/changes", body)
            self._slowest = max(self._slowest, time.perf_counter() - start)
            [change] = answer["changes"]
            self._acknowledged[change["reason"]] = change["digest"]
            self._answers[server] += 1
            self._last_answer = time.monotonic()

    def _follow(self) -> list[str]:
        connections = [(server, Client(server, self._token)) for server in self._servers]
        digests: list[str] = []
        query = ""
        for turn in count():
            is_last = self._written.is_set()
            _, page = self._insist(connections, turn, f"/changes{query}")
            digests += (change["digest"] for change in page["changes"])
            query = f"?after={page['next']}"
            if is_last and not page["changes"]:
                break
            time.sleep(0.01)
        return digests

    def _insist(
        self, connections: list[tuple[Server, Client]], turn: int, path: str, body: Any = None
    ) -> tuple[Server, Any]:
        """Try the servers in turn, with one key, while they are down or cannot reach the store."""
        # One client can be unlucky through many kills, so it is the crowd that has to be stuck.
        while time.monotonic() < self._last_answer + _PATIENCE_SECONDS:
            server, client = connections[turn % len(connections)]
            with suppress(OSError, HTTPException):
                status, answer = client.send(path, body, body and body["reason"])
                if status == 200:
                    return server, json.loads(answer)
                if status != 503:
                    sys.exit(f"{status} from {path}: {answer!r}")
            next(self._retries)
            turn += 1
            time.sleep(random() * 0.4)
        sys.exit(f"No answer from {path}.")

    def _reckon(self, seconds: float, followed: list[str]) -> Reckoning:
        with api.open_store(self._location, read_only=True) as store:
            stored = [entry.change for entry in store.product().log()][::-1]
            verified = store.verify().ok
        kept = {(change.reason, change.digest) for change in stored}
        return Reckoning(
            len(self._acknowledged),
            seconds,
            self._slowest,
            next(self._retries),
            lost=len(self._acknowledged.items() - kept),
            doubled=len(stored) - len({change.reason for change in stored}),
            followed=followed == [change.digest for change in stored],
            verified=verified,
        )
