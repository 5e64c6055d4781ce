"""Copying a store, to a file or to a server."""

from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path

from eventsourcing.persistence import StoredEvent

from ...application.errors import StoreError
from ...application.timeline import rebuild_snapshots
from ...domain.errors import RefusedError
from ..output import replacing
from .journal import EventJournal
from .location import open_journal

_PAGE = 2048


def back_up(store: str | Path, target: str | Path) -> tuple[str, dict[str, int]]:
    """Copy every change byte for byte. Returns the copy's label and each product's revision.

    Histories only grow, so the changes up to heads read at one instant are a consistent copy,
    whatever is written meanwhile.
    """
    with closing(open_journal(store, create=False, read_only=True)) as source:
        heads = source.heads()
        if "://" in str(target):
            return _copy(source, heads, target), heads
        if Path(target).exists():
            raise RefusedError(f"{target} already exists, and a backup never overwrites.")
        with replacing(Path(target)) as partial:
            _copy(source, heads, partial)
        return str(target), heads


def _copy(source: EventJournal, heads: dict[str, int], location: str | Path) -> str:
    with closing(open_journal(location, create=True)) as target:
        database = target.database
        if target.products():
            raise RefusedError(
                f"{database.label} already holds products, and a backup never overwrites."
            )
        rows = [row for name, head in heads.items() for row in _rows(source, name, head)]
        database.create()
        with database.explaining():
            database.events.insert_events(rows)
        for name in heads:
            # A damaged history is still worth copying, with snapshots as far as it can be read.
            with suppress(StoreError):
                rebuild_snapshots(target, name)
        return database.label


def _rows(source: EventJournal, name: str, head: int) -> Iterator[StoredEvent]:
    """In pages, so that writers are never kept waiting."""
    last = 0
    while True:
        with source.database.explaining():
            page = source.database.events.select_events(name, gt=last, lte=head, limit=_PAGE)
        if not page:
            return
        yield from page
        last = page[-1].originator_version
