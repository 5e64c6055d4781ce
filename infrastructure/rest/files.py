"""Imports, exports and reports."""

import json
import re
from collections.abc import Sequence
from io import BytesIO
from typing import Any

from flask import Response, request, send_file
from flask_smorest.fields import Upload as UploadField
from marshmallow import Schema, ValidationError, fields, validate
from werkzeug.datastructures import FileStorage
from werkzeug.exceptions import PreconditionFailed

from ...application.editing.proposal import Outcome
from ...application.store import Store
from ...domain.errors import RefusedError
from ..documents.imports import import_document, stored_import_document
from ..exporters.exporting import FORMATS, export
from ..importers import ImportOptions, Upload
from ..importers.choices import column_choices
from ..importers.intake import PendingImport, prepare_import
from ..importers.limits import MAX_BYTES
from ..importers.sheets.cells import row_numbers
from ..reports import KINDS, render_report
from . import shapes
from .arguments import AtQuery, FilterQuery, TextField, choice, switch, take_filter, text, whole
from .routing import PRODUCT, RouteTable, find, locate, tagged
from .service import acting
from .writing import answer, check_match, keyed_request

MAX_UPLOAD_BYTES = 2 * MAX_BYTES + 1_000_000
"""A file of tasks, one of precedences, and the options."""
_MEDIA_TYPES = {
    "json": "application/json",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "alb": "text/plain",
    "sqlite": "application/vnd.sqlite3",
}
_REPORTS = (*KINDS, "sequence", "simulation", "mixes")
"""Not those that search, which would hold a request for as long as they were told to."""

routes = RouteTable()


class FileField(UploadField):  # type: ignore[misc]
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> FileStorage:
        if not isinstance(value, FileStorage):
            raise ValidationError("Send a file, with its name, in a multipart form.")
        return value


class ImportForm(Schema):
    """Each option is as that of `linewright import` with its name."""

    file = FileField(required=True, metadata={"description": "The tasks."})
    precedences = FileField(metadata={"description": "A separate file of precedences."})
    update = switch("Apply only the differences to the product.")
    manual = switch("Keep the file's stations exactly, as a manual line.")
    reason = text("Why, for the history.")
    dry_run = switch("Show how the file is read, and store nothing.")
    cycle = text("The cycle time.")
    sides = whole("Two if the file gives sides.", 1, 2, strict=False)
    unit = text("Of the file's times: s, min, h or TMU.")
    sheet = text("The sheet that holds the tasks.")
    column = fields.List(
        TextField(validate=validate.Regexp("^[^=]+=", error="Write it as ROLE=HEADER.")),
        metadata={"description": "ROLE=HEADER, for each column that is to be told."},
    )
    rows = text("FIRST:LAST, the rows that hold the tasks.")
    skip_rows = text("Rows to leave out, as 4,12.")
    transpose = switch("Whether each task has a column.")
    encoding = text("Of a text file, such as cp1252.")
    decimal = text("point or comma.")


class ExportQuery(AtQuery):
    format = choice("`sqlite` holds the history.", FORMATS, load_default="json")


class ReportQuery(AtQuery, FilterQuery):
    name = choice("Which report.", _REPORTS, required=True)
    subject = fields.List(TextField(), metadata={"description": "Stations, task ids or REFs."})
    model = text("Draw the line for one model.")
    colour_by = text("Colour the line's tasks by `value` or an attribute.")


@routes.post(
    f"{PRODUCT}/import",
    "editor",
    shapes.IMPORT,
    form=ImportForm,
    is_slow=True,
    most_bytes=MAX_UPLOAD_BYTES,
)
def import_file(product: str, file: FileStorage, **asked: Any) -> Response:
    """Import a spreadsheet, a CSV, a benchmark file or an export, as one change.

    It creates the product if there is none of that name.
    """
    product, update = product.strip(), asked.pop("update", False)
    write = {name: asked.pop(name) for name in ("reason", "dry_run") if name in asked}
    tasks, options = _upload(file), _options(**asked)
    read: list[PendingImport] = []

    def load(store: Store) -> Outcome:
        matched = None
        if update or product in store.products():
            matched = check_match(find(product))
        elif "If-Match" in request.headers:
            raise PreconditionFailed(f"There is no product {product!r} for If-Match to match.")
        pending = prepare_import(store, tasks, options, product=product, update=update)
        read.append(pending)
        return pending._replace(revision=matched or pending.revision).commit(**write)

    outcome = keyed_request().make(acting(), load)
    if read:
        return answer(import_document(read[0], outcome))
    return answer(stored_import_document(product, outcome))


@routes.get(
    f"{PRODUCT}/export",
    "viewer",
    {kind: {} for kind in _MEDIA_TYPES.values()},
    query=ExportQuery,
    is_slow=True,
)
def export_file(product: str, format: str, at: str | None = None) -> Response:
    """The product, for another program.

    The header `Linewright-Notes` is a JSON list of what the format leaves out.
    """
    workspace, located = locate(product, at)
    data, notes = export(acting(), workspace.name, located.revision, format)
    name = re.sub(r"[^\w.-]", "-", f"{workspace.name}-r{located.revision}.{format}")
    response = send_file(
        BytesIO(data), _MEDIA_TYPES[format], True, name, conditional=False, etag=False
    )
    response.headers["Linewright-Notes"] = json.dumps(notes)
    return tagged(response, located.revision)


@routes.get(
    f"{PRODUCT}/report",
    "viewer",
    {"text/html": {"type": "string"}},
    query=ReportQuery,
    is_slow=True,
)
def get_report(product: str, name: str, at: str | None = None, **asked: Any) -> Response:
    """A report to print: one HTML file that works offline. The filters are for the audit."""
    locate(product, at)
    subjects, wanted = asked.pop("subject", ()), take_filter(asked)
    return Response(render_report(acting(), product, name, subjects, at, wanted=wanted, **asked))


def _options(
    column: Sequence[str] = (),
    skip_rows: str = "",
    precedences: FileStorage | None = None,
    **others: Any,
) -> ImportOptions:
    columns, repeats = column_choices(column)
    if repeats:
        raise RefusedError(" ".join(["Give `column` once for each role.", *repeats]))
    return ImportOptions(
        columns=columns,
        skip_rows=row_numbers(skip_rows),
        precedences=None if precedences is None else _upload(precedences),
        **others,
    )


def _upload(file: FileStorage) -> Upload:
    return Upload(file.filename or "upload", file.read())
