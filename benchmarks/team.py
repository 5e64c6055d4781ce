"""A team's servers under load, on loopback: edits, kills, reads and the feed.

python -m benchmarks.team [edits] [kills] [reads] [feed] [--help]
"""

import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from hashlib import sha256
from itertools import count, islice
from pathlib import Path
from random import random
from statistics import median, quantiles
from tempfile import TemporaryDirectory

import psycopg
from eventsourcing.persistence import StoredEvent

from linewright.infrastructure import api
from linewright.infrastructure.importers.intake import import_example
from linewright.infrastructure.store.feed import cursor_at, lineage_of
from linewright.infrastructure.store.location import open_journal

from .crowd import Crowd
from .instances import planted, written
from .processes import compile_sources, verdict
from .serving import Client, Cluster, Server, postgresql

RELEASE_1 = Path(__file__).parent.parent / "tests" / "data" / "stores" / "format-1.sql"
READERS = 20
FEW_CHANGES = 1000
PAGE = 100


class Engine:
    """Where the trials' stores are made: in a folder, or on a PostgreSQL with two servers."""

    def __init__(self, folder: str, cluster: Cluster | None) -> None:
        self.name, self.servers = ("PostgreSQL", 2) if cluster else ("SQLite", 1)
        self.cluster, self.folder, self._numbers = cluster, Path(folder), count()

    def new_store(self, *, as_release_1: bool = False) -> tuple[str, str]:
        """The location of a store with the vehicle, and an editor's token."""
        name = f"store{next(self._numbers)}"
        location = self.cluster.new_database(name) if self.cluster else f"{self.folder}/{name}.db"
        if self.cluster and as_release_1:
            with psycopg.connect(location) as connection:
                connection.execute(RELEASE_1.read_bytes())
        with api.open_store(location, create=True) as store:
            import_example(store, "vehicle")
            store.accounts.add("planner", "editor", "a long enough password")
            return location, store.accounts.create_token("planner")


def edits(engine: Engine, sizes: Namespace) -> Iterator[bool]:
    location, token = engine.new_store()
    with ExitStack() as stack:
        servers = [stack.enter_context(Server(location)) for _ in range(engine.servers)]
        found = Crowd(location, servers, token).run(sizes.clients, sizes.edits, lambda: None)
    met = found.is_sound and (found.acknowledged, found.retries) == (sizes.clients * sizes.edits, 0)
    what = f"{engine.name}, {sizes.clients} clients making {sizes.edits} edits each"
    yield verdict(what, found, "none lost, doubled or retried", met)


