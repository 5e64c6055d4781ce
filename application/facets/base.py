"""Reading one product at any revision, and recording what the other facets decide."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Self

from ...domain.errors import RefusedError
from ...domain.history.change import Change
from ...domain.model.times import TimeInput
from ...domain.projection.balance import Balance
from ..editing.proposal import Outcome, Proposal
from ..editing.settling import settle
from ..history.recording import WriteOptions, record
from ..history.references import find_revision, split_reference
from ..history.timeline import State, Timeline
from ..ports import Services

if TYPE_CHECKING:
    from ..history.blame import Attribution
    from ..history.log import Entry, LogFilter

Reference = str | int | None
"""A revision number, a version, an ISO date or time, or `head`; each may follow `PRODUCT@`."""


class WorkspaceBase:
    def __init__(
        self,
        services: Services,
        timeline: Timeline,
        sibling: Callable[[str], Self],
        *,
        dry_run: bool,
    ) -> None:
        """`sibling` finds another product of the store. With `dry_run`, every write is one."""
        self.name = timeline.name
        self._services = services
        self._sibling = sibling
        self._dry_run = dry_run
        self._timeline = timeline

    @property
    def revision(self) -> int:
        """The latest revision."""
        return self._timeline.head()

    @property
    def forked_from(self) -> str | None:
        """The product that this one began as a fork of, if any."""
        origin = self._timeline.parent
        return origin.product if origin else None

    def state(self, at: Reference = None) -> State:
        """The product and its balance, by default as they are now."""
        workspace, revision = self._locate(at)
        return workspace._timeline.state(revision)

    def change(self, at: Reference = None) -> Change:
        """The change that a REF names, found without replaying any."""
        workspace, revision = self._locate(at)
        return workspace._timeline.change(revision)

    def balance(self, at: Reference = None, *, cycle: TimeInput | None = None) -> Balance:
        """The line. With `cycle`, a preview of what setting that cycle time would give."""
        state = self.state(at)
        if cycle is None:
            return state.balance
        from ...domain.commands.line import SetLine

        decision = SetLine(cycle=cycle).decide(state.product)
        return settle(state.balance, decision, "edit", self._services.optimizer).after

    def log(self, wanted: "LogFilter | None" = None, *, at: Reference = None) -> Iterator["Entry"]:
        """The changes, newest first. Read lazily, so a first page costs the same on any history."""
        from ..history.log import LogFilter, read_log

        workspace, revision = self._locate(at)
        return read_log(workspace._timeline, revision, wanted or LogFilter())

    def blame(self, task: str, *, at: Reference = None) -> list["Attribution"]:
        """Who last set each fact about a task, when and why."""
        from ..history.blame import blame

        workspace, revision = self._locate(at)
        return blame(workspace._timeline, revision, task)

    def _locate(self, at: Reference) -> tuple[Self, int]:
        name, reference = split_reference(at)
        workspace = self._sibling(name) if name else self
        return workspace, find_revision(workspace._timeline, reference)

    def _own_revision(self, at: Reference) -> int:
        workspace, revision = self._locate(at)
        if workspace.name != self.name:
            raise RefusedError(f"{at} belongs to {workspace.name}, not to {self.name}.")
        return revision

    def _record(
        self,
        decide: Callable[[State], Proposal | Sequence[Proposal]],
        reason: str | None,
        expected: int | None,
        dry_run: bool,
    ) -> Outcome:
        options = WriteOptions(reason, expected, dry_run or self._dry_run)
        return record(self._services, self._timeline, decide, options)
