"""Dialogs that are rendered only while the page asks for them, so that they cost it nothing.

Each is a template in `templates/asked`, and may be about one `subject`, such as a model.
"""

import re
from typing import NamedTuple
from urllib.parse import quote, unquote

from flask import request


class Asked(NamedTuple):
    id: str
    name: str
    subject: str


def dialog_id(name: str, subject: object = "") -> str:
    return f"ask-{name}-{quote(str(subject), safe='')}"


def asked_dialog() -> Asked | None:
    found = re.fullmatch("ask-([a-z_]+)-(.*)", request.headers.get("X-Dialog", ""))
    return Asked(found[0], found[1], unquote(found[2])) if found else None
