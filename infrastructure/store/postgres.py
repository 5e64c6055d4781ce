"""A store that several people share, in a PostgreSQL database."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psycopg
from eventsourcing.persistence import AggregateRecorder, PersistenceError
from eventsourcing.postgres import PostgresAggregateRecorder, PostgresDatastore
from psycopg.conninfo import conninfo_to_dict

from ...application.errors import StoreError
from .database import APPEND_ONLY, BY_KIND, EVENTS, SNAPSHOTS, check_format, missing
from .format import FORMAT

_CONNECT_SECONDS = 10
# The library makes ten tries at each read and write, so that one try has to be short.
_TRY_SECONDS = 3
_MARKER = "linewright_format"
_SCHEMA = (
    f"CREATE TABLE {_MARKER} AS SELECT {FORMAT} AS format",
    BY_KIND,
    f"""CREATE FUNCTION linewright_refuse() RETURNS trigger LANGUAGE plpgsql
        AS $$ BEGIN RAISE EXCEPTION '{APPEND_ONLY}'; END $$""",
    f"""CREATE TRIGGER {EVENTS}_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {EVENTS}
        FOR EACH STATEMENT EXECUTE FUNCTION linewright_refuse()""",
)

# The pool logs each failed connection, with no handler but the last resort: standard error.
logging.getLogger("psycopg").addHandler(logging.NullHandler())


class PostgresDatabase:
    def __init__(self, url: str, *, create: bool) -> None:
        settings = _settings(url)
        self._password = settings.get("password")
        user = f"{settings['user']}@" if "user" in settings else ""
        port = f":{settings['port']}" if "port" in settings else ""
        self.label = (
            f"postgresql://{user}{settings.get('host', '')}{port}/{settings.get('dbname', '')}"
        )

        # The pool would try again until it timed out, and lose the server's reason for refusing.
        with self.explaining(), psycopg.connect(**settings) as connection:
            [(schema,)] = connection.execute("SELECT current_schema()").fetchall()

        self._datastore = PostgresDatastore(
            *[""] * 5,
            schema=schema or "",
            connect_timeout=_TRY_SECONDS,
            pre_ping=True,
            max_overflow=8,
            originator_id_type="text",
        )
        # The library takes no URL. Its pool passes these on to psycopg, sslmode and all.
        self._datastore.pool.kwargs = {**settings, "row_factory": psycopg.rows.dict_row}
        with self.explaining():
            self._tables = [
                PostgresAggregateRecorder(self._datastore, events_table_name=table)
                for table in (EVENTS, SNAPSHOTS)
            ]
        self.events: AggregateRecorder = self._tables[0]
        self.snapshots: AggregateRecorder = self._tables[1]
        self._identified = False
        try:
            if not self.exists() and not create:
                raise missing(self.label)
        except StoreError:
            self.close()
            raise

    def exists(self) -> bool:
        if not self._identified and self.select("SELECT to_regclass(?)", _MARKER)[0][0]:
            check_format(self.label, self.select(f"SELECT max(format) FROM {_MARKER}")[0][0] or 0)
            with self.explaining():
                self._datastore.register_type_adapters()
            self._identified = True
        return self._identified

    def create(self) -> None:
        with self.explaining(), self._datastore.transaction(commit=True) as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [_MARKER])
            cursor.execute(
                "SELECT FROM pg_tables WHERE schemaname = current_schema() AND tablename = %s",
                [_MARKER],
            )
            if not cursor.rowcount:
                # Both recorders ask for the same row type, which can be made only once.
                wanted = [s.as_string() for t in self._tables for s in t.sql_create_statements]
                for statement in (*dict.fromkeys(wanted), *_SCHEMA):
                    cursor.execute(statement)
        self.exists()

    def select(self, statement: str, *parameters: object) -> list[tuple[Any, ...]]:
        with self.explaining(), self._datastore.get_connection() as connection:
            cursor = connection.cursor(row_factory=psycopg.rows.tuple_row)
            return cursor.execute(statement.replace("?", "%s"), parameters).fetchall()

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except (PersistenceError, psycopg.Error) as error:
            cause = " ".join(str(error).split())
            if self._password:
                cause = cause.replace(self._password, "***")
            raise StoreError(
                f"Cannot use the store at {self.label} (PostgreSQL: {cause}). A change is stored "
                "whole or not at all; `log` shows which."
            ) from None

    def check(self) -> list[str]:
        return []

    def close(self) -> None:
        self._datastore.close()


def _settings(url: str) -> dict[str, Any]:
    # A stray @ or / makes part of the password pass for the host, the port or the database's name,
    # and those are printed. The parser's own complaints quote the URL too.
    unreadable = StoreError(
        "The PostgreSQL URL cannot be read. Write postgresql://USER:PASSWORD@HOST:PORT/DATABASE, "
        "with %40 for @, %2F for / and %25 for % in the password."
    )
    try:
        settings: dict[str, Any] = conninfo_to_dict(url)
    except psycopg.Error:
        raise unreadable from None
    if re.search("[@/].*@", url.partition("://")[2].partition("?")[0]):
        raise unreadable
    settings.setdefault("connect_timeout", _CONNECT_SECONDS)
    settings.setdefault("client_encoding", "utf8")
    settings["options"] = f"-c lock_timeout={_TRY_SECONDS}s {settings.get('options', '')}"
    return settings
