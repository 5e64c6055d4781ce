"""One order for a position's tasks, in which every model is done in time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from random import Random

from ..instance.bitset import members
from .seats import Seats
from .timing import Position, PositionTiming

_ORDERS = 4
_ORDERS_WITH_LOCKS = 10
"""As in `timing.py`, they are few because a position is timed at nearly every move."""


def time_models(rules: Seats, crews: Sequence[int], window: int) -> PositionTiming:
    """As `time_position`. The starts only give the order."""
    position = Position(rules, crews, rules.instance.times, window)
    order: Iterable[int] = position.sides
    overrun = _overrun(rules, position.sides, order, window)
    for other in _orders(rules, position, crews) if any(overrun) else ():
        if sum(found := _overrun(rules, position.sides, other, window)) < sum(overrun):
            order, overrun = other, found
            if not any(overrun):
                break
    return PositionTiming(overrun, {task: turn for turn, task in enumerate(order)})


def _orders(rules: Seats, position: Position, crews: Sequence[int]) -> Iterator[list[int]]:
    """Each is dispatched as if there were one model: the mean unit, and then the slowest ones."""
    yield _in_turn(position, _widest_margins(rules, position))
    models, tasks = rules.instance.models, position.sides
    totals = map(sum, zip(*(models.times[task] for task in tasks), strict=True))
    slowest = [
        model
        for _, model in sorted(zip(totals, range(len(models.mix.names)), strict=True), reverse=True)
    ]
    for attempt in range((_ORDERS_WITH_LOCKS if position.locked else _ORDERS) - 1):
        model = slowest[attempt // 2 % len(slowest)]
        times = {task: models.times[task][model] * models.grain for task in tasks}
        if attempt == 0:
            one = position
        elif position.locked and attempt % 2:
            longest = {task: max(models.times[task]) * models.grain for task in tasks}
            one = Position(rules, crews, longest, position.cycle)
        else:
            one = Position(rules, crews, times, position.cycle)
        random = Random(attempt) if attempt > 2 else None
        yield _in_turn(
            one, {t: random.randrange(one.cycle) for t in tasks} if random else one.urgency()
        )


def _widest_margins(rules: Seats, position: Position) -> dict[int, int]:
    """Do first what the other worker waits for, and last what waits for the other worker."""
    sides, time = position.sides, position.time
    held: dict[int, int] = {}
    for task in sides:
        before = (each for each in rules.predecessors[task] if each in sides)
        held[task] = max([held[t] + time[t] * (sides[t] != sides[task]) for t in before], default=0)
    urgency, last = position.urgency(), 2 * position.cycle
    return {t: due if due < position.cycle else last + held[t] for t, due in urgency.items()}


def _in_turn(position: Position, priority: Mapping[int, int]) -> list[int]:
    starts, time = position.dispatch(priority, forwards=True).starts, position.time
    if not position.locked:
        return [*starts]
    # A task that is late for its lock must still come after its predecessors.
    turns: dict[int, tuple[int, int]] = {}
    for task in position.sides:
        before = (turns[each] for each in position.rules.predecessors[task] if each in turns)
        turns[task] = max([(starts[task], starts[task] + time[task]), *before])
    return sorted(turns, key=turns.__getitem__)


def _overrun(
    rules: Seats, teams: Mapping[int, int], order: Iterable[int], window: int
) -> list[int]:
    """By how much each worker breaks the mean rule or the peak rule, or misses a locked start."""
    models, predecessors, locks = rules.instance.models, rules.predecessors, rules.starts
    later, grain = models.later, models.grain
    clocks, unfitted, late = [0] * rules.width, [0] * rules.width, [0] * rules.width
    finishes: dict[int, int] = {}
    workers_of = [tuple(members(team)) for team in range(1 << rules.width)]
    for task in order:
        workers, arrival = workers_of[teams[task]], 0
        for before in predecessors[task]:
            if before in finishes:
                arrival = later(arrival, finishes[before]) if arrival else finishes[before]
        free = later(*clocks) if workers[1:] else clocks[workers[0]]
        finish = models.finish(task, arrival, free, locks.get(task))
        if finish is None:
            start = later(arrival, free) & ~models.skipped[task]
            late[workers[0]] += max(models.unpack(start)) * grain - locks[task]
            finish = models.finish(task, arrival, free) or 0
        finishes[task] = finish
        for worker in workers:
            clocks[worker] = models.moved_on(clocks[worker], task, finish)
            unfitted[worker] += models.unfitted[task]
    deadline, overrun = models.mix.deadline(window), []
    for clock, saved, missed in zip(clocks, unfitted, late, strict=True):
        mean = (models.weighted(clock) - saved) * grain - window * rules.scale
        peak = max(models.unpack(clock)) * grain - deadline
        overrun.append(max(mean, peak * rules.scale, 0) + missed * rules.scale)
    return overrun
