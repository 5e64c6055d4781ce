"""What can stand between Linewright and the tests' PostgreSQL server, on loopback."""

import os
import select
import shutil
import socket
import socketserver
import subprocess
import time
from contextlib import contextmanager, suppress
from threading import Event, Thread
from urllib.parse import urlsplit

import pytest


def at_port(url, port):
    parts = urlsplit(url)
    login, at, _ = parts.netloc.rpartition("@")
    return parts._replace(netloc=f"{login}{at}127.0.0.1:{port}").geturl()


class Proxy(socketserver.ThreadingTCPServer):
    """Passes bytes on, until told to misbehave."""

    daemon_threads = True

    def __init__(self, url):
        super().__init__(("127.0.0.1", 0), None)
        self.upstream = urlsplit(url).hostname, urlsplit(url).port or 5432
        self.url = at_port(url, self.server_address[1]) + "?sslmode=disable"
        self.delay = 0
        """Before a new connection is put through."""
        self.down = False
        self.silent_from = None
        """Bytes from a client, at which its connection goes silent both ways. It happens once."""
        self.drop_at = None
        """Bytes from the server, in place of which a connection that wrote drops. Also once."""
        self.pause = 0
        """After each kilobyte from the server."""
        self._ended = Event()
        Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def __exit__(self, *_):
        self.down = True
        self._ended.set()
        self.shutdown()
        self.server_close()

    def finish_request(self, client, _):
        time.sleep(self.delay)
        with suppress(OSError), socket.create_connection(self.upstream) as server:
            for end in (client, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            wrote = False
            while not self.down:
                for source in select.select([client, server], [], [], 0.01)[0]:
                    data = source.recv(1024 if source is server else 65536)
                    if self.down or not data:
                        return
                    if source is client and self.silent_from and self.silent_from in data:
                        self.silent_from = None
                        self._ended.wait()
                        return
                    if source is server and wrote and self.drop_at and self.drop_at in data:
                        self.drop_at = None
                        return
                    wrote = wrote or (self.drop_at and b"INSERT" in data)
                    (server if source is client else client).sendall(data)
                    time.sleep(self.pause if source is server else 0)


@contextmanager
def pgbouncer(url, folder):
    """Transaction pooling, with one server connection that all clients share."""
    program = shutil.which("pgbouncer", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
    if not program:
        pytest.skip("pgbouncer is not installed")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    server = urlsplit(url)
    password = f"password={server.password}" if server.password else ""
    (folder / "pgbouncer.ini").write_text(
        f"[databases]\n* = host={server.hostname} port={server.port or 5432} "
        f"user={server.username} {password}\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
        "auth_type = any\npool_mode = transaction\ndefault_pool_size = 1\n"
    )
    # It refuses to run as root.
    user = ["-u", "nobody"] if os.geteuid() == 0 else []
    with subprocess.Popen(
        [program, *user, folder / "pgbouncer.ini"], stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            assert any("listening on" in line for line in process.stderr)
            yield at_port(url, port)
        finally:
            process.kill()
