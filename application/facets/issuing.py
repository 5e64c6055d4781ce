"""One product's versions, and their approvals and releases."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from ...domain.history.change import Approval, Change, Release, Version
from ..editing.proposal import Outcome, Proposal
from ..history.timeline import State
from ..history.versions import as_issued, save_version, saved_versions
from .base import Reference, WorkspaceBase

if TYPE_CHECKING:
    from ..history.releases import Standing


class IssuingFacet(WorkspaceBase):
    def save_version(
        self,
        name: str,
        at: Reference = None,
        *,
        allow_problems: bool = False,
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Name a revision for good, and record its balance as issued."""

        def decide(head: State) -> Proposal:
            named = head if at is None else self.state(self._own_revision(at))
            return save_version(self._timeline, head, named, name, allow_problems)

        return self._record(decide, reason, expected, dry_run)

    def versions(self, at: Reference = None) -> list[tuple[Change, Version]]:
        """Each version with the change that saved it, oldest first."""
        workspace, revision = self._locate(at)
        saved = saved_versions(workspace._timeline, reading=revision)
        return [(change, version) for change, version in saved if version.revision <= revision]

    def approve(
        self,
        version: str,
        password: str,
        meaning: str = "Approved for production",
        *,
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Sign a version as the store's author, who is an approver and did not save it."""
        from ..history.approvals import approving

        decide = approving(self._services, self._timeline, version, password, meaning)
        return self._record(decide, reason, expected, dry_run)

    def release(
        self,
        version: str,
        start: str | None = None,
        *,
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Put a version in force from an ISO date or time, or from now. With accounts, it has to
        be approved first."""
        from ..history.releases import release

        decide = partial(release, self._services, self._timeline, name=version, start=start)
        return self._record(decide, reason, expected, dry_run)

    def approvals(self) -> list[tuple[Change, Approval]]:
        """Each approval with the change that holds it, oldest first."""
        from ..history.approvals import approvals

        return list(approvals(self._timeline))

    def releases(self) -> list[tuple[Change, Release]]:
        """Each release with the change that holds it, in the order recorded."""
        from ..history.releases import releases

        return releases(self._timeline)

    def standing(self, versions: Sequence[str]) -> "Standing | None":
        """Whether a state with these versions is in force, or a draft. None if none is released."""
        from ..history.releases import standing

        return standing(self._timeline, versions, self._services.clock())

    def as_issued(self, state: State) -> tuple[Change, tuple[str, ...]]:
        """The change that identifies a state on paper, and the versions that name it."""
        return as_issued(self._sibling(state.name)._timeline, state)
