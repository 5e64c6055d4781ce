"""What each revision has taken in through forks and merges, and the base of a merge.

A merge that has been undone, reverted or passed over counts as never made. So it can be made
again, and taking it back takes nothing from the products that have the same changes.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from ...domain.events import evolve, invert
from ...domain.history.change import Change
from ...domain.history.merge import Base, Preference, merge
from ...domain.model.product import Product
from ..ports import Journal
from .timeline import Timeline

Clock: TypeAlias = Counter[str]
"""A vector clock: for each product, the last revision whose own changes are known.

`|` is what either knows, `&` what both know, and `<=` says that one knows all of another.
"""
_Building: TypeAlias = Generator[Clock, Base, Base]
"""Yields each clock whose base it needs first, as recursion could outgrow Python's stack."""


class Descendant(NamedTuple):
    """One side of a merge."""

    product: Product
    clock: Clock


class _Turn(NamedTuple):
    """How things stand from one revision on."""

    revision: int
    merges: frozenset[int]
    """The revisions of the merges in effect, and 1 for a fork."""
    clock: Clock


class Ancestry:
    """The graph of a store's forks and merges, read as far as it is asked about."""

    def __init__(self, journal: Journal) -> None:
        self.journal = journal
        self._changes: dict[str, dict[int, Change]] = {}
        self._turns: dict[str, list[_Turn]] = {}
        self._unread: dict[str, list[int]] = {}

    def clock(self, name: str, revision: int) -> Clock:
        """What a product knew at one revision."""
        return self._turn(name, revision).clock | Counter({name: revision})

    def has_news(self, known: Clock, other: Clock) -> bool:
        """Whether `other` knows of an edit or a settled conflict that `known` does not."""
        return self._has_settled(known, known | other) or any(self.edits(known, other))

    def fair_base(
        self, base: Base, ours: Descendant, theirs: Descendant, prefer: Preference = "ours"
    ) -> Base:
        """One on which a merge does not take the by-products of earlier merges for edits.

        Merges leave new tasks in any order, and repair the plan. Settling a conflict only picks a
        value, which gives way to an edit that was made or preferred in sight of that value.
        """
        merged = merge(base, ours.product, theirs.product, prefer)
        has_settled = self._has_settled(ours.clock & theirs.clock, ours.clock | theirs.clock)
        if not (doubts := [each for each in merged.conflicts if has_settled or each.arranges]):
            return base
        sides = theirs, ours
        news = [list(self.edits(ours.clock & theirs.clock, side.clock)) for side in sides]
        for conflict in doubts:
            causes = [
                conflict.causes(new, side.product) for new, side in zip(news, sides, strict=True)
            ]
            if all(causes):
                continue
            stale, fresh = ours if causes[0] else theirs, causes[0] or causes[1]
            is_disputed = any(facts & conflict.facts for facts in base.disputes)
            # Going back to a value is no new decision for it, so it overrules nobody.
            fresh = [each for each in fresh if not each.target]
            unseen = (self.edits(self.clock(e.product, e.revision), stale.clock) for e in fresh)
            if conflict.arranges or any(
                is_disputed or not conflict.causes(each, stale.product) for each in unseen
            ):
                base = base.yielding(stale.product, conflict)
        return base

    def base(self, clock: Clock) -> Base:
        """The state that holds just the changes that `clock` knows."""
        built: dict[frozenset[tuple[str, int]], Base] = {}
        stack, answer = [(frozenset(clock.items()), self._build(clock))], None
        while stack:
            key, building = stack[-1]
            try:
                needed = building.send(answer) if answer else next(building)
            except StopIteration as done:
                answer = built[key] = done.value
                stack.pop()
                continue
            if not (answer := built.get(key := frozenset(needed.items()))):
                stack.append((key, self._build(needed)))
        return built[key]

    def _build(self, clock: Clock) -> _Building:
        """Where no one revision holds them all, merge the latest ones: Git's recursive strategy."""
        tips = {name: self.clock(name, clock[name]) & clock for name in sorted(clock)}
        # Settlements come first, so that the conflicts which they settled do not arise again.
        first, *others = sorted(
            tips, key=lambda name: (-self._settlements(tips[name]), -tips[name].total())
        )
        whole, disputes = Descendant((yield from self._tip(first, clock)), tips[first]), []
        for name in others:
            if not tips[name] <= whole.clock:
                tip = Descendant((yield from self._tip(name, clock)), tips[name])
                base = self.fair_base((yield whole.clock & tip.clock), whole, tip)
                merged = merge(base, whole.product, tip.product)
                whole = Descendant(merged.product, whole.clock | tip.clock)
                disputes += [conflict.facts for conflict in merged.conflicts]
        return Base(whole.product, tuple(disputes))

    def _tip(self, name: str, clock: Clock) -> Generator[Clock, Base, Product]:
        """A product's last revision in `clock`, less whatever it merged from outside `clock`."""
        timeline = Timeline(self.journal, name)
        product = timeline.state(clock[name]).product
        merges = sorted(self._turn(name, clock[name]).merges)
        outside = [each for each in merges if not self._brought(name, [each]) <= clock]
        for after in map(timeline.state, reversed(outside)):
            before = evolve(after.product, invert(after.change.events))
            product = merge(Base(after.product), product, before).product
        for revision in outside:
            inside = self._brought(name, [revision]) & clock
            base = yield inside & self.clock(name, revision - 1)
            product = merge(base, product, (yield inside).product).product
        return product

    def edits(self, known: Clock, other: Clock) -> Iterator[Change]:
        """The changes that only `other` knows of, but not merges and their taking back."""
        for name in other - known:
            merges = {at for at, change in self._changes[name].items() if change.origin}
            for change in Timeline(self.journal, name).newest_first(other[name], known[name] + 1):
                target = None if change.kind == "restore" else change.target
                if change.events and merges.isdisjoint((change.revision, target)):
                    yield change

    def _has_settled(self, earlier: Clock, later: Clock) -> bool:
        return self._settlements(later) > self._settlements(earlier)

    def _settlements(self, clock: Clock) -> int:
        # The note that ends a merge's summary is the only record that it settled a conflict.
        return sum(
            change.kind == "merge" and change.summary.endswith(")") and revision <= clock[name]
            for name in clock
            for revision, change in self._changes[name].items()
        )

    def _turn(self, name: str, revision: int) -> _Turn:
        # Only what is needed is worked out, in order, so products that merge each other never loop.
        timeline = Timeline(self.journal, name)
        if name not in self._turns:
            self._unread[name] = [*timeline.turning_points("merge", timeline.head()), 1]
            self._turns[name], self._changes[name] = [_Turn(0, frozenset(), Counter())], {}
        turns, unread = self._turns[name], self._unread[name]
        while unread and unread[-1] <= revision:
            change = timeline.change(unread.pop())
            self._changes[name][change.revision] = change
            turns.append(self._after(change, turns[-1]))
        return turns[bisect_right(turns, revision, key=lambda turn: turn.revision) - 1]

    def _after(self, change: Change, last: _Turn) -> _Turn:
        name, revision, target = change.product, change.revision, change.target
        if change.origin:
            clock = last.clock | self._brought(name, [revision])
            return _Turn(revision, last.merges | {revision}, clock)
        if not target:
            return last
        before, after = self._turn(name, max(target - 1, 1)), self._turn(name, target)
        if change.kind != "revert":
            return (before if change.kind == "undo" else after)._replace(revision=revision)
        merges = last.merges - (after.merges - before.merges) | (before.merges - after.merges)
        return _Turn(revision, merges, self._brought(name, merges))

    def _brought(self, name: str, merges: Iterable[int]) -> Clock:
        clock: Clock = Counter()
        for origin in filter(None, (self._changes[name][each].origin for each in merges)):
            clock |= self.clock(origin.product, origin.revision)
        return clock
