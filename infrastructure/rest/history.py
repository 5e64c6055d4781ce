"""What happened, and whether the record of it holds."""

from typing import Any

from marshmallow import Schema

from ..documents import Document
from ..documents.changes import attribution_document, diff_document, entry_document
from ..documents.team import audit_document
from . import shapes
from .arguments import AtQuery, FilterQuery, take_filter, text
from .paging import PageQuery, window
from .routing import PRODUCT, RouteTable, find, locate
from .service import acting

routes = RouteTable()


class LogQuery(AtQuery, FilterQuery, PageQuery):
    pass


class BlameQuery(AtQuery, PageQuery):
    task = text("The task's id.", required=True)


class DiffQuery(Schema):
    old = text("A REF.", required=True, data_key="from")
    new = text("A REF. By default, the latest revision.", data_key="to")


class VerifyQuery(Schema):
    product = text("Only this product.")
    digest = text("A digest kept elsewhere, which the history must hold.")


@routes.get(f"{PRODUCT}/log", "viewer", shapes.LOG, query=LogQuery)
def get_log(product: str, **asked: Any) -> Document:
    """Who changed what, when and why, newest first."""
    wanted = take_filter(asked)
    part = window(product, **asked)
    entries = part.workspace.log(wanted, at=part.revision)
    return part.page("changes", entries, lambda entry: entry_document(entry, wanted.task))


@routes.get(f"{PRODUCT}/blame", "viewer", shapes.BLAME, query=BlameQuery)
def get_blame(product: str, task: str, **paging: Any) -> Document:
    """Who last set each fact about a task."""
    part = window(product, **paging)
    return part.page("facts", part.workspace.blame(task, at=part.revision), attribution_document)


@routes.get(f"{PRODUCT}/diff", "viewer", shapes.DIFF, query=DiffQuery)
def get_diff(product: str, old: str, new: str | None = None) -> Document:
    """How two states differ, and what that does to the line."""
    both = (locate(product, at)[1] for at in (old, new))
    return diff_document(acting().diff(*(f"{it.product}@{it.revision}" for it in both)))


@routes.get("/verify", "viewer", shapes.AUDIT, query=VerifyQuery, is_slow=True)
def verify(product: str | None = None, digest: str | None = None) -> Document:
    """Replay the history, and check its digests and signatures. `ok` says whether they hold."""
    name = None if product is None else find(product).name
    return audit_document(acting().verify(name, digest=digest))
