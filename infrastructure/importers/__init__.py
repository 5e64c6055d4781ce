"""Reading products from files.

Readers load on first use, so that commands which touch no file start quickly.
"""

from .reading import (
    ROLES,
    ImportOptions,
    Layout,
    LayoutError,
    Reading,
    Source,
    Upload,
)

__all__ = [
    "ROLES",
    "ImportOptions",
    "Layout",
    "LayoutError",
    "Reading",
    "Upload",
    "read_product",
]

_NO_OPTIONS = ImportOptions()


def read_product(source: Source, options: ImportOptions = _NO_OPTIONS) -> Reading:
    """Raises one `RefusedError` for all of the file's faults: a `LayoutError`, for a table."""
    from .importing import read

    return read(source, options)
