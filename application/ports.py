"""What the use cases need from the outside."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple, Protocol

from ..domain.history.change import Change, Kind
from ..domain.model.product import Product
from ..domain.solving.goal import Optimizer

if TYPE_CHECKING:
    from ..domain.history.accounts import AccountChange, Roster


class Snapshot(NamedTuple):
    revision: int
    digest: str
    """Of the change at that revision."""
    product: Product | None
    """None if the snapshot is damaged."""


class FeedPage(NamedTuple):
    """Changes to any products, in the order in which they were stored."""

    changes: tuple[Change, ...]
    next: str
    """The cursor from which to go on. It is the same one while there is nothing new."""


class Receipt(NamedTuple):
    """What a write with an idempotency key came to."""

    product: str
    revision: int
    stored: int
    """How many changes, of which the last is `revision`."""
    notices: tuple[str, ...]
    notes: tuple[str, ...] = ()
    key: str = ""
    """A hash of the key and its user."""
    request: str = ""
    """A hash of what was asked."""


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

    def append(self, changes: Sequence[Change], receipt: Receipt | None = None) -> list[Change]:
        """Chain and store all of them or none, with the receipt.

        Raises `KeyReusedError` if the receipt's key is taken, or `StaleError` if a revision is.
        """

    def receipt(self, key: str) -> Receipt | None: ...

    def feed(self, after: str | None, limit: int) -> FeedPage:
        """Raises `CursorError` unless all that led up to the cursor is in this store too."""

    def migrate(self) -> bool:
        """Add what the feed and the receipts need. False if the store had it."""

    def snapshots(self, product: str, last: int | None = None) -> Iterator[Snapshot]:
        """Newest first."""

    def snapshot_revisions(self, product: str) -> list[int]: ...

    def save_snapshot(self, change: Change, product: Product) -> None:
        """Never fails: a snapshot is only a cache."""

    def accounts(self) -> "AccountBook": ...

    def check(self) -> list[str]:
        """Faults in the database itself."""

    def close(self) -> None: ...


class AccountBook(Protocol):
    """The accounts' append-only history, and apart from it their secrets."""

    def changes(self) -> "Sequence[AccountChange]":
        """Oldest first. Raises `StoreError` if one is altered or missing."""

    def roster(self) -> "Roster": ...

    def append(self, change: "AccountChange", secrets: Mapping[str, str]) -> bool:
        """False if its revision is taken."""

    def secret(self, name: str) -> str | None: ...

    def forget(self, name: str) -> None: ...


class Keyring(Protocol):
    """Keys and signatures are in hexadecimal. Only the keyring can read a secret."""

    def new_key(self, password: str) -> tuple[str, str]:
        """A public key, and the secret from which the password gives the private one."""

    def unlocks(self, secret: str | None, password: str) -> bool: ...

    def signer(self, secret: str, password: str, public_key: str) -> Callable[[bytes], str]: ...

    def has_signed(self, public_key: str, message: bytes, signature: str) -> bool: ...


class Services(NamedTuple):
    journal: Journal
    optimizer: Optimizer
    author: str
    clock: Callable[[], datetime]
    confirm: Callable[[Change], None]
    """Shown each change that deletes or overwrites measured data. It raises to stop the change."""
    keyring: Callable[[], Keyring]
    authenticated: bool = False
    """Whether `author` has logged in."""
    append_once: Callable[[Sequence[Change], Receipt], list[Change]] | None = None
    """Stands in for the journal's `append` while a write has an idempotency key."""
