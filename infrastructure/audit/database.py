"""A store's history as plain SQL tables, for `export --format sqlite` and `query`.

The tables are built afresh from the events each time, so nothing done to them reaches the store.
docs/history.md describes them.
"""

import sqlite3
from contextlib import closing
from itertools import chain, count
from typing import Any, NamedTuple

from sqlite_utils import Database

from ...application.history.timeline import State
from ...application.store import Store
from ...domain.errors import RefusedError
from ..documents import Document
from ..documents.team import account_change_document
from .rows import audit_rows
from .tables import TABLES

_STEPS_BETWEEN_POLLS = 100_000
"""Of SQLite's virtual machine: a few milliseconds, so Ctrl-C is prompt and polling is cheap."""


class Answer(NamedTuple):
    columns: list[str]
    rows: list[tuple[Any, ...]]

    @property
    def records(self) -> list[Document]:
        """A second column named `time` becomes `time_2`."""
        keys: list[str] = []
        for column in self.columns:
            names = chain([column], (f"{column}_{number}" for number in count(2)))
            keys.append(next(name for name in names if name not in keys))
        return [dict(zip(keys, row, strict=True)) for row in self.rows]


def export_database(store: Store, states: list[State]) -> bytes:
    with closing(_build(store, states).conn) as connection:
        data: bytes = connection.serialize()
    return data


def query(store: Store, states: list[State], sql: str) -> Answer:
    database = _build(store, states)
    with closing(database.conn) as connection:
        connection.execute("PRAGMA query_only = ON")
        connection.set_authorizer(_authorize)
        # Python handles a signal only while Python code runs. If that raises, the query stops.
        connection.set_progress_handler(lambda: 0, _STEPS_BETWEEN_POLLS)
        try:
            cursor = database.execute(sql)
            return Answer([column[0] for column in cursor.description or ()], cursor.fetchall())
        except (sqlite3.Error, ValueError) as error:
            if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_INTERRUPT:
                raise KeyboardInterrupt from None
            writes = "readonly" in str(error) or "authoriz" in str(error)
            hint = "A query can only read." if writes else f"The tables are {', '.join(TABLES)}."
            raise RefusedError(f"The query failed: {str(error).rstrip('.')}. {hint}") from error


def _authorize(action: int, subject: str | None, *_: str | None) -> int:
    """`query_only` stops writes to these tables; this stops a query reaching any file."""
    escapes = action == sqlite3.SQLITE_ATTACH or (
        action == sqlite3.SQLITE_PRAGMA
        and subject not in ("data_version", "table_info", "table_list", "foreign_key_list")
    )
    return sqlite3.SQLITE_DENY if escapes else sqlite3.SQLITE_OK


def _build(store: Store, states: list[State]) -> Database:
    database = Database(memory=True, execute_plugins=False)
    rows: dict[str, list[list[object]]] = {name: [] for name in TABLES}
    for state in states:
        for name, row in audit_rows(store, state):
            row["product"] = state.name
            rows[name].append([row.get(column) for column in TABLES[name].columns])
    for entry in map(account_change_document, store.accounts.log()):
        rows["accounts"].append([entry[column] for column in TABLES["accounts"].columns])
    for name, (columns, key, references, searchable) in TABLES.items():
        table = database.table(name).create(
            dict(columns),
            pk=key,
            foreign_keys=[(column, other, "key") for column, other in references.items()],
        )
        # Not `insert_all`, with which 10,000 changes take 1.1 s to build in place of 0.8 s.
        with database.conn:
            marks = ", ".join("?" * len(columns))
            database.conn.executemany(f"INSERT INTO {name} VALUES ({marks})", rows[name])
        if searchable:
            table.enable_fts(searchable)
    database.index_foreign_keys()
    return database
