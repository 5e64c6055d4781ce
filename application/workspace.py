"""Everything that can be done with one product."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ..domain.commands.arguments import cycle_time
from ..domain.commands.base import Command
from ..domain.errors import RefusedError
from ..domain.history.change import Approval, Change, Release, Version
from ..domain.model.amounts import NumberInput
from ..domain.model.times import TimeInput
from ..domain.projection.balance import Balance
from ..domain.solving.goal import Budget, Goal
from .editing.proposal import Outcome, Proposal
from .editing.settling import settle
from .history.recording import WriteOptions, begin, check_product_name, record
from .history.references import find_revision, split_reference
from .history.timeline import State, Timeline
from .history.undo import Direction, next_step, restore, step_back
from .history.versions import as_issued, save_version, saved_versions
from .ports import Services

if TYPE_CHECKING:
    from ..domain.history.merge import Preference
    from ..domain.launching.sequencing import Sequencing
    from ..domain.launching.simulation import Simulation
    from .history.blame import Attribution
    from .history.log import Entry, LogFilter
    from .history.releases import Standing
    from .optimizing.advice import Advice, Saving
    from .optimizing.alternatives import Alternative
    from .optimizing.optimum import Optimum
    from .optimizing.sweep import AnyBand

Reference = str | int | None
"""A revision number, a version, an ISO date or time, or `head`; each may follow `PRODUCT@`."""


class Workspace:
    """One product of a store.

    Every write takes a `reason`, and `expected`: the revision that its author was looking at. With
    `expected`, a write that another has overtaken raises `StaleError`; without it, the write is
    decided again. With `dry_run`, it gives its usual outcome, and asks and stores nothing.

    The rarer use cases are imported when called, to keep the everyday commands quick to start.
    """

    def __init__(
        self,
        services: Services,
        timeline: Timeline,
        sibling: Callable[[str], "Workspace"],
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
        origin = self._timeline.change(1).origin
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
        from ..domain.commands.line import SetLine

        decision = SetLine(cycle=cycle).decide(state.product)
        return settle(state.balance, decision, "edit", self._services.optimizer).after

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

    def optimize(
        self,
        goal: Goal = Goal(),
        budget: Budget = Budget(),
        *,
        cycle: TimeInput | None = None,
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> tuple[Outcome, "Optimum"]:
        """Search for a better line and store it as the plan; with `cycle`, at that cycle time.

        Unless `expected` is given, the line is fitted to any edit that is made meanwhile.
        """
        from .optimizing.optimum import improve_on

        before = self.state(expected).balance
        ticks = None if cycle is None else cycle_time(before.product, cycle)
        optimum = improve_on(before, goal, ticks, budget, self._services.optimizer)
        return self._store_line(before, optimum, WriteOptions(reason, expected, dry_run))

    def alternatives(
        self,
        budget: Budget = Budget(),
        *,
        cycle: TimeInput | None = None,
        at: Reference = None,
        found: "Callable[[list[Alternative]], None]" = lambda alternatives: None,
    ) -> list["Alternative"]:
        """For each number of workers the fewest moves, fewest workers first. Stores nothing.

        `found` is given the list so far, whenever it improves.
        """
        from .optimizing.alternatives import find_alternatives

        before = self.state(at).balance
        ticks = None if cycle is None else cycle_time(before.product, cycle)
        return find_alternatives(before, ticks, budget, self._services.optimizer, found)

    def choose(
        self,
        alternative: "Alternative",
        *,
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> tuple[Outcome, "Optimum"]:
        """Store an alternative's line and cycle time, as `optimize` would, with no new search."""
        options = WriteOptions(reason, expected, dry_run)
        return self._store_line(alternative.before, alternative.optimum, options)

    def level(
        self,
        budget: Budget = Budget(),
        *,
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> tuple[Outcome, "Optimum"]:
        """Make the heaviest load as light as it can be, with no more stations or positions."""
        from .optimizing.optimum import level_goal

        goal = level_goal(self.state(expected).balance)
        return self.optimize(goal, budget, reason=reason, expected=expected, dry_run=dry_run)

    def sweep(
        self, low: TimeInput, high: TimeInput, budget: Budget = Budget(), *, at: Reference = None
    ) -> list["AnyBand"]:
        """The workers needed from cycle time `low` to `high`, shortest first. Stores nothing."""
        from .optimizing.sweep import sweep

        product = self.state(at).product
        first, last = cycle_time(product, low), cycle_time(product, high)
        return sweep(product, first, last, budget, self._services.optimizer)

    def compare_peaks(
        self, peaks: Sequence[NumberInput] = (), budget: Budget = Budget(), *, at: Reference = None
    ) -> list["Optimum"]:
        """The best line at the product's peak and at others, lowest first. Stores nothing."""
        from .optimizing.peaks import compare_peaks

        return compare_peaks(self.state(at).product, peaks, budget, self._services.optimizer)

    def compare_mixes(
        self, mixes: Sequence[Mapping[str, NumberInput] | str], *, at: Reference = None
    ) -> list[Balance]:
        """The line as it is, and then under each set of demands, with no task moved."""
        from ..domain.launching.mixes import compare_mixes

        return compare_mixes(self.balance(at), mixes)

    def sequence(self, units: int | None = None, *, at: Reference = None) -> "Sequencing":
        """The launch order that needs the least help, beside the level order."""
        from ..domain.launching.sequencing import sequence

        return sequence(self.balance(at), units)

    def simulate(
        self,
        units: int | None = None,
        *,
        seed: int = 0,
        spread: NumberInput | None = None,
        at: Reference = None,
    ) -> "Simulation":
        """Run the launch order with random times and options. `spread` is a share, for all."""
        from ..domain.launching.simulation import simulate

        return simulate(self.balance(at), units, seed, spread)

    def advise(
        self,
        budget: Budget = Budget(),
        *,
        at: Reference = None,
        only: str | None = None,
        found: "Callable[[Advice], None]" = lambda advice: None,
    ) -> "Advice":
        """The smallest design changes that save a worker, or `only` the one with that key.

        `found` is given the advice so far, whenever it improves. Nothing is stored.
        """
        from .optimizing.advice import advise

        state = self.state(None if at is None else self._own_revision(at))
        return advise(state.balance, state.revision, budget, self._services.optimizer, only, found)

    def try_advice(
        self,
        advice: "Advice",
        suggestion: "Saving",
        name: str | None = None,
        *,
        reason: str | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Store a suggestion and its line in a new fork, which by default is named after it."""
        from .history.branching import fork
        from .optimizing.advice import fork_name, trial

        name = name or fork_name(self.name, suggestion, self._services.journal.products())
        forked = fork(self.state(advice.revision))
        changes = forked, trial(forked.after.product, suggestion)
        options = WriteOptions(reason, None, dry_run or self._dry_run)
        outcome = begin(self._services, check_product_name(name), changes, options)
        return outcome._replace(before=forked.after)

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
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Take back one old change and keep the later ones. `prefer` settles conflicts."""
        from .history.branching import revert

        number, optimizer = self._own_revision(revision), self._services.optimizer
        return self._record(
            lambda head: revert(self._timeline, head, number, prefer, optimizer),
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
        reason: str | None = None,
        expected: int | None = None,
        dry_run: bool = False,
    ) -> Outcome:
        """Bring in the changes of a related product, given as `NAME` or `NAME@REF`."""
        from .history.branching import bring_in

        theirs = self.state(other if "@" in other else f"{other}@")
        optimizer = self._services.optimizer
        return self._record(
            lambda head: bring_in(self._timeline, head, theirs, prefer, optimizer),
            reason,
            expected,
            dry_run,
        )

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
        from .history.approvals import approving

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
        from .history.releases import release

        decide = partial(release, self._services, self._timeline, name=version, start=start)
        return self._record(decide, reason, expected, dry_run)

    def approvals(self) -> list[tuple[Change, Approval]]:
        """Each approval with the change that holds it, oldest first."""
        from .history.approvals import approvals

        return list(approvals(self._timeline))

    def releases(self) -> list[tuple[Change, Release]]:
        """Each release with the change that holds it, in the order recorded."""
        from .history.releases import releases

        return releases(self._timeline)

    def standing(self, versions: Sequence[str]) -> "Standing | None":
        """Whether a state with these versions is in force, or a draft. None if none is released."""
        from .history.releases import standing

        return standing(self._timeline, versions, self._services.clock())

    def as_issued(self, state: State) -> tuple[Change, tuple[str, ...]]:
        """The change that identifies a state on paper, and the versions that name it."""
        return as_issued(self._sibling(state.name)._timeline, state)

    def log(self, wanted: "LogFilter | None" = None, *, at: Reference = None) -> Iterator["Entry"]:
        """The changes, newest first. Read lazily, so a first page costs the same on any history."""
        from .history.log import LogFilter, read_log

        workspace, revision = self._locate(at)
        return read_log(workspace._timeline, revision, wanted or LogFilter())

    def blame(self, task: str, *, at: Reference = None) -> list["Attribution"]:
        """Who last set each fact about a task, when and why."""
        from .history.blame import blame

        workspace, revision = self._locate(at)
        return blame(workspace._timeline, revision, task)

    def _locate(self, at: Reference) -> tuple["Workspace", int]:
        name, reference = split_reference(at)
        workspace = self._sibling(name) if name else self
        return workspace, find_revision(workspace._timeline, reference)

    def _own_revision(self, at: Reference) -> int:
        workspace, revision = self._locate(at)
        if workspace.name != self.name:
            raise RefusedError(f"{at} belongs to {workspace.name}, not to {self.name}.")
        return revision

    def _store_line(
        self, searched: Balance, optimum: "Optimum", options: WriteOptions
    ) -> tuple[Outcome, "Optimum"]:
        from .optimizing.optimum import propose
        from .optimizing.overtaken import carried_over

        stored = optimum

        def decide(head: State) -> Proposal:
            nonlocal stored
            stored = carried_over(optimum, searched, head, self._services.optimizer)
            return propose(head.balance, stored)

        return self._record(decide, *options), stored

    def _steps(self, direction: Direction, steps: int) -> Callable[[State], Sequence[Proposal]]:
        author = self._services.author
        return lambda head: list(step_back(self._timeline, head, direction, steps, author))

    def _record(
        self,
        decide: Callable[[State], Proposal | Sequence[Proposal]],
        reason: str | None,
        expected: int | None,
        dry_run: bool,
    ) -> Outcome:
        options = WriteOptions(reason, expected, dry_run or self._dry_run)
        return record(self._services, self._timeline, decide, options)
