"""Pages of the ledger's notification log, and their cursors.

A cursor names the last change that was read, and not its id, which VACUUM or a copy may alter. It
holds a hash of that change and of the store's lineage. Stores of one lineage keep one order, and a
change is made only once, so where the hash matches, all that came before is the same too.
"""

import re
from base64 import urlsafe_b64decode, urlsafe_b64encode
from hashlib import sha256

from eventsourcing.persistence import StoredEvent

from ...application.errors import CursorError, StoreError
from ...application.ports import FeedPage
from .database import LINEAGE, Database
from .ledger import Ledger, bytes_of

_START = "0"
_CURSOR = re.compile(r"([1-9][0-9]{0,17})\.([A-Za-z0-9_-]{2,2000})\.[0-9a-f]{24}")
_AGAIN = "Start again with no cursor."
_FOREIGN = (
    f"The cursor is from another store, or this one was restored from an older copy. {_AGAIN}"
)


def read_page(database: Database, ledger: Ledger, after: str | None, limit: int) -> FeedPage:
    cursor = _START if after is None else after
    start = None if cursor == _START else _position(database, cursor)
    if not database.exists():
        return FeedPage((), cursor)
    lineage = lineage_of(database)
    with database.explaining():
        # With the cursor's own change, so that it is checked in the state that the page is from.
        rows = list(ledger.notification_log.select(start, limit + (start is not None)))
    if start is not None and not (rows and cursor_at(lineage, rows.pop(0)) == cursor):
        raise CursorError(_FOREIGN)
    changes = tuple(ledger.mapper.to_domain_event(row).content for row in rows)
    return FeedPage(changes, cursor_at(lineage, rows[-1]) if rows else cursor)


def lineage_of(database: Database) -> str:
    rows = database.select(f"SELECT lineage FROM {LINEAGE}")
    if len(rows) != 1:
        raise StoreError(f"{database.label} is damaged: {LINEAGE} does not hold one row.")
    return str(rows[0][0])


def cursor_at(lineage: str, row: StoredEvent) -> str:
    product = urlsafe_b64encode(str(row.originator_id).encode()).decode().rstrip("=")
    check = sha256(lineage.encode() + bytes_of(row)).hexdigest()[:24]
    return f"{row.originator_version}.{product}.{check}"


def _position(database: Database, cursor: str) -> int:
    match = _CURSOR.fullmatch(cursor)
    try:
        product = urlsafe_b64decode(f"{match[2]}==").decode() if match else ""
    except ValueError:
        product = ""
    if not match or not product or "\0" in product:
        raise CursorError(f"That is not a cursor of the change feed. {_AGAIN}")
    revision = int(match[1])
    positions = database.positions(product, revision, revision) if database.exists() else {}
    if revision not in positions:
        raise CursorError(_FOREIGN)
    return positions[revision]
