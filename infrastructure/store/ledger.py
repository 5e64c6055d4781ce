"""The eventsourcing application that the journal saves to and reads from.

A product is an aggregate, and a change is one stored event: its revision is the version and its
kind is the topic. The library gives atomic appends and optimistic locking. Its own mapper would
import whichever module a stored topic names, so ours stand in.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from eventsourcing.application import Application
from eventsourcing.persistence import (
    ApplicationRecorder,
    EventStore,
    JSONTranscoder,
    Mapper,
    StoredEvent,
)
from eventsourcing.utils import Environment, EnvType

from ...application.errors import DamagedError, StoreError
from ...domain.history.change import Change
from . import codec
from .database import PAGE, Database


class Envelope(NamedTuple):
    """A change or a snapshot, in the shape that the library asks of a domain event."""

    originator_id: str
    originator_version: int
    content: Any
    sealed: bytes = b""
    """A new change's bytes, which are made before it is saved, as the next needs its digest."""


class ChangeMapper(Mapper[str]):
    def to_stored_event(self, domain_event: Any) -> StoredEvent:
        product, revision, change, sealed = domain_event
        return StoredEvent(product, revision, change.kind, sealed)

    def to_domain_event(self, stored_event: StoredEvent) -> Envelope:
        product, revision = str(stored_event.originator_id), stored_event.originator_version
        try:
            change = codec.decode_change(bytes_of(stored_event))
        except codec.AlteredError:
            raise DamagedError(product, revision, "has been altered") from None
        except codec.UnknownError as error:
            raise StoreError(
                f"Revision {revision} of {product} was written by a newer Linewright: this one "
                f"does not know {error}. Upgrade Linewright to open it."
            ) from None
        if (change.product, change.revision) != (product, revision):
            fault = f"holds what was revision {change.revision} of {change.product}"
            raise DamagedError(product, revision, fault)
        if change.kind != stored_event.topic:
            raise DamagedError(product, revision, "has been relabelled as another kind of change")
        return Envelope(product, revision, change)


class SnapshotMapper(Mapper[str]):
    def to_stored_event(self, domain_event: Any) -> StoredEvent:
        product, revision, snapshot, _ = domain_event
        return StoredEvent(product, revision, "snapshot", codec.encode_snapshot(snapshot))

    def to_domain_event(self, stored_event: StoredEvent) -> Envelope:
        revision = stored_event.originator_version
        snapshot = codec.decode_snapshot(revision, bytes_of(stored_event))
        return Envelope(str(stored_event.originator_id), revision, snapshot)


class Ledger(Application[str]):
    name = "linewright"
    log_section_size = PAGE
    mapper: ChangeMapper
    snapshots: EventStore[str]

    def __init__(self, database: Database) -> None:
        self._database = database
        super().__init__({"IS_SNAPSHOTTING_ENABLED": "yes"})

    def construct_env(self, name: str, env: EnvType | None = None) -> Environment:
        """Without the process's environment, which could redirect, compress or encrypt a store."""
        return Environment(name, env)

    def construct_mapper(self) -> Mapper[str]:
        return ChangeMapper(JSONTranscoder())

    def construct_recorder(self) -> ApplicationRecorder:
        return self._database.events

    def construct_snapshot_store(self) -> EventStore[str]:
        return EventStore(SnapshotMapper(self.mapper.transcoder), self._database.snapshots)

    def changes(self, product: str, revisions: range, mentioning: str | None) -> Iterator[Change]:
        """`events.get` would pass over a gap, and decode changes that cannot hold the string."""
        needle = b"" if mentioning is None else codec.needle(mentioning)
        with self._database.explaining():
            page = self.recorder.select_events(product, gt=min(revisions) - 1, lte=max(revisions))
        rows = {row.originator_version: row for row in page}
        for revision in revisions:
            if (row := rows.get(revision)) is None:
                raise DamagedError(product, revision, "is missing")
            if needle in bytes_of(row):
                yield self.mapper.to_domain_event(row).content

    def close(self) -> None:
        super().close()
        self._database.close()


def bytes_of(row: StoredEvent) -> bytes:
    """SQLite lets an outside edit put text, or anything else, in a column of bytes."""
    data: object = row.state
    return data if isinstance(data, bytes) else str(data).encode()
