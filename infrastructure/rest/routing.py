"""What a route declares, and the steps that all routes share."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple, TypeVar

from flask import Response
from marshmallow import Schema
from werkzeug.exceptions import NotFound
from werkzeug.routing import BaseConverter

from ...application.workspace import Workspace
from ...domain.errors import RefusedError
from ...domain.history.accounts import Role
from ..documents import Document
from ..importers.edit_list import MAX_LIST_BYTES
from .remembering import Located
from .service import acting, service

Handler = TypeVar("Handler", bound=Callable[..., Document | Response])

PRODUCT = "/products/<name:product>"
"""A name may hold slashes. Exactly one fixed word follows it, so no path has two readings."""


class Route(NamedTuple):
    method: Literal["GET", "POST"]
    path: str
    role: Role | None
    """The least that may use it. With None, it needs no token."""
    gives: type[Schema] | Mapping[str, Document]
    """The shape of its JSON, or else a schema for each type of content."""
    view: Callable[..., Document | Response]
    query: type[Schema] = Schema
    body: type[Schema] | None = None
    form: type[Schema] | None = None
    """In place of a body of JSON."""
    writes: bool = False
    """If so, a read-only server refuses it."""
    is_slow: bool = False
    """If so, it can take seconds, and only a few are answered at once."""
    status: int = 200
    most_bytes: int = MAX_LIST_BYTES


class RouteTable(list[Route]):
    """A view gets its path's, query's and body's arguments by name. Its docstring is published."""

    def get(
        self, path: str, role: Role | None, gives: Any, **more: Any
    ) -> Callable[[Handler], Handler]:
        return self._adding("GET", path, role, gives, **more)

    def post(self, path: str, role: Role, gives: Any, **more: Any) -> Callable[[Handler], Handler]:
        return self._adding("POST", path, role, gives, **{"writes": True} | more)

    def _adding(self, *declared: Any, **more: Any) -> Callable[[Handler], Handler]:
        def add(view: Handler) -> Handler:
            method, path, role, gives = declared
            self.append(Route(method, path, role, gives, view, **more))
            return view

        return add


class NameConverter(BaseConverter):
    regex = "(?s:.+)"
    part_isolating = False


def find(product: str) -> Workspace:
    try:
        return acting().product(product)
    except RefusedError as error:
        raise NotFound(error.message) from None


def locate(product: str, at: str | None) -> tuple[Workspace, Located]:
    """The revision that a REF names, and its product, which is another after `PRODUCT@`."""
    find(product)
    try:
        found = service().recollection.locate(product, at)
    except RefusedError as error:
        raise NotFound(error.message) from None
    return find(found.product), found


def tagged(response: Response, revision: int) -> Response:
    response.set_etag(str(revision))
    return response
