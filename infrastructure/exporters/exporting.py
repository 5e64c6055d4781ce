"""From stored states to the bytes of an export."""

from collections.abc import Mapping
from pathlib import Path
from typing import cast, get_args

from ...application.store import Store
from ...application.workspace import Reference
from ...domain.errors import RefusedError
from ...domain.projection.balance import Balance
from ...domain.wording import listing
from .export import Export, Format

FORMATS = (*get_args(Format), "sqlite")


def format_of(path: Path | None) -> str:
    ending = path.suffix.lower().lstrip(".").replace("db", "sqlite") if path else ""
    return ending if ending in FORMATS else "json"


def export(store: Store, product: str | None, at: Reference, kind: str) -> Export:
    """Only `sqlite` holds more than one product."""
    if kind not in FORMATS:
        raise RefusedError(f"{kind!r} is not a format. There are {listing(FORMATS)}.")
    if kind == "sqlite":
        from ..audit.database import export_database

        return Export(export_database(store, store.states(product, at)))
    state = store.product_of(at, product).state(at)
    provenance: dict[str, str | int] = {
        "product": state.name,
        "version": ", ".join(store.product(state.name).version_names(state)),
        "revision": state.revision,
        "digest": state.digest,
    }
    return export_product(state.balance, cast(Format, kind), provenance)


def export_product(balance: Balance, format: Format, provenance: Mapping[str, str | int]) -> Export:
    """`provenance` says which product and revision this is, where the format has room."""
    # Writers load on first use, so that commands which write no file start quickly.
    if format == "json":
        from .json_writer import write_json

        return write_json(balance, provenance)
    if format == "xlsx":
        from .xlsx_writer import write_xlsx

        return write_xlsx(balance, provenance)
    from .text_writers import write_alb, write_csv

    return write_csv(balance) if format == "csv" else write_alb(balance.product)
