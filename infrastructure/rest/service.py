"""What all the requests to one server's API share, and who is asking."""

from typing import cast

from flask import current_app, g, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Forbidden, Unauthorized

from ...application.store import Store
from ...domain.history.accounts import Role
from ..slow_requests import SlowRequests
from ..throttle import Throttle
from .jobs import JobQueue
from .remembering import Recollection


class ApiService:
    def __init__(
        self, store: Store, read_only: bool, throttle: Throttle, slow: SlowRequests
    ) -> None:
        # A script has nobody to ask before it deletes.
        self.store = Store(store.services._replace(confirm=lambda change: None))
        self.read_only = read_only
        self.throttle, self.slow = throttle, slow
        self.recollection = Recollection(self.store)
        self.jobs = JobQueue()

    def close(self) -> None:
        """Stop the searches, which store the best that they have found, and wait for them."""
        self.jobs.close()


def service() -> ApiService:
    return cast(ApiService, current_app.extensions["linewright"])


def admit(role: Role) -> None:
    """Raise unless the request has the token of a user with that role. Cookies are never read."""
    store, given = service().store, request.authorization
    token = given.token if given and given.type == "bearer" else None
    if not (user := store.accounts.by_token(token) if token else None):
        raise Unauthorized(
            "That token is unknown or revoked."
            if token
            else "Send a token, as `Authorization: Bearer TOKEN`.",
            www_authenticate=WWWAuthenticate("bearer", {"realm": "Linewright"}),
        )
    if not user.may(role):
        raise Forbidden(f"That takes the role {role}, and {user.name} is only {user.role}.")
    g.store = store.acting_as(user.name, authenticated=True)


def acting() -> Store:
    """The store, as the user who was admitted."""
    return cast(Store, g.store)
