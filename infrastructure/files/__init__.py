"""Reading products from files, and writing them."""

from .importing import read_product
from .reading import ROLES, Export, ImportOptions, Layout, LayoutError, Reading, Upload

__all__ = [
    "ROLES",
    "Export",
    "ImportOptions",
    "Layout",
    "LayoutError",
    "Reading",
    "Upload",
    "read_product",
]
