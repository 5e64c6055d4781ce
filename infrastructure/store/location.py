"""From a path or URL to an open journal."""

import os
import re
from pathlib import Path

from ...application.errors import StoreError
from .journal import EventJournal


def is_url(location: str | Path) -> bool:
    """A mistyped one counts too: taken for a file's name, it would be printed with its password."""
    mistyped = re.search(r"^\s*postgres(ql)?:.*@|(^|[\s?&])password\s*=", str(location), re.I)
    return "://" in str(location) or bool(mistyped and not os.access(location, os.F_OK))


def open_journal(
    location: str | Path, *, create: bool, read_only: bool = False, as_backup: bool = False
) -> EventJournal:
    if not is_url(location):
        from .sqlite import SqliteDatabase

        return EventJournal(SqliteDatabase(Path(location), create=create), read_only=read_only)
    if not str(location).startswith(("postgresql://", "postgres://")):
        raise StoreError("A store is a file's path, or a URL that begins with postgresql://.")
    try:
        from .postgres import PostgresDatabase
    except ImportError as error:
        raise StoreError(
            'A PostgreSQL store needs the `postgres` extra: pip install ".[postgres]" in '
            "Linewright's folder."
        ) from error
    database = PostgresDatabase(str(location), create=create, as_backup=as_backup)
    return EventJournal(database, read_only=read_only)
