"""Repairing a plan around problems that no line can solve, so that they upset nothing else."""

from collections.abc import Collection, Mapping, Sequence
from decimal import ROUND_DOWN, Decimal
from itertools import starmap
from time import monotonic
from typing import NamedTuple

from attrs import evolve

from ...domain.constraints.base import Constraint, Problem
from ...domain.constraints.registry import constraints_of, with_constraints
from ...domain.model.amounts import WHOLE
from ...domain.model.product import Product
from ...domain.model.station import Station
from ...domain.model.task import Task
from ...domain.projection.balance import Balance, balance
from ...domain.projection.plan import with_plan
from ...domain.projection.problems import task_problems
from ...domain.solving.goal import Budget, Optimizer
from ...domain.solving.infeasibility import prove_infeasible, why_infeasible
from .repair import repair

_FINEST_RATE = Decimal("1e-6")


class Replanned(NamedTuple):
    line: Balance | None
    reasons: Sequence[str]
    """Why there is no line; or, if there is one, why it leaves constraints broken."""


class _Solvable:
    """The edited product, less what no line can satisfy. What was `asked` is never set aside."""

    def __init__(self, before: Balance, edited: Balance, asked: Collection[Constraint]) -> None:
        self._before, self._edited, self._asked = before, edited, asked
        self._easier = _with_tasks_that_fit(edited.product, before)
        self.kept = [each for each in constraints_of(edited.product) if each not in asked]
        self.reasons: list[str] = []
        while self.kept and (proofs := prove_infeasible(with_constraints(self._easier, self.kept))):
            for proof in proofs:
                self.set_aside(proof.causes, proof.problem)

    @property
    def product(self) -> Product:
        return with_constraints(self._easier, [*self.kept, *self._asked])

    def set_aside(self, causes: Sequence[Constraint], problem: Problem) -> None:
        """Give up one of some constraints: for the tasks at fault, or failing that altogether."""
        if any(each not in self.kept for each in causes):
            return
        # One that is broken already, and never a limit: First Fit keeps those regardless.
        given_up = max(
            causes,
            key=lambda it: (_is_broken(it, self._edited), bool(it.task_ids), it.kind != "limit"),
        )
        proved = with_constraints(self._easier, causes)
        easier, self._easier = self._easier, given_up.excusing(self._easier, problem.tasks)
        if self._easier.tasks == easier.tasks:
            self.kept.remove(given_up)
        if self._before.product.manual or not _is_broken(given_up, self._before):
            self.reasons += _true_of(self._edited.product, proved, [problem])


def why_impossible(before: Balance, edited: Balance, asked: Collection[Constraint]) -> list[str]:
    """Quick proofs against new constraints, which standing problems neither cause nor hide."""
    solvable = _Solvable(before, edited, asked).product
    return _true_of(edited.product, solvable, why_infeasible(solvable))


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
    solvable = _Solvable(before, reflowed, asked)
    kept = solvable.kept
    while True:
        broken = [each for each in kept if _is_broken(each, before)]
        seconds = max(deadline - monotonic(), 0) / (2 if broken else 1)
        allowed = budget._replace(time_limit=seconds)
        found = repair(solvable.product, before, pinned, optimizer, allowed)
        if (schedule := found.schedule) is not None:
            break
        if not reflowed.problems and all(starmap(reflowed.has_at, pinned.items())):
            schedule = tuple(reflowed.assignments.values())
            break
        if found.core and set(found.core) <= set(kept):
            solvable.set_aside(found.core, found.causes[0])
        elif broken and not found.causes:
            kept[:] = [each for each in kept if each not in broken]
        else:
            return Replanned(None, _true_of(product, solvable.product, found.causes, pinned))

    line = balance(with_plan(product, schedule))
    if line.displaced:
        # First Fit has its own place for a task that is too long, or whose lock was set aside.
        line = balance(with_plan(product, line.assignments.values()))
    unbroken = [each for each in kept if not _is_broken(each, before)] if asked or pinned else []
    are_pinned = all(starmap(line.has_at, pinned.items()))
    if not are_pinned or any(_is_broken(each, line) for each in (*asked, *unbroken)):
        cause = "No line that allows it was found while this stands:"
        return Replanned(None, [cause, *(each.message for each in line.problems[:1])])
    return Replanned(line, [*dict.fromkeys(solvable.reasons)])


def _with_tasks_that_fit(product: Product, before: Balance) -> Product:
    """As First Fit has it: a task that is too long fills a station, and a B task takes one side."""
    tasks = dict(product.tasks)
    for kind, (task,), _ in task_problems(product):
        is_too_long = kind == "too-long"
        tasks[task] = (
            _filling(product, tasks[task]) if is_too_long else evolve(tasks[task], side="E")
        )
    # Where a problem has kept tasks from their homes, moves count from where they are.
    away = {move.task: move.old for move in before.displaced} if before.problems else {}
    homes = {task: home for task, home in product.homes.items() if away.get(task) != home}
    return evolve(product, tasks=tasks, homes=homes) if away or tasks != product.tasks else product


def _filling(product: Product, task: Task) -> Task:
    """The task, made just as long as the peak rule and the mean rule allow."""
    peak, cycle = product.peak if product.varies else WHOLE, product.cycle or 0
    rate = (1 / peak).quantize(_FINEST_RATE, ROUND_DOWN).normalize()
    return evolve(task, time=int(cycle * peak), times={}, rate=rate)


def _is_broken(constraint: Constraint, line: Balance) -> bool:
    tasks = set(constraint.task_ids)
    if not any(each.kind == constraint.kind and tasks <= set(each.tasks) for each in line.problems):
        return False
    # A problem does not say which of several rules it is about, unless by their tasks.
    return bool(tasks) or any(
        constraint.violations(with_constraints(line.product, [constraint]), line.assignments)
    )


def _true_of(
    product: Product,
    proved: Product,
    causes: Sequence[Problem],
    pinned: Mapping[str, Station] | None = None,
) -> list[str]:
    """The causes that were found for `proved`, as they are true of the product itself.

    A proof about a task that was made to fit may give a time that the task does not have. Its true
    time is blamed instead, unless the proof does not rest on it, or the other tasks give one alone.
    """
    long = {p.tasks[0]: p.message for p in task_problems(product) if p.kind == "too-long"}
    if not any(long.keys() & each.tasks for each in causes):
        return [*dict.fromkeys(each.message for each in causes)]
    instant = {task: evolve(proved.tasks[task], time=0, times={}) for task in long}
    exempt = {task: evolve(each, needs=(), attributes={}) for task, each in instant.items()}
    timeless, without = (
        why_infeasible(evolve(proved, tasks={**proved.tasks, **changed}), pinned)
        for changed in (instant, exempt)
    )
    others = [each.message for each in without if not long.keys() & each.tasks]
    messages = []
    for each in causes:
        blamed = [] if each in timeless else [long[task] for task in each.tasks if task in long]
        messages += (others or blamed) if blamed else [each.message]
    return [*dict.fromkeys(messages)]
