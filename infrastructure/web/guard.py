"""Keeping other web pages, and other users of this computer, out of the workbench."""

from secrets import compare_digest
from typing import NamedTuple, Protocol
from urllib.parse import urlencode

from flask import redirect, request
from werkzeug.exceptions import Forbidden, Unauthorized
from werkzeug.wrappers import Response

LOOPBACK = "127.0.0.1"

_NOTHING_ELSE = "default-src 'none'; base-uri 'none'; frame-ancestors 'none'"
PAGE_POLICY = (
    f"{_NOTHING_ELSE}; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'"
)
REPORT_POLICY = f"{_NOTHING_ELSE}; style-src 'unsafe-inline'; img-src data:; form-action 'none'"
"""A report is one file with its styles inside, and runs no script."""

_HEADERS = {
    "Content-Security-Policy": PAGE_POLICY,
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_LOCKED_OUT = (
    "The workbench has been restarted, or this browser has not been let in. "
    "Open the address that its terminal printed last."
)


class Doorkeeper(Protocol):
    def admit(self) -> Response | None:
        """Before every request. It raises to refuse one, or answers in the route's place."""


class Guard(NamedTuple):
    port: int
    token: str
    read_only: bool = False

    @property
    def cookie(self) -> str:
        """Browsers share cookies between ports, so each port needs a name of its own."""
        return f"linewright-{self.port}"

    def admit(self) -> Response | None:
        """Raise unless the request is from the workbench's own page, in the user's browser."""
        self._check_source()
        if request.endpoint in ("static", "chart_styles"):
            return None
        if is_read() and request.endpoint and self._is_token(request.args.get("token")):
            return self._let_in()
        if not self._is_token(request.cookies.get(self.cookie)):
            raise Unauthorized(_LOCKED_OUT)
        refuse_read_only(self.read_only)
        return None

    def _check_source(self) -> None:
        suffix = "" if self.port == 80 else f":{self.port}"
        if request.host not in (LOOPBACK + suffix, "localhost" + suffix):
            raise Forbidden(f"The workbench answers only at {LOOPBACK}{suffix}.")
        refuse_other_pages(f"http://{request.host}")

    def _is_token(self, given: str | None) -> bool:
        return compare_digest((given or "").encode(errors="replace"), self.token.encode())

    def _let_in(self) -> Response:
        """Trade the token for a cookie, so that it is in no page's address."""
        rest = urlencode([pair for pair in request.args.items(multi=True) if pair[0] != "token"])
        response = redirect(f"{request.path}?{rest}".rstrip("?"), 303)
        response.set_cookie(self.cookie, self.token, httponly=True, samesite="Lax")
        return response


def is_read() -> bool:
    return request.method in ("GET", "HEAD")


def refuse_other_pages(own: str) -> None:
    """Against cross-site request forgery. A browser names the origin of every POST."""
    headers = request.headers
    is_foreign = headers.get("Sec-Fetch-Site") in ("same-site", "cross-site")
    is_followed_link = request.method == "GET" and headers.get("Sec-Fetch-Dest") == "document"
    if headers.get("Origin", own) != own or (is_foreign and not is_followed_link):
        raise Forbidden("Other web pages may not use the workbench.")
    if not is_read() and "Origin" not in headers:
        raise Forbidden("An edit must come from the workbench's own page.")


def refuse_read_only(read_only: bool) -> None:
    if read_only and not is_read():
        raise Forbidden("This workbench is read-only. Nothing was stored.")


def protect(response: Response) -> Response:
    if request.path.endswith("/icon.svg"):
        # Or the browser fetches it again whenever the address changes, in the middle of an edit.
        response.headers["Cache-Control"] = "max-age=86400"
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response
