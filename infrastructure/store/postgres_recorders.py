"""The library's recorders, with statements that work in a schema whose name needs quoting."""

from collections.abc import Sequence
from typing import Any, NoReturn

import psycopg
from eventsourcing.persistence import (
    ApplicationRecorder,
    Notification,
    OperationalError,
    StoredEvent,
)
from eventsourcing.postgres import PostgresAggregateRecorder
from eventsourcing.utils import retry
from psycopg.rows import DictRow
from psycopg.sql import SQL, Identifier

from .database import EVENTS, PAGE, RECEIPTS
from .postgres_connections import Connections, begin_writing
from .postgres_feed import FEED, NOTIFICATIONS

_LAST_ID = 2**63 - 1


class TableRecorder(PostgresAggregateRecorder):
    def __init__(self, connections: Connections, table: str) -> None:
        super().__init__(connections, events_table_name=table)
        self.insert_events_statement = SQL(
            "INSERT INTO {} SELECT * FROM unnest(%b::text[], %b::bigint[], %b::text[], %b::bytea[])"
        ).format(Identifier(table))
        self.select_events_statement = SQL(
            "SELECT originator_id, originator_version, topic, coalesce(state, '') AS state "
            "FROM {} WHERE originator_id = %s"
        ).format(Identifier(table))

    def _insert_stored_events(
        self, curs: psycopg.Cursor[DictRow], stored_events: Sequence[StoredEvent], **options: Any
    ) -> None:
        begin_writing(curs)
        # Before the changes, for which writers take turns.
        if row := options.get("receipt"):
            curs.execute(f"INSERT INTO {RECEIPTS} VALUES (%s, %s, %s, %s)", _values(row))
        rows = list(map(_values, stored_events))
        # In pages, so that the server is never at work for long enough to seem silent.
        for start in range(0, len(rows), PAGE):
            columns = zip(*rows[start : start + PAGE], strict=True)
            curs.execute(self.insert_events_statement, list(map(list, columns)))


class ChangeRecorder(TableRecorder, ApplicationRecorder):
    """The changes, with the notification ids that `postgres_feed.py` gives them."""

    def __init__(self, connections: Connections) -> None:
        super().__init__(connections, EVENTS)

    @retry(OperationalError, max_attempts=10, wait=0.2)
    def select_notifications(
        self,
        start: int | None,
        limit: int,
        stop: int | None = None,
        topics: Sequence[str] = (),
        *,
        inclusive_of_start: bool = True,
    ) -> Sequence[Notification]:
        first = (start or 0) + (not inclusive_of_start)
        wanted = {"first": first, "last": stop or _LAST_ID, "topics": [*topics], "limit": limit}
        with self.datastore.get_connection() as connection:
            return [Notification(**row) for row in connection.execute(NOTIFICATIONS, wanted)]

    def max_notification_id(self) -> int | None:
        with self.datastore.get_connection() as connection:
            [row] = connection.execute(f"SELECT max(notification_id) FROM {FEED}")
        return row["max"]  # type: ignore[no-any-return]

    def subscribe(self, gt: int | None = None, topics: Sequence[str] = ()) -> NoReturn:
        raise NotImplementedError("Followers poll, as PgBouncer does not pass notifications on.")


def _values(row: StoredEvent) -> tuple[object, ...]:
    return row.originator_id, row.originator_version, row.topic, row.state
