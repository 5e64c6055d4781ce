"""How large a line is: the tightest question that it answers."""

from bisect import bisect_left
from collections import Counter, defaultdict
from typing import NamedTuple

from .bitset import mask_of
from .instance import Instance
from .question import WORKERS, Line, Question, Spot
from .support import ONE_CLOCK
from .timing import in_order


class _Done(NamedTuple):
    """That of one station, in ticks."""

    tasks: int
    weighted: int
    """The load, exactly."""
    latest: int
    """The last finish of any model."""
    window: int
    """The least cycle time × copies at which the peak rule and the mean rule hold."""


def sizes_of(instance: Instance, line: Line) -> Question:
    """For a line on which each task has one time, and each station one worker."""
    loads: Counter[tuple[int, int]] = Counter()
    latest = 0
    for time, (position, side, start) in zip(instance.times, line, strict=True):
        latest = max(latest, start + time)
        for worker in WORKERS[side]:
            loads[position, worker] += time
    return Question(latest, max(loads.values()), len(loads), len({at for at, _ in loads}))


def sizes_within(instance: Instance, line: Line, most: Question, least: int) -> Question | None:
    """The line's sizes, unless they exceed `most`.

    Copies, and so workers, depend on the cycle. They are counted at the shortest one, from `least`
    on, at which the line runs with no more than the most workers.
    """
    sizes = sizes_of(instance, line) if ONE_CLOCK(instance) else _sizes(instance, line, most, least)
    return sizes if sizes and all(map(int.__le__, sizes, most)) else None


def _sizes(instance: Instance, line: Line, most: Question, cycle: int) -> Question | None:
    models, rules, work = instance.models, instance.rules, _workloads(instance, line)
    spans: Counter[int] = Counter()
    for span, here in zip(models.spans, line, strict=True):
        spans[here.position] = max(spans[here.position], span if models.parallel else 1)
    if work is None:
        return None

    def copies_at(cycle: int) -> dict[Spot, int]:
        return {station: -(-spans[station[0]] // cycle) for station in work}

    def is_staffed(cycle: int) -> bool:
        copies = copies_at(cycle)
        return all(
            sum(copies[at] for at, each in work.items() if each.tasks & tasks) <= workers
            for tasks, workers in [(instance.everything, most.stations), *rules.equipment.scarce]
        )

    # A longer cycle never has more copies, so none that would do is passed over.
    cycle = max(cycle, *(each.window - spans[at[0]] for at, each in work.items()))
    cycle += bisect_left(range(cycle, most.cycle + 1), True, key=is_staffed)
    copies = copies_at(cycle)
    while (needed := max(-(-each.window // copies[at]) for at, each in work.items())) > cycle:
        cycle, copies = needed, copies_at(needed)
    limited = ((at, limit) for at, limit in rules.limits.items() if at in work)
    if any(work[at].weighted > limit * copies[at] * models.scale for at, limit in limited):
        return None
    load = max(-(-models.mix.ticks(each.weighted) // copies[at]) for at, each in work.items())
    peak = max(-(-each.latest // copies[at]) for at, each in work.items())
    return Question(cycle, load, sum(copies.values()), len(spans), peak)


def _workloads(instance: Instance, line: Line) -> dict[Spot, _Done] | None:
    """Each model runs the line's order as early as it can. None if one misses a locked start."""
    models, predecessors = instance.models, instance.network.predecessors
    clocks: dict[Spot, int] = defaultdict(int)
    crews: dict[Spot, list[int]] = defaultdict(list)
    finishes: dict[int, int] = {}
    for task in in_order(instance, line):
        position, side, _ = line[task]
        arrival = free = 0
        for before in predecessors[task]:
            if line[before].position == position:
                arrival = models.later(arrival, finishes[before])
        for worker in WORKERS[side]:
            free = models.later(free, clocks[position, worker])
        finish = models.finish(task, arrival, free, instance.rules.starts.get(task))
        if finish is None:
            return None
        finishes[task] = finish
        for worker in WORKERS[side]:
            clocks[position, worker] = models.moved_on(clocks[position, worker], task, finish)
            crews[position, worker].append(task)

    def work(tasks: list[int], finish: int) -> _Done:
        grain, latest = models.grain, max(models.unpack(finish)) * models.grain
        busy = models.weighted(finish) - sum(map(models.unfitted.__getitem__, tasks))
        load = sum(map(models.loads.__getitem__, tasks))
        window = models.mix.least_window(busy * grain, latest)
        return _Done(mask_of(tasks), load * grain, latest, window)

    return {station: work(tasks, clocks[station]) for station, tasks in crews.items()}
