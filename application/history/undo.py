"""Undo, redo and restore. Each appends changes; none deletes one.

The undo and redo stacks are linked lists that run through the history. Every change names the top
of both, and what lies under an entry is the top just before that entry was made. So a step costs
the same however long the history is.
"""

from collections.abc import Iterator
from typing import Literal

from ...domain.errors import RefusedError
from ...domain.events import differences, evolve, invert
from ...domain.history.change import Change
from ...domain.projection.balance import balance
from ...domain.wording import count
from ..editing.proposal import Proposal
from .timeline import State, Timeline

Direction = Literal["undo", "redo"]


def next_step(timeline: Timeline, head: State, direction: Direction) -> Change | None:
    """The edit that an undo would take back, or that a redo would bring back."""
    top = head.change.next_undo if direction == "undo" else head.change.next_redo
    if not top:
        return None
    # Mostly it is the latest change, which is at hand and may be long to read.
    return _original(timeline, head.change if top == head.revision else timeline.change(top))


def step_back(
    timeline: Timeline, head: State, direction: Direction, steps: int, author: str
) -> Iterator[Proposal]:
    """One change for each step, so that each can be reversed on its own."""
    if steps < 1:
        raise RefusedError(f"The number of changes to {direction} must be 1 or more.")
    product, next_undo, next_redo = head.product, head.change.next_undo, head.change.next_redo
    for done in range(steps):
        top = next_undo if direction == "undo" else next_redo
        if not top:
            only = f"Only {count(done, 'change')} can be {direction}ne, not {steps}."
            raise RefusedError(only if done else f"There is nothing to {direction}.")
        reversed_change = timeline.change(top)
        under = timeline.change(top - 1) if top > 1 else None
        revision = head.revision + done + 1
        if direction == "undo":
            next_undo, next_redo = under.next_undo if under else 0, revision
        else:
            next_undo, next_redo = revision, under.next_redo if under else 0

        edit, events = _original(timeline, reversed_change), invert(reversed_change.events)
        product = evolve(product, events)
        whose = "" if edit.author == author else f" by {edit.author}"
        yield Proposal(
            direction,
            f"{direction.capitalize()} revision {edit.revision}{whose}: {edit.summary}",
            events,
            balance(product),
            target=edit.revision,
            stacks=(next_undo, next_redo),
        )


def restore(head: State, wanted: State) -> Proposal:
    whose = "" if wanted.name == head.name else f" of {wanted.name}"
    product = wanted.product.in_place_of(head.product)
    return Proposal(
        "restore",
        f"Restore revision {wanted.revision}{whose}",
        differences(head.product, product),
        wanted.balance if product is wanted.product else balance(product),
        critical=True,
        target=None if whose else wanted.revision,
    )


def _original(timeline: Timeline, change: Change) -> Change:
    if change.kind in ("undo", "redo") and change.target:
        return timeline.change(change.target)
    return change
