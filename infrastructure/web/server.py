"""Serving the workbench on this computer's loopback address."""

import logging
import secrets
import socket
import sys
from contextlib import suppress
from urllib.parse import urlencode

from waitress.server import create_server

from ...application.store import Store
from ...domain.errors import RefusedError
from ...domain.hints import Option
from .app import MAX_REQUEST_BYTES, create_app
from .guard import LOOPBACK, Guard
from .shared import SharedState

# Any port that needs no privilege would do; a fixed one keeps the address the same.
DEFAULT_PORT = 8642


class Workbench:
    """Listens from the moment that it is made, so its address can be opened before `run`."""

    def __init__(
        self,
        store: Store,
        product: str | None = None,
        port: int | None = None,
        read_only: bool = False,
    ) -> None:
        names = store.products()
        if product is not None:
            store.product(product)
        elif len(names) == 1:
            product = names[0]
        listener = _listen(port)
        guard = Guard(listener.getsockname()[1], secrets.token_urlsafe(24), read_only)
        self._shared = SharedState(store, read_only)
        self._server = create_server(
            create_app(self._shared, guard),
            sockets=[listener],
            threads=6,
            ident="Linewright",
            # Above the application's limit, which can explain itself to the page.
            max_request_body_size=4 * MAX_REQUEST_BYTES,
        )
        path, query = ("line", {"product": product}) if product else ("", {})
        self.url = (
            f"http://{LOOPBACK}:{guard.port}/{path}?{urlencode(query | {'token': guard.token})}"
        )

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
        self._shared.searches.finish()
        self._server.task_dispatcher.shutdown()
        self._server.close()


def _listen(port: int | None) -> socket.socket:
    if port is None:
        with suppress(OSError):
            return socket.create_server((LOOPBACK, DEFAULT_PORT))
    try:
        return socket.create_server((LOOPBACK, port or 0))
    except OSError as error:
        raise RefusedError(
            f"Cannot listen on port {port}: it is taken, or reserved. Name another with ",
            Option("port"),
            ", or leave that out to have a free one.",
        ) from error
