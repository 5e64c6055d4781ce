"""Managing users and their tokens, and checking that they are who they say."""

import secrets
from collections.abc import Callable, Sequence
from hashlib import sha256

from ..domain.errors import RefusedError
from ..domain.hints import Remedy
from ..domain.history.accounts import AccountChange, Roster, User, parse_role, roster_after
from ..domain.text import check_label, check_text
from ..domain.wording import listing
from .errors import StaleError, WrongPasswordError
from .ports import Services

# NIST's least length, and a bound on the work that one login can ask for.
PASSWORD_LENGTHS = range(8, 1025)
_TOKEN_PREFIX = "lw_"
_ID_DIGITS = 12
# Accounts change rarely, so a few attempts outlast any other admin.
_ATTEMPTS = 8


class Accounts:
    """A store's users. It needs none, until it is served to a team or a version is approved."""

    def __init__(self, services: Services) -> None:
        self._services = services
        self._book = services.journal.accounts()

    def users(self) -> list[User]:
        """By name, the disabled ones too."""
        roster = self._book.roster()
        return [roster[name] for name in sorted(roster)]

    def log(self) -> Sequence[AccountChange]:
        """Every change to accounts, roles, keys and tokens, oldest first."""
        return self._book.changes()

    def find(self, name: str) -> User | None:
        """The user of that name, in any case."""
        return self._book.roster().get(name.strip().casefold())

    def add(self, name: str, role: str, password: str) -> User:
        """Add a user, with a signing key that only the password unlocks."""
        name, wanted = check_label(name, "user's name"), parse_role(role)

        def decide(roster: Roster) -> AccountChange:
            if taken := roster.get(name.casefold()):
                raise RefusedError(f"There already is a user {taken.name}.")
            return AccountChange("add", name, wanted)

        return self._with_password(decide, password)

    def set_password(self, name: str, password: str) -> User:
        """It makes a new key, on the record, and ends the user's logins."""
        old = _known(self._book.roster(), name)
        user = self._with_password(lambda _: AccountChange("password", old.name), password)
        self._book.forget(_password_of(old))
        return user

    def set_role(self, name: str, role: str) -> User:
        """Change what a user may do."""
        wanted = parse_role(role)
        return self._record(lambda users: AccountChange("role", _known(users, name).name, wanted))

    def disable(self, name: str) -> User:
        """End a user's logins and tokens. What they did and signed stays on the record."""
        return self._record(lambda roster: AccountChange("disable", _known(roster, name).name))

    def enable(self, name: str) -> User:
        """Let a disabled user log in again."""

        def decide(roster: Roster) -> AccountChange:
            if not (user := _known(roster, name)).disabled:
                raise RefusedError(f"{user.name} is not disabled.")
            return AccountChange("enable", user.name)

        return self._record(decide)

    def create_token(self, name: str, label: str = "") -> str:
        """A token with which a script acts as the user. It is given only this once."""
        label, token_id = label and check_label(label, "label"), secrets.token_hex(_ID_DIGITS // 2)
        token = f"{_TOKEN_PREFIX}{token_id}_{secrets.token_urlsafe(32)}"

        def decide(roster: Roster) -> AccountChange:
            if (user := _known(roster, name)).disabled:
                raise RefusedError(f"{user.name} is disabled, and so can have no token.")
            return AccountChange("token", user.name, tokens=(token_id,), label=label)

        self._record(decide, {f"token {token_id}": _hashed(token)})
        return token

    def revoke_tokens(self, name: str, only: str | None = None) -> User:
        """Revoke all of a user's tokens, or `only` those with that id or label."""

        def decide(roster: Roster) -> AccountChange:
            user = _known(roster, name)
            ids = [token for token, label in user.tokens.items() if only in (None, token, label)]
            if not ids:
                raise RefusedError(f"{user.name} has no token{f' {only!r}' if only else ''}.")
            return AccountChange("revoke", user.name, tokens=tuple(ids))

        return self._record(decide)

    def by_password(self, name: str, password: str) -> User | None:
        """It takes as long for a name that is unknown, so that time does not tell which exist."""
        user = self.find(name)
        secret = user and self._book.secret(_password_of(user))
        is_right = self._services.keyring().unlocks(secret, password[: PASSWORD_LENGTHS.stop])
        return user if user and is_right and not user.disabled else None

    def by_token(self, token: str) -> User | None:
        token_id = token.removeprefix(_TOKEN_PREFIX)[:_ID_DIGITS]
        for user in self._book.roster().values():
            if token_id in user.tokens:
                stored = self._book.secret(f"token {token_id}") or ""
                return user if secrets.compare_digest(stored, _hashed(token)) else None
        return None

    def signer(self, user: User, password: str) -> Callable[[bytes], str]:
        """Raises unless the password unlocks the user's key."""
        secret, keyring = self._book.secret(_password_of(user)), self._services.keyring()
        if secret is None:
            raise RefusedError(
                f"This store has no password for {user.name}, as a copy for an auditor has none. "
                "Nothing can be signed until one is set."
            )
        if not keyring.unlocks(secret, password[: PASSWORD_LENGTHS.stop]):
            raise WrongPasswordError(f"That is not the password of {user.name}.")
        return keyring.signer(secret, password, user.key)

    def _with_password(self, decide: Callable[[Roster], AccountChange], password: str) -> User:
        if len(check_text(password, "password")) not in PASSWORD_LENGTHS:
            least, most = PASSWORD_LENGTHS[0], PASSWORD_LENGTHS[-1]
            raise RefusedError(f"A password has from {least} to {most:,} characters.")
        key, secret = self._services.keyring().new_key(password)
        return self._record(lambda users: decide(users)._replace(key=key), {f"key {key}": secret})

    def _record(
        self, decide: Callable[[Roster], AccountChange], new_secrets: dict[str, str] | None = None
    ) -> User:
        services = self._services
        for _ in range(_ATTEMPTS):
            log = self._book.changes()
            roster = roster_after({}, log)
            change = decide(roster)._replace(
                revision=len(log) + 1,
                time=services.clock(),
                author=services.author,
                authenticated=services.authenticated,
                previous=log[-1].digest if log else "",
            )
            after = roster_after(roster, [change])
            # Whoever can open the store itself can always make another admin.
            if services.authenticated and _has_admin(roster) and not _has_admin(after):
                raise RefusedError("That would leave no admin. Make another user one first.")
            if self._book.append(change, new_secrets or {}):
                return after[change.user.casefold()]
        raise StaleError("Others keep changing the accounts. Try again.")


def _known(roster: Roster, name: str) -> User:
    if user := roster.get(name.strip().casefold()):
        return user
    if not roster:
        raise RefusedError("The store has no users. ", Remedy.ADD_USER())
    names = listing(sorted(user.name for user in roster.values()))
    raise RefusedError(f"There is no user {name!r}. There are {names}.")


def _has_admin(roster: Roster) -> bool:
    return any(user.may("admin") for user in roster.values())


def _password_of(user: User) -> str:
    return f"key {user.key}"


def _hashed(token: str) -> str:
    """A token is 256 random bits, so a quick hash guards it as well as a slow one would."""
    return sha256(token.encode(errors="replace")).hexdigest()
