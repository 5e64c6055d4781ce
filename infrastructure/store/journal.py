"""The journal, on eventsourcing's recorders.

A product is an eventsourcing aggregate, and a change is one stored event: its revision is the
version and its kind is the topic. The recorders give atomic appends and optimistic locking. The
library's Application and Mapper are passed over: they take settings from the environment and
import whichever module a stored topic names.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from attrs import evolve
from eventsourcing.persistence import IntegrityError, StoredEvent

from ...application.errors import DamagedError, StaleError, StoreError, UnreachableError
from ...application.ports import Snapshot
from ...domain.history.change import Change, Kind
from ...domain.model.product import Product
from . import codec
from .database import EVENTS, SNAPSHOTS, Database

# Pages grow, so that the first screen of a log is quick and a whole replay takes few queries.
_FIRST_PAGE, _LARGEST_PAGE = 64, 2048
# Hops from one product to the next along the index, where DISTINCT would read every change.
_HEADS = f"""
    WITH RECURSIVE product(name) AS (
        SELECT min(originator_id) FROM {EVENTS}
        UNION ALL
        SELECT (SELECT min(originator_id) FROM {EVENTS} WHERE originator_id > name)
        FROM product WHERE name IS NOT NULL
    )
    SELECT name, (SELECT max(originator_version) FROM {EVENTS} WHERE originator_id = name)
    FROM product WHERE name IS NOT NULL"""


class EventJournal:
    def __init__(self, database: Database, *, read_only: bool = False) -> None:
        self.database = database
        self._read_only = read_only

    def heads(self) -> dict[str, int]:
        """Every product's latest revision, all at one instant."""
        rows = self.database.select(_HEADS) if self.database.exists() else []
        return {str(name): self._number(head) for name, head in sorted(rows, key=str)}

    def products(self) -> list[str]:
        return sorted(self.heads())

    def head(self, product: str) -> int:
        query = f"SELECT max(originator_version) FROM {EVENTS} WHERE originator_id = ?"
        return self._number(self.database.select(query, product)[0][0] or 0)

    def changes(
        self,
        product: str,
        first: int,
        last: int,
        *,
        newest_first: bool = False,
        mentioning: str | None = None,
    ) -> Iterator[Change]:
        needle = b"" if mentioning is None else codec.needle(mentioning)
        revisions = range(first, last + 1)[:: -1 if newest_first else 1]
        size = _FIRST_PAGE
        while page := revisions[:size]:
            rows = {row.originator_version: row for row in self.rows(product, min(page), max(page))}
            for revision in page:
                row = rows.get(revision)
                if row is None:
                    raise DamagedError(product, revision, "is missing")
                if needle in (data := _bytes(row)):
                    yield self._decode(row, data)
            revisions, size = revisions[size:], min(2 * size, _LARGEST_PAGE)

    def rows(self, product: str, first: int, last: int) -> Sequence[StoredEvent]:
        with self.database.explaining():
            return self.database.events.select_events(product, gt=first - 1, lte=last)

    def revisions(self, product: str, kind: Kind) -> list[int]:
        query = (
            f"SELECT originator_version FROM {EVENTS} WHERE originator_id = ? AND topic = ? "
            "ORDER BY 1"
        )
        return [self._number(number) for (number,) in self.database.select(query, product, kind)]

    def append(self, changes: Sequence[Change]) -> list[Change]:
        if self._read_only:
            raise StoreError(f"{self.database.label} is open for reading only. Nothing was stored.")
        sealed: list[Change] = []
        rows = []
        for change in changes:
            change, data = codec.encode_change(
                evolve(change, previous=sealed[-1].digest) if sealed else change
            )
            sealed.append(change)
            rows.append(StoredEvent(change.product, change.revision, change.kind, data))
        if not self.database.exists():
            self.database.create()
        with self.database.explaining():
            try:
                self.database.events.insert_events(rows)
            except IntegrityError:
                # When a connection drops, the library sends the rows again. If only the answer
                # was lost, they collide with themselves, and must not be decided a second time.
                first = sealed[0]
                if list(self.rows(first.product, first.revision, sealed[-1].revision)) != rows:
                    raise StaleError(
                        f"Other writers keep changing {first.product}. Try again."
                    ) from None
        return sealed

    def snapshots(self, product: str, last: int | None = None) -> Iterator[Snapshot]:
        recorder = self.database.snapshots
        # Without its snapshots, a store is slower and no less whole.
        try:
            with self.database.explaining():
                while rows := recorder.select_events(product, lte=last, desc=True, limit=1):
                    revision = self._number(rows[0].originator_version)
                    yield codec.decode_snapshot(revision, _bytes(rows[0]))
                    last = revision - 1
        except UnreachableError:
            raise
        except StoreError:
            return

    def snapshot_revisions(self, product: str) -> list[int]:
        query = f"SELECT originator_version FROM {SNAPSHOTS} WHERE originator_id = ?"
        return [self._number(number) for (number,) in self.database.select(query, product)]

    def save_snapshot(self, change: Change, product: Product) -> None:
        data = codec.encode_snapshot(change, product)
        with suppress(StoreError), self.database.explaining():
            row = StoredEvent(change.product, change.revision, "snapshot", data)
            self.database.snapshots.insert_events([row])

    def check(self) -> list[str]:
        faults = self.database.check()
        [(strays,)] = self.database.select(
            f"SELECT count(*) FROM {EVENTS} WHERE originator_id IS NULL OR originator_version "
            "IS NULL OR originator_version < 1 OR originator_version <> round(originator_version)"
        )
        if strays:
            faults.append(f"Rows that are no revision of any product were inserted: {strays}.")
        witnessed = self.database.select(f"SELECT DISTINCT originator_id FROM {SNAPSHOTS}")
        for gone in sorted({str(name) for (name,) in witnessed} - set(self.products())):
            faults.append(f"The history of {gone} is gone, though its snapshots remain.")
        return faults

    def close(self) -> None:
        self.database.close()

    def _number(self, revision: object) -> int:
        if not isinstance(revision, int) or revision < 0:
            raise StoreError(
                f"{self.database.label} is damaged: a revision is numbered {revision!r}."
            )
        return revision

    def _decode(self, row: StoredEvent, data: bytes) -> Change:
        product, revision = str(row.originator_id), row.originator_version
        try:
            change = codec.decode_change(data)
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
        if change.kind != row.topic:
            raise DamagedError(product, revision, "has been relabelled as another kind of change")
        return change


def _bytes(row: StoredEvent) -> bytes:
    """SQLite lets an outside edit put text, or anything else, in a column of bytes."""
    data: object = row.state
    return data if isinstance(data, bytes) else str(data).encode()
