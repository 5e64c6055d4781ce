"""Plain lines that stand in for one with models or parallel positions.

Whatever answers the question also answers each of theirs, so any bound on them holds for it.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..instance.instance import Instance
from ..instance.question import Question
from ..instance.support import ONE_CLOCK, RELAXATION
from .precedence import positions_to_end


class ModelDimension(NamedTuple):
    """A size for each task, and how much of it one worker can take."""

    sizes: Sequence[int]
    capacity: int
    chain: int
    """How much of it can lie along one chain of precedences at a position, for each copy."""


def mean_load(instance: Instance, question: Question) -> ModelDimension:
    models = instance.models
    twice = min(2 * question.cycle * models.scale, (2 * question.load + 1) * models.scale - 1)
    capacity = _share(instance, question, twice, 2 * models.grain)
    # A worker may do an option while waiting, so the mean rule sets no tighter limit on a chain.
    chain = capacity * instance.sides
    if not any(models.unfitted) and not any(models.skipped):
        chain = _share(instance, question, question.cycle * models.scale, models.grain)
    return ModelDimension(models.loads, capacity, chain)


def model_dimensions(instance: Instance, question: Question) -> Iterator[ModelDimension]:
    """One for each of the models' `dimensions`."""
    models = instance.models
    most, least = models.mix.peak
    latest = min(question.cycle * most, question.peak * least)
    capacity = _share(instance, question, latest, least * models.grain)
    yield mean_load(instance, question)
    yield from (ModelDimension(times, capacity, capacity) for times in models.dimensions[1:])


def relaxations(instance: Instance, question: Question) -> Iterator[tuple[Instance, Question]]:
    """With parallel positions they hold at the question's cycle, and perhaps at no shorter one."""
    if ONE_CLOCK(instance):
        yield instance, question
    elif RELAXATION(instance):
        copies = instance.models.most_copies(question.cycle)
        stations = min(question.stations, question.positions * instance.sides)
        for plain, each in zip(instance.relaxed, model_dimensions(instance, question), strict=True):
            cycle, load = each.chain * copies, each.capacity * copies
            yield plain, Question(cycle, load, stations, question.positions)


def least_positions_to_end(instance: Instance, question: Question) -> list[int]:
    """`positions_to_end`, on any line that has a relaxation."""
    each = (positions_to_end(*plain) for plain in relaxations(instance, question))
    return [max(counts) for counts in zip(*each, strict=True)]


def _share(instance: Instance, question: Question, time: int, grain: int) -> int:
    """Whole grains. Several copies pool what is left over, so for them it is rounded up."""
    return time // grain if instance.models.most_copies(question.cycle) == 1 else -(-time // grain)
