"""Keeping tasks apart."""

from collections.abc import Sequence
from typing import cast, get_args

from attrs import evolve, field, frozen

from ..constraints.apart import ApartConstraint
from ..constraints.registry import constraints_of, with_constraints
from ..errors import RefusedError
from ..events import differences
from ..model.product import Product
from ..model.station import Scope
from ..wording import name_tasks
from .arguments import known_tasks, task_ids
from .base import Decision


@frozen
class KeepApart:
    """Let no two of the tasks share a station or, with `scope="position"`, a position.

    It takes the place of a rule on just the same tasks.
    """

    tasks: Sequence[str] = field(converter=task_ids)
    scope: str = "station"

    def decide(self, product: Product) -> Decision:
        if len(known_tasks(product, self.tasks)) < 2:
            raise RefusedError("Name at least two tasks to keep apart.")
        tasks, scope = tuple(sorted(self.tasks)), _scope(self.scope)
        events = differences(product, evolve(product, apart={**product.apart, tasks: scope}))
        old = product.apart.get(tasks, scope)
        notices = [] if old == scope else [f"That replaces their rule of different {old}s."]
        summary = f"Keep {name_tasks(self.tasks)} at different {scope}s"
        return Decision(summary, events, "plan", notices=notices)


@frozen
class RemoveApart:
    """Remove the rule on just these tasks, or failing that let them meet each other.

    One task alone leaves all of its rules. With a `scope`, other rules are left as they are.
    """

    tasks: Sequence[str] = field(converter=task_ids)
    scope: str | None = None

    def decide(self, product: Product) -> Decision:
        named = {task.id for task in known_tasks(product, self.tasks)}
        scope = None if self.scope is None else _scope(self.scope)
        rules = [
            r for r in ApartConstraint.of(product) if len(named & {*r.tasks}) >= min(len(named), 2)
        ]
        matching = [rule for rule in rules if scope in (None, rule.scope)]
        if not matching:
            how = f"at different {scope}s" if scope else "apart"
            raise RefusedError(f"No rule keeps {name_tasks(self.tasks)} {how}.")
        lifted = [rule for rule in matching if set(rule.tasks) == named] or matching
        # Each of the tasks stays apart from the others of its rule.
        stays = sorted(named) if len(named) > 1 else [None]
        rest = [
            r.without(named - {task}) for r in lifted for task in stays if task in (None, *r.tasks)
        ]
        kept = [each for each in constraints_of(product) if each not in lifted]
        events = differences(product, with_constraints(product, [*kept, *rest]))
        notices = [f"There still is {r.name(product)}." for r in rules if r not in lifted]
        return Decision(f"Stop keeping {name_tasks(self.tasks)} apart", events, notices=notices)


def _scope(text: str) -> Scope:
    if (word := text.strip().lower()) in get_args(Scope):
        return cast(Scope, word)
    raise RefusedError(f"{text!r} is not a scope. Tasks are kept apart by station or by position.")
