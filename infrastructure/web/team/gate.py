"""Letting each request to a team's workbench do what its user's role allows, and no more."""

from typing import Any, cast

from flask import current_app, g, redirect, request, url_for
from werkzeug.exceptions import Forbidden, Unauthorized
from werkzeug.wrappers import Response

from ....domain.history.accounts import User
from ...slow_requests import SlowRequests
from ..guard import LOOPBACK, is_read, refuse_other_pages, refuse_read_only
from ..shared import SharedState
from .address import Address, bracketed
from .logins import Logins
from .roles import LEAST_ROLES, POLLED, SLOW
from .sharing import TeamSearches

_MOST_ANONYMOUS_BYTES = 20_000
"""The longest name and password, in any alphabet."""


class Gate:
    def __init__(self, state: SharedState, logins: Logins, address: Address, port: int) -> None:
        self.searches = TeamSearches()
        self._state, self._logins, self._port = state, logins, port
        self.slow = SlowRequests()
        suffix = "" if port == 80 else f":{port}"
        local = (LOOPBACK, "localhost", bracketed(address.host))
        self.url = address.url or f"http://{local[-1]}{suffix}"
        self._origins = {self.url, *(f"http://{name}{suffix}" for name in local)}

    def admit(self) -> Response | None:
        # Until a user is known, even the page that refuses can do nothing.
        g.shared = self._state.for_nobody()
        origin = f"{request.scheme}://{request.host}"
        if origin not in self._origins:
            raise Forbidden(f"This server answers at {self.url}.")
        refuse_other_pages(origin)
        if not (endpoint := request.endpoint):  # Flask is about to answer 404 or 405.
            return None
        if endpoint not in LEAST_ROLES:
            raise Forbidden("No role may use this route.")
        if (role := LEAST_ROLES[endpoint]) is None:
            request.max_content_length = _MOST_ANONYMOUS_BYTES
            return None
        is_active = endpoint not in POLLED and "X-Unattended" not in request.headers
        if not (user := self._logins.user(self._secret, is_active=is_active)):
            return _ask_for_login()
        g.shared = self._state.for_user(user, self.searches.of(user.name))
        if not user.may(role):
            raise Forbidden(f"That takes the role {role}, and {user.name} is only {user.role}.")
        refuse_read_only(self._state.read_only)
        if endpoint in SLOW:
            self.slow.enter(user.name)
            g.slow = user.name
        return None

    def dismiss(self, _: BaseException | None) -> None:
        if name := g.pop("slow", None):
            self.slow.leave(name)

    def log_in(self, user: User, response: Response) -> Response:
        """Always with a new secret, so that none can be planted beforehand."""
        self._logins.end(self._secret)
        response.set_cookie(value=self._logins.begin(user), **self._cookie)
        return response

    def log_out(self, response: Response) -> Response:
        self._logins.end(self._secret)
        response.delete_cookie(**self._cookie)
        return response

    @property
    def _cookie(self) -> dict[str, Any]:
        """With the prefix, no other host of the plant's domain can set it."""
        name = "__Host-linewright" if request.is_secure else f"linewright-team-{self._port}"
        return {"key": name, "secure": request.is_secure, "httponly": True, "samesite": "Lax"}

    @property
    def _secret(self) -> str:
        return request.cookies.get(self._cookie["key"], "")


def gate() -> Gate:
    return cast(Gate, current_app.extensions["gate"])


def _ask_for_login() -> Response:
    """A browser that opens a page is led to the login. A page's script asks its user itself."""
    if not (is_read() and "text/html" in request.headers.get("Accept", "")):
        raise Unauthorized("You are not logged in, or your login has ended.")
    wanted = request.full_path.rstrip("?")
    return redirect(url_for("login.page", next=None if wanted == "/" else wanted), 303)
