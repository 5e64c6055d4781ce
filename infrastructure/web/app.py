"""The Flask application: its routes, its templates, and how it reports a refusal."""

import mimetypes

from flask import Flask, Response, jsonify, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from ...application.errors import DamagedError, ReasonNeededError, RoleNeededError, StaleError
from ...domain.errors import LinewrightError
from .. import charts
from ..importers.limits import MAX_BYTES, too_large
from . import downloads, edits, importing, merging, naming, polling, revisions, searching
from .grid import saving
from .guard import Doorkeeper, Guard, protect
from .pages import history, launch, line, product, releases, start
from .questions import UnansweredError
from .rendering import prepare_pages, rights
from .shared import SharedState
from .wording import word

MAX_REQUEST_BYTES = 2 * MAX_BYTES + 1_000_000
"""A file of tasks, one of precedences, and the rest of the form."""


def create_app(shared: SharedState, guard: Doorkeeper) -> Flask:
    # Windows takes these from its registry, where other programs often leave them wrong.
    for ending, kind in {".js": "text/javascript", ".css": "text/css"}.items():
        mimetypes.add_type(kind, ending)
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    app.extensions["linewright"] = shared
    app.before_request(guard.admit)
    app.after_request(protect)
    for module in (start, line, product, history, edits, revisions, importing, downloads, polling):
        app.register_blueprint(module.routes)
    for module in (launch, merging, releases, saving, searching):
        app.register_blueprint(module.routes)
    if isinstance(guard, Guard):  # A team's authors are those who log in.
        app.register_blueprint(naming.routes)
    app.add_url_rule("/charts.css", view_func=chart_styles)
    app.register_error_handler(UnansweredError, _ask)
    app.register_error_handler(ReasonNeededError, _ask_why)
    app.register_error_handler(LinewrightError, _refuse)
    app.register_error_handler(HTTPException, _reject)
    prepare_pages(app.jinja_env)
    app.context_processor(rights)
    return app


def chart_styles() -> Response:
    return Response(str(charts.stylesheet()), mimetype="text/css")


def _ask(error: UnansweredError) -> Response:
    return jsonify(question=error.document)


def _ask_why(_: ReasonNeededError) -> Response:
    """The page sends the same edit again, with the reason."""
    return _ask(
        UnansweredError("Why this change?", [], {"Store the change": {}}, needs_reason=True)
    )


def _refuse(error: LinewrightError) -> ResponseReturnValue:
    """A refused edit is an ordinary answer to the page, not a failed request."""
    message = word(error.message)
    if _wants_json():
        status = 403 if isinstance(error, RoleNeededError) else 200
        return jsonify(error=message, stale=isinstance(error, StaleError)), status
    damage = error if isinstance(error, DamagedError) else None
    return render_template("error.html", message=message, damage=damage), 422


def _reject(error: HTTPException) -> ResponseReturnValue:
    status, message = error.code or 500, error.description
    if status == 413 and (request.content_length or 0) > MAX_REQUEST_BYTES:
        message = str(too_large("That is too much to send"))
    elif status == 413:  # Werkzeug does not say which of its two limits on a form was passed.
        message = (
            f"That is too much for one form, which holds up to {request.max_form_parts:,} fields "
            f"of {request.max_form_memory_size:,} bytes. Shorten the text, or choose fewer tasks."
        )
    elif status == 500:
        message = "The workbench failed. Its terminal says why."
    if _wants_json():
        return jsonify(error=message), status
    return render_template("error.html", message=message, damage=None), status


def _wants_json() -> bool:
    return request.method == "POST" or request.accept_mimetypes.best == "application/json"
