"""Connections to PostgreSQL that never wait without limit, and work through PgBouncer."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from time import monotonic
from typing import Any, cast

import psycopg
from eventsourcing.persistence import IntegrityError, OperationalError
from eventsourcing.postgres import PostgresDatastore
from psycopg.abc import RV, PQGen
from psycopg.conninfo import timeout_from_conninfo
from psycopg.rows import DictRow, dict_row
from psycopg.sql import SQL, Identifier

# Far longer than any of our statements takes, and as long as SQLite waits for a lock.
SILENCE_SECONDS = 30

# PgBouncer refuses settings made at connection, and hands those of a session on to other clients.
# So they last for one transaction. The server gives up on a lock before we give up on the server,
# so that the error names the lock.
_BEGIN = SQL("""
    BEGIN ISOLATION LEVEL READ COMMITTED;
    SELECT set_config('lock_timeout', {lock}, true) WHERE current_setting('lock_timeout') = '0';""")


@cache
def _opening(schema: str, silence: float) -> str:
    begin = _BEGIN.format(lock=f"{silence * 0.8}s")
    if schema:
        begin += SQL("SET LOCAL search_path = {}").format(Identifier(schema))
    return begin.as_string()


def begin_writing(cursor: psycopg.Cursor[DictRow]) -> None:
    """Have the server free our locks if we go silent. A reader may be slow to take its answer."""
    cursor.execute(f"SET LOCAL idle_in_transaction_session_timeout = '{SILENCE_SECONDS}s'")


def wait_long(cursor: psycopg.Cursor[DictRow]) -> None:
    """For the rest of a transaction that reads the whole history in one statement."""
    cast(_Connection, cursor.connection).patience = 3600


class _Connection(psycopg.Connection[DictRow]):
    """TCP's keepalives cannot serve: a stuck proxy or server goes on answering them."""

    patience: float

    def wait(self, gen: PQGen[RV], *arguments: Any, **options: Any) -> RV:
        return super().wait(self._until_silent(gen), *arguments, **options)

    def _until_silent(self, exchange: PQGen[RV]) -> PQGen[RV]:
        """It limits silence and not the whole time, so a large backup may take a slow link."""
        try:
            awaited, heard = next(exchange), monotonic()
            while (ready := (yield awaited)) or monotonic() - heard < self.patience:
                awaited, heard = exchange.send(ready), monotonic() if ready else heard
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]
        self.close()
        raise psycopg.OperationalError(f"the server has not answered for {self.patience:g} s")


class Connections(PostgresDatastore):
    """Connects when asked, and keeps what is idle.

    The library's pool connects in the background: it hides the server's reason for refusing,
    cuts `connect_timeout` short, and after an outage sleeps for about as long again.
    """

    def __init__(self, settings: dict[str, Any]) -> None:
        self._idle: list[_Connection] = []
        self._settings = settings
        self._closed = False
        super().__init__(*[""] * 5, originator_id_type="text")
        self.schema = ""

    def register_type_adapters(self) -> None:
        """None is needed, and the library would look for it without quoting the schema."""

    @contextmanager
    def get_connection(self) -> Iterator[psycopg.Connection[DictRow]]:
        """One transaction, in which only `schema` is searched, once that is set."""
        connection = self._begin()
        try:
            yield connection
            connection.commit()
        except psycopg.IntegrityError as error:
            connection.rollback()
            raise IntegrityError(error) from error
        except psycopg.OperationalError as error:
            # The recorders try again on the library's error, which is of use only after a drop.
            if connection.broken:
                raise OperationalError(error) from error
            raise
        finally:
            if self._closed or connection.info.transaction_status.name != "IDLE":
                connection.close()
            else:
                self._idle.append(connection)

    def close(self) -> None:
        self._closed = True
        self._close_idle()

    def _begin(self) -> _Connection:
        if self._closed:
            raise psycopg.InterfaceError("the store has been closed")
        # An idle connection gets as long to answer as a new one would.
        patience = min(timeout_from_conninfo(self._settings), SILENCE_SECONDS)
        with suppress(IndexError, psycopg.Error):
            return self._begin_on(self._idle.pop(), patience)
        self._close_idle()
        # PgBouncer would lose prepared statements between transactions.
        connection = _Connection.connect(
            **self._settings, autocommit=True, prepare_threshold=None, row_factory=dict_row
        )
        return self._begin_on(connection, SILENCE_SECONDS)

    def _begin_on(self, connection: _Connection, patience: float) -> _Connection:
        connection.patience = patience
        try:
            connection.execute(_opening(self.schema, SILENCE_SECONDS))
        except BaseException:
            connection.close()
            raise
        connection.patience = SILENCE_SECONDS
        return connection

    def _close_idle(self) -> None:
        with suppress(IndexError):
            while True:
                self._idle.pop().close()
