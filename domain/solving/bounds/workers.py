"""Bounds on the workers of a line with models, parallel positions or scarce equipment."""

from collections.abc import Sequence
from heapq import nlargest

from ..instance.bitset import members
from ..instance.instance import Instance
from ..instance.question import Question
from .packing import Dimension, Weights, fewest_bins, packing_dimensions, resource_dimensions
from .relaxations import ModelDimension, mean_load, model_dimensions


def too_much_work(instance: Instance, question: Question) -> bool:
    """Whether the workers lack the time, at this cycle and at any shorter one."""
    models, workers = instance.models, instance.workers
    scale, (most, least) = models.scale, models.mix.peak
    # In ticks and their fractions, since several copies share out what rounding would lose.
    load = sum(map(int.__mul__, models.loads, workers)) * models.grain
    times = (sum(map(int.__mul__, each, workers)) for each in zip(*models.times, strict=True))
    heaviest, staff = max(times) * models.grain, question.stations
    # All the copies of a position have less than a cycle more than its longest task needs.
    spans = nlargest(question.positions, models.spans) if models.parallel else []
    return (
        load > instance.sides * (sum(spans) + question.positions * question.cycle) * scale
        or 2 * load > staff * min(2 * question.cycle, 2 * question.load + 1) * scale
        or heaviest * least > staff * min(question.cycle * most, question.peak * least)
    )


def too_few_workers(instance: Instance, question: Question) -> bool:
    """Whether all tasks, those of one side, or those of a scarce kind need more than there are."""
    sizes = list(model_dimensions(instance, question))

    def fewest(tasks: int, twice: int = 0) -> int:
        chosen = [*members(tasks), *members(tasks & twice)]
        return max(_fewest_workers(instance, question, each, chosen) for each in sizes)

    # Each position that is built several times has a long task of its own to thank.
    copies = (instance.models.copies(task, question.cycle) for task in instance.network.order)
    staff = min(question.stations, instance.sides * sum(nlargest(question.positions, copies)))
    crowds = [(instance.everything, staff), *instance.rules.equipment.scarce]
    if any(fewest(tasks, instance.rules.both) > workers for tasks, workers in crowds):
        return True
    return instance.sides == 2 and sum(map(fewest, instance.needing)) > staff


def _fewest_workers(
    instance: Instance, question: Question, dimension: ModelDimension, tasks: Sequence[int]
) -> int:
    models, (sizes, capacity, _) = instance.models, dimension
    capacity, copies = max(capacity, 1), [models.copies(task, question.cycle) for task in tasks]
    times = [sizes[task] for task in tasks]
    if models.most_copies(question.cycle) == 1:
        return fewest_bins([min(time, capacity) for time in times], capacity)
    fewest = max([-(-sum(times) // capacity), *copies])
    rests = [time - (each - 1) * capacity for time, each in zip(times, copies, strict=True)]
    is_all = instance.sides == 1 and len(tasks) == len(sizes)
    if is_all and all(rest > 0 for rest, each in zip(rests, copies, strict=True) if each > 1):
        # Each long task fills all copies but one, which leaves no room for a second. What is
        # left of it then packs with the short tasks as on a plain line.
        bins = fewest_bins([min(rest, capacity) for rest in rests], capacity)
        long = sum(each > 1 for each in copies)
        return max(fewest, sum(copies) - len(copies) + max(bins, long))
    return fewest


def worker_weights(instance: Instance, question: Question) -> Weights:
    """As `packing_dimensions`, in workers. The first is the mean load."""
    copies, twice = instance.models.most_copies(question.cycle), instance.workers
    dimensions = []
    for sizes, capacity, _ in model_dimensions(instance, question):
        dimensions.append(Dimension([*map(int.__mul__, sizes, twice)], station=capacity))
    sizes, capacity, _ = mean_load(instance, question)
    if copies == 1:
        dimensions += packing_dimensions(instance.relaxed[0], max(capacity, 1))[1:]
    else:
        for bound in instance.needing if instance.sides == 2 else ():
            own = [size * (bound >> task & 1) for task, size in enumerate(sizes)]
            dimensions.append(Dimension(own, position=copies * capacity))
        dimensions += resource_dimensions(instance)
    return Weights(dimensions, question.stations)


class ScarceNeeds:
    """The fewest workers that the remaining tasks of each scarce kind of equipment need."""

    def __init__(self, instance: Instance, question: Question) -> None:
        self._instance, self._question = instance, question
        self._capacity = max(mean_load(instance, question).capacity, 1)
        self._scarce = instance.rules.equipment.scarce
        self._known: dict[int, int] = {0: 0}

    def are_met(self, done: int, spare: Sequence[int]) -> bool:
        for (tasks, _), workers in zip(self._scarce, spare, strict=True):
            if self.fewest(tasks & ~done) > workers:
                return False
        return True

    def fewest(self, tasks: int) -> int:
        if tasks not in self._known:
            instance = self._instance
            sides = instance.needing if instance.sides == 2 else ()
            by_side = sum(self._packed(tasks & own, 0) for own in sides)
            self._known[tasks] = max(self._packed(tasks, instance.rules.both), by_side)
        return self._known[tasks]

    def _packed(self, tasks: int, twice: int) -> int:
        models, cycle = self._instance.models, self._question.cycle
        work = models.load_of(tasks) + models.load_of(tasks & twice)
        copies = max((models.copies(task, cycle) for task in members(tasks)), default=0)
        return max(-(-work // self._capacity), copies)
