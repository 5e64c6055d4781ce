"""Results as JSON documents. Scripts rely on these keys: add to them, and never change one.

Times are numbers in the product's unit.
"""

from datetime import datetime
from typing import Any, TypeAlias

from ...application.history.timeline import State
from ...domain.model.product import Product

Document: TypeAlias = dict[str, Any]


def number(ticks: float | None, product: Product) -> float | None:
    return None if ticks is None else product.number(ticks)


def instant(time: datetime) -> str:
    return f"{time:%Y-%m-%dT%H:%M:%SZ}"


def state_document(state: State) -> Document:
    return {"product": state.name, "revision": state.revision, "digest": state.digest}
