"""From stored states to the bytes of an export."""

from collections.abc import Mapping
from pathlib import Path
from typing import cast, get_args

from ...application.facets.base import Reference
from ...application.store import Store
from ...domain.errors import RefusedError
from ...domain.projection.balance import Balance
from ...domain.wording import listing
from .export import Export, Format

FORMATS = (*get_args(Format), "sqlite")
_ENDINGS = {kind: kind for kind in FORMATS} | dict.fromkeys(("db", "db3", "sqlite3"), "sqlite")
# Another program would choose its reader by these. Any other ending, such as .txt or .v2, is free.
_FOREIGN = """
    xls xlsm xlsb xlt xltx xltm ods fods ots numbers gnumeric slk dif prn tsv tab psv in2
    xml yaml yml toml ini jsonl ndjson parquet feather arrow avro h5 pkl pickle mat rds sav dta
    sql mdb accdb dbf duckdb html htm xhtml pdf ps eps doc docx odt rtf md tex ppt pptx odp mpp
    png jpg jpeg gif bmp tif tiff webp svg dxf dwg dot gv graphml vsdx zip gz tgz bz2 xz zst tar 7z
"""


def format_of(path: Path | None) -> str:
    """The format that a file's name asks for, or JSON if it asks for none."""
    ending = path.suffix.lower().lstrip(".") if path else ""
    if ending in _FOREIGN.split():
        raise RefusedError(
            f"Linewright does not write .{ending} files. End the name in one of "
            f"{', '.join(f'.{kind}' for kind in FORMATS)}, or state the format."
        )
    return _ENDINGS.get(ending, "json")


def export(store: Store, product: str | None, at: Reference, kind: str) -> Export:
    """Only `sqlite` holds more than one product."""
    if kind not in FORMATS:
        raise RefusedError(f"{kind!r} is not a format. There are {listing(FORMATS)}.")
    if kind == "sqlite":
        from ..audit.database import export_database

        return Export(export_database(store, store.states(product, at)))
    state = store.product_of(at, product).state(at)
    change, versions = store.product(state.name).as_issued(state)
    provenance: dict[str, str | int] = {
        "product": state.name,
        "version": ", ".join(versions),
        "revision": change.revision,
        "digest": change.digest,
    }
    if standing := store.product(state.name).standing(versions):
        provenance["standing"] = standing.word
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
