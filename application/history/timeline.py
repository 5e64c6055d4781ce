"""Reading a product's state at any revision."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import chain

from attrs import field, frozen

from ...domain.events import Event, evolve
from ...domain.history.change import RECORD_KINDS, Change, Kind, Origin
from ...domain.model.product import Product
from ...domain.projection.balance import Balance, balance
from ..errors import DamagedError
from ..ports import Journal
from .turns import Turns

# Replay is costed in events. Reading a change at all costs about as much as eight of them.
_CHANGE_COST = 8
# Trades the store's size against a read, which on a small product replays some 125 changes.
_COST_BETWEEN_SNAPSHOTS = 1000


@frozen
class State:
    """A product as it was just after one change."""

    change: Change
    product: Product
    replay_cost: int
    """What it takes to get here from the latest snapshot."""
    _projected: Balance | None = field(default=None, eq=False, repr=False)

    @property
    def name(self) -> str:
        return self.change.product

    @property
    def revision(self) -> int:
        return self.change.revision

    @property
    def digest(self) -> str:
        return self.change.digest

    @cached_property
    def balance(self) -> Balance:
        return self._projected or balance(self.product)


class Timeline:
    """One product's changes. It remembers the newest state read, and replays only what follows."""

    def __init__(self, journal: Journal, name: str) -> None:
        self.journal = journal
        self.name = name
        self.turns = Turns()
        self._newest: State | None = None

    def head(self) -> int:
        return self.journal.head(self.name)

    def change(self, revision: int) -> Change:
        return next(self.journal.changes(self.name, revision, revision))

    @cached_property
    def parent(self) -> Origin | None:
        """What a fork began from. Other products' first changes are long, and are not read."""
        return self.change(1).origin if self.revisions("fork") else None

    def newest_first(
        self, last: int, first: int = 1, mentioning: str | None = None
    ) -> Iterator[Change]:
        return self.journal.changes(
            self.name, first, last, newest_first=True, mentioning=mentioning
        )

    def revisions(self, *kinds: Kind) -> list[int]:
        """Those of some kinds, oldest first."""
        return sorted(each for kind in kinds for each in self.journal.revisions(self.name, kind))

    def turning_points(self, kind: Kind, last: int, first: int = 1) -> list[int]:
        """Newest first: the revisions of one kind, and all that could take or bring them back."""
        revisions = self.revisions
        if not (found := {each for each in revisions(kind) if first <= each <= last}):
            return []
        first = min(found)
        found.update(revisions("restore", "revert"))
        undos, records = revisions("undo"), revisions(*RECORD_KINDS)

        def height(revision: int) -> int:
            """Of the undo stack. A change is undone from its own height, and redone to it."""
            return revision - 2 * bisect_right(undos, revision) - bisect_right(records, revision)

        heights = set(map(height, found))
        found.update(each for each in undos if height(each - 1) in heights)
        found.update(each for each in revisions("redo") if height(each) in heights)
        return sorted((each for each in found if first <= each <= last), reverse=True)

    def state(self, revision: int | None = None) -> State:
        """At a revision that exists; by default the latest."""
        # In this order, or another thread's write could leave the newest state beyond the head.
        newest = self._newest
        revision = revision or self.head()
        if newest and 0 <= revision - newest.revision < _COST_BETWEEN_SNAPSHOTS // _CHANGE_COST:
            state = self._replay(newest, revision)
        else:
            state = self._replay(self._snapshot(revision), revision)
        if not self._newest or state.revision > self._newest.revision:
            self._newest = state
        return state

    def advance(self, before: State | None, changes: list[Change], after: Balance) -> State:
        """Note changes that were just stored, and cache their result if replay has grown long."""
        cost = (before.replay_cost if before else 0) + _cost(changes)
        if _deserves_snapshot(cost, after.product):
            self.journal.save_snapshot(changes[-1], after.product)
            cost = 0
        self._newest = State(changes[-1], after.product, cost, after)
        return self._newest

    def _snapshot(self, revision: int) -> State | None:
        for snapshot in self.journal.snapshots(self.name, revision):
            if snapshot.product is not None:
                change = self.change(snapshot.revision)
                if change.digest == snapshot.digest:
                    return State(change, snapshot.product, 0)
        return None

    def _replay(self, start: State | None, revision: int) -> State:
        if start and start.revision == revision:
            return start
        changes = list(
            self.journal.changes(self.name, start.revision + 1 if start else 1, revision)
        )
        digest = start.digest if start else ""
        for change in changes:
            check_link(change, digest)
            digest = change.digest
        events = chain.from_iterable(change.events for change in changes)
        product = evolve(start.product if start else Product(), events)
        return State(changes[-1], product, (start.replay_cost if start else 0) + _cost(changes))


def rebuild_snapshots(journal: Journal, name: str) -> None:
    """Give a history that has no snapshots the ones that it would have gathered."""
    product, cost = Product(), 0
    events: list[Event] = []
    for change in journal.changes(name, 1, journal.head(name)):
        events += change.events
        cost += _cost([change])
        if _deserves_snapshot(cost, product):
            product, events, cost = evolve(product, events), [], 0
            journal.save_snapshot(change, product)


def check_link(change: Change, previous_digest: str) -> None:
    if change.previous != previous_digest:
        fault = "does not follow from the revision before it, so one of the two was rewritten"
        raise DamagedError(change.product, change.revision, fault)


def _deserves_snapshot(cost: int, product: Product) -> bool:
    size = len(product.tasks) + len(product.precedences) + len(product.homes)
    return cost > _COST_BETWEEN_SNAPSHOTS + size


def _cost(changes: list[Change]) -> int:
    return sum(_CHANGE_COST + len(change.events) for change in changes)
