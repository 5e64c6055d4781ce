"""The HTTP API, as docs/http.md describes it. Its routes and keys are kept for good."""

from .app import ROUTES, install_api
from .service import ApiService

__all__ = ["ROUTES", "ApiService", "install_api"]
