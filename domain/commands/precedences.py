"""Linking and unlinking tasks."""

from collections.abc import Sequence
from itertools import pairwise

from attrs import field, frozen

from ..errors import RefusedError
from ..events.tasks import PrecedenceAdded, PrecedenceRemoved
from ..model.precedence import find_loop, find_path, spell_path
from ..model.product import Product
from ..text import natural
from ..wording import count
from .arguments import known_tasks, task_ids
from .base import Decision


@frozen
class Link:
    """Make one task precede another, unless that closes a loop."""

    before: str
    after: str

    def decide(self, product: Product) -> Decision:
        arc = self.before, self.after
        known_tasks(product, arc)
        summary = f"Link {spell_path(arc)}"
        if self.before == self.after:
            raise RefusedError(f"Cannot link {spell_path(arc)}: a task cannot precede itself.")
        if back := find_path(product.successors, self.after, self.before):
            raise RefusedError(
                f"Cannot link {spell_path(arc)}: that closes the loop "
                f"{spell_path([*back, self.after])}. Unlink one of those first."
            )
        if arc in product.precedences:
            return Decision(summary, ())
        implied = find_path(product.successors, *arc)
        notices = [f"That order was already implied by {spell_path(implied)}."] if implied else []
        return Decision(summary, [PrecedenceAdded(*arc)], notices=notices, critical=True)


@frozen
class ChainTasks:
    """Link tasks one after another. With none named, all of them in the order of their ids."""

    tasks: Sequence[str] = field(default=(), converter=task_ids)

    def decide(self, product: Product) -> Decision:
        # Not the product's own order, which every search changes.
        ids = self.tasks or sorted(product.tasks, key=natural)
        if len(known_tasks(product, ids)) < 2:
            raise RefusedError("A chain takes at least two tasks.")
        arcs = [arc for arc in pairwise(ids) if arc not in product.precedences]
        if loop := find_loop([*product.precedences, *arcs]):
            raise RefusedError(
                f"Cannot chain these tasks: that closes the loop {spell_path(loop)}. "
                "Unlink one of those first, or chain a section at a time."
            )
        summary = f"Chain {count(len(ids), 'task')}, from {ids[0]} to {ids[-1]}"
        return Decision(summary, [PrecedenceAdded(*arc) for arc in arcs], critical=True)


@frozen
class Unlink:
    """Remove the precedence from one task to another."""

    before: str
    after: str

    def decide(self, product: Product) -> Decision:
        arc = self.before, self.after
        known_tasks(product, arc)
        others = [task for task in product.successors[self.before] if task != self.after]
        implied = find_path({**product.successors, self.before: others}, *arc)
        notices = [f"The order still follows from {spell_path(implied)}."] if implied else []
        if arc not in product.precedences:
            raise RefusedError(" ".join([f"There is no link {spell_path(arc)}.", *notices]))
        events = [PrecedenceRemoved(*arc)]
        return Decision(f"Unlink {spell_path(arc)}", events, notices=notices, critical=True)
