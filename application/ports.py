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
