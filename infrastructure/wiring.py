"""The composition root: the CLI, the workbench and the Python API all get their store here."""

import getpass
import os
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

from ..application.ports import Keyring, Services
from ..application.store import Store
from ..domain.history.change import Change
from ..domain.model.product import Product
from ..domain.solving.goal import Budget, Goal, Optimizer, Solution, knows_moves
from ..domain.text import check_label
from .store.location import open_journal

DEFAULT_STORE = "linewright.db"


@knows_moves
def built_in_optimizer(product: Product, goal: Goal, budget: Budget) -> Solution:
    from .solver import optimize

    return optimize(product, goal, budget)


def open_store(
    location: str | Path = DEFAULT_STORE,
    *,
    author: str | None = None,
    create: bool = False,
    read_only: bool = False,
    optimizer: Optimizer = built_in_optimizer,
    confirm: Callable[[Change], None] = lambda change: None,
) -> Store:
    """Open a file or a `postgresql://` URL. With `create`, a first change makes the store."""
    author = check_label(_default_author() if author is None else author, "author")
    journal = open_journal(location, create=create, read_only=read_only)
    return Store(Services(journal, optimizer, author, lambda: datetime.now(UTC), confirm, _keyring))


def _keyring() -> Keyring:
    from .keyring import Argon2Keyring

    return Argon2Keyring()


def _default_author() -> str:
    try:
        return os.environ.get("LINEWRIGHT_AUTHOR") or getpass.getuser()
    except (KeyError, OSError, ImportError):
        return "unknown"
