"""The store's products: listing, making, forking and merging them."""

from itertools import islice
from typing import Any

from flask import Response

from ...application.editing.proposal import Outcome
from ...application.store import Store
from ...application.workspace import Workspace
from ...domain.commands.line import SetLine
from ..documents import Document
from ..documents.balance import product_document
from ..documents.changes import outcome_document
from . import shapes
from .arguments import TextOrNumberField, WriteBody, preference, sides_by_key, switch, text, whole
from .paging import CursorQuery
from .routing import PRODUCT, RouteTable, find
from .service import acting
from .writing import answer, check_match, keyed_request, write_to, written

routes = RouteTable()


class ProductsQuery(CursorQuery):
    all = switch("With the archived ones.")


class NewProductBody(WriteBody):
    name = text("Any text on one line, without @.", required=True)
    cycle = TextOrNumberField("The cycle time.")
    sides = whole("One unless given.", 1, 2)
    unit = text("s, min, h or TMU.")


class ForkBody(WriteBody):
    name = text("Of the new product.", required=True)
    at = TextOrNumberField("A REF. By default, the latest revision.")


class MergeBody(WriteBody):
    other = text("A related product, as NAME or NAME@REF.", required=True, data_key="from")
    prefer = preference("`ours` keeps this product's side; `theirs` takes the other's.")
    settle = sides_by_key()


@routes.get("/products", "viewer", shapes.PRODUCTS, query=ProductsQuery)
def list_products(limit: int, after: str = "", all: bool = False) -> Document:
    """The products, by name."""
    store = acting()
    states = (store.product(name).state() for name in sorted(store.products()) if name > after)
    found = list(islice((it for it in states if all or not it.product.archived), limit + 1))
    return {
        "products": [
            product_document(it, store.product(it.name).forked_from) for it in found[:limit]
        ],
        "next": found[limit - 1].name if found[limit:] else None,
    }


@routes.post("/products", "editor", shapes.OUTCOME, body=NewProductBody)
def create_product(name: str, dry_run: bool, reason: str | None = None, **line: Any) -> Response:
    """Create a product with no tasks."""
    return written(
        name.strip(), lambda store: store.new(name, SetLine(**line), reason=reason, dry_run=dry_run)
    )


@routes.post(f"{PRODUCT}/fork", "editor", shapes.OUTCOME, body=ForkBody)
def fork_product(product: str, name: str, at: str | None = None, **write: Any) -> Response:
    """Start a new product from this one. The answer is about the new one."""
    source = find(product)

    def fork(store: Store) -> Outcome:
        matched = check_match(source)
        return store.product(product).fork(name, at or matched, **write)

    outcome = keyed_request().make(acting(), fork)
    # A fork begins with its source's line, so nothing has moved.
    unmoved = outcome._replace(before=outcome.after)
    return answer({"product": name.strip()} | outcome_document(unmoved))


@routes.post(f"{PRODUCT}/merge", "editor", shapes.OUTCOME, body=MergeBody)
def merge_product(product: str, **asked: Any) -> Response:
    """Bring in the changes of a related product, as one change."""
    return write_to(product, Workspace.merge, **asked)
