"""What a reader is given, and what it gives back."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

from attrs import field, frozen

from ...domain.errors import RefusedError
from ...domain.history.change import SourceFile
from ...domain.model.fields import NOTE_FIELDS
from ...domain.model.product import Product

TITLED_ROLES = {f.attribute: f.title for f in NOTE_FIELDS if f.format_version > 1}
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
    "frequency",
    "rating",
    "allowance",
    "reading",
    "model",
    "rate",
    "spread",
    "needs",
    "value",
    "fixture",
    *TITLED_ROLES,
)
"""What a column of the task table can hold."""
AXES, SHEETS = ("rows", "columns"), "sheets"
"""In place of a column: which axis of a matrix has the predecessors, or that models have sheets."""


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
    """Role → a header, a column letter or number, or `none`. A time may be a sum: `C+D`."""
    encoding: str | None = None
    """Of a text file that has no byte-order mark, such as `cp1251`."""
    decimal: str | None = None
    """The decimal mark: `point` or `comma`."""
    rows: str | None = field(default=None, kw_only=True)
    """`FIRST:LAST`, as the sheet numbers them: where the tasks are. Either end may be left open."""
    skip_rows: Sequence[int | str] = field(default=(), kw_only=True)
    """Rows to leave out: by number, or by the labels that `TableLayout.pinned` gives them."""
    transpose: bool | None = field(default=None, kw_only=True)
    """Whether each task has a column, and not a row. None leaves that to be worked out."""
    manual: bool = field(default=False, kw_only=True)
    """Whether today's stations are kept exactly, and in the file's order, as a manual line."""
    stored: Product = field(factory=Product, kw_only=True)
    """The product that the file goes into. It has the unit and cycle time that nothing states."""


RowUse: TypeAlias = Literal["header", "task", "left out"]


class SheetColumn(NamedTuple):
    label: str
    """Its letter; in a transposed table, the number of the sheet's row."""
    header: str
    """What names it in `ImportOptions.columns`."""
    role: str | None
    is_attribute: bool = False


class SheetRow(NamedTuple):
    number: int
    """What names it in `ImportOptions.skip_rows`."""
    label: str
    """Its number; in a transposed table, the letter of the sheet's column."""
    use: RowUse
    cells: tuple[str, ...]
    """One for each of `TableLayout.window_columns`, cut short."""


@frozen
class TableLayout:
    """Where the task table was looked for, so that a person can correct the choices."""

    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    headers: tuple[str, ...] = ()
    """One for each column. Each is a valid value in `ImportOptions.columns`."""
    columns: Mapping[str, str] = field(factory=dict)
    """Role → one of `headers`, or several joined by `+`."""
    roles: tuple[str, ...] = ROLES
    transposed: bool = False
    """Whether the sheet was turned. The window shows it as it was read, with a task to a row."""
    averaged: bool = False
    """Whether the time is the mean of its columns, and not their sum."""
    window_columns: tuple[SheetColumn, ...] = ()
    window_rows: tuple[SheetRow, ...] = ()
    """The rows that are not empty; of a long sheet the first, the last and some left out."""
    row_count: int = 0
    """Of the rows that are not empty, in the window or not."""
    pinned: ImportOptions = ImportOptions()
    """The user's choices, in a form that holds when rows or columns are added or removed.

    It has no `cycle`, `precedences` or `stored`, and its other fields are plain JSON values.
    """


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
    files: tuple[SourceFile, ...] = ()
    """The task file and any file of precedences, with the digests of the bytes that were read."""


class LayoutError(RefusedError):
    """A refusal of a table, with how far the reader got."""

    def __init__(self, message: str, layout: TableLayout) -> None:
        super().__init__(message)
        self.layout = layout
