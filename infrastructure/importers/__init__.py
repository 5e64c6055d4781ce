"""Reading products from files.

Readers load on first use, so that commands which touch no file start quickly.
"""

from .reading import (
    ROLES,
    ImportOptions,
    LayoutError,
    Reading,
    Source,
    TableLayout,
    Upload,
)

__all__ = [
    "ROLES",
    "ImportOptions",
    "LayoutError",
    "Reading",
    "TableLayout",
    "Upload",
    "read_product",
]


def read_product(source: Source, options: ImportOptions = ImportOptions()) -> Reading:
    """Raises one `RefusedError` for all of the file's faults: a `LayoutError`, for a table."""
    from .importing import read

    return read(source, options)
