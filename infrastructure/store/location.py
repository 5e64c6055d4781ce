"""From a path or URL to an open journal."""

from pathlib import Path

from ...application.errors import StoreError
from .journal import EventJournal


def open_journal(location: str | Path, *, create: bool, read_only: bool = False) -> EventJournal:
    if str(location).startswith(("postgresql://", "postgres://")):
        try:
            from .postgres import PostgresDatabase
        except ImportError as error:
            raise StoreError(
                'A PostgreSQL store needs the `postgres` extra: pip install ".[postgres]" in '
                "Linewright's folder."
            ) from error
        return EventJournal(PostgresDatabase(str(location), create=create), read_only=read_only)
    if "://" in str(location):
        raise StoreError("A store is a file's path, or a URL that begins with postgresql://.")
    from .sqlite import SqliteDatabase

    return EventJournal(SqliteDatabase(Path(location), create=create), read_only=read_only)
