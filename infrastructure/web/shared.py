"""What all the requests to one workbench share."""

from typing import cast

from flask import current_app

from ...application.store import Store
from .questions import confirm_change
from .searches import SearchRunner


class SharedState:
    def __init__(self, store: Store, read_only: bool = False) -> None:
        self.store = Store(store.services._replace(confirm=confirm_change))
        self.read_only = read_only
        self.searches = SearchRunner()


def shared() -> SharedState:
    return cast(SharedState, current_app.extensions["linewright"])
