"""What two sides of a merge did that cannot both stand."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..events import Event, describe, evolve
from ..events.base import Fact
from ..events.tasks import TaskAdded, TaskRemoved
from ..model.product import Product
from ..wording import listing
from .change import Change


class Conflict(NamedTuple):
    subject: str
    ours: tuple[Event, ...]
    theirs: tuple[Event, ...]
    is_whole_line: bool = False
    """Whether the side that wins keeps its whole arrangement."""

    @property
    def mirrored(self) -> "Conflict":
        return self._replace(ours=self.theirs, theirs=self.ours)

    @property
    def facts(self) -> frozenset[Fact]:
        return frozenset(event.fact for event in self.ours + self.theirs)

    @property
    def arranges(self) -> bool:
        return all(event.arranges for event in self.ours + self.theirs)

    def is_among(self, known: Sequence["Conflict"]) -> bool:
        """Whether it puts nothing at stake that they do not, but for what a repair can redo."""
        if self.arranges or (self.is_whole_line and any(each.is_whole_line for each in known)):
            return True
        return self in known or self.facts <= {fact for each in known for fact in each.facts}

    def causes(self, changes: Iterable[Change], side: Product) -> list[Change]:
        """Those of a side's changes that gave it a value which is in conflict."""
        if self.arranges:
            return [change for change in changes if any(e.arranges for e in change.events)]
        facts = self.facts
        wholes = {fact[:2] for fact in facts}  # A task stands for all its fields.

        def holds(event: Event) -> bool:
            if not (event.fact in facts or event.fact in wholes or event.fact[:2] in facts):
                return False
            if event.fact[0] == "task" and event.fact[1] not in side.tasks:
                # An edit of a task that is gone would alter nothing, yet it is not why it is gone.
                return isinstance(event, TaskRemoved)
            return isinstance(event, TaskAdded) or evolve(side, [event]) == side

        return [change for change in changes if any(map(holds, change.events))]

    def spell(self, product: Product, ours: str, theirs: str) -> str:
        """The conflict in a sentence, given a name for each side."""
        here, there = (
            listing(describe(events, product.unit), 3) or "no change"
            for events in (self.ours, self.theirs)
        )
        return f"{self.subject}. {ours}: {here}. {theirs}: {there}."
