"""Serving the workbench and the API to users who log in."""

from typing import Any

from flask import Flask

from ....application.store import Store
from ....domain.errors import RefusedError
from ....domain.hints import Remedy
from ...rest import install_api
from ..app import MAX_REQUEST_BYTES, create_app
from ..listening import HttpServer, listen
from ..shared import SharedState
from . import account, login, users
from .address import Address, only_private
from .gate import Gate
from .logins import IDLE_MINUTES, Logins
from .sharing import THREADS

_MOST_CONNECTIONS = 500
"""Each browser keeps up to six open. Windows can wait on no more than 512."""


class TeamApp:
    def __init__(self, state: SharedState, logins: Logins, address: Address, port: int) -> None:
        self.gate = Gate(state, logins, address, port)
        self.flask: Flask = create_app(state, self.gate)
        self.flask.extensions["gate"] = self.gate
        self.flask.teardown_request(self.gate.dismiss)
        for module in (login, account, users):
            self.flask.register_blueprint(module.routes)
        self._api = install_api(
            self.flask,
            state.store,
            read_only=state.read_only,
            throttle=state.throttle,
            slow=self.gate.slow,
        )
        self.flask.wsgi_app = only_private(self.flask.wsgi_app)  # type: ignore[method-assign,assignment]

    def close(self) -> None:
        self.gate.searches.finish()
        self._api.close()


class TeamServer(HttpServer):
    def __init__(
        self,
        store: Store,
        address: Address = Address(),
        port: int | None = None,
        read_only: bool = False,
        idle_minutes: float | None = None,
    ) -> None:
        if not store.accounts.users():
            raise RefusedError(
                "A team's server lets in only users, and the store has none. ", Remedy.ADD_USER()
            )
        if not read_only:
            store.migrate()
        # Bookmarks, scripts and the proxy all name the port, so another would not do.
        listener = listen(address.host, port, or_any=False)
        self.port: int = listener.getsockname()[1]
        logins = Logins(store.accounts, idle_minutes or IDLE_MINUTES)
        app = TeamApp(SharedState(store, read_only), logins, address, self.port)
        self.url = app.gate.url
        forwarding: dict[str, Any] = {
            "trusted_proxy": address.proxy,
            "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto",
        }
        super().__init__(
            app.flask,
            listener,
            app.close,
            threads=THREADS,
            connection_limit=_MOST_CONNECTIONS,
            asyncore_use_poll=True,
            # A body is kept on disk before anyone has logged in, so there is little to spare.
            max_request_body_size=MAX_REQUEST_BYTES + 1_000_000,
            **(forwarding if address.proxy else {}),
        )
