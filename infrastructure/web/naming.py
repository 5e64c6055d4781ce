"""Asking the one user of a workbench for a name, once, so that changes are not all by `root`."""

from contextlib import suppress
from pathlib import Path

from flask import Blueprint

from ...domain.errors import RefusedError
from ...domain.text import check_label
from ..documents import Document
from .fields import text
from .replies import plain_reply
from .shared import shared

routes = Blueprint("naming", __name__)


@routes.post("/author")
def author() -> Document:
    state, name = shared(), check_label(text("who"), "name")
    state.store = state.store.acting_as(name, authenticated=False)
    state.asks_name = False
    notices = []
    if file := state.name_file:
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(f"{name}\n", encoding="utf-8")
        except OSError as error:
            notices.append(f"It lasts for this run. Cannot write {file}: {error.strerror}.")
    return plain_reply(f"Editing as {name}", *notices) | {"author": name}


def remembered_name(file: Path) -> str | None:
    with suppress(OSError, UnicodeError, RefusedError):
        return check_label(file.read_text(encoding="utf-8-sig").strip(), "name")
    return None
