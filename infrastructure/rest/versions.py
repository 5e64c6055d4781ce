"""Naming a revision, approving it, and releasing it to the floor."""

from typing import Any

from flask import Response, request

from ...application.editing.proposal import Outcome
from ...application.workspace import Workspace
from ..documents import Document
from ..documents.team import approval_document, release_document, version_describer
from . import shapes
from .arguments import TextOrNumberField, WriteBody, flag, text
from .paging import PageQuery, window
from .routing import PRODUCT, RouteTable
from .service import acting, service
from .writing import write_to

routes = RouteTable()


class VersionBody(WriteBody):
    name = text("The version's name.", required=True)
    at = TextOrNumberField("A REF. By default, the latest revision.")
    allow_problems = flag("Save a line that has problems.")


class ApprovalBody(WriteBody):
    version = text("The version's name.", required=True)
    password = text("That of the token's user. It unlocks their signing key.", required=True)
    meaning = text("What the signature means.", load_default="Approved for production")


class ReleaseBody(WriteBody):
    version = text("The version's name.", required=True)
    start = text("A date or time, in UTC unless it says. By default, now.", data_key="from")


@routes.get(f"{PRODUCT}/versions", "viewer", shapes.VERSIONS, query=PageQuery)
def list_versions(product: str, **paging: Any) -> Document:
    """The versions, oldest first, each with its standing."""
    part = window(product, **paging)
    saved = part.workspace.versions(part.revision)
    return part.page("versions", saved, version_describer(part.workspace))


@routes.post(f"{PRODUCT}/versions", "editor", shapes.OUTCOME, body=VersionBody)
def save_version(product: str, **asked: Any) -> Response:
    """Name a revision, for good."""
    return write_to(product, Workspace.save_version, **asked)


@routes.get(f"{PRODUCT}/approvals", "viewer", shapes.APPROVALS, query=PageQuery)
def list_approvals(product: str, **paging: Any) -> Document:
    """The approvals, oldest first."""
    part = window(product, **paging)
    return part.page("approvals", part.workspace.approvals(), lambda it: approval_document(*it))


@routes.post(f"{PRODUCT}/approvals", "approver", shapes.OUTCOME, body=ApprovalBody)
def approve_version(product: str, **asked: Any) -> Response:
    """Sign a version that someone else saved. Wrong passwords are throttled."""

    def approve(workspace: Workspace, **arguments: Any) -> Outcome:
        with service().throttle.attempt(acting().services.author, request.remote_addr):
            return workspace.approve(**arguments)

    return write_to(product, approve, **asked)


@routes.get(f"{PRODUCT}/releases", "viewer", shapes.RELEASES, query=PageQuery)
def list_releases(product: str, **paging: Any) -> Document:
    """The releases, in the order in which they were recorded."""
    part = window(product, **paging)
    return part.page("releases", part.workspace.releases(), lambda it: release_document(*it))


@routes.post(f"{PRODUCT}/releases", "approver", shapes.OUTCOME, body=ReleaseBody)
def release_version(product: str, **asked: Any) -> Response:
    """Put an approved version in force."""
    return write_to(product, Workspace.release, **asked)
