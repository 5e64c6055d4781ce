"""Everything that can be done with one product."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from ..domain.commands.arguments import cycle_time
from ..domain.commands.base import Command
from ..domain.errors import RefusedError
from ..domain.history.change import Change, Kind, Version
from ..domain.model.times import TimeInput
from ..domain.projection.balance import Balance
from ..domain.solving.goal import Budget, Goal
from .editing.proposal import Outcome, Proposal
from .editing.settling import settle
from .history.recording import begin, record
from .history.references import find_revision, split_reference
from .history.timeline import State, Timeline
from .history.undo import Direction, next_step, restore, step_back
from .history.versions import save_version, saved_versions, version_names

if TYPE_CHECKING:
    from ..domain.history.merge import Preference
    from .history.blame import Attribution
    from .history.log import Entry, LogFilter
    from .optimizing.optimum import Optimum
    from .optimizing.sweep import Band
    from .store import Store

Reference = str | int | None
"""A revision number, a version, an ISO date or time, or `head`; each may follow `PRODUCT@`."""


class Workspace:
    """One product of a store.

    Every write takes a `reason`, and `expected`: the revision that its author was looking at. With
    `expected`, a write that another has overtaken raises `StaleError`; without it, the write is
    decided again.

    The rarer use cases are imported when called, to keep the everyday commands quick to start.
    """

    def __init__(self, store: "Store", name: str) -> None:
        self.name = name
        self._store = store
        self._services = store.services
        self._timeline = Timeline(store.services.journal, name)

    @property
    def revision(self) -> int:
        return self._timeline.head()

    @property
    def forked_from(self) -> str | None:
        origin = self._timeline.change(1).origin
        return origin.product if origin else None

    def state(self, at: Reference = None) -> State:
        workspace, revision = self._locate(at)
        return workspace._timeline.state(revision)

    def balance(self, at: Reference = None, *, cycle: TimeInput | None = None) -> Balance:
        """With `cycle`, a preview of what setting that cycle time would give."""
        state = self.state(at)
        if cycle is None:
            return state.balance
        from ..domain.commands.line import SetLine

        decision = SetLine(cycle=cycle).decide(state.product)
        return settle(state.balance, decision, "edit", self._services.optimizer).after

    def apply(
        self,
        command: Command,
        *,
        reason: str | None = None,
        expected: int | None = None,
        kind: Kind = "edit",
    ) -> Outcome:
        """Make one edit."""
        optimizer = self._services.optimizer
        return self._record(
            lambda head: settle(head.balance, command.decide(head.product), kind, optimizer),
            reason,
            expected,
        )

    def optimize(
        self,
        goal: Goal = Goal(),
        budget: Budget = Budget(),
        *,
        reason: str | None = None,
        expected: int | None = None,
    ) -> tuple[Outcome, "Optimum"]:
        """Search for a better line and store it as the plan."""
        from .optimizing.optimum import find_optimum, propose

        head = self.state(expected)
        optimum = find_optimum(head.product, goal, budget, self._services.optimizer)
        outcome = self._record(lambda _: propose(head.balance, optimum), reason, head.revision)
        return outcome, optimum

    def level(
        self, budget: Budget = Budget(), *, reason: str | None = None, expected: int | None = None
    ) -> tuple[Outcome, "Optimum"]:
        """Make the heaviest load as light as it can be, with no more stations or positions."""
        from .optimizing.optimum import level_goal

        head = self.state(expected)
        return self.optimize(
            level_goal(head.balance), budget, reason=reason, expected=head.revision
        )

    def sweep(
        self, low: TimeInput, high: TimeInput, budget: Budget = Budget(), *, at: Reference = None
    ) -> list["Band"]:
        from .optimizing.sweep import sweep

        product = self.state(at).product
        first, last = cycle_time(product, low), cycle_time(product, high)
        return sweep(product, first, last, budget, self._services.optimizer)

    def undo(
        self, steps: int = 1, *, reason: str | None = None, expected: int | None = None
    ) -> Outcome:
        return self._step("undo", steps, reason, expected)

    def redo(
        self, steps: int = 1, *, reason: str | None = None, expected: int | None = None
    ) -> Outcome:
        return self._step("redo", steps, reason, expected)

    def next_step(self, direction: Direction) -> Change | None:
        """The edit that `undo` would take back, or that `redo` would bring back."""
        return next_step(self._timeline, self.state(), direction)

    def restore(
        self, at: Reference, *, reason: str | None = None, expected: int | None = None
    ) -> Outcome:
        wanted = self.state(at)
        return self._record(lambda head: restore(head, wanted), reason, expected)

    def revert(
        self,
        revision: str | int,
        *,
        prefer: "Preference | None" = None,
        reason: str | None = None,
        expected: int | None = None,
    ) -> Outcome:
        from .history.branching import revert

        number, optimizer = self._own_revision(revision), self._services.optimizer
        return self._record(
            lambda head: revert(self._timeline, head, number, prefer, optimizer), reason, expected
        )

    def fork(self, name: str, at: Reference = None, *, reason: str | None = None) -> Outcome:
        from .history.branching import fork

        proposal = fork(self.state(at))
        return begin(self._services, self._store.new_timeline(name), proposal, reason)

    def merge(
        self,
        other: str,
        *,
        prefer: "Preference | None" = None,
        reason: str | None = None,
        expected: int | None = None,
    ) -> Outcome:
        """Bring in the changes of a related product, given as `NAME` or `NAME@REF`."""
        from .history.branching import bring_in

        theirs = self.state(other if "@" in other else f"{other}@")
        optimizer = self._services.optimizer
        return self._record(
            lambda head: bring_in(self._timeline, head, theirs, prefer, optimizer), reason, expected
        )

    def save_version(
        self,
        name: str,
        at: Reference = None,
        *,
        allow_problems: bool = False,
        reason: str | None = None,
        expected: int | None = None,
    ) -> Outcome:
        def decide(head: State) -> Proposal:
            named = head if at is None else self.state(self._own_revision(at))
            return save_version(self._timeline, head, named, name, allow_problems)

        return self._record(decide, reason, expected)

    def versions(self, at: Reference = None) -> list[tuple[Change, Version]]:
        """Each version with the change that saved it, oldest first."""
        workspace, revision = self._locate(at)
        saved = saved_versions(workspace._timeline, reading=revision)
        return [(change, version) for change, version in saved if version.revision <= revision]

    def version_names(self, state: State) -> list[str]:
        return version_names(self._store.product(state.name)._timeline, state)

    def log(self, wanted: "LogFilter | None" = None, *, at: Reference = None) -> Iterator["Entry"]:
        """Newest first. Read lazily, so a first page costs the same on any history."""
        from .history.log import LogFilter, read_log

        workspace, revision = self._locate(at)
        return read_log(workspace._timeline, revision, wanted or LogFilter())

    def blame(self, task: str, *, at: Reference = None) -> list["Attribution"]:
        from .history.blame import blame

        workspace, revision = self._locate(at)
        return blame(workspace._timeline, revision, task)

    def _locate(self, at: Reference) -> tuple["Workspace", int]:
        name, reference = split_reference(at)
        workspace = self._store.product(name) if name else self
        return workspace, find_revision(workspace._timeline, reference)

    def _own_revision(self, at: Reference) -> int:
        workspace, revision = self._locate(at)
        if workspace.name != self.name:
            raise RefusedError(f"{at} belongs to {workspace.name}, not to {self.name}.")
        return revision

    def _step(
        self, direction: Direction, steps: int, reason: str | None, expected: int | None
    ) -> Outcome:
        def decide(head: State) -> list[Proposal]:
            author = self._services.author
            return list(step_back(self._timeline, head, direction, steps, author))

        return record(self._services, self._timeline, decide, reason, expected)

    def _record(
        self, decide: Callable[[State], Proposal], reason: str | None, expected: int | None
    ) -> Outcome:
        return record(self._services, self._timeline, lambda head: [decide(head)], reason, expected)
