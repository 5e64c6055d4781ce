"""Every product's changes, for another system to follow."""

from ..documents import Document
from ..documents.changes import change_document
from . import shapes
from .paging import CursorQuery
from .routing import RouteTable
from .service import acting

routes = RouteTable()


@routes.get("/changes", "viewer", shapes.FEED, query=CursorQuery)
def follow_changes(limit: int, after: str | None = None) -> Document:
    """Every change to any product, oldest first.

    From a page's `next` it goes on with none skipped or repeated, however much later.
    """
    changes, cursor = acting().changes(after or None, limit)
    documents = [{"product": each.product} | change_document(each) for each in changes]
    return {"changes": documents, "next": cursor}
