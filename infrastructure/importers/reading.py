"""What a reader is given, and what it gives back."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple, TypeAlias

from attrs import field, frozen

from ...domain.errors import RefusedError
from ...domain.model.fields import TASK_FIELDS
from ...domain.model.product import Product

TITLED_ROLES = {f.attribute: f.title for f in TASK_FIELDS if f.format_version > 1}
"""Role → header, for the fields that the vocabulary has no words for."""
ROLES = (
    "id",
    "name",
    "description",
    "time",
    "side",
    "predecessors",
    "successors",
    "station",
    "parts",
    "stock-number",
    "quantity",
    "unit",
    *TITLED_ROLES,
)
"""What a column of the task table can hold."""


class Upload(NamedTuple):
    name: str
    data: bytes


Source: TypeAlias = Path | Upload


@frozen
class ImportOptions:
    """What the user says about a file. Each of these overrules what would be worked out."""

    cycle: str | None = None
    """The cycle time, as it would be typed: `4.00` or `90s`."""
    sides: int | None = None
    """1 or 2. Otherwise the line has two sides if the file gives any task a side."""
    unit: str | None = None
    """Of times that state none: `s`, `min`, `h` or `TMU`."""
    precedences: Source | None = None
    """A second file, which holds the precedences."""
    sheet: str | None = None
    """The name of the sheet that holds the tasks, or its number from 1."""
    columns: Mapping[str, str] = field(factory=dict)
    """Role → a header, a column letter or number, or `none`."""
    encoding: str | None = None
    """Of a text file that has no byte-order mark, such as `cp1251`."""
    decimal: str | None = None
    """The decimal mark: `point` or `comma`."""
    stored: Product = field(factory=Product, kw_only=True)
    """The product that the file goes into. It has the unit and cycle time that nothing states."""


@frozen
class TableLayout:
    """Where the task table was looked for, so that a person can correct the choices."""

    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    headers: tuple[str, ...] = ()
    """One for each column. Each is a valid value in `ImportOptions.columns`."""
    columns: Mapping[str, str] = field(factory=dict)
    """Role → one of `headers`."""
    roles: tuple[str, ...] = ROLES


@frozen
class Reading:
    product: Product
    given: frozenset[str]
    """What the file and the options state. `domain.commands.importing` lists the words."""
    notes: tuple[str, ...] = ()
    positions: int | None = None
    """The number of positions that a benchmark file gives in place of a cycle time."""
    layout: TableLayout | None = None
    """None for a file that is not a table."""


class LayoutError(RefusedError):
    """A refusal of a table, with how far the reader got."""

    def __init__(self, message: str, layout: TableLayout) -> None:
        super().__init__(message)
        self.layout = layout
