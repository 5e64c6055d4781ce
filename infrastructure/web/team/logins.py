"""Who is logged in. Logins live in memory, so no file holds one and a restart ends them all."""

import secrets
import time
from collections.abc import Callable
from hashlib import sha256
from threading import Lock
from typing import NamedTuple

from ....application.accounts import Accounts
from ....domain.history.accounts import User

IDLE_MINUTES = 30
MOST_LOGINS = 20
"""Of one user: more browsers than anyone has, and a bound on what a script can pile up."""


class _Login(NamedTuple):
    name: str
    since: int
    used: float


class Logins:
    def __init__(
        self,
        accounts: Accounts,
        idle_minutes: float = IDLE_MINUTES,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._accounts, self._idle, self._clock = accounts, idle_minutes * 60, clock
        self._lock = Lock()
        self._open: dict[bytes, _Login] = {}
        """By the hash of the cookie, so that the time of a look-up tells nothing about one."""

    def begin(self, user: User) -> str:
        """The secret for the browser's cookie."""
        secret = secrets.token_urlsafe(32)
        with self._lock:
            own = [(each.used, key) for key, each in self._open.items() if each.name == user.name]
            for _, key in sorted(own, reverse=True)[MOST_LOGINS - 1 :]:
                del self._open[key]
            self._open[_key(secret)] = _Login(user.name, user.since, self._clock())
        return secret

    def user(self, secret: str, *, is_active: bool) -> User | None:
        """As the store has them now, whichever server or command changed that."""
        key = _key(secret)
        with self._lock:
            login, now = self._open.get(key), self._clock()
            if login is None or now - login.used > self._idle:
                return None
            if is_active:
                self._open[key] = login._replace(used=now)
        user = self._accounts.find(login.name)
        return user if user and not user.disabled and user.since == login.since else None

    def end(self, secret: str) -> None:
        with self._lock:
            self._open.pop(_key(secret), None)


def _key(secret: str) -> bytes:
    return sha256(secret.encode(errors="replace")).digest()
