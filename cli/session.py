"""What the options before the command select: a store, a product and an author."""

import sys

import click

from ..application.history.instants import spell_instant, time_span
from ..application.history.references import split_reference
from ..application.history.timeline import State
from ..application.history.versions import DATE_LIKE
from ..application.store import Store
from ..application.workspace import Workspace
from ..domain.errors import RefusedError
from ..domain.history.change import Change
from ..infrastructure.wiring import open_store
from .terminal import is_terminal, notice
from .views.outcome import show_differences


class Session:
    def __init__(self, location: str, product: str | None, author: str | None) -> None:
        self.location = location
        self.product = product
        self.author = author
        self.assume_yes = False
        self.dry_run = False
        self._store: Store | None = None

    def store(self, *, create: bool = False, read_only: bool = False) -> Store:
        if self._store is None:
            opened = open_store(
                self.location,
                author=self.author,
                create=create,
                read_only=read_only,
                confirm=self._confirm,
            )
            self._store = Store(opened.services, dry_run=self.dry_run)
        return self._store

    def workspace(self, at: str | None = None) -> Workspace:
        """The product that `at` names, or else the selected one."""
        self.explain_dates(at)
        return self.store().product_of(at, self.product)

    def state(self, at: str | None) -> State:
        return self.workspace(at).state(at)

    def explain_dates(self, *references: str | None) -> None:
        for _, reference in map(split_reference, references):
            if DATE_LIKE.match(reference):
                notice(f"{reference} is read as {spell_instant(time_span(reference)[1])}.")

    def close(self) -> None:
        if self._store:
            self._store.close()

    def _confirm(self, change: Change) -> None:
        if self.assume_yes or not is_terminal(sys.stdin):
            return
        show_differences(change, notice)
        notice(f"  {change.line_size}; tasks that move: {change.effect.tasks_moved}")
        if not click.confirm("Store this change?", err=True):
            raise RefusedError("Cancelled. Nothing was stored.")


pass_session = click.make_pass_decorator(Session)
