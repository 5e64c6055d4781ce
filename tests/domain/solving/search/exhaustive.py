"""The true optimum of a tiny line, from trying everything. It shares no code with the search."""

from itertools import permutations
from itertools import product as combinations

from tests.checker import faults

ENDLESS = 10**9


def sizes(schedule):
    """A schedule's value under each objective."""
    loads = {}
    for _, position, side, start, finish in schedule:
        for worker in "LR" if side == "B" else [side]:
            loads[position, worker] = loads.get((position, worker), 0) + finish - start
    return {
        "stations": len(loads),
        "positions": len({position for position, _ in loads}),
        "cycle": max(entry[4] for entry in schedule),
        "load": max(loads.values()),
    }


def score(product, goal, size):
    """What the goal makes of some sizes: less is better, and None does not meet it."""
    if size["stations"] > (goal.stations or ENDLESS):
        return None
    if size["positions"] > (goal.positions or ENDLESS):
        return None
    if goal.minimize != "cycle" and size["cycle"] > product.cycle:
        return None
    tie_break = {"stations": size["positions"], "positions": size["stations"]}
    tie_break["cycle"] = size["positions"]
    return size[goal.minimize], tie_break.get(goal.minimize, 0)


def optimum(product, goal, every_size):
    return min(filter(None, (score(product, goal, size) for size in every_size)), default=None)


def all_sizes(product):
    """The sizes of every way to give tasks stations that breaks no rule but the cycle time."""
    marked = [station.position for station in product.limits]
    marked += [lock.station.position for lock in product.locks.values()]
    found, timings = [], {}
    for positions in every_position(product, list(product.tasks), {}, {0, *marked}):
        for sides in combinations(*(every_side(product, task) for task in positions)):
            crews = {}
            for (task, position), side in zip(positions.items(), sides, strict=True):
                crews[position] = (*crews.get(position, ()), (task, side))
            schedule = []
            for position, crew in crews.items():
                if crew not in timings:
                    timings[crew] = _quickest(product, crew)
                schedule += [(task, position, *rest) for task, *rest in timings[crew]]
            if len(schedule) == len(positions):
                size = sizes(schedule)
                if size not in found and not faults(product, schedule, ENDLESS):
                    found.append(size)
    return found


def every_position(product, tasks, placed, marked, last=0):
    """Fill positions in order. An empty one only matters next to a lock or a limit."""
    if not tasks:
        yield placed
        return
    for position in {last + 1} | {at + step for at in marked for step in (0, 1) if at > last}:
        for chosen in combinations([True, False], repeat=len(tasks)):
            here = [task for task, take in zip(tasks, chosen, strict=True) if take]
            rest = [task for task in tasks if task not in here]
            if not here or any(a in rest and b in here for a, b in product.precedences):
                continue
            locks = {task: lock.station.position for task, lock in product.locks.items()}
            if all(locks.get(task, position) == position for task in here):
                more = placed | dict.fromkeys(here, position)
                yield from every_position(product, rest, more, marked, position)


def every_side(product, task):
    return [""] if product.sides == 1 else product.tasks[task].side.replace("E", "LR")


def _quickest(product, crew):
    """The timing of one position that ends soonest, over every order of its tasks."""
    timings = filter(None, (_timing(product, order) for order in permutations(crew)))
    return min(timings, key=lambda timing: max(entry[3] for entry in timing), default=[])


def _timing(product, order):
    timing = []
    for task, side in order:
        if any((task, earlier[0]) in product.precedences for earlier in timing):
            return None
        waits = [
            finish
            for other, there, _, finish in timing
            if there == side or "B" in (there, side) or (other, task) in product.precedences
        ]
        start, lock = max(waits, default=0), product.locks.get(task)
        if lock and lock.start is not None:
            if start > lock.start:
                return None
            start = lock.start
        timing.append((task, side, start, start + product.tasks[task].time))
    return timing
