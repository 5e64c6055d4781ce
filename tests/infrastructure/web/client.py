"""The workbench's application, with no socket."""

from linewright.infrastructure.web.app import create_app
from linewright.infrastructure.web.guard import Guard
from linewright.infrastructure.web.shared import SharedState

TOKEN = "made-at-start"


def client_for(store, *, read_only=False, let_in=True):
    app = create_app(SharedState(store, read_only), Guard(8642, TOKEN, read_only))
    app.config.update(SERVER_NAME="127.0.0.1:8642", TESTING=True)
    client = app.test_client()
    client.environ_base["HTTP_ORIGIN"] = "http://127.0.0.1:8642"
    if let_in:
        client.get(f"/?token={TOKEN}")
    return client
