"""Precedence bounds: the positions that the work before and after each task needs."""

from itertools import pairwise

from ..instance.bitset import members
from ..instance.instance import Instance
from ..instance.question import Question

_MOST_PASSES = 12
"""Each costs a visit to every task, and few floors have more fixtures in a row."""


def positions_to_end(instance: Instance, question: Question) -> list[int]:
    """For each task, the fewest staffed positions from its own to the end of the line."""
    span = _span(instance, question)
    return [_positions(tail, span) for tail in _tails(instance, span)]


def too_few_positions(instance: Instance, question: Question) -> bool:
    """Whether some task has too much before it and after it, or before its lock."""
    span = _span(instance, question)
    heads, tails = _tails(instance.reversed, span), _tails(instance, span)
    for head, tail, time in zip(heads, tails, instance.times, strict=True):
        if head + tail - time > question.positions * span:
            return True
    return any(
        heads[task] > position * span
        for position, locked in instance.rules.locked.items()
        for task in members(locked)
    )


def _span(instance: Instance, question: Question) -> int:
    """The most time that a chain of tasks can spend at one position."""
    return max(question.load if instance.sides == 1 else question.cycle, 1)


def _positions(time: int, span: int) -> int:
    return -(-time // span) or 1


def _tails(instance: Instance, span: int) -> list[int]:
    """For each task, the least time from its start to the end of the line."""
    times, successors = instance.times, instance.network.successors
    after = [-(-work // instance.sides) for work in instance.work_after]
    tails = list(times)
    # Each pass carries the bound across one more fixture. Stopping early only leaves it weaker.
    for _ in range(min(len(instance.needs), len(instance.fixtures) + 1, _MOST_PASSES) + 1):
        for task in reversed(instance.network.order):
            rest = max([after[task], *map(tails.__getitem__, successors[task])])
            if rest % span + times[task] > span:  # A task cannot straddle two positions.
                rest += -rest % span
            tails[task] = rest + times[task]
        ties = [(block, block, 1) for block in instance.needs]
        ties += [(earlier, later, 0) for earlier, later in pairwise(instance.fixtures)]
        for tasks, others, shared in ties:
            positions = _positions(max(tails[task] for task in members(others)), span) - shared
            for task in members(tasks):
                after[task] = max(after[task], positions * span)
    return tails


def positions_worth_using(instance: Instance, question: Question) -> list[int]:
    """Those that some answer keeps to, if there is any: a run from the start and from each mark."""
    marks = 0, *instance.rules.marked
    return sorted({at for m in marks for at in range(max(m, 1), m + question.positions + 1)})
