"""What is kept between requests, since screens on the floor ask the same few things all day."""

import time
from functools import lru_cache
from typing import NamedTuple

from flask import jsonify

from ...application.history.references import split_reference
from ...application.store import Store
from ..documents import state_document
from ..documents.balance import balance_document


class Located(NamedTuple):
    product: str
    revision: int
    digest: str


class Recollection:
    """Nothing here goes stale: each key holds all that its answer depends on."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._located = lru_cache(256)(self._locate)
        self.balance_json = lru_cache(32)(self._render_balance)

    def locate(self, product: str, at: str | None) -> Located:
        """The revision that a REF names."""
        workspace = self._store.product_of(at, product)
        if at is None:
            head = workspace.state()
            return Located(head.name, head.revision, head.digest)
        # `released` depends on the clock too, and a release is scheduled to the second at most.
        return self._located(
            workspace.name, split_reference(at)[1], workspace.revision, int(time.time())
        )

    def _locate(self, product: str, reference: str, head: int, second: int) -> Located:
        change = self._store.product(product).change(reference)
        return Located(product, change.revision, change.digest)

    def _render_balance(self, at: Located) -> bytes:
        state = self._store.product(at.product).state(at.revision)
        return jsonify(state_document(state) | balance_document(state.balance)).get_data()
