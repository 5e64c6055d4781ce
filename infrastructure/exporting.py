"""From stored states to the bytes of an export."""

from pathlib import Path
from typing import Literal, cast, get_args

from ..application.store import Store
from ..application.timeline import State
from ..application.workspace import Reference
from ..domain.errors import RefusedError
from ..domain.wording import listing
from .files import Export

_FileFormat = Literal["json", "csv", "xlsx", "alb"]
FORMATS = (*get_args(_FileFormat), "sqlite")


def format_of(path: Path | None) -> str:
    ending = path.suffix.lower().lstrip(".").replace("db", "sqlite") if path else ""
    return ending if ending in FORMATS else "json"


def export_at(store: Store, product: str | None, at: Reference, kind: str) -> Export:
    if kind == "sqlite":
        return export(store, store.states(product, at), kind)
    return export(store, [store.product_of(at, product).state(at)], kind)


def export(store: Store, states: list[State], kind: str) -> Export:
    """Only `sqlite` holds more than one product."""
    if kind not in FORMATS:
        raise RefusedError(f"{kind!r} is not a format. There are {listing(FORMATS)}.")
    if kind == "sqlite":
        from .audit_database import export_database

        return Export(export_database(store, states))
    from .files import export_product

    (state,) = states
    provenance: dict[str, str | int] = {
        "product": state.name,
        "version": ", ".join(store.product(state.name).version_names(state)),
        "revision": state.revision,
        "digest": state.digest,
    }
    return export_product(state.balance, cast(_FileFormat, kind), provenance)
