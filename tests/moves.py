"""The fewest moves on a tiny line, from trying everything. It shares no code with the searches."""

from functools import cache
from itertools import combinations, permutations
from itertools import product as every_choice

from attrs import evolve

from tests.checker import count_workers, faults, has_models

_OF_THE_LINE = {"groups": frozenset(), "fixtures": {}, "floor": None}


def lines_within(product, homes, most):
    """The moves, workers and positions of every feasible line with at most so many moves."""
    marked = [*homes.values(), *product.limits, *(lock.station for lock in product.locks.values())]
    marked += [at for rule in product.equipment.values() for at in rule.stations]
    positions = range(1, max(at[0] for at in marked) + most + 1)
    home = {t: (at[0], "B" if product.tasks[t].side == "B" else at[1]) for t, at in homes.items()}
    timing, found = cache(lambda *crew: _timing(product, *crew)), set()
    for moves in range(most + 1):
        for moved in combinations(product.tasks, moves):
            elsewhere = [
                [at for at in every_choice(positions, _sides(product, t)) if at != home[t]]
                for t in moved
            ]
            for places in every_choice(*elsewhere):
                at = home | dict(zip(moved, places, strict=True))
                if any(at[a][0] > at[b][0] for a, b in product.precedences):
                    continue
                used = {position for position, _ in at.values()}
                crews = [(p, tuple((t, s) for t, (q, s) in at.items() if q == p)) for p in used]
                if all(timings := [timing(*crew) for crew in crews]):
                    schedule = [entry for each in timings for entry in each]
                    size = moves, count_workers(product, schedule), len(used)
                    if size not in found and not faults(product, schedule):
                        found.add(size)
    return found


def _sides(product, task):
    return [""] if product.sides == 1 else product.tasks[task].side.replace("E", "LR")


def _timing(product, position, crew):
    """An order in which one position keeps its own rules, if there is one."""
    tasks = {task: product.tasks[task] for task, _ in crew}
    part = evolve(
        product,
        tasks=tasks,
        precedences=frozenset(arc for arc in product.precedences if set(arc) <= tasks.keys()),
        locks={task: lock for task, lock in product.locks.items() if task in tasks},
        apart={pair: scope for pair, scope in product.apart.items() if set(pair) <= tasks.keys()},
        **_OF_THE_LINE,
    )
    must_wait = product.sides == 2 or part.locks
    for order in permutations(crew):
        done = [task for task, _ in order]
        if all(done.index(a) < done.index(b) for a, b in part.precedences):
            schedule = _in_turn(part, position, order, has_models(part))
            if not faults(part, schedule):
                return schedule
            if not must_wait:
                break
    return None


def _in_turn(product, position, order, is_mixed):
    schedule = []
    for turn, (task, side) in enumerate(order):
        lock = product.locks.get(task)
        waits = [
            finish
            for other, _, there, _, finish in schedule
            if there == side or "B" in (there, side) or (other, task) in product.precedences
        ]
        start = turn if is_mixed else max([*waits, (lock and lock.start) or 0])
        schedule.append((task, position, side, start, start + product.tasks[task].time))
    return schedule
