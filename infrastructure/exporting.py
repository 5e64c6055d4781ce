"""From stored states to the bytes of an export."""

from pathlib import Path
from typing import cast, get_args

from ..application.store import Store
from ..application.workspace import Reference
from ..domain.errors import RefusedError
from ..domain.wording import listing
from .files import Export, Format

FORMATS = (*get_args(Format), "sqlite")


def format_of(path: Path | None) -> str:
    ending = path.suffix.lower().lstrip(".").replace("db", "sqlite") if path else ""
    return ending if ending in FORMATS else "json"


def export(store: Store, product: str | None, at: Reference, kind: str) -> Export:
    """Only `sqlite` holds more than one product."""
    if kind not in FORMATS:
        raise RefusedError(f"{kind!r} is not a format. There are {listing(FORMATS)}.")
    if kind == "sqlite":
        from .audit_database import export_database

        return Export(export_database(store, store.states(product, at)))
    from .files import export_product

    state = store.product_of(at, product).state(at)
    provenance: dict[str, str | int] = {
        "product": state.name,
        "version": ", ".join(store.product(state.name).version_names(state)),
        "revision": state.revision,
        "digest": state.digest,
    }
    return export_product(state.balance, cast(Format, kind), provenance)
