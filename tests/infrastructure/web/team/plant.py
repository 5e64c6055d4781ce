"""A team's server with no socket, a clock to move, and a user named after each role."""

from linewright.infrastructure.web.shared import SharedState
from linewright.infrastructure.web.team import Address
from linewright.infrastructure.web.team.logins import Logins
from linewright.infrastructure.web.team.server import TeamApp
from tests.infrastructure.rest.client import PASSWORD, enrol

ORIGIN = "http://127.0.0.1:8642"


class Plant:
    def __init__(self, store, read_only=False):
        self.store, self.tokens, self.now = store, enrol(store), 0
        logins = Logins(store.accounts, clock=lambda: self.now)
        self.app = TeamApp(SharedState(store, read_only), logins, Address(), 8642)
        self.app.flask.config.update(SERVER_NAME="127.0.0.1:8642", TESTING=True)

    def browser(self, name=None, password=PASSWORD):
        client = self.app.flask.test_client()
        client.environ_base["HTTP_ORIGIN"] = ORIGIN
        if name:
            assert log_in(client, name, password).status_code == 303
        return client

    def edit(self, client, action, /, **fields):
        expected = {"expected": self.store.product("trike").revision}
        return client.post(f"/edit/{action}?product=trike", data=expected | fields)


def log_in(client, name, password=PASSWORD, source="127.0.0.1", **more):
    fields = {"name": name, "password": password} | more
    return client.post("/login", data=fields, environ_base={"REMOTE_ADDR": source})
