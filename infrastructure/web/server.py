"""Serving the workbench to one user, on this computer's loopback address."""

import secrets
from pathlib import Path
from urllib.parse import urlencode

from ...application.store import Store
from .app import MAX_REQUEST_BYTES, create_app
from .guard import LOOPBACK, Guard
from .listening import HttpServer, listen
from .naming import remembered_name
from .shared import SharedState


class Workbench(HttpServer):
    def __init__(
        self,
        store: Store,
        product: str | None = None,
        port: int | None = None,
        read_only: bool = False,
        name_file: Path | None = None,
    ) -> None:
        """With `name_file`, the author is the one that it holds, or else the page asks for one."""
        names = store.products()
        if product is not None:
            store.product(product)
        elif len(names) == 1:
            product = names[0]
        listener = listen(LOOPBACK, port, or_any=True)
        guard = Guard(listener.getsockname()[1], secrets.token_urlsafe(24), read_only)
        name = remembered_name(name_file) if name_file else None
        state = SharedState(
            store.acting_as(name, authenticated=False) if name else store, read_only
        )
        state.name_file, state.asks_name = name_file, bool(name_file and not name)
        super().__init__(
            create_app(state, guard),
            listener,
            state.searches.finish,
            threads=6,
            # Above the application's limit, which can explain itself to the page.
            max_request_body_size=4 * MAX_REQUEST_BYTES,
        )
        path, query = ("line", {"product": product}) if product else ("", {})
        self.url = (
            f"http://{LOOPBACK}:{guard.port}/{path}?{urlencode(query | {'token': guard.token})}"
        )
