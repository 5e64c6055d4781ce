"""A change that has been decided and not yet stored, and what storing it came to."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...domain.events import Event
from ...domain.events.plan import HomeChanged
from ...domain.history.change import Change, Kind, Origin, SourceFile
from ...domain.projection.balance import Balance, Move


class Proposal(NamedTuple):
    kind: Kind
    summary: str
    events: Sequence[Event]
    after: Balance
    notices: Sequence[str] = ()
    critical: bool = False
    target: int | None = None
    origin: Origin | None = None
    finish: Callable[[Change], Change] | None = None
    """Adds what a change of a kind in `RECORD_KINDS` records."""
    stacks: tuple[int, int] | None = None
    """The change's `next_undo` and `next_redo`, where they are not those of an ordinary edit."""
    files: tuple[SourceFile, ...] = ()
    reading: str = ""
    notes: tuple[str, ...] = ()

    @property
    def is_empty(self) -> bool:
        return not (self.events or self.origin or self.finish)


class Outcome(NamedTuple):
    """What a write did, with the balances before and after it."""

    revision: int
    """The product's revision afterwards."""
    changes: tuple[Change, ...]
    """What was stored: nothing if the product was already as asked."""
    before: Balance
    after: Balance
    notices: tuple[str, ...]
    dry_run: bool = False
    """If so, this is what would have been, nothing was stored, and the changes have no digest."""
    messages: tuple[str, ...] = ()
    """The notices with their hints, for a front end to word."""
    notes: tuple[str, ...] = ()
    """How an import read its file."""

    def telling(self, *messages: str) -> "Outcome":
        """With these as its notices."""
        return self._replace(notices=tuple(map(str, messages)), messages=messages)

    @property
    def moves(self) -> tuple[Move, ...]:
        """The tasks that changed station."""
        imported = (e for change in self.changes if change.kind == "import" for e in change.events)
        return find_moves(self.before, self.after, list(imported))


def find_moves(before: Balance, after: Balance, imported: Sequence[Event]) -> tuple[Move, ...]:
    """A newly imported task moves if it leaves the first home it is given, which is the file's."""
    homes = {e.task: e.new for e in reversed(imported) if isinstance(e, HomeChanged) and not e.old}
    return after.moves_since(before) + tuple(
        Move(task, home, at.station)
        for task, at in after.assignments.items()
        if (home := homes.get(task)) and task not in before.assignments and not at.is_at(home)
    )
