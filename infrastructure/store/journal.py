"""The `Journal` port, on the ledger. Questions that the library cannot ask are put in SQL."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, cast

from attrs import evolve
from eventsourcing.persistence import IntegrityError

from ...application.errors import KeyReusedError, StaleError, StoreError, UnreachableError
from ...application.ports import FeedPage, Receipt, Snapshot
from ...domain.history.change import Change, Kind
from ...domain.model.product import Product
from . import codec
from .database import EVENTS, LINEAGE, PAGE, RECEIPTS, SNAPSHOTS, Database
from .ledger import Envelope, Ledger

if TYPE_CHECKING:
    from .accounts import StoredAccounts

# Pages grow, so that the first screen of a log is quick and a whole replay takes few queries.
_FIRST_PAGE = 64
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
        self.ledger = Ledger(database)
        self._read_only = read_only
        self._migrated = False
        self._accounts: StoredAccounts | None = None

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
        revisions = range(first, last + 1)[:: -1 if newest_first else 1]
        size = _FIRST_PAGE
        while page := revisions[:size]:
            yield from self.ledger.changes(product, page, mentioning)
            revisions, size = revisions[size:], min(2 * size, PAGE)

    def revisions(self, product: str, kind: Kind) -> list[int]:
        query = (
            f"SELECT originator_version FROM {EVENTS} WHERE originator_id = ? AND topic = ? "
            "ORDER BY 1"
        )
        return [self._number(number) for (number,) in self.database.select(query, product, kind)]

    def append(self, changes: Sequence[Change], receipt: Receipt | None = None) -> list[Change]:
        if self._read_only:
            raise StoreError(f"{self.database.label} is open for reading only. Nothing was stored.")
        sealed: list[Change] = []
        envelopes = []
        for change in changes:
            change, data = codec.encode_change(
                evolve(change, previous=sealed[-1].digest) if sealed else change
            )
            sealed.append(change)
            envelopes.append(Envelope(change.product, change.revision, change, data))
        if not self.database.exists():
            self.database.create()
        if receipt:
            self._save_with(receipt, envelopes)
            return sealed
        with self.database.explaining():
            try:
                self.ledger.save(*envelopes)
            except IntegrityError:
                # When a connection drops, the library sends the rows again. If only the answer
                # was lost, they collide with themselves, and must not be decided a second time.
                name, first, last = sealed[0].product, sealed[0].revision, sealed[-1].revision
                stored = self.ledger.recorder.select_events(name, gt=first - 1, lte=last)
                if list(stored) != list(map(self.ledger.mapper.to_stored_event, envelopes)):
                    raise _overtaken(name) from None
        return sealed

    def receipt(self, key: str) -> Receipt | None:
        from .receipts import read_receipt

        if not self.is_migrated():
            return None
        with self.database.explaining():
            rows = self.database.recorder(RECEIPTS).select_events(key)
        return read_receipt(rows[0]) if rows else None

    def feed(self, after: str | None, limit: int) -> FeedPage:
        from .feed import read_page

        self.migrate()
        return read_page(self.database, self.ledger, after, limit)

    def is_migrated(self) -> bool:
        self._migrated = self._migrated or self.database.has_table(LINEAGE)
        return self._migrated

    def migrate(self) -> bool:
        if self.is_migrated() or not self.database.exists():
            return False
        if self._read_only:
            raise StoreError(
                f"{self.database.label} has no change feed yet, and is open for reading only. "
                "Open it for writing once, and migrate it."
            )
        self.database.migrate()
        return True

    def snapshots(self, product: str, last: int | None = None) -> Iterator[Snapshot]:
        try:
            with self.database.explaining():
                while rows := [*self.ledger.snapshots.get(product, lte=last, desc=True, limit=1)]:
                    last = self._number(rows[0].originator_version) - 1
                    yield cast(Envelope, rows[0]).content
        except UnreachableError:
            raise
        except StoreError:
            # Without its snapshots, a store is slower and no less whole.
            return

    def snapshot_revisions(self, product: str) -> list[int]:
        query = f"SELECT originator_version FROM {SNAPSHOTS} WHERE originator_id = ?"
        return [self._number(number) for (number,) in self.database.select(query, product)]

    def save_snapshot(self, change: Change, product: Product) -> None:
        snapshot = Snapshot(change.revision, change.digest, product)
        with suppress(StoreError), self.database.explaining():
            self.ledger.snapshots.put([Envelope(change.product, change.revision, snapshot)])

    def accounts(self) -> "StoredAccounts":
        from .accounts import StoredAccounts

        self._accounts = self._accounts or StoredAccounts(self.database, read_only=self._read_only)
        return self._accounts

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
        self.ledger.close()

    def _save_with(self, receipt: Receipt, envelopes: list[Envelope]) -> None:
        from .receipts import receipt_row

        self.migrate()
        row = receipt_row(receipt)
        with self.database.explaining():
            try:
                if envelopes:
                    self.ledger.save(*envelopes, receipt=row)
                else:
                    self.database.recorder(RECEIPTS).insert_events([row])
            except IntegrityError:
                if self.receipt(receipt.key):
                    raise KeyReusedError("The idempotency key has just been used.") from None
                raise _overtaken(receipt.product) from None

    def _number(self, revision: object) -> int:
        if not isinstance(revision, int) or revision < 0:
            raise StoreError(
                f"{self.database.label} is damaged: a revision is numbered {revision!r}."
            )
        return revision


def _overtaken(product: str) -> StaleError:
    return StaleError(f"Other writers keep changing {product}. Try again.")
