"""The searches and studies of one product's line."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from ...domain.commands.arguments import cycle_time
from ...domain.model.amounts import NumberInput
from ...domain.model.times import TimeInput
from ...domain.projection.balance import Balance
from ...domain.solving.goal import Budget, Goal
from ..editing.proposal import Outcome, Proposal
from ..history.recording import WriteOptions, begin, check_product_name
from ..history.timeline import State
from .base import Reference, WorkspaceBase

if TYPE_CHECKING:
    from ...domain.launching.sequencing import Sequencing
    from ...domain.launching.simulation import Simulation
    from ..optimizing.advice import Advice, Saving
    from ..optimizing.alternatives import Alternative
    from ..optimizing.optimum import Optimum
    from ..optimizing.sweep import AnyBand


class StudyingFacet(WorkspaceBase):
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
        from ..optimizing.optimum import improve_on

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
        from ..optimizing.alternatives import find_alternatives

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
        from ..optimizing.request import level_goal

        goal = level_goal(self.state(expected).balance)
        return self.optimize(goal, budget, reason=reason, expected=expected, dry_run=dry_run)

    def sweep(
        self, low: TimeInput, high: TimeInput, budget: Budget = Budget(), *, at: Reference = None
    ) -> list["AnyBand"]:
        """The workers needed from cycle time `low` to `high`, shortest first. Stores nothing."""
        from ..optimizing.sweep import sweep

        product = self.state(at).product
        first, last = cycle_time(product, low), cycle_time(product, high)
        return sweep(product, first, last, budget, self._services.optimizer)

    def compare_peaks(
        self, peaks: Sequence[NumberInput] = (), budget: Budget = Budget(), *, at: Reference = None
    ) -> list["Optimum"]:
        """The best line at the product's peak and at others, lowest first. Stores nothing."""
        from ..optimizing.peaks import compare_peaks

        return compare_peaks(self.state(at).product, peaks, budget, self._services.optimizer)

    def compare_mixes(
        self, mixes: Sequence[Mapping[str, NumberInput] | str], *, at: Reference = None
    ) -> list[Balance]:
        """The line as it is, and then under each set of demands, with no task moved."""
        from ...domain.launching.mixes import compare_mixes

        return compare_mixes(self.balance(at), mixes)

    def sequence(self, units: int | None = None, *, at: Reference = None) -> "Sequencing":
        """The launch order that needs the least help, beside the level order."""
        from ...domain.launching.sequencing import sequence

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
        from ...domain.launching.simulation import simulate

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
        from ..optimizing.advice import advise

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
        from ..history.branching import fork
        from ..optimizing.advice import fork_name, trial

        name = name or fork_name(self.name, suggestion, self._services.journal.products())
        forked = fork(self.state(advice.revision))
        changes = forked, trial(forked.after.product, suggestion)
        options = WriteOptions(reason, None, dry_run or self._dry_run)
        outcome = begin(self._services, check_product_name(name), changes, options)
        return outcome._replace(before=forked.after)

    def _store_line(
        self, searched: Balance, optimum: "Optimum", options: WriteOptions
    ) -> tuple[Outcome, "Optimum"]:
        from ..optimizing.optimum import propose
        from ..optimizing.overtaken import carried_over

        stored = optimum

        def decide(head: State) -> Proposal:
            nonlocal stored
            stored = carried_over(optimum, searched, head, self._services.optimizer)
            return propose(head.balance, stored)

        return self._record(decide, *options), stored
