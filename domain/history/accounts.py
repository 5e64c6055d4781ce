"""Who may log in, in which role and with which key: a history of its own, with no secret in it."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from hashlib import sha256
from typing import Literal, NamedTuple, TypeAlias, get_args

from ..errors import RefusedError
from ..wording import listing
from .change import spell_author

Role: TypeAlias = Literal["viewer", "editor", "approver", "admin"]
ROLES: tuple[Role, ...] = get_args(Role)
"""Each may do all that those before it may."""
Action: TypeAlias = Literal["add", "role", "password", "disable", "enable", "token", "revoke"]


class AccountChange(NamedTuple):
    """One entry of the accounts' history."""

    action: Action
    user: str
    role: Role | None = None
    key: str | None = None
    """The public key that a new password unlocks, in hexadecimal."""
    tokens: tuple[str, ...] = ()
    """The ids of tokens, which are not secret."""
    label: str = ""
    revision: int = 0
    time: datetime | None = None
    author: str = ""
    authenticated: bool = False
    previous: str = ""
    digest: str = ""

    @property
    def who(self) -> str:
        """The author, and how far that is known."""
        return spell_author(self.author, self.authenticated)

    @property
    def summary(self) -> str:
        """In plain words."""
        key, tokens = self.key and fingerprint(self.key), listing(self.tokens)
        return {
            "add": f"Add {self.user} as {self.role}, with the key {key}",
            "role": f"Make {self.user} {self.role}",
            "password": f"Set the password of {self.user}, with the new key {key}",
            "disable": f"Disable {self.user}",
            "enable": f"Enable {self.user}",
            "token": f"Give {self.user} the token {tokens}" + (self.label and f" ({self.label})"),
            "revoke": f"Revoke the token {tokens} of {self.user}",
        }[self.action]


class User(NamedTuple):
    """An account."""

    name: str
    role: Role
    key: str
    disabled: bool
    tokens: Mapping[str, str]
    """Id → label, for those in force."""
    since: int
    """The revision that last set the password or the standing. Logins from before it are over."""

    @property
    def fingerprint(self) -> str:
        """Of the key with which the user signs."""
        return fingerprint(self.key)

    def may(self, role: Role) -> bool:
        """Whether the user may do what that role may."""
        return not self.disabled and ROLES.index(self.role) >= ROLES.index(role)


Roster: TypeAlias = Mapping[str, User]
"""By name in folded case, since no two names may differ only by case."""


def roster_after(roster: Roster, changes: Iterable[AccountChange]) -> Roster:
    users = dict(roster)
    for change in changes:
        name = change.user.casefold()
        user = users.get(name) or User(change.user, "viewer", "", False, {}, 0)
        kept = {token: label for token, label in user.tokens.items() if token not in change.tokens}
        if change.action in ("token", "revoke"):
            new = dict.fromkeys(change.tokens if change.action == "token" else (), change.label)
            user = user._replace(tokens=kept | new)
        elif change.action in ("disable", "enable"):
            # Its tokens end with it, so that none comes back to life unnoticed.
            user = user._replace(disabled=change.action == "disable", tokens={})
        if change.key or change.action == "disable":
            user = user._replace(since=change.revision)
        users[name] = user._replace(role=change.role or user.role, key=change.key or user.key)
    return users


def parse_role(text: str) -> Role:
    for role in ROLES:
        if text.strip().lower() == role:
            return role
    raise RefusedError(f"{text!r} is not a role. There are {listing(ROLES)}.")


def fingerprint(key: str) -> str:
    """The first half of the SHA-256 of the key's hexadecimal text, in groups to read out."""
    digits = sha256(key.encode()).hexdigest()[:32]
    return "-".join(digits[start : start + 4] for start in range(0, len(digits), 4))
