"""Importing a file. The browser keeps it, and sends it again with each correction."""

import re

from flask import Blueprint, render_template, request, url_for

from ...domain.errors import RefusedError
from ...domain.hints import Message, Remedy, Suggestion
from ..documents import Document
from ..importers import ROLES, ImportOptions, LayoutError, TableLayout, Upload
from ..importers.intake import PendingImport, prepare_import
from ..importers.sheets.cells import letter, row_numbers
from .fields import filled, given, text, whole
from .replies import outcome_reply
from .shared import shared
from .wording import word

routes = Blueprint("importing", __name__, url_prefix="/import")


@routes.post("/preview")
def preview() -> str:
    try:
        pending = _prepare()
    except RefusedError as error:
        layout = error.layout if isinstance(error, LayoutError) else None
        return _render(layout, refusal=word(error.message), offered=_offered(error.message))
    details = pending.differences if pending.is_update else []
    return _render(pending.reading.layout, pending=pending, details=details)


@routes.post("/commit")
def commit() -> Document:
    pending = _prepare()
    if pending.revision is not None:
        # What the user agreed to is the preview, which may be older than this request.
        pending = pending._replace(revision=whole("previewed") or 0)
    reply = outcome_reply(pending.commit(reason=filled("reason")))
    return reply | {"goto": url_for("line.page", product=pending.name)}


def _render(layout: TableLayout | None, **context: object) -> str:
    # A refusal that comes before the table is found must not take the user's choices off the page.
    if layout is None and (_columns() or any(map(filled, ("sheet", "rows", "skip", "transpose")))):
        layout = TableLayout()
    ends = _range_ends(layout) if layout else []
    return render_template(
        "import_preview.html", layout=layout, ends=ends, chosen=_columns(), **context
    )


def _offered(refusal: str) -> dict[str, str]:
    """By role, the choice that a question names, such as several columns, for its list to hold."""
    hints = (part for part in Message(refusal).parts if isinstance(part, Suggestion))
    uses = (hint.subjects for hint in hints if hint.remedy is Remedy.USE_COLUMNS)
    return {role: label for role, label in uses if not re.search("HEADER|LETTER|FIRST", label)}


def _range_ends(layout: TableLayout) -> list[str]:
    """For each row in the window, where a range ends that takes in the unseen rows under it."""
    rows = layout.window_rows
    if len(rows) == layout.row_count:
        return [row.label for row in rows]
    numbers = [*(row.number - 1 for row in rows[1:]), rows[-1].number]
    return [letter(number - 1) if layout.transposed else str(number) for number in numbers]


def _prepare() -> PendingImport:
    source = _upload("file")
    if source is None:
        raise RefusedError("Choose a file to import.")
    options = ImportOptions(
        cycle=filled("cycle"),
        sides=whole("sides"),
        unit=filled("unit"),
        precedences=_upload("precedences"),
        sheet=given("sheet") or None,
        columns=_columns(),
        encoding=filled("encoding"),
        decimal=filled("decimal"),
        rows=filled("rows"),
        manual=bool(given("manual")),
        skip_rows=row_numbers(text("skip")),
        transpose={"yes": True, "no": False}.get(text("transpose")),
    )
    update = bool(given("update"))
    return prepare_import(shared().store, source, options, product=filled("name"), update=update)


def _columns() -> dict[str, str]:
    return {role: header for role in ROLES if (header := given(f"column-{role}"))}


def _upload(field: str) -> Upload | None:
    file = request.files.get(field)
    return Upload(file.filename, file.read()) if file and file.filename else None
