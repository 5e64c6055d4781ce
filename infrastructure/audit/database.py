"""A store's history as plain SQL tables, for `export --format sqlite` and `query`.

The tables are built afresh from the events each time, so nothing done to them reaches the store.
docs/history.md describes them.
"""

import json
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing
from itertools import chain, count
from typing import Any, NamedTuple

from sqlite_utils import Database

from ...application.history.log import Entry
from ...application.history.timeline import State
from ...application.store import Store
from ...domain.errors import RefusedError
from ...domain.events import Event
from ...domain.history.change import Change
from ...domain.model.fields import MAIN_FIELDS, NOTE_FIELDS, TEXT_FIELDS, field_values
from ..documents import Document, assignment_document, change_document, number, part_document
from ..store.format import plain_event


class _Schema(NamedTuple):
    columns: Mapping[str, type]
    key: str | tuple[str, ...] | None
    references: Mapping[str, str]
    searchable: tuple[str, ...] = ()


def _typed(names: str) -> dict[str, type]:
    """A column holds text, unless its name ends in `:int` or `:float`."""
    types = {"": str, "int": int, "float": float}
    return {name: types[kind] for name, _, kind in (each.partition(":") for each in names.split())}


_TEXTS = [field.attribute for field in TEXT_FIELDS]
# Datasette follows only single-column foreign keys, so what is referred to has one `key`. A
# change's is its REF, `PRODUCT@REVISION`; a task's is that, a slash, and its id.
TABLES = {
    "changes": _Schema(
        _typed(
            "key product revision:int time author kind summary reason stations_before:int "
            "stations_after:int tasks_moved:int target:int undone_by:int reverted_by:int digest "
            "previous passed_over_by:int restored_by:int"
        ),
        "key",
        {},
        ("summary", "reason", "author"),
    ),
    "events": _Schema(
        _typed("change product revision:int sequence:int name task other_task summary data"),
        ("change", "sequence"),
        {"change": "changes"},
        ("summary",),
    ),
    "files": _Schema(
        _typed("change product revision:int sequence:int name sha256"),
        ("change", "sequence"),
        {"change": "changes"},
    ),
    "versions": _Schema(
        _typed(
            "key product name revision:int cycle:float stations:int positions:int change saved_by"
        ),
        "key",
        {"change": "changes", "saved_by": "changes"},
    ),
    "tasks": _Schema(
        _typed(f"key product id {' '.join(_TEXTS)} time:float unit side list_index:int as_of"),
        "key",
        {"as_of": "changes"},
        ("id", *_TEXTS),
    ),
    "precedences": _Schema(
        _typed("product predecessor successor predecessor_key successor_key"),
        ("predecessor_key", "successor_key"),
        {"predecessor_key": "tasks", "successor_key": "tasks"},
    ),
    "parts": _Schema(
        _typed("product task name number quantity:float task_key"),
        ("task_key", "name", "number"),
        {"task_key": "tasks"},
        ("name", "number"),
    ),
    "assignments": _Schema(
        _typed(
            "product version task station position:int side start:float finish:float task_key "
            "version_key"
        ),
        None,
        {"task_key": "tasks", "version_key": "versions"},
    ),
}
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
        for name, row in _rows(store, state):
            row["product"] = state.name
            rows[name].append([row.get(column) for column in TABLES[name].columns])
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


def _rows(store: Store, state: State) -> Iterator[tuple[str, Document]]:
    workspace = store.product(state.name)
    for entry in reversed(list(workspace.log(at=state.revision))):
        yield from _history_rows(entry)
    yield from _product_rows(state)
    for change, version in workspace.versions(state.revision):
        if change.revision > state.revision:
            continue
        issued, key = workspace.state(version.revision), f"{state.name}@{version.name}"
        line = issued.balance
        yield "versions", {
            "key": key,
            "name": version.name,
            "revision": version.revision,
            "change": _key(issued.change),
            "saved_by": _key(change),
            "cycle": number(line.product.cycle, line.product),
            "stations": line.stations,
            "positions": line.positions,
        }  # fmt: skip
        for at in version.assignments:
            where = {"version": version.name, "version_key": key, "station": str(at.station)}
            yield "assignments", assignment_document(at, issued.product) | where


def _history_rows(entry: Entry) -> Iterator[tuple[str, Document]]:
    change = entry.change
    links = {"key": _key(change), "target": change.target, "previous": change.previous}
    yield "changes", change_document(change) | entry._asdict() | links
    events = map(_event_row, change.events, change.details)
    for table, rows in ("events", events), ("files", (file._asdict() for file in change.files)):
        for index, row in enumerate(rows, 1):
            place = {"change": _key(change), "revision": change.revision, "sequence": index}
            yield table, place | row


def _event_row(event: Event, words: str) -> Document:
    return {
        "name": event.name,
        **dict(zip(("task", "other_task"), event.tasks, strict=False)),
        "summary": words,
        "data": json.dumps(plain_event(event), ensure_ascii=False),
    }


def _product_rows(state: State) -> Iterator[tuple[str, Document]]:
    product, prefix = state.product, f"{_key(state.change)}/"
    for index, task in enumerate(map(product.tasks.__getitem__, product.order), 1):
        key = prefix + task.id
        yield "tasks", {
            "key": key,
            "as_of": _key(state.change),
            "id": task.id,
            **field_values(task, MAIN_FIELDS + NOTE_FIELDS, product.number),
            "unit": product.unit,
            "list_index": index,
        }  # fmt: skip
        for part in task.parts:
            yield "parts", part_document(part) | {"task": task.id, "task_key": key}
        for after in product.successors[task.id]:
            keys = {"predecessor_key": key, "successor_key": prefix + after}
            yield "precedences", {"predecessor": task.id, "successor": after} | keys
        if at := state.balance.assignments.get(task.id):
            where = {"task_key": key, "station": str(at.station)}
            yield "assignments", assignment_document(at, product) | where


def _key(change: Change) -> str:
    return f"{change.product}@{change.revision}"
