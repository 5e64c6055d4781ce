"""The `AccountBook` port: the accounts' history in one table, and their secrets in another.

Both are made with the first user, so a store that has none is as it always was.
"""

from collections.abc import Mapping, Sequence

from eventsourcing.persistence import IntegrityError, StoredEvent

from ...application.errors import StoreError
from ...domain.history.accounts import ROLES, AccountChange, Roster, roster_after
from . import codec
from .database import ACCOUNTS, SECRETS, Database
from .forms import FLAG, MOMENT, TEXT, WHOLE, Record, choice, many, optional

_STREAM = "accounts"
ACCOUNT_CHANGE = Record(
    AccountChange,
    digest=TEXT,
    revision=WHOLE,
    time=MOMENT,
    author=TEXT,
    authenticated=FLAG,
    action=choice("add", "role", "password", "disable", "enable", "token", "revoke"),
    user=TEXT,
    role=optional(choice(*ROLES)),
    key=optional(TEXT),
    tokens=many(TEXT),
    label=TEXT,
    previous=TEXT,
)


class StoredAccounts:
    """It remembers what it has read, since a server asks at every request."""

    def __init__(self, database: Database, *, read_only: bool) -> None:
        self._database, self._read_only = database, read_only
        self._known: tuple[tuple[AccountChange, ...], Roster] = (), {}
        self._secrets: dict[str, str] = {}

    def changes(self) -> Sequence[AccountChange]:
        return self._caught_up()[0]

    def roster(self) -> Roster:
        return self._caught_up()[1]

    def append(self, change: AccountChange, secrets: Mapping[str, str]) -> bool:
        if self._read_only:
            raise StoreError(f"{self._database.label} is open for reading only.")
        _, data = codec.encode_record(ACCOUNT_CHANGE, change)
        return self.insert([StoredEvent(_STREAM, change.revision, change.action, data)], secrets)

    def secret(self, name: str) -> str | None:
        """A secret never changes, and the history says whether it still counts."""
        if (secret := self._secrets.get(name)) is None:
            rows = self._database.select(f"SELECT secret FROM {SECRETS} WHERE name = ?", name)
            if rows:
                secret = self._secrets[name] = str(rows[0][0])
        return secret

    def forget(self, name: str) -> None:
        self._database.execute(f"DELETE FROM {SECRETS} WHERE name = ?", name)
        self._secrets.pop(name, None)

    def rows(self, after: int = 0) -> Sequence[StoredEvent]:
        if not (after or self._database.has_table(ACCOUNTS)):
            return ()
        with self._database.explaining():
            return self._database.recorder(ACCOUNTS).select_events(_STREAM, gt=after)

    def secrets(self) -> dict[str, str]:
        return dict(self._database.select(f"SELECT name, secret FROM {SECRETS}"))

    def insert(self, rows: Sequence[StoredEvent], secrets: Mapping[str, str]) -> bool:
        """A secret goes in first. One that no change comes to name is never looked up."""
        database = self._database
        if not database.exists():
            database.create()
        database.execute(
            f"CREATE TABLE IF NOT EXISTS {SECRETS} (name text PRIMARY KEY, secret text NOT NULL)"
        )
        database.add_history(ACCOUNTS)
        for pair in secrets.items():
            database.execute(f"INSERT INTO {SECRETS} VALUES (?, ?) ON CONFLICT DO NOTHING", *pair)
        with database.explaining():
            try:
                database.recorder(ACCOUNTS).insert_events(rows)
            except IntegrityError:
                # If a dropped connection lost only the answer, the rows collide with themselves.
                return list(self.rows(rows[0].originator_version - 1)[: len(rows)]) == list(rows)
        return True

    def _caught_up(self) -> tuple[tuple[AccountChange, ...], Roster]:
        changes, roster = self._known
        for row in self.rows(len(changes)):
            number, previous = len(changes) + 1, changes[-1].digest if changes else ""
            try:
                change = codec.decode_record(ACCOUNT_CHANGE, row.state)
            except codec.UnknownError as error:
                raise StoreError(
                    f"The accounts were written by a newer Linewright: this one does not know "
                    f"{error}. Upgrade Linewright."
                ) from None
            except (codec.AlteredError, TypeError):
                change = None
            if not change or (change.revision, change.previous) != (number, previous):
                raise StoreError(
                    f"The history of accounts is damaged: entry {number} is missing or altered."
                )
            changes, roster = (*changes, change), roster_after(roster, [change])
        self._known = changes, roster
        return changes, roster
