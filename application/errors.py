"""What can go wrong between a use case and the store."""

from ..domain.errors import LinewrightError, RefusedError
from ..domain.hints import Message, Remedy


class StoreError(LinewrightError):
    """The store is missing, foreign, damaged, too new, or cannot be reached or written."""


class UnreachableError(StoreError):
    """The store is locked, or its server does not answer. That says nothing of what it holds."""


class DamagedError(StoreError):
    def __init__(self, product: str, revision: int, fault: str) -> None:
        earlier = Message(
            " Earlier revisions still open: ", Remedy.OPEN_REVISION(revision - 1), "."
        )
        super().__init__(
            f"The store is damaged: revision {revision} of {product} {fault}.",
            earlier if revision > 1 else "",
        )
        self.revision = revision
        self.fault = fault


class StaleError(RefusedError):
    """Another writer changed the product after this edit was decided."""


class CursorError(RefusedError):
    """The feed cannot go on from this cursor, so its follower has to start again."""


class KeyReusedError(RefusedError):
    """An idempotency key has been used for another request."""


class ReasonNeededError(RefusedError):
    """The product requires a reason for every edit, so a front end can ask for one."""


class RoleNeededError(RefusedError):
    """The user who has logged in has too low a role for what the change would do."""


class WrongPasswordError(RefusedError):
    """So that a server can count it against the user, as it does a failed login."""
