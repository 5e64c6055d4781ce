"""Lists, a page at a time."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import NamedTuple, TypeVar

from marshmallow import Schema, validate

from ...application.workspace import Workspace
from ..documents import Document
from .arguments import text, whole
from .routing import locate

PAGE_SIZE = 100
LARGEST_PAGE = 1000

Item = TypeVar("Item")


class LimitQuery(Schema):
    limit = whole("The most items.", 1, LARGEST_PAGE, strict=False, load_default=PAGE_SIZE)


class CursorQuery(LimitQuery):
    after = text("The `next` of the page before.")


class PageQuery(LimitQuery):
    after = text(
        "The `next` of the page before.",
        validate=validate.Regexp(r"^[0-9]{1,15}-[0-9]{1,15}$", error="It is not a page's `next`."),
    )


class PageRequest(NamedTuple):
    """A page of a product's list. Its cursor holds the revision, so all pages are of one state."""

    workspace: Workspace
    revision: int
    start: int
    limit: int

    def page(
        self, key: str, items: Iterable[Item], document: Callable[[Item], Document]
    ) -> Document:
        end = self.start + self.limit
        found = list(islice(items, self.start, end + 1))
        return {
            "product": self.workspace.name,
            "revision": self.revision,
            key: [*map(document, found[: self.limit])],
            "next": f"{self.revision}-{end}" if found[self.limit :] else None,
        }


def window(
    product: str, limit: int, after: str | None = None, at: str | None = None
) -> PageRequest:
    workspace, located = locate(product, at)
    if after is None:
        return PageRequest(workspace, located.revision, 0, limit)
    revision, start = after.split("-")
    return PageRequest(workspace, locate(workspace.name, revision)[1].revision, int(start), limit)
