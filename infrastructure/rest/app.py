"""The API as a Flask application of its own, which shares no cookie or hook with its host."""

from collections.abc import Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Response, current_app, g, jsonify, request
from flask_smorest import Api, Blueprint
from marshmallow import ValidationError
from werkzeug.exceptions import Forbidden, HTTPException

from ...application.store import Store
from ...domain.errors import LinewrightError
from ..slow_requests import SlowRequests
from ..throttle import Throttle
from . import (
    description,
    editing,
    feed,
    files,
    history,
    problems,
    products,
    reading,
    searches,
    versions,
)
from .arguments import StrictParser
from .routing import NameConverter, Route, RouteTable
from .service import ApiService, acting, admit, service

PREFIX = "/api/v1"
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
}

_MODULES = products, reading, editing, history, versions, files, searches, feed

_own = RouteTable()


@_own.get("/openapi.json", None, {"application/json": {"type": "object"}})
def get_openapi() -> Response:
    """This document."""
    return jsonify(current_app.extensions["openapi"].to_dict())


ROUTES: tuple[Route, ...] = (*_own, *(route for module in _MODULES for route in module.routes))
"""Each with its least role. No other is served."""
_BY_ENDPOINT = {f"api.{route.view.__name__}": route for route in ROUTES}


def install_api(
    host: Flask,
    store: Store,
    *,
    read_only: bool = False,
    throttle: Throttle | None = None,
    slow: SlowRequests | None = None,
) -> ApiService:
    """Answer everything under /api, before any hook or error handler of `host` sees it.

    Pass the host's `throttle` and `slow`, so that the two count together, and close the result when
    the server stops.
    """
    served = ApiService(store, read_only, throttle or Throttle(), slow or SlowRequests())
    api, pages = _create_app(served), host.wsgi_app

    def dispatch(environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        is_api = f"{environ.get('PATH_INFO', '')}/".startswith("/api/")
        return (api if is_api else pages)(environ, start)

    host.wsgi_app = dispatch  # type: ignore[method-assign,assignment]
    return served


def _create_app(served: ApiService) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["PROVIDE_AUTOMATIC_OPTIONS"] = False
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.url_map.merge_slashes = False
    app.url_map.converters["name"] = NameConverter
    api = Api(app, spec_kwargs=description.SETTINGS)
    # Errors are problems, and never of the extension's own form.
    api.DEFAULT_ERROR_RESPONSE_NAME = None
    api.spec.components.schemas.pop("Error")
    description.add_components(api.spec)
    blueprint = Blueprint("api", __name__, url_prefix=PREFIX)
    blueprint.ARGUMENTS_PARSER = StrictParser()
    for route in ROUTES:
        _add(blueprint, route)
    api.register_blueprint(blueprint)
    app.extensions |= {"linewright": served, "openapi": api.spec}
    app.before_request(_guard)
    app.after_request(_finish)
    app.teardown_request(_dismiss)
    app.register_error_handler(LinewrightError, problems.refuse)
    app.register_error_handler(ValidationError, problems.malformed)
    app.register_error_handler(HTTPException, problems.reject)
    return app


def _add(blueprint: Blueprint, route: Route) -> None:
    view: Any = blueprint.arguments(route.query, location="query", as_kwargs=True)(route.view)
    if route.body:
        view = blueprint.arguments(route.body, as_kwargs=True)(view)
    if route.form:
        view = blueprint.arguments(route.form, location="files", as_kwargs=True)(view)
    # There is no public way to drop its description of errors, or to add an unparsed header.
    view._apidoc["arguments"].pop("responses")
    view._apidoc["arguments"]["parameters"] += description.header_parameters(route)
    view = blueprint.doc(**description.operation(route))(view)
    blueprint.add_url_rule(route.path, view_func=view, methods=[route.method])


def _guard() -> None:
    """Before the body is read. With no endpoint, Flask is about to answer 404 or 405."""
    if request.endpoint:
        route = _BY_ENDPOINT[request.endpoint]
        request.max_content_length = route.most_bytes
        if route.role:
            admit(route.role)
        if route.writes and service().read_only:
            raise Forbidden("This server is read-only. Nothing was stored.")
        if route.is_slow:
            service().slow.enter(name := acting().services.author)
            g.slow = name


def _dismiss(_: BaseException | None) -> None:
    if name := g.pop("slow", None):
        service().slow.leave(name)


def _finish(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
