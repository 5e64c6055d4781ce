"""A store in one SQLite file."""

import re
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import Any

from eventsourcing.persistence import (
    AggregateRecorder,
    ApplicationRecorder,
    ConnectionPoolClosedError,
    PersistenceError,
    StoredEvent,
)
from eventsourcing.sqlite import (
    SQLiteApplicationRecorder,
    SQLiteConnection,
    SQLiteCursor,
    SQLiteDatastore,
)

from ...application.errors import StoreError, UnreachableError
from .database import (
    APPEND_ONLY,
    BY_KIND,
    EVENTS,
    LINEAGE,
    RECEIPTS,
    SNAPSHOTS,
    check_format,
    missing,
)
from .format import FORMAT

APPLICATION_ID = int.from_bytes(b"LnWr")
# Long enough to outlast a large import or a virus scan, and short enough to wait for.
LOCK_TIMEOUT_SECONDS = 30

_REFUSE = f"BEGIN SELECT RAISE(ABORT, '{APPEND_ONLY}'); END"
_GUARDS = (
    f"CREATE TRIGGER {{0}}_no_update BEFORE UPDATE ON {{0}} {_REFUSE}",
    f"CREATE TRIGGER {{0}}_no_delete BEFORE DELETE ON {{0}} {_REFUSE}",
    # INSERT OR REPLACE deletes a row without firing the trigger above.
    f"""CREATE TRIGGER {{0}}_no_replace BEFORE INSERT ON {{0}} WHEN EXISTS (
        SELECT 1 FROM {{0}} WHERE rowid = NEW.rowid
        OR originator_id = NEW.originator_id AND originator_version = NEW.originator_version
    ) {_REFUSE}""",
)
# SQLITE_ERROR stands for any fault in a statement. Only these show that our tables were altered.
_ALTERED = f"no such table: linewright_|no such column: (originator_|topic)|table {EVENTS} has "
_EXPLANATIONS = {
    "NOTADB": "{} is not a Linewright store, or its beginning is damaged",
    "CORRUPT": "{} is damaged. Go back to a backup, and keep this file",
    "FULL": "Cannot write to {}: the disk is full. Nothing was stored",
    "IOERR": "Cannot read or write {}: the disk is full, failing or cut off. Nothing was stored",
    "READONLY": "Cannot write to {}: the file or its folder is read-only. Nothing was stored",
    "READONLY_DBMOVED": "{} was moved or replaced while open. Nothing was stored; open it again",
    "CANTOPEN": "Cannot open or write {}. Check that its folder exists and may be written to",
    "BUSY": "Another program keeps {} locked. Nothing was stored; try again",
}


def file_uri(path: PurePath) -> str:
    """SQLite takes no host in a URI, so the server of a Windows UNC path goes in the path."""
    return re.sub("^file://(?!/)", "file:////", path.as_uri())


class _Datastore(SQLiteDatastore):
    @contextmanager
    def get_connection(self, *, commit: bool) -> Iterator[SQLiteConnection]:
        # The pool is not told who writes, as it would keep its writer lock after a failed connect.
        # SQLite's own lock keeps writers apart.
        connection = self.pool.get_connection()
        try:
            yield connection
        finally:
            try:
                # A COMMIT that fails leaves its transaction open, and the file locked.
                connection.rollback()
            finally:
                self.pool.put_connection(connection)


class _ChangeTable(SQLiteApplicationRecorder):
    """Its notification ids are rowids, which follow the commits, as writers take turns."""

    def _insert_events(
        self, c: SQLiteCursor, stored_events: Sequence[StoredEvent], **options: Any
    ) -> Sequence[int] | None:
        if row := options.get("receipt"):
            values = row.originator_id, row.originator_version, row.topic, row.state
            c.execute(f"INSERT INTO {RECEIPTS} VALUES (?, ?, ?, ?)", values)
        return super()._insert_events(c, stored_events)


