"""Reading a PostgreSQL URL, so that no part of its password is ever printed."""

import os
import re
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict

from ...application.errors import StoreError

# Left to itself, the driver waits for over two minutes on a host that does not answer.
_CONNECT_SECONDS = 10


def read_url(url: str) -> dict[str, Any]:
    """The settings to connect with. libpq takes the others from its environment variables."""
    # The parser's own complaints quote the URL.
    unreadable = StoreError(
        "The PostgreSQL URL cannot be read. Write postgresql://USER:PASSWORD@HOST:PORT/DATABASE, "
        "with %40 for @, %2F for /, %26 for & and %25 for % in the password, and its letters in "
        "UTF-8. Or leave the password out, and set PGPASSWORD."
    )
    try:
        settings: dict[str, Any] = conninfo_to_dict(url)
    except (psycopg.Error, UnicodeError):
        raise unreadable from None
    # libpq ends the password at the first @ or /, even after a ?. The rest of it would pass for
    # the host, the port or the database's name, and those are printed.
    login, address = re.findall("://([^@/]*@)?([^?]*)", url)[0]
    numeric = re.fullmatch("[0-9,]*", settings.get("port", ""))
    if "@" in address or re.search("[?&]password=", login) or not numeric:
        raise unreadable
    settings.setdefault("connect_timeout", os.environ.get("PGCONNECT_TIMEOUT") or _CONNECT_SECONDS)
    settings.setdefault("client_encoding", "utf8")
    return settings


def label_of(settings: dict[str, Any]) -> str:
    user = f"{settings['user']}@" if "user" in settings else ""
    port = f":{settings['port']}" if "port" in settings else ""
    return f"postgresql://{user}{settings.get('host', '')}{port}/{settings.get('dbname', '')}"
