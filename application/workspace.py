"""Everything that can be done with one product. Here are its edits, undo, forks and merges."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from ..domain.commands.base import Command
from ..domain.history.change import Change
from ..domain.projection.balance import Balance
from .editing.proposal import Outcome, Proposal
from .editing.settling import settle
from .facets.base import Reference
from .facets.issuing import IssuingFacet
from .facets.studying import StudyingFacet
from .history.recording import WriteOptions, begin, check_product_name
from .history.timeline import State
from .history.undo import Direction, next_step, restore, step_back

if TYPE_CHECKING:
    from ..domain.history.merge import Preference


class Workspace(StudyingFacet, IssuingFacet):
    """One product of a store.

    Every write takes a `reason`, and `expected`: the revision that its author was looking at. With
    `expected`, a write that another has overtaken raises `StaleError`; without it, the write is
    decided again. With `dry_run`, it gives its usual outcome, and asks and stores nothing.

    The rarer use cases are imported when called, to keep the everyday commands quick to start.
    """

    def apply(
        self,
        command: Command | Iterable[Command],
        *,
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Make an edit; or several as one change, with one repair, all of them or none."""
        optimizer = self._services.optimizer
        edits = list(command) if isinstance(command, Iterable) else command

        def decide(head: State) -> Proposal:
            if not isinstance(edits, list):
                return settle(head.balance, edits.decide(head.product), "edit", optimizer)
            from .editing.batch import settle_batch

            return settle_batch(head.balance, edits, optimizer)

        return self._record(decide, reason, expected, dry_run)

    def load(self, propose: Callable[[Balance], Proposal], options: WriteOptions) -> Outcome:
        """Store what has been proposed elsewhere. For an import, `Store.load` is the way in."""
        return self._record(lambda head: propose(head.balance), *options)

    def undo(
        self,
        steps: int = 1,
        *,
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Take back the latest changes still in effect, with one new change for each."""
        return self._record(self._steps("undo", steps), reason, expected, dry_run)

    def redo(
        self,
        steps: int = 1,
        *,
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Bring back what was undone since the last edit."""
        return self._record(self._steps("redo", steps), reason, expected, dry_run)

    def next_step(self, direction: Direction) -> Change | None:
        """The edit that `undo` would take back, or that `redo` would bring back."""
        return next_step(self._timeline, self.state(), direction)

    def restore(
        self,
        at: Reference,
        *,
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Make the product as it was at any revision, in one new change."""
        wanted = self.state(at)
        return self._record(lambda head: restore(head, wanted), reason, expected, dry_run)

    def revert(
        self,
        revision: str | int,
        *,
        prefer: "Preference | None" = None,
        settle: "Mapping[str, Preference] | None" = None,
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Take back one old change and keep the later ones. Conflicts are as in `merge`."""
        from .history.branching import revert
        from .history.conflicts import Settlement

        number, optimizer = self._own_revision(revision), self._services.optimizer
        return self._record(
            lambda head: revert(
                self._timeline, head, number, Settlement(settle, prefer), optimizer
            ),
            reason,
            expected,
            dry_run,
        )

    def fork(
        self, name: str, at: Reference = None, *, reason: str | None = None, dry_run: bool = False
    ) -> Outcome:
        """Start a new product from this one."""
        from .history.branching import fork

        options = WriteOptions(reason, None, dry_run or self._dry_run)
        return begin(self._services, check_product_name(name), fork(self.state(at)), options)

    def merge(
        self,
        other: str,
        *,
        prefer: "Preference | None" = None,
        settle: "Mapping[str, Preference] | None" = None,
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Bring in the changes of a related product, given as `NAME` or `NAME@REF`.

        `settle` gives a side for each key in `ConflictError.details`, and `prefer` for the rest.
        """
        from .history.branching import bring_in
        from .history.conflicts import Settlement

        theirs = self.state(other if "@" in other else f"{other}@")
        optimizer = self._services.optimizer
        return self._record(
            lambda head: bring_in(
                self._timeline, head, theirs, Settlement(settle, prefer), optimizer
            ),
            reason,
            expected,
            dry_run,
        )

    def _steps(self, direction: Direction, steps: int) -> Callable[[State], Sequence[Proposal]]:
        author = self._services.author
        return lambda head: list(step_back(self._timeline, head, direction, steps, author))
