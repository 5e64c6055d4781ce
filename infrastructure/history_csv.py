"""The log and query results as CSV that a spreadsheet opens without running anything."""

import csv
import io
from collections.abc import Iterable, Sequence

from ..application.log import Entry
from .documents import entry_document

_LOG_COLUMNS = (
    "revision",
    "time",
    "author",
    "kind",
    "summary",
    "reason",
    "details",
    "stations_before",
    "stations_after",
    "tasks_moved",
    "undone_by",
    "digest",
)


def log_csv(entries: Iterable[Entry], task: str | None) -> bytes:
    documents = (entry_document(entry, task) for entry in entries)
    flattened = (each | {"details": "\n".join(each["details"])} for each in documents)
    return table_csv(_LOG_COLUMNS, ([each[name] for name in _LOG_COLUMNS] for each in flattened))


def table_csv(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in (columns, *rows))
    # Excel reads UTF-8 only after a byte-order mark, which other programs do not expect in ASCII.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _inert(cell: object) -> object:
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell
