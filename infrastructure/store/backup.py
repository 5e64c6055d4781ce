"""Copying a store, to a file or to a server."""

from collections.abc import Iterator
from contextlib import closing
from heapq import merge
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from eventsourcing.persistence import StoredEvent

from ...application.errors import StoreError
from ...application.history.timeline import rebuild_snapshots
from ...domain.errors import RefusedError
from ..replacing import replacing
from .database import LINEAGE, PAGE, RECEIPTS
from .feed import lineage_of
from .journal import EventJournal
from .ledger import bytes_of
from .location import is_url, open_journal
from .receipts import receipts_up_to


class Backup(NamedTuple):
    label: str
    heads: dict[str, int]
    """Each product's latest revision."""
    warnings: list[str]
    """Damage that was copied along."""
    has_secrets: bool = False


def back_up(store: str | Path, target: str | Path, *, for_auditor: bool = False) -> Backup:
    """Copy every change byte for byte, in the feed's order, so that its cursors hold in the copy.

    A copy `for_auditor` lacks the users' secrets, and the receipts of their requests.

    Histories only grow, so the changes up to heads read at one instant are a consistent copy,
    whatever is written meanwhile.
    """
    with closing(open_journal(store, create=False, read_only=True)) as source:
        heads = source.heads()
        if is_url(target):
            return _copy(source, heads, target, for_auditor)
        if Path(target).exists():
            raise RefusedError(f"{target} already exists, and a backup never overwrites.")
        with replacing(Path(target)) as partial:
            return _copy(source, heads, partial, for_auditor)._replace(label=str(target))


def _copy(
    source: EventJournal, heads: dict[str, int], location: str | Path, for_auditor: bool
) -> Backup:
    with closing(open_journal(location, create=True, as_backup=True)) as target:
        database = target.database
        if target.products() or target.accounts().rows():
            raise RefusedError(
                f"{database.label} already holds products, and a backup never overwrites."
            )
        # Asked first: once a store is migrated, each of its changes has a position.
        is_migrated = source.is_migrated()
        histories = [_rows(source, name, head) for name, head in heads.items()]
        rows = [row for _, row in merge(*histories, key=itemgetter(0))]
        database.create()
        target.migrate()
        with database.explaining():
            database.events.insert_events(rows)
        if is_migrated:
            database.execute(f"UPDATE {LINEAGE} SET lineage = ?", lineage_of(source.database))
        if is_migrated and not for_auditor:
            with database.explaining():
                database.recorder(RECEIPTS).insert_events(receipts_up_to(source.database, heads))
        # After the changes, so that the copy has every key that they were signed with.
        accounts = source.accounts().rows()
        secrets = source.accounts().secrets() if accounts and not for_auditor else {}
        if accounts:
            target.accounts().insert(accounts, secrets)
        warnings: list[str] = []
        for name in heads:
            # A damaged history is still worth copying, with snapshots as far as it can be read.
            try:
                rebuild_snapshots(target, name)
            except StoreError as error:
                warnings.append(error.message)
        return Backup(database.label, heads, warnings, bool(secrets))


def _rows(
    source: EventJournal, name: str, head: int
) -> Iterator[tuple[tuple[int, bytes], StoredEvent]]:
    """Each with its position, and for want of one its time. In pages, so that no writer waits."""
    last = 0
    while True:
        with source.database.explaining():
            page = source.database.events.select_events(name, gt=last, lte=head, limit=PAGE)
        if not page:
            return
        positions = source.database.positions(name, last, page[-1].originator_version)
        for row in page:
            position = positions.get(row.originator_version, 0)
            time = b"" if position else bytes_of(row).partition(b'","time":"')[2][:32]
            yield (position, time), row
        last = page[-1].originator_version
