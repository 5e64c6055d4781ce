"""Reports to print, and files for other programs."""

import json
import re
from collections.abc import Sequence
from urllib.parse import quote

from flask import Blueprint, Response, request

from ...application.history.log import LogFilter
from ..exporters.exporting import export
from ..exporters.history_csv import log_csv
from ..exporters.template import template_workbook
from ..studies.running import STUDIES
from .guard import REPORT_POLICY
from .pages.history import log_filter
from .patience import check_patience
from .shared import shared
from .view import View
from .wording import word

routes = Blueprint("downloads", __name__)


@routes.get("/report/<kind>")
def report(kind: str) -> Response:
    from ..reports import render_report

    view, subjects = View(), tuple(request.args.getlist("subject"))
    check_patience(subjects if kind in STUDIES else ())
    # In this route's address, `kind` is the report's.
    wanted = log_filter(kind="only") if kind == "audit" else LogFilter()
    lens = {"model": request.args.get("model"), "colour_by": request.args.get("colour")}
    page = render_report(shared().store, view.name, kind, subjects, view.at, wanted=wanted, **lens)
    return Response(page, headers={"Content-Security-Policy": REPORT_POLICY})


@routes.get("/export/<kind>")
def product_file(kind: str) -> Response:
    view = View()
    data, notes = export(shared().store, view.name, view.state.revision, kind)
    change, _ = view.workspace.as_issued(view.state)
    return _file(f"{view.name}-r{change.revision}.{kind}", data, notes)


@routes.get("/export/log")
def log_file() -> Response:
    view, wanted = View(), log_filter()
    entries = view.workspace.log(wanted, at=view.state.revision)
    return _file(f"{view.name}-history.csv", log_csv(entries, wanted.task))


@routes.get("/template")
def template() -> Response:
    return _file("tasks.xlsx", template_workbook())


def _file(name: str, data: bytes, notes: Sequence[str] = ()) -> Response:
    name = re.sub(r"[^\w.-]", "-", name)
    headers = {
        "Content-Disposition": f"attachment; filename*=UTF-8''{quote(name)}",
        "X-Export": json.dumps({"name": name, "notes": [word(note) for note in notes]}),
    }
    return Response(data, mimetype="application/octet-stream", headers=headers)