class SqliteDatabase:
    def __init__(self, path: Path, *, create: bool) -> None:
        self.label = str(path)
        self._path = path
        self._identified = False
        try:
            found, is_folder = path.exists(), path.is_dir()
        except OSError as error:
            raise StoreError(f"Cannot open {path}: {error.strerror}.") from error
        if is_folder:
            raise StoreError(f"{path} is a folder, not a Linewright store.")
        if not found and not create:
            raise missing(self.label)
        # `rw` falls back to reading where it cannot write. `ro` could not roll back the
        # half-written change of a process that was killed.
        self._datastore = _Datastore(
            f"{file_uri(path.absolute())}?mode={'rwc' if create else 'rw'}",
            lock_timeout=LOCK_TIMEOUT_SECONDS,
            pool_timeout=LOCK_TIMEOUT_SECONDS,
            originator_id_type="text",
        )
        # Told that WAL is on already, the library leaves the rollback journal alone. So the store
        # stays one file, which can be copied and opens in a read-only folder.
        self._datastore.pool.is_journal_mode_wal = True
        self._tables = [_ChangeTable(self._datastore, EVENTS), self.recorder(SNAPSHOTS)]
        self.events: ApplicationRecorder = self._tables[0]
        self.snapshots: AggregateRecorder = self._tables[1]
        try:
            if not self.exists() and not create:
                raise StoreError(f"{path} is empty, not a Linewright store.")
        except StoreError:
            self.close()
            raise

    def exists(self) -> bool:
        self._identified = self._identified or (self._path.exists() and self._identify())
        return self._identified

    def create(self) -> None:
        self._create_unless(
            "SELECT 1 FROM sqlite_master",
            *(each for table in self._tables for each in table.create_table_statements),
            BY_KIND,
            *(guard.format(EVENTS) for guard in _GUARDS),
            *self._migration(),
            f"PRAGMA application_id = {APPLICATION_ID}",
            f"PRAGMA user_version = {FORMAT}",
        )
        self._identified = self._identify()

    def migrate(self) -> None:
        self._create_unless(
            f"SELECT 1 FROM sqlite_master WHERE name = '{LINEAGE}'", *self._migration()
        )

    def positions(self, product: str, first: int, last: int) -> dict[int, int]:
        query = (
            f"SELECT originator_version, rowid FROM {EVENTS} "
            "WHERE originator_id = ? AND originator_version BETWEEN ? AND ?"
        )
        return dict(self.select(query, product, first, last))

    def has_table(self, table: str) -> bool:
        query = "SELECT 1 FROM sqlite_master WHERE name = ?"
        return self.exists() and bool(self.select(query, table))

    def add_history(self, table: str) -> None:
        self._create_unless(
            f"SELECT 1 FROM sqlite_master WHERE name = '{table}'",
            *self.recorder(table).create_table_statements,
            *(guard.format(table) for guard in _GUARDS),
        )

    def recorder(self, table: str) -> SQLiteApplicationRecorder:
        return SQLiteApplicationRecorder(self._datastore, table)

    def execute(self, statement: str, *parameters: object) -> None:
        with self.explaining(), self._datastore.transaction(commit=True) as cursor:
            cursor.execute(statement, parameters)

    def _migration(self) -> list[str]:
        return [
            *self.recorder(RECEIPTS).create_table_statements,
            f"CREATE TABLE {LINEAGE} AS SELECT lower(hex(randomblob(16))) AS lineage",
        ]

    def _create_unless(self, query: str, *statements: str) -> None:
        with self.explaining(), self._datastore.get_connection(commit=True) as connection:
            cursor = connection.cursor()
            cursor.execute("BEGIN IMMEDIATE")
            cursor.execute(query)
            for statement in () if cursor.fetchall() else statements:
                cursor.execute(statement)
            connection.commit()

    def select(self, statement: str, *parameters: object) -> list[tuple[Any, ...]]:
        with self.explaining(), self._datastore.transaction(commit=False) as cursor:
            cursor.execute(statement, parameters)
            return [tuple(row) for row in cursor.fetchall()]

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except ConnectionPoolClosedError:
            raise StoreError(f"{self.label} has been closed.") from None
        except (PersistenceError, sqlite3.Error) as error:
            cause = error.__cause__ or error
            code = getattr(cause, "sqlite_errorname", "").removeprefix("SQLITE_")
            family = "CORRUPT" if re.match(_ALTERED, str(cause)) else code.partition("_")[0]
            explanation = _EXPLANATIONS.get(code) or _EXPLANATIONS.get(family, "Cannot use {}")
            kind = UnreachableError if family == "BUSY" else StoreError
            raise kind(f"{explanation.format(self.label)} (SQLite: {cause}).") from error

    def check(self) -> list[str]:
        faults = [fault for (fault,) in self.select("PRAGMA integrity_check(3)") if fault != "ok"]
        return [f"The database file is damaged: {fault}" for fault in faults]

    def close(self) -> None:
        self._datastore.close()

    def _identify(self) -> bool:
        """Whether the file is a store, as against an empty database. Anything else is refused."""
        [(application, version, tables)] = self.select(
            "SELECT *, (SELECT count(*) FROM sqlite_master) "
            "FROM pragma_application_id, pragma_user_version"
        )
        if application != APPLICATION_ID and (application or tables):
            if self.select("SELECT 1 FROM sqlite_master WHERE name = 'changes_fts'"):
                raise StoreError(
                    f"{self.label} is an export of tables for SQL, not a Linewright store. Only a "
                    "store can be opened and verified, so ask for a backup for an auditor."
                )
            raise StoreError(f"{self.label} is another program's database, not a Linewright store.")
        check_format(self.label, version)
        return bool(application)
