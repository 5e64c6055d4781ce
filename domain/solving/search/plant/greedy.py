"""One good load for the next position."""

from ...instance.bitset import members
from ...instance.question import BOTH, LEFT, RIGHT, WORKERS
from ..loads.greedy import Dispatch
from ..space import Load
from .filling import Filling
from .pressure import WorkerBias

_MOST_DETOURS = 3
"""The ties that a load may begin and have to take back, before it leaves all ties for later."""


def greedy_load(
    filling: Filling, dispatch: Dispatch, bias: WorkerBias, patience: int
) -> Load | None:
    """Again and again, the worker who is free first takes the best task that needs no wait.

    A wait of up to `patience` counts as none. None if the load would be empty or break a rule.
    """
    for worker in (LEFT, RIGHT):
        shunned = dispatch.shunned[worker] | bias.shunned[worker]
        filling.suits[worker] &= ~shunned | filling.required
    for _ in range(_MOST_DETOURS):
        retreat = _fill(filling, dispatch, bias, patience)
        if retreat is None or not filling.required & ~filling.done:
            return filling.load()
        filling = retreat
    for worker in (LEFT, RIGHT):
        filling.suits[worker] &= ~filling.space.instance.rules.held | filling.required
    _fill(filling, dispatch, bias, patience)
    return filling.load()


def _fill(filling: Filling, dispatch: Dispatch, bias: WorkerBias, patience: int) -> Filling | None:
    """Returns the filling as it was before the tie that is unfinished, with that tie left out."""
    instance, models = filling.space.instance, filling.space.models
    rules, fitting, by_load = instance.rules, models.by_load.up_to, filling.space.longest_first
    priority, side, ending, urgent, _ = dispatch
    suits, busy, rooms, most = filling.suits, filling.busy, filling.rooms, filling.window.most_busy
    first, following, _, punctual = bias
    both, held, timing_of = rules.both, rules.held, filling.timing
    booked = filling.required & filling.space.booked
    is_open, retreat = [bool(suits[LEFT]), bool(suits[RIGHT])], None
    while is_open[LEFT] or is_open[RIGHT]:
        if not is_open[side] or (is_open[1 - side] and busy[1 - side] < busy[side]):
            side = 1 - side
        room = most - busy[side]
        if room > rooms[side]:
            room = rooms[side]
        choice, chosen = filling.ready & suits[side] & fitting(room) & ~booked, None
        if punctual and booked & suits[side]:
            choice &= filling.required
        while choice:
            if best := (
                choice & filling.required
                or choice & first[side]
                or choice & (following[side] | urgent[side])
            ):
                task = priority.first(best)
            else:
                task = (priority if room > ending else by_load).first(choice)
            choice ^= 1 << task
            at = BOTH if both >> task & 1 else side
            timing = timing_of(task, at)
            if timing is None or (held >> task & 1 and not _may_begin(filling, task, at)):
                continue
            if booked and not _leaves_time(filling, booked, at, timing[0]):
                continue
            if chosen is None or timing[1] < chosen[3]:
                chosen = task, at, *timing
                if timing[1] <= patience:
                    break
        if chosen is None and booked:
            chosen = _next_booked(filling, booked, side)
        if chosen is None:
            is_open[side] = False
            continue
        task = chosen[0]
        if held >> task & 1 and not filling.required >> task & 1:
            block = rules.position_masks[task]
            if not filling.required & ~filling.done or retreat is None:
                retreat = filling.copy()
            retreat.suits = [tasks & ~block for tasks in retreat.suits]
            filling.required |= instance.needs[block]
        filling.add(*chosen)
        booked &= ~filling.done
        is_open[1 - side] = bool(suits[1 - side])
    return retreat


def _may_begin(filling: Filling, task: int, side: int) -> bool:
    """Whether what has to come with a tied task is likely to fit."""
    instance, load_of = filling.space.instance, filling.space.models.load_of
    rules, undone = instance.rules, ~filling.done
    mates = rules.station_masks.get(task, 1 << task) & undone
    if any(mates & ~filling.suits[w] or load_of(mates) > filling.room(w) for w in WORKERS[side]):
        return False
    needs = instance.needs[rules.position_masks[task]] & undone
    return not needs & ~(filling.suits[LEFT] | filling.suits[RIGHT]) and load_of(needs) <= sum(
        filling.room(worker) for worker in range(instance.sides)
    )


def _leaves_time(filling: Filling, booked: int, side: int, finish: int) -> bool:
    """Whether a task that ends then lets its workers keep their locked starts."""
    rules, models = filling.space.instance.rules, filling.space.models
    return all(
        models.within(finish & ~models.skipped[task], models.at(rules.starts[task]))
        for task in members(booked)
        if any(filling.suits[worker] >> task & 1 for worker in WORKERS[side])
    )


def _next_booked(filling: Filling, booked: int, worker: int) -> tuple[int, int, int, int] | None:
    """The worker's earliest task with a locked start, if it can be done now."""
    rules = filling.space.instance.rules
    own = members(booked & filling.suits[worker])
    task = min(own, key=lambda task: (rules.starts[task], task), default=None)
    if task is None or not filling.ready >> task & 1:
        return None
    side = BOTH if rules.both >> task & 1 else worker
    timing = filling.timing(task, side)
    return timing and (task, side, *timing)
