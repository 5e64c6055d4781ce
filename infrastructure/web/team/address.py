"""Where a team's server listens, and by which way a request may reach it."""

import json
from collections.abc import Iterable
from ipaddress import ip_address
from typing import NamedTuple
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Response

from ....domain.errors import RefusedError
from ....domain.hints import Option
from ..guard import LOOPBACK


class Address(NamedTuple):
    host: str = LOOPBACK
    url: str | None = None
    """The origin at which a proxy offers the server over TLS."""
    proxy: str | None = None
    """The one peer whose forwarded headers are believed."""


def check_address(host: str | None, url: str | None, proxy: str | None) -> Address:
    host, origin = _ip(host or LOOPBACK), url and _origin(url)
    is_local = is_loopback(host)
    if not origin:
        if proxy or not is_local:
            raise RefusedError(
                "Passwords and tokens may leave this computer only over TLS. Put a proxy in "
                "front, and give its https address with ",
                Option("url"),
                ".",
            )
        return Address(host)
    if not (proxy or is_local):
        raise RefusedError(
            f"On {host}, only the proxy is answered. Give its IP address with ",
            Option("proxy"),
            ".",
        )
    return Address(host, origin, _ip(proxy or ("::1" if ":" in host else LOOPBACK)))


def is_loopback(address: str) -> bool:
    try:
        return ip_address(address).is_loopback
    except ValueError:
        return False


def only_private(application: WSGIApplication) -> WSGIApplication:
    """Refuse what has crossed a network in the clear, before any password or token is read.

    Only the proxy can make the scheme `https`. From it, the address is that of its client.
    """

    def guarded(environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        if environ["wsgi.url_scheme"] == "https" or is_loopback(environ.get("REMOTE_ADDR", "")):
            return application(environ, start)
        problem = {"type": "about:blank", "title": "Forbidden", "status": 403, "code": "forbidden"}
        problem["detail"] = "This server answers only through its proxy, over TLS."
        refusal = Response(json.dumps(problem), 403, mimetype="application/problem+json")
        return refusal(environ, start)

    return guarded


def _ip(text: str) -> str:
    try:
        return str(ip_address(LOOPBACK if text == "localhost" else text))
    except ValueError:
        raise RefusedError(f"{text!r} is not an IP address, such as 10.0.0.5.") from None


def _origin(url: str) -> str:
    """As a browser writes it in `Origin`. The refusal does not quote it: it may hold a password."""
    try:
        parts = urlsplit(url)
        name, port = (parts.hostname or "").encode("idna").decode(), parts.port
    except ValueError:
        name = ""
    if not name or parts.scheme != "https" or parts.username or "".join(parts[2:]) not in ("", "/"):
        raise RefusedError(
            "The address in ",
            Option("url"),
            " has to be like https://lines.example.com: with https, and with no path.",
        )
    return f"https://{bracketed(name)}" + ("" if port in (None, 443) else f":{port}")


def bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host
