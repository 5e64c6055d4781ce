"""Two states that meet in a merge or a revert, and what a user's choices make of them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from ...domain.commands.base import Decision
from ...domain.errors import RefusedError
from ...domain.events import Event, describe, differences
from ...domain.hints import Message, Option
from ...domain.history.change import Change
from ...domain.history.choosing import merge_as_chosen
from ...domain.history.merge import Base, Merge, Preference, merge
from ...domain.model.product import Product
from ...domain.model.times import Unit
from ...domain.wording import count, listing
from .conflicts import ConflictDetail, ConflictError, ConflictSide, Settlement, with_keys
from .timeline import State

Causes: TypeAlias = Callable[[Sequence[Event]], Sequence[Change]]
"""Finds the changes behind what one side did, newest first."""

_OBSTACLES_NAMED = 8


class Party(NamedTuple):
    """One side of a merge or a revert."""

    name: str
    product: Product
    label: str
    """What a sentence about its values begins with."""
    winning: str
    """What it means to prefer it."""
    causes: Causes

    def side(self, events: Sequence[Event], unit: Unit | None) -> ConflictSide:
        """Without the moves that only followed from an edit."""
        meant = [event for event in events if not event.arranges] or events
        return ConflictSide(self.name, (*describe(meant, unit),), (*self.causes(meant),))


class Meeting(NamedTuple):
    action: str
    base: Callable[[Preference], Base]
    ours: Party
    theirs: Party
    is_revert: bool = False

    def decide(self, head: State, summary: str, choices: Settlement) -> Decision:
        """Raises `ConflictError` unless the choices settle every conflict, and no other."""
        choices.check()
        merged, sides = self._settle(head.product, choices)
        after = merged.product if self.is_revert else merged.product.in_place_of(head.product)
        names = {"ours": self.ours.name, "theirs": self.theirs.name}
        notices = [
            f"Settled for {names[side]}: {sentence}"
            for side, sentence in zip(sides, self._sentences(merged, head.product), strict=True)
        ]
        is_mixed = len(set(sides)) > 1
        winner = names["ours" if is_mixed else sides[0] if sides else choices.prefer or "ours"]
        if sides:
            tally = ", ".join(f"{sides.count(side)} for {name}" for side, name in names.items())
            how = f": {tally}" if is_mixed else f" for {winner}"
            summary += f" ({count(len(sides), 'conflict')} settled{how})"
        if merged.dropped_plan:
            notices.append(f"Both sides rearranged the line; the arrangement of {winner} is kept.")
        if head.product.manual and not after.manual:
            notices.append("The line is no longer manual, so tasks move as its rules require.")
        elif after.manual and not head.product.manual:
            notices.append("The line is now manual, so nothing moves unless it is moved.")
        return Decision(summary, differences(head.product, after), notices=notices, critical=True)

    def _settle(self, product: Product, choices: Settlement) -> tuple[Merge, Sequence[Preference]]:
        """With the side that each conflict was settled for."""
        if choices.prefer and not choices.settle:
            return self._preferring(choices.prefer)
        merged, _ = self._preferring("ours")
        unit = product.unit
        details = with_keys(
            [
                (each.subject, self.ours.side(each.ours, unit), self.theirs.side(each.theirs, unit))
                for each in merged.conflicts
            ]
        )
        sides, strays = choices.sides(details), choices.strays(details)
        if strays and not details:
            raise RefusedError(f"{strays}There are no conflicts now.")
        if strays or len(sides) < len(details):
            raise self._unsettled(self._sentences(merged, product), details, choices)
        if len(set(sides)) > 1:
            states = self.ours.product, self.theirs.product
            return merge_as_chosen(self.base("ours"), *states, sides), sides
        if "theirs" not in sides:
            return merged, sides
        yielded, every = self._preferring("theirs")
        unseen = [each.subject for each in yielded.conflicts if not each.is_among(merged.conflicts)]
        if unseen and choices.prefer != "theirs":
            raise RefusedError(
                f"These choices lead to another conflict. {'. '.join(unseen)}. ",
                "Nothing was stored. ",
                Option("prefer", "theirs"),
                f" settles that for {self.theirs.name} too.",
            )
        return yielded, every

    def _preferring(self, side: Preference) -> tuple[Merge, Sequence[Preference]]:
        merged = merge(self.base(side), self.ours.product, self.theirs.product, side)
        return merged, [side] * len(merged.conflicts)

    def _sentences(self, merged: Merge, product: Product) -> list[str]:
        return [
            each.spell(product, self.ours.label, self.theirs.label) for each in merged.conflicts
        ]

    def _unsettled(
        self, sentences: Sequence[str], details: Sequence[ConflictDetail], choices: Settlement
    ) -> ConflictError:
        later = {c.revision: c for each in details for c in each.ours.changes if self.is_revert}
        obstacles = [
            f"revision {change.revision} by {change.author} ({change.summary})"
            for _, change in sorted(later.items(), reverse=True)
        ]
        left = [each.key for each in details if choices.settle and each.key not in choices.settle]
        advice = Message(
            choices.strays(details) or f"Not settled yet: {listing(left)}. " * bool(left),
            f"In the way: {listing(obstacles, _OBSTACLES_NAMED)}. Revert those first, or settle"
            if obstacles
            else "Settle",
            " each by its key with ",
            Option("settle"),
            ", or all with ",
            Option("prefer", "ours"),
            f" ({self.ours.winning}) or ",
            Option("prefer", "theirs"),
            f" ({self.theirs.winning}).",
        )
        return ConflictError(self.action, sentences, advice, obstacles, details)
