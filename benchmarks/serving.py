"""A team's servers as real processes on loopback, with a PostgreSQL of their own, and a client."""

import json
import os
import shutil
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import Any

import psycopg

from .processes import LINEWRIGHT

LOOPBACK = "127.0.0.1"


class Cluster:
    """A throwaway PostgreSQL with its default settings, which can be made to crash."""

    def __init__(self, folder: str) -> None:
        found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        self._tools, self._folder, self._port = Path(found).parent, folder, _free_port()
        # It refuses to run as root.
        self._user = "postgres" if os.geteuid() == 0 else None
        if self._user:
            shutil.chown(folder, self._user)
        self._run("initdb", "-U", "linewright", "-A", "trust", "-E", "UTF8", "--no-sync")

    def start(self) -> None:
        options = f"-h {LOOPBACK} -p {self._port} -k {self._folder}"
        self._run("pg_ctl", "-l", f"{self._folder}/log", "-o", options, "start")

    def crash(self) -> None:
        """With no checkpoint, so that it has to recover from its log."""
        self._run("pg_ctl", "-m", "immediate", "stop")

    def new_database(self, name: str) -> str:
        server = f"postgresql://linewright@{LOOPBACK}:{self._port}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{server}/{name}"

    def _run(self, tool: str, *arguments: str) -> None:
        command = [str(self._tools / tool), "-D", self._folder, *arguments]
        subprocess.run(command, user=self._user, cwd="/", stdout=subprocess.DEVNULL, check=True)


@contextmanager
def postgresql() -> Iterator[Cluster]:
    with TemporaryDirectory() as folder:
        cluster = Cluster(folder)
        cluster.start()
        try:
            yield cluster
        finally:
            cluster.crash()


class Server:
    """`serve --team`. It keeps its port when it is started again."""

    def __init__(self, location: str) -> None:
        self._location, self.port = location, _free_port()
        self._log = TemporaryFile("a+")  # noqa: SIM115
        self._start()

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self._kill()
        with self._log:
            if "Traceback" in (logged := self._logged()):
                sys.exit(f"The server failed: {logged}")

    def kill_and_start(self) -> None:
        self._kill()
        self._start()

    def _start(self) -> None:
        command = [LINEWRIGHT, "--store", self._location, "serve", "--team", f"--port={self.port}"]
        self._process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=self._log)
        assert self._process.stdout
        with self._process.stdout as said:
            if f":{self.port}/".encode() not in said.readline():
                sys.exit(f"The server did not start: {self._logged()}")

    def _kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def _logged(self) -> str:
        self._log.seek(0)
        return self._log.read()


class Client:
    """One connection, which is kept open. It raises `OSError` or `HTTPException` if that drops."""

    def __init__(self, server: Server, token: str) -> None:
        self._connection = HTTPConnection(LOOPBACK, server.port, timeout=120)
        self._headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def send(self, path: str, body: object = None, key: str | None = None) -> tuple[int, bytes]:
        """With a body, it is a POST."""
        headers = self._headers | ({"Idempotency-Key": key} if key else {})
        method, data = ("GET", None) if body is None else ("POST", json.dumps(body).encode())
        try:
            self._connection.request(method, f"/api/v1{path}", data, headers)
            response = self._connection.getresponse()
            return response.status, response.read()
        except BaseException:
            self._connection.close()
            raise

    def ask(self, path: str, body: object = None) -> Any:
        status, answer = self.send(path, body)
        if status >= 300:
            sys.exit(f"{status} from {path}: {answer!r}")
        return json.loads(answer)


def _free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as probe:
        return int(probe.getsockname()[1])
