"""Reading products from files, and writing them.

Readers and writers load on first use, so that commands which touch no file start quickly.
"""

from collections.abc import Mapping

from ...domain.balance import Balance
from .reading import (
    ROLES,
    Export,
    Format,
    ImportOptions,
    Layout,
    LayoutError,
    Reading,
    Source,
    Upload,
)

__all__ = [
    "ROLES",
    "Export",
    "Format",
    "ImportOptions",
    "Layout",
    "LayoutError",
    "Reading",
    "Upload",
    "export_product",
    "read_product",
]

_NO_OPTIONS = ImportOptions()


def read_product(source: Source, options: ImportOptions = _NO_OPTIONS) -> Reading:
    """Raises one `RefusedError` for all of the file's faults: a `LayoutError`, for a table."""
    from .importing import read

    return read(source, options)


def export_product(balance: Balance, format: Format, provenance: Mapping[str, str | int]) -> Export:
    """`provenance` says which product and revision this is, where the format has room."""
    from .writers import write

    return write(balance, format, provenance)
