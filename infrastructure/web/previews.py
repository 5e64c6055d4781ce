"""Edits that have been worked out and shown, and that wait for an answer.

A repair runs by the clock, so deciding the edit again could store another line than was shown.
"""

import secrets
from collections.abc import Collection
from threading import Lock
from typing import NamedTuple

from ...application.editing.proposal import Outcome, Proposal
from ...application.history.recording import WriteOptions
from ...application.history.timeline import State
from ...application.workspace import Workspace

_MOST_KEPT = 32
"""More than a team has questions open at once. One that has been dropped is asked again."""


class EditPreview(NamedTuple):
    state: State
    proposal: Proposal
    pinned: Collection[str]
    """The tasks that the user asked to move."""

    def store(self, workspace: Workspace, reason: str | None) -> Outcome:
        """With no further question, and only if nothing has been stored meanwhile."""
        agreed = self.proposal._replace(critical=False)
        return workspace.load(lambda _: agreed, WriteOptions(reason, self.state.revision))


class PreviewShelf:
    def __init__(self) -> None:
        self._kept: dict[str, EditPreview] = {}
        self._lock = Lock()

    def keep(self, preview: EditPreview) -> str:
        ticket = secrets.token_hex(8)
        with self._lock:
            self._kept[ticket] = preview
            if len(self._kept) > _MOST_KEPT:
                del self._kept[next(iter(self._kept))]
        return ticket

    def find(self, ticket: str, state: State) -> EditPreview | None:
        """Only on the state that it was worked out for."""
        found = self._kept.get(ticket)
        is_own = found and (found.state.name, found.state.revision) == (state.name, state.revision)
        return found if is_own else None
