"""What all the requests to one workbench share, as the user who is asking may see it."""

from copy import copy
from pathlib import Path
from typing import Self, cast

from flask import current_app, g

from ...application.store import Store
from ...domain.history.accounts import Role, User
from ..throttle import Throttle
from .previews import PreviewShelf
from .questions import confirm_change
from .searches import SearchRunner


class SharedState:
    def __init__(self, store: Store, read_only: bool = False) -> None:
        self.store = Store(store.services._replace(confirm=confirm_change))
        self.is_frozen = read_only
        """Whether the server refuses every change, even that of a password."""
        self.read_only = read_only
        """Whether the one who asks can edit no product."""
        self.searches = SearchRunner()
        self.previews = PreviewShelf()
        self.throttle = Throttle()
        self.user: User | None = None
        """Only on a team's server."""
        self.asks_name = False
        self.name_file: Path | None = None
        """Where a name that the one user gives is remembered."""

    def may(self, role: Role) -> bool:
        """Whether to offer a change that takes this role. Alone, a user has every role."""
        return not self.read_only and (self.user is None or self.user.may(role))

    def for_user(self, user: User, searches: SearchRunner) -> Self:
        own = copy(self)
        own.store = self.store.acting_as(user.name, authenticated=True)
        own.user, own.searches = user, searches
        own.read_only = self.read_only or not user.may("editor")
        return own

    def for_nobody(self) -> Self:
        own = copy(self)
        own.read_only = True
        return own


def shared() -> SharedState:
    return cast(SharedState, g.get("shared") or current_app.extensions["linewright"])
