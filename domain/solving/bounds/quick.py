"""Quick proofs that a question has no answer."""

from itertools import combinations

from ..instance.bitset import members
from ..instance.instance import Instance
from ..instance.question import LEFT, RIGHT, Question
from ..instance.support import ONE_CLOCK, RELAXATION
from .packing import fewest_bins, station_times
from .precedence import too_few_positions
from .relaxations import relaxations
from .workers import too_few_workers, too_much_work


def ruled_out(instance: Instance, question: Question) -> bool:
    """True only if no line answers the question. False proves nothing."""
    bounds = overworked, _task_cannot_fit, _rules_clash, _cannot_pack, _overused, too_few_positions
    if any(bound(*plain) for plain in relaxations(instance, question) for bound in bounds):
        return True
    if ONE_CLOCK(instance) and not instance.rules.equipment.scarce:
        return False
    return RELAXATION(instance) and too_few_workers(instance, question)


def overworked(instance: Instance, question: Question) -> bool:
    """The quickest of the bounds: there is more work than the stations have time for.

    Alone among them, it also rules out every shorter cycle where positions are parallel.
    """
    if ONE_CLOCK(instance):
        return instance.work_of(instance.everything) > question.stations * question.load
    return RELAXATION(instance) and too_much_work(instance, question)


def _overused(instance: Instance, question: Question) -> bool:
    for resource in instance.rules.resources.all:
        places = question.positions if resource.scope == "position" else question.stations
        if sum(instance.use_of(resource).values()) > places * resource.capacity:
            return True
    return False


def _task_cannot_fit(instance: Instance, question: Question) -> bool:
    rules, times = instance.rules, instance.times
    return (
        rules.suits[LEFT] | rules.suits[RIGHT] != instance.everything
        or max(times) > question.load
        or any(start + times[task] > question.cycle for task, start in rules.starts.items())
        or any(
            instance.time_of(mates) > question.load for mates in set(rules.station_masks.values())
        )
    )


def _rules_clash(instance: Instance, question: Question) -> bool:
    """Whether fixtures or locks run against the precedences, or overfill a position."""
    rules = instance.rules
    return (
        min(rules.gaps) < 0
        or any(
            instance.needed_by(earlier) & later
            for places in (instance.fixtures, rules.locked.values())
            for earlier, later in combinations(places, 2)
        )
        or any(instance.work_of(block) > instance.sides * question.load for block in instance.needs)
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
        for bound in instance.needing
    )
    return left + right > question.stations or max(left, right) > question.positions
