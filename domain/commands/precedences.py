"""Linking and unlinking tasks."""

from attrs import frozen

from ..errors import RefusedError
from ..events.tasks import PrecedenceAdded, PrecedenceRemoved
from ..model.precedence import find_path, spell_path
from ..model.product import Product
from .arguments import known_tasks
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
