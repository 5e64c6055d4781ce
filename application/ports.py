"""What the use cases need from the outside."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple, Protocol

from ..domain.history.change import Change, Kind
from ..domain.model.product import Product
from ..domain.solving.goal import Optimizer


class Snapshot(NamedTuple):
    revision: int
    digest: str
    """Of the change at that revision."""
    product: Product | None
    """None if the snapshot is damaged."""


class Journal(Protocol):
    """The append-only record of every product's changes. Failures raise `StoreError`."""

    def products(self) -> list[str]: ...

    def head(self, product: str) -> int:
        """The latest revision, or 0 if there is no such product."""

    def changes(
        self,
        product: str,
        first: int,
        last: int,
        *,
        newest_first: bool = False,
        mentioning: str | None = None,
    ) -> Iterator[Change]:
        """Both ends included. Raises `DamagedError` on reaching one that is altered or missing.

        With `mentioning`, changes that nowhere hold that exact string may be skipped.
        """

    def revisions(self, product: str, kind: Kind) -> list[int]:
        """The revisions of one kind, oldest first, found without reading the others."""

    def append(self, changes: Sequence[Change]) -> list[Change]:
        """Chain and store all of them or none. Raises `StaleError` if a revision is taken."""

    def snapshots(self, product: str, last: int | None = None) -> Iterator[Snapshot]:
        """Newest first."""

    def snapshot_revisions(self, product: str) -> list[int]: ...

    def save_snapshot(self, change: Change, product: Product) -> None:
        """Never fails: a snapshot is only a cache."""

    def check(self) -> list[str]:
        """Faults in the database itself."""

    def close(self) -> None: ...


class Services(NamedTuple):
    journal: Journal
    optimizer: Optimizer
    author: str
    clock: Callable[[], datetime]
    confirm: Callable[[Change], None]
    """Shown each change that deletes or overwrites measured data. It raises to stop the change."""
