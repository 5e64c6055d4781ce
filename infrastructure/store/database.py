"""What the journal needs from a database engine."""

from contextlib import AbstractContextManager
from typing import Any, Protocol

from eventsourcing.persistence import AggregateRecorder, ApplicationRecorder

from ...application.errors import StoreError
from ...domain.hints import Remedy
from .format import FORMAT

EVENTS = "linewright_changes"
SNAPSHOTS = "linewright_snapshots"
ACCOUNTS = "linewright_accounts"
SECRETS = "linewright_secrets"
RECEIPTS = "linewright_receipts"
LINEAGE = "linewright_lineage"
"""One random name, which only copies that keep the feed's order inherit. It marks a migration."""
# Rows in one statement. Everyday changes come to about a megabyte, and hold no writer up.
PAGE = 2048
APPEND_ONLY = "Linewright history is append-only"
BY_KIND = f"CREATE INDEX {EVENTS}_by_kind ON {EVENTS} (originator_id, topic, originator_version)"


class Database(Protocol):
    label: str
    """How messages name the store. It never holds a password."""
    events: ApplicationRecorder
    """`insert_events` also takes a `receipt`: a row of `RECEIPTS`, for the same transaction."""
    snapshots: AggregateRecorder

    def exists(self) -> bool:
        """False until the first change, so that a refused one leaves nothing behind."""

    def create(self) -> None:
        """Make the tables, unless another process just has."""

    def migrate(self) -> None:
        """Add the feed, the lineage and the receipts, unless another process just has."""

    def positions(self, product: str, first: int, last: int) -> dict[int, int]:
        """The notification id of each revision that has one."""

    def select(self, statement: str, *parameters: object) -> list[tuple[Any, ...]]:
        """Parameters are marked `?`."""

    def execute(self, statement: str, *parameters: object) -> None:
        """One statement that writes, in a transaction of its own."""

    def has_table(self, table: str) -> bool: ...

    def add_history(self, table: str) -> None:
        """Make another append-only table like that of the changes, unless it exists."""

    def recorder(self, table: str) -> AggregateRecorder: ...

    def explaining(self) -> AbstractContextManager[None]:
        """Turns the engine's errors into a `StoreError` that says what to do."""

    def check(self) -> list[str]: ...

    def close(self) -> None: ...


def check_format(label: str, found: int) -> None:
    if found > FORMAT:
        raise StoreError(
            f"{label} was written by a newer Linewright (store format {found}; this one reads up "
            f"to {FORMAT}). Upgrade Linewright to open it."
        )


def missing(label: str, others: str = "") -> StoreError:
    return StoreError(f"There is no store at {label}. {others}", Remedy.CREATE_STORE())
