"""A socket, and waitress on it."""

import errno
import logging
import socket
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flask import Flask
from waitress.server import create_server

from ...domain.errors import RefusedError
from ...domain.hints import Option

# Any port that needs no privilege would do; a fixed one keeps the address the same.
DEFAULT_PORT = 8642


class HttpServer:
    """Listens from the moment that it is made, so its address can be opened before `run`."""

    def __init__(
        self, app: Flask, listener: socket.socket, finish: Callable[[], None], **settings: Any
    ) -> None:
        self._finish = finish
        self._server = create_server(app, sockets=[listener], ident="Linewright", **settings)

    def run(self) -> None:
        """Serve until Ctrl-C. A search that is under way stores the best that it has found."""
        # A page asks for its modules all at once, which waitress would report as an overload.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        # Beside a search, a request waits this long for the interpreter after every read or write.
        sys.setswitchinterval(0.001)
        try:
            self._server.run()
        finally:
            self.close()

    def close(self) -> None:
        self._finish()
        self._server.task_dispatcher.shutdown()
        self._server.close()


def listen(host: str, port: int | None, *, or_any: bool) -> socket.socket:
    """With no `port`, on the usual one; or, if that is taken and `or_any` allows, on a free one."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if port is None and or_any:
        with suppress(OSError):
            return socket.create_server((host, DEFAULT_PORT), family=family)
        port = 0
    port = DEFAULT_PORT if port is None else port
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRNOTAVAIL:
            raise RefusedError(f"{host} is not an address of this computer.") from error
        raise RefusedError(
            f"Cannot listen on port {port}: it is taken, or reserved. Name another with ",
            Option("port"),
            ", or leave that out to have a free one." if or_any else ".",
        ) from error
