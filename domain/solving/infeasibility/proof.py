"""A reason why some constraints cannot hold together."""

from collections.abc import Iterable
from typing import NamedTuple

from ...constraints.base import Constraint, Problem
from ...constraints.requirements import Requirement
from ...model.product import Product
from ...wording import listing
from ..instance.instance import Instance


class Proof(NamedTuple):
    problem: Problem
    causes: tuple[Constraint, ...]
    """Empty where a task is at fault by itself."""


def proof(
    instance: Instance, needs: Iterable[Requirement], reason: str, tasks: Iterable[int] = ()
) -> Proof:
    """`tasks` are those at fault under a rule that names none, such as a cap."""
    causes = map(instance.rules.sources.__getitem__, needs)
    return cannot_hold(instance.product, causes, reason, (instance.ids[task] for task in tasks))


def cannot_hold(
    product: Product, constraints: Iterable[Constraint], reason: str, others: Iterable[str] = ()
) -> Proof:
    """`The lock of … and the group of … cannot both hold: reason.`"""
    causes = tuple(dict.fromkeys(constraints))
    verb = {1: "cannot hold", 2: "cannot both hold"}.get(len(causes), "cannot all hold")
    subject = listing(cause.name(product) for cause in causes)
    message = f"{subject[:1].upper()}{subject[1:]} {verb}: {reason}."
    tasks = tuple(dict.fromkeys([*(task for cause in causes for task in cause.task_ids), *others]))
    return Proof(Problem(causes[0].kind, tasks, message), causes)
