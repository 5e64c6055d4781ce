"""What the OpenAPI document says beyond the routes' own schemas."""

from collections.abc import Iterator, Mapping

from apispec import APISpec

from ...domain.commands.table import EDITS
from ..documents import Document
from . import shapes
from .edits import edit_schema, reference
from .problems import PROBLEM_TYPE
from .routing import PRODUCT, Route

SETTINGS = {
    "title": "Linewright",
    "version": "1",
    "openapi_version": "3.1.0",
    "info": {
        "description": "Balance assembly lines, and follow their history. Routes, arguments and "
        "keys keep working in every later release, and more may be added."
    },
}
_PROBLEMS = {
    400: "The query or the body is malformed.",
    401: "The token is missing, unknown or revoked.",
    403: "The user's role does not allow it, the password is wrong, or the server is read-only.",
    404: "There is no such product, REF or job.",
    409: "It conflicts with other changes.",
    412: "The product is not at the revision of `If-Match`.",
    413: "The body is too large.",
    422: "It is refused, and `detail` says why.",
    429: "Too many searches or slow requests are under way, or too many passwords were wrong.",
    500: "The store is damaged, or the server failed.",
    503: "The store is locked, or its server does not answer.",
}
_WRITING_ONLY = (409, 412, 413)


def add_components(spec: APISpec) -> None:
    spec.components.security_scheme("token", {"type": "http", "scheme": "bearer"})
    for edit in EDITS.values():
        spec.components.schema(edit.name, edit_schema(edit))
    spec.components.schema("Edit", {"oneOf": [*map(reference, EDITS)]})
    for status, about in _PROBLEMS.items():
        content = {PROBLEM_TYPE: {"schema": shapes.PROBLEM}}
        spec.components.response(f"Problem{status}", {"description": about, "content": content})


def operation(route: Route) -> Document:
    summary, _, rest = (route.view.__doc__ or "").partition("\n\n")
    is_file = isinstance(route.gives, Mapping)
    schemas = route.gives if isinstance(route.gives, Mapping) else {"application/json": route.gives}
    content = {kind: {"schema": schema} for kind, schema in schemas.items()}
    never = _WRITING_ONLY if route.is_slow else (*_WRITING_ONLY, 429)
    statuses = [each for each in _PROBLEMS if route.method == "POST" or each not in never]
    needs = f"Needs the role {route.role}." if route.role else "Needs no token."
    return {
        "operationId": route.view.__name__,
        "summary": " ".join(summary.split()),
        "description": " ".join([*rest.split(), needs]),
        "x-role": route.role,
        "security": [{"token": []}] if route.role else [],
        "responses": {
            str(route.status): {
                "description": "The file." if is_file else "Done.",
                "content": content,
            },
            **{str(each): f"Problem{each}" for each in statuses},
        },
    }


def header_parameters(route: Route) -> Iterator[Document]:
    if route.writes:
        yield _header("Idempotency-Key", "Your own name for this write, so that a retry is safe.")
    if route.writes and route.path.startswith(PRODUCT):
        yield _header("If-Match", 'The revision that was read, as `"12"`. It must be the latest.')


def _header(name: str, about: str) -> Document:
    return {"name": name, "in": "header", "description": about, "schema": {"type": "string"}}
