"""Quick proofs that a question has no answer."""

from itertools import combinations, pairwise

from ..instance.bitset import members
from ..instance.instance import Instance
from ..instance.question import LEFT, RIGHT, Question
from .packing import fewest_bins, station_times


def ruled_out(instance: Instance, question: Question) -> bool:
    """True only if no line answers the question. False proves nothing."""
    return (
        overworked(instance, question)
        or _task_cannot_fit(instance, question)
        or _rules_clash(instance, question)
        or _cannot_pack(instance, question)
        or _too_few_positions(instance, question)
    )


def overworked(instance: Instance, question: Question) -> bool:
    """The quickest of the bounds: there is more work than the stations have time for."""
    return instance.work_of(instance.everything) > question.stations * question.load


def positions_to_end(instance: Instance, question: Question) -> list[int]:
    """For each task, the fewest staffed positions from its own to the end of the line."""
    span = _span(instance, question)
    return [_positions(tail, span) for tail in _tails(instance, span)]


def _task_cannot_fit(instance: Instance, question: Question) -> bool:
    rules, times = instance.rules, instance.times
    return (
        rules.suits[LEFT] | rules.suits[RIGHT] != instance.everything
        or max(times) > question.load
        or any(start + times[task] > question.cycle for task, start in rules.starts.items())
        or any(instance.time_of(mates) > question.load for mates in set(rules.mates.values()))
    )


def _rules_clash(instance: Instance, question: Question) -> bool:
    """Whether fixtures or locks run against the precedences, or overfill a position."""
    rules = instance.rules
    return (
        min(rules.gaps) < 0
        or any(
            instance.needed_by(earlier) & later
            for places in (rules.fixtures, rules.locked.values())
            for earlier, later in combinations(places, 2)
        )
        or any(
            instance.work_of(bundle) > instance.sides * question.load for bundle in instance.needs
        )
    )


def _cannot_pack(instance: Instance, question: Question) -> bool:
    def stations(tasks: int) -> int:
        return fewest_bins(station_times(instance, tasks), question.load)

    if stations(instance.everything) > question.stations:
        return True
    if instance.sides == 1:
        return False
    # Each side needs stations for its own tasks, and a position has only one on each side.
    both = instance.rules.both
    left, right = (
        fewest_bins([instance.times[task] for task in members(bound | both)], question.load)
        for bound in instance.bound_to
    )
    return left + right > question.stations or max(left, right) > question.positions


def _too_few_positions(instance: Instance, question: Question) -> bool:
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
    rules, times, successors = instance.rules, instance.times, instance.network.successors
    after = [-(-work // instance.sides) for work in instance.work_after]
    tails = list(times)
    # Each pass carries the bound across one more fixture. Stopping early only leaves it weaker.
    for _ in range(min(len(instance.needs), len(rules.fixtures) + 1, 12) + 1):
        for task in reversed(instance.network.order):
            rest = max([after[task], *map(tails.__getitem__, successors[task])])
            if rest % span + times[task] > span:  # A task cannot straddle two positions.
                rest += -rest % span
            tails[task] = rest + times[task]
        ties = [(bundle, bundle, 1) for bundle in instance.needs]
        ties += [(earlier, later, 0) for earlier, later in pairwise(rules.fixtures)]
        for tasks, others, shared in ties:
            positions = _positions(max(tails[task] for task in members(others)), span) - shared
            for task in members(tasks):
                after[task] = max(after[task], positions * span)
    return tails