def kills(engine: Engine, sizes: Namespace) -> Iterator[bool]:
    location, token = engine.new_store()
    # With its one server, SQLite would take twice as long for as many.
    each = -(-sizes.kills // (2 if engine.cluster else 4))

    def kill_again_and_again(server: Server) -> None:
        for _ in range(each):
            crowd.until_busy(server)
            time.sleep(random() * 0.03)
            server.kill_and_start()

    def disturb() -> None:
        with ThreadPoolExecutor() as pool:
            list(pool.map(kill_again_and_again, servers))
        if engine.cluster:
            crowd.until_busy(servers[0])
            engine.cluster.crash()
            time.sleep(3)
            engine.cluster.start()
        for server in servers:
            crowd.until_busy(server)

    with ExitStack() as stack:
        servers = [stack.enter_context(Server(location)) for _ in range(engine.servers)]
        crowd = Crowd(location, servers, token)
        found = crowd.run(sizes.clients, 1, disturb)
    what = f"{engine.name}, {each * engine.servers} kills{' and a crash' if engine.cluster else ''}"
    yield verdict(what, found, "none lost or doubled", found.is_sound)


def reads(engine: Engine, sizes: Namespace) -> Iterator[bool]:
    location, token = engine.new_store()
    with api.open_store(location) as store:
        # It has no idle time, so the search does not end before its limit.
        hard = written(planted(150, 2, seed=1, idle=0), engine.folder / "hard.json")
        api.import_file(store, hard)

    def read(_: int) -> list[float]:
        client, end, times = Client(server, token), time.perf_counter() + sizes.seconds, []
        while time.perf_counter() < end:
            times.append(_timed(client, "/products/vehicle/balance"))
        return times

    def measure(what: str, target: int) -> bool:
        with ThreadPoolExecutor(READERS) as pool:
            times = [each for client in pool.map(read, range(READERS)) for each in client]
        slow = quantiles(times, n=20)[-1]
        figure = f"95% of {len(times):,} within {slow:.0f} ms, half within {median(times):.0f}"
        return verdict(f"{engine.name}, {what}", figure, f"{target} ms", slow <= target)

    with Server(location) as server:
        planner = Client(server, token)
        planner.ask("/products/vehicle/balance")
        yield measure(f"{READERS} clients reading the balance", 100)
        search = {"dry_run": True, "time_limit": sizes.seconds + 60}
        job = f"/jobs/{planner.ask('/products/hard/optimize', search)['id']}"
        time.sleep(1)
        yield measure("the same beside a search", 300)
        if (found := planner.ask(job))["status"] != "running":
            sys.exit(f"The search ended too soon: {found.get('error', found['progress'])}")
        planner.ask(f"{job}/stop", {})
        while planner.ask(job)["status"] == "running":
            time.sleep(0.1)


def feed(engine: Engine, sizes: Namespace) -> Iterator[bool]:
    pages: dict[tuple[int, str], tuple[Client, str]] = {}
    with ExitStack() as stack:
        for size in (FEW_CHANGES, sizes.changes):
            location, token = engine.new_store(as_release_1=True)
            cursors = _lengthen(location, size)
            client = Client(stack.enter_context(Server(location)), token)
            for place, cursor in cursors.items():
                pages[size, place] = client, f"/changes?limit={PAGE}&after={cursor}"
                assert len(client.ask(pages[size, place][1])["changes"]) == PAGE
        rounds = [{page: _timed(*request) for page, request in pages.items()} for _ in range(60)]
    for place in cursors:
        few, many = (
            median(times[size, place] for times in rounds) for size in (FEW_CHANGES, sizes.changes)
        )
        what = f"{engine.name}, a page at the {place} of {sizes.changes:,} changes"
        figure = f"{few:.1f} ms → {many:.1f} ms, {many / few:.2f} times"
        yield verdict(what, figure, "1.25 times", many <= 1.25 * few)


def _timed(client: Client, path: str) -> float:
    """In milliseconds."""
    start = time.perf_counter()
    status, answer = client.send(path)
    assert status == 200, answer
    return (time.perf_counter() - start) * 1000


def _lengthen(location: str, size: int) -> dict[str, str]:
    """Give a store that many changes, and migrate it. Returns the cursors of three full pages."""
    with api.open_store(location) as store:
        store.product().apply(api.EditTask("79", time=1), reason="time study")
    journal = open_journal(location, create=False)
    recorder = journal.database.events
    rows = _repeats(recorder.select_events("vehicle", gt=1)[0], size)
    while batch := [*islice(rows, 50_000)]:
        recorder.insert_events(batch)
    start = time.perf_counter()
    if journal.migrate():
        print(f"Migrating {size:,} changes takes {time.perf_counter() - start:.1f} s")
    lineage = lineage_of(journal.database)
    cursors = {
        place: cursor_at(lineage, recorder.select_events("vehicle", gt=revision - 1, limit=1)[0])
        for place, revision in {"start": 2, "middle": size // 2, "end": size - PAGE}.items()
    }
    journal.close()
    return cursors


def _repeats(second: StoredEvent, size: int) -> Iterator[StoredEvent]:
    """The second revision over and over, sealed and chained as docs/store.md says."""
    digest, body = second.state[11:75], b"{" + second.state[77:]
    opening, _, rest = body.partition(b'"revision":2,')
    middle, mark, rest = rest.partition(b'"previous":"')
    for revision in range(3, size + 1):
        body = b"".join((opening, b'"revision":%d,' % revision, middle, mark, digest, rest[64:]))
        digest = sha256(body).hexdigest().encode()
        yield StoredEvent("vehicle", revision, "edit", b'{"digest":"%b",%b' % (digest, body[1:]))


def results() -> Iterator[bool]:
    trials = {trial.__name__: trial for trial in (edits, kills, reads, feed)}
    parser = ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("trials", nargs="*", metavar="|".join(trials), help="by default, all")
    parser.add_argument("--engine", choices=["sqlite", "postgresql"], help="by default, both")
    parser.add_argument("--clients", type=int, default=64, help="that edit at once")
    parser.add_argument("--edits", type=int, default=50, help="by each client")
    parser.add_argument("--kills", type=int, default=100, help="a quarter as many on SQLite")
    parser.add_argument("--seconds", type=float, default=8, help="of reading")
    parser.add_argument("--changes", type=int, default=1_000_000, help="in the longer feed")
    sizes = parser.parse_args()
    if unknown := set(sizes.trials) - set(trials):
        parser.error(f"There is no trial {min(unknown)}.")
    compile_sources()
    with TemporaryDirectory() as folder, ExitStack() as stack:
        for name in [sizes.engine] if sizes.engine else ["sqlite", "postgresql"]:
            engine = Engine(folder, None if name == "sqlite" else stack.enter_context(postgresql()))
            for trial in sizes.trials or trials:
                yield from trials[trial](engine, sizes)


if __name__ == "__main__":
    sys.exit(not all([*results()]))
