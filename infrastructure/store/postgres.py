"""A store that several people share, in a PostgreSQL database."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import psycopg
from eventsourcing.persistence import AggregateRecorder, ApplicationRecorder, PersistenceError
from psycopg.rows import DictRow, tuple_row

from ...application.errors import StoreError, UnreachableError
from ...domain.hints import Remedy
from ...domain.wording import listing
from .database import APPEND_ONLY, BY_KIND, EVENTS, LINEAGE, SNAPSHOTS, check_format, missing
from .format import FORMAT
from .postgres_connections import Connections, begin_writing, wait_long
from .postgres_feed import FEED, MIGRATION, UNNUMBERED
from .postgres_recorders import ChangeRecorder, TableRecorder
from .postgres_url import label_of, read_url

_MARKER = "linewright_format"
_GUARD = """CREATE TRIGGER {0}_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {0}
    FOR EACH STATEMENT EXECUTE FUNCTION linewright_refuse()"""
_TABLE = "SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND tablename = %s"
_SCHEMA = (
    f"CREATE TABLE {_MARKER} AS SELECT {FORMAT} AS format",
    f"COMMENT ON TABLE {_MARKER} IS 'Linewright finds this store by the search path.'",
    BY_KIND,
    f"""CREATE FUNCTION linewright_refuse() RETURNS trigger LANGUAGE plpgsql
        AS $$ BEGIN RAISE EXCEPTION '{APPEND_ONLY}'; END $$""",
    _GUARD.format(EVENTS),
)
# Each schema that holds a store, and whether release 1 made it, which wrote no comment.
_STORES = f"""
    SELECT nspname, obj_description(pg_class.oid, 'pg_class') IS NULL
    FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace WHERE relname = '{_MARKER}'
"""


class PostgresDatabase:
    def __init__(self, url: str, *, create: bool, as_backup: bool = False) -> None:
        self._settings = read_url(url)
        self.label = label_of(self._settings)
        self._connections = Connections(self._settings)
        self._identified = self._migrated = False
        try:
            stores: dict[str, bool] = dict(self.select(_STORES))
            schema = self._connections.schema = self._find_schema(stores, as_backup)
            if schema != "public":
                self.label += f" (schema {schema})" if schema else " (no schema on the search path)"
            if not self.exists() and not create:
                others = f"Other schemas hold one: {listing(sorted(stores))}. " if stores else ""
                raise missing(self.label, others)
        except StoreError:
            self.close()
            raise
        self._recorders: dict[str, TableRecorder] = {}
        self._tables = ChangeRecorder(self._connections), self.recorder(SNAPSHOTS)
        self.events: ApplicationRecorder = self._tables[0]
        self.snapshots: AggregateRecorder = self._tables[1]

    def exists(self) -> bool:
        if not self._identified and self.select(f"{_STORES} AND nspname = current_schema()"):
            check_format(self.label, self.select(f"SELECT max(format) FROM {_MARKER}")[0][0] or 0)
            self._identified = True
        return self._identified

    def create(self) -> None:
        if not self._connections.schema:
            raise StoreError(f"Cannot make a store at {self.label}. Create the schema first.")
        with self._altering() as cursor:
            if not cursor.execute(f"{_STORES} AND nspname = current_schema()").rowcount:
                # Both recorders ask for the same row type, which release 1 writes through.
                wanted = [s.as_string() for t in self._tables for s in t.sql_create_statements]
                for statement in (*dict.fromkeys(wanted), *_SCHEMA, *MIGRATION):
                    cursor.execute(statement)
        self.exists()

    def migrate(self) -> None:
        with self._altering() as cursor:
            if not cursor.execute(_TABLE, [LINEAGE]).rowcount:
                wait_long(cursor)
                try:
                    for statement in MIGRATION:
                        cursor.execute(statement)
                except psycopg.errors.InsufficientPrivilege:
                    raise StoreError(
                        f"{self.label} has no change feed yet. Migrate it once, as the role that "
                        "owns its tables and may add more."
                    ) from None

    def positions(self, product: str, first: int, last: int) -> dict[int, int]:
        query = (
            f"SELECT originator_version, notification_id FROM {FEED} "
            "WHERE originator_id = ? AND originator_version BETWEEN ? AND ?"
        )
        return dict(self.select(query, product, first, last)) if self._has_feed() else {}

    def has_table(self, table: str) -> bool:
        return self.exists() and bool(self.select(_TABLE, table))

    def add_history(self, table: str) -> None:
        with self._altering() as cursor:
            if not cursor.execute(_TABLE, [table]).rowcount:
                cursor.execute(f"CREATE TABLE {table} (LIKE {SNAPSHOTS} INCLUDING ALL)")
                cursor.execute(_GUARD.format(table))

    def recorder(self, table: str) -> TableRecorder:
        if table not in self._recorders:
            self._recorders[table] = TableRecorder(self._connections, table)
        return self._recorders[table]

    def execute(self, statement: str, *parameters: object) -> None:
        with self.explaining(), self._connections.cursor() as cursor:
            begin_writing(cursor)
            cursor.execute(statement.replace("?", "%s"), parameters)

    def select(self, statement: str, *parameters: object) -> list[tuple[Any, ...]]:
        with self.explaining(), self._connections.get_connection() as connection:
            cursor = connection.cursor(row_factory=tuple_row)
            return cursor.execute(statement.replace("?", "%s"), parameters).fetchall()

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except (PersistenceError, psycopg.Error, UnicodeError) as error:
            cause = str(error)
            if password := self._settings.get("password"):
                cause = cause.replace(password, "***")
            passing = isinstance(error, PersistenceError | psycopg.OperationalError)
            raise (UnreachableError if passing else StoreError)(
                f"Cannot use the store at {self.label} (PostgreSQL: {' '.join(cause.split())}). "
                "A change is stored whole or not at all; ",
                Remedy.READ_LOG(),
                ".",
            ) from None

    def check(self) -> list[str]:
        [(absent,)] = self.select(UNNUMBERED) if self._has_feed() else [(0,)]
        return [f"Changes are missing from the feed: {absent}."] if absent else []

    def close(self) -> None:
        self._connections.close()

    def _has_feed(self) -> bool:
        self._migrated = self._migrated or self.has_table(FEED)
        return self._migrated

    @contextmanager
    def _altering(self) -> Iterator[psycopg.Cursor[DictRow]]:
        """A transaction, while no other process adds tables."""
        with self.explaining(), self._connections.cursor() as cursor:
            begin_writing(cursor)
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [_MARKER])
            yield cursor

    def _find_schema(self, stores: dict[str, bool], as_backup: bool) -> str:
        """The first on the search path that holds a store, or else the first."""
        with self.explaining():
            path, options = _search_path(self._connections)
            found = [schema for schema in path if schema in stores]
            if not (found or as_backup or "options" in self._settings) and options:
                # Release 1 ignored PGOPTIONS, so its store is on the path that holds without them.
                with closing(Connections({**self._settings, "options": ""})) as plain:
                    found = [schema for schema in _search_path(plain)[0] if stores.get(schema)]
        return next(iter(found + path), "")


def _search_path(connections: Connections) -> tuple[list[str], str]:
    """With the options that the connection was given, from wherever they came."""
    with connections.get_connection() as connection:
        rows = connection.execute("SELECT unnest(current_schemas(false)) AS name")
        return [row["name"] for row in rows], connection.info.options
