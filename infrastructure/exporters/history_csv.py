"""The log as CSV."""

from collections.abc import Iterable

from ...application.history.log import Entry
from ..csv_table import table_csv
from ..documents import Document
from ..documents.changes import entry_document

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
    "reverted_by",
    "digest",
    "passed_over_by",
    "restored_by",
    "files",
    "workers_before",
    "workers_after",
    "authenticated",
)


def log_csv(entries: Iterable[Entry], task: str | None) -> bytes:
    documents = (entry_document(entry, task) for entry in entries)
    flattened = map(_flattened, documents)
    return table_csv(_LOG_COLUMNS, ([each[name] for name in _LOG_COLUMNS] for each in flattened))


def _flattened(entry: Document) -> Document:
    """Files are listed as `sha256sum` lists them."""
    files = (f"{file['sha256']}  {file['name']}" for file in entry["files"])
    return entry | {"details": "\n".join(entry["details"]), "files": "\n".join(files)}
