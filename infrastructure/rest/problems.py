"""Every error, as the problem details of RFC 9457."""

from collections.abc import Iterator, Mapping
from http import HTTPStatus

from flask import Response, current_app, g, jsonify, request
from marshmallow import ValidationError
from werkzeug.exceptions import HTTPException

from ...application.errors import (
    CursorError,
    KeyReusedError,
    ReasonNeededError,
    RoleNeededError,
    StaleError,
    StoreError,
    UnreachableError,
    WrongPasswordError,
)
from ...application.history.conflicts import ConflictError
from ...domain.errors import LinewrightError
from ...domain.wording import shorten
from ..documents import Document
from ..documents.changes import conflict_document
from ..throttle import ThrottledError

PROBLEM_TYPE = "application/problem+json"
FAILED = "The server failed. Its log says why."

_REFUSALS: tuple[tuple[type[LinewrightError], int, str], ...] = (
    (RoleNeededError, 403, "forbidden"),
    (WrongPasswordError, 403, "wrong-password"),
    (StaleError, 409, "stale"),
    (ConflictError, 409, "conflict"),
    (ReasonNeededError, 422, "reason-needed"),
    (KeyReusedError, 422, "key-reused"),
    (CursorError, 422, "cursor"),
    (ThrottledError, 429, "throttled"),
    (UnreachableError, 503, "unreachable"),
    (StoreError, 500, "store"),
    (LinewrightError, 422, "refused"),
)
"""The status and `code` of each kind of error. The first that fits holds."""
_REJECTIONS = {
    400: "malformed",
    401: "unauthorized",
    403: "forbidden",
    404: "not-found",
    405: "method",
    412: "stale",
    413: "too-large",
    429: "busy",
}
_FAULTS_SHOWN = 10


def problem_document(status: int, code: str, detail: str) -> Document:
    title = HTTPStatus(status).phrase
    return {"type": "about:blank", "title": title, "status": status, "code": code, "detail": detail}


def refusal_document(error: LinewrightError) -> Document:
    status, code = next(row[1:] for row in _REFUSALS if isinstance(error, row[0]))
    document = problem_document(status, code, str(error))
    if isinstance(error, ConflictError):
        details = [*map(conflict_document, error.details)]
        return document | {"conflicts": error.conflicts, "details": details}
    return document


def refuse(error: LinewrightError) -> Response:
    document = refusal_document(error)
    if isinstance(error, StaleError) and "If-Match" in request.headers:
        document = problem_document(412, "stale", str(error))
    elif isinstance(error, StoreError) and "store" not in g:
        # Where the store is, is not for someone whose token could not even be checked.
        current_app.logger.error("%s", error)
        document["detail"] = "The store cannot be read. The server's log says why."
    response = _answer(document)
    if isinstance(error, ThrottledError | UnreachableError):
        response.retry_after = getattr(error, "seconds", 1)
    return response


def reject(error: HTTPException) -> Response:
    status, detail = error.code or 500, error.description or ""
    if status == 404 and not request.url_rule:
        detail = "There is no such route. /api/v1/openapi.json lists them."
    elif status == 413:
        detail = f"That is too much: this route takes {request.max_content_length:,} bytes."
    elif status == 500:
        detail = FAILED
    response = _answer(problem_document(status, _REJECTIONS.get(status, "failed"), detail))
    response.headers.extend(pair for pair in error.get_headers() if pair[0] != "Content-Type")
    return response


def malformed(error: ValidationError) -> Response:
    detail = " ".join([*_faults(error.messages)][:_FAULTS_SHOWN])
    return _answer(problem_document(400, "malformed", detail))


def _answer(document: Document) -> Response:
    response = jsonify(document)
    response.status_code, response.mimetype = document["status"], PROBLEM_TYPE
    return response


def _faults(messages: object, path: str = "") -> Iterator[str]:
    if isinstance(messages, Mapping):
        for key, inner in messages.items():
            is_place = not path and key in ("json", "query", "files")
            yield from _faults(inner, f"{path}." if is_place else f"{path}.{key}")
    elif isinstance(messages, list):
        name = shorten(path.removesuffix("._schema").strip("."), 60) or "The body"
        yield from (f"{name}: {each}" for each in messages)
