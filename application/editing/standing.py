"""Repairing a plan around problems that no line can solve, so that they upset nothing else."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import starmap
from time import monotonic
from typing import NamedTuple

from attrs import evolve

from ...domain.constraints.base import Constraint, Problem
from ...domain.constraints.registry import constraints_of, with_constraints
from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.projection.balance import Balance, balance
from ...domain.projection.plan import with_plan
from ...domain.projection.problems import task_problems
from ...domain.solving.goal import Budget, Optimizer
from ...domain.solving.infeasibility import prove_infeasible
from .repair import repair


class Replanned(NamedTuple):
    line: Balance | None
    reasons: Sequence[str]
    """Why there is no line; or, if there is one, why it leaves constraints broken."""


def replan(
    before: Balance,
    reflowed: Balance,
    asked: Collection[Constraint],
    pinned: Mapping[str, Station],
    optimizer: Optimizer,
    budget: Budget,
) -> Replanned:
    """What was `asked` or `pinned` must hold. Another constraint is set aside if it cannot."""
    product, deadline = reflowed.product, monotonic() + budget.time_limit
    easier = _with_tasks_that_fit(product, before)
    kept, reasons = [each for each in constraints_of(product) if each not in asked], []

    def set_aside(causes: Sequence[Constraint], problem: Problem) -> None:
        # One that is broken already, and never a limit: First Fit keeps those regardless.
        if all(each in kept for each in causes):
            given_up = max(causes, key=lambda it: (_is_broken(it, reflowed), bool(it.task_ids)))
            kept.remove(given_up)
            if not _is_broken(given_up, before):
                reasons.extend(_true_of(product, [problem]))

    while kept and (proofs := prove_infeasible(with_constraints(easier, kept))):
        for proof in proofs:
            set_aside(proof.causes, proof.problem)
    while True:
        broken = [each for each in kept if _is_broken(each, before)]
        seconds = max(deadline - monotonic(), 0) / (2 if broken else 1)
        wanted = with_constraints(easier, [*kept, *asked])
        found = repair(wanted, before, pinned, optimizer, budget._replace(time_limit=seconds))
        if (schedule := found.schedule) is not None:
            break
        if not reflowed.problems and all(starmap(reflowed.has_at, pinned.items())):
            schedule = tuple(reflowed.assignments.values())
            break
        if found.core and set(found.core) <= set(kept):
            set_aside(found.core, found.causes[0])
        elif broken and not found.causes:
            kept[:] = [each for each in kept if each not in broken]
        else:
            return Replanned(None, _true_of(product, found.causes))

    line = balance(with_plan(product, schedule))
    if line.displaced:
        # First Fit has its own place for a task that is too long, or whose lock was set aside.
        line = balance(with_plan(product, line.assignments.values()))
    unbroken = [each for each in kept if not _is_broken(each, before)] if asked or pinned else []
    are_pinned = all(starmap(line.has_at, pinned.items()))
    if not are_pinned or any(_is_broken(each, line) for each in (*asked, *unbroken)):
        cause = "No line that allows it was found while this stands:"
        return Replanned(None, [cause, *(each.message for each in line.problems[:1])])
    return Replanned(line, reasons)


def _with_tasks_that_fit(product: Product, before: Balance) -> Product:
    """As First Fit has it: a task that is too long fills a station, and a B task takes one side."""
    tasks = dict(product.tasks)
    for task in (tasks[problem.tasks[0]] for problem in task_problems(product)):
        side = "E" if product.sides == 1 else task.side
        tasks[task.id] = evolve(task, time=min(task.time, product.cycle or task.time), side=side)
    # Where a problem has kept tasks from their homes, moves count from where they are.
    away = {move.task: move.old for move in before.displaced} if before.problems else {}
    homes = {task: home for task, home in product.homes.items() if away.get(task) != home}
    return evolve(product, tasks=tasks, homes=homes) if away or tasks != product.tasks else product


def _is_broken(constraint: Constraint, line: Balance) -> bool:
    tasks = set(constraint.task_ids)
    return any(each.kind == constraint.kind and tasks <= set(each.tasks) for each in line.problems)


def _true_of(product: Product, causes: Iterable[Problem]) -> list[str]:
    """A proof about a task that was made to fit would give a time that the task does not have."""
    unfit = {problem.tasks[0]: problem.message for problem in task_problems(product)}
    messages = ([unfit[t] for t in each.tasks if t in unfit] or [each.message] for each in causes)
    return [*dict.fromkeys(message for some in messages for message in some)]
