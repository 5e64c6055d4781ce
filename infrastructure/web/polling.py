"""What an open page keeps asking: has anything changed, and how is the search going?"""

from flask import Blueprint, request

from ..documents import Document
from .searches import LineSearch
from .shared import shared

routes = Blueprint("polling", __name__)


@routes.get("/pulse")
def poll() -> Document:
    name = request.args.get("product")
    if name is None:
        return {"mark": store_mark()}
    # Read first: a search that has replied has stored its change, so the mark includes it.
    search = shared().searches.latest(name)
    progress = search.document() if isinstance(search, LineSearch) else None
    return {"mark": shared().store.product(name).revision, "search": progress}


@routes.get("/news")
def news() -> Document:
    """What other writers have done since the revision that the page shows."""
    workspace = shared().store.product(request.args.get("product"))
    seen, head = workspace.state(request.args.get("since")), workspace.state()
    return {
        "revision": head.revision,
        "title": f"{head.change.author} made revision {head.revision}",
        "notices": [head.change.summary],
        "moved": [move.task for move in head.balance.moves_since(seen.balance)],
    }


def store_mark() -> int:
    """Changes whenever any product does, since revisions only grow."""
    store = shared().store
    return sum(store.product(name).revision for name in store.products())
