"""Feasibility by brute force. It imports nothing from Linewright, so shares no mistake with it."""

from fractions import Fraction
from graphlib import TopologicalSorter
from itertools import combinations
from math import ceil


def faults(product, schedule, cycle=None):
    """Every rule that a schedule breaks. Entries are (task, position, side, start, finish)."""
    cycle = cycle or product.cycle
    schedule = list(schedule)
    if sorted(entry[0] for entry in schedule) != sorted(product.tasks):
        return ["not every task is placed exactly once"]
    position = {entry[0]: entry[1] for entry in schedule}
    workers = {
        task: {(at, each) for each in (("L", "R") if side == "B" else (side,))}
        for task, at, side, _, _ in schedule
    }
    found = []
    for task, at, side, _, _ in schedule:
        wanted = product.tasks[task].side
        allowed = [""] if product.sides == 1 else ["L", "R"] if wanted == "E" else [wanted]
        if side not in allowed or at < 1 or (wanted == "B" and product.sides == 1):
            found.append(f"{task} is in the wrong place")
    copies = copies_needed(product, position, cycle)
    if has_models(product):
        found += _model_faults(product, schedule, workers, copies, cycle)
    else:
        found += _timing_faults(product, schedule, workers, copies, cycle)
    for station, limit in product.limits.items():
        loads = [mean(product, task) for task in product.tasks if station in workers[task]]
        if sum(loads) > limit * copies.get(station[0], 1) or (loads and limit == 0):
            found.append(f"{station} is over its limit")
    for task, lock in product.locks.items():
        is_both = len(workers[task]) == 2 and position[task] == lock.station[0]
        if not (is_both or lock.station in workers[task]):
            found.append(f"{task} is not at its lock")
    for group in product.groups:
        if not set.intersection(*(workers[task] for task in group)):
            found.append(f"{group} is split")
    for group, scope in product.apart.items():
        for a, b in combinations(group, 2):
            if position[a] == position[b] if scope == "position" else workers[a] & workers[b]:
                found.append(f"{a} and {b} are not apart")
    found += _equipment_faults(product, workers, copies)
    return found + _floor_faults(product, position, workers)


def has_models(product):
    return bool(product.models) or any(task.rate != 1 for task in product.tasks.values())


def shares(product):
    demands = {name: Fraction(demand) for name, demand in product.models.items()} or {"": 1}
    return {name: Fraction(demand, sum(demands.values())) for name, demand in demands.items()}


def time_in(product, task, model):
    return product.tasks[task].times.get(model, product.tasks[task].time)


def mean(product, task):
    fitted = sum(share * time_in(product, task, name) for name, share in shares(product).items())
    return Fraction(product.tasks[task].rate) * fitted


def copies_needed(product, position, cycle):
    found = dict.fromkeys(position.values(), 1)
    for task, at in position.items() if product.parallel else ():
        longest = max(time_in(product, task, model) for model in shares(product))
        need = max(longest / Fraction(product.peak), mean(product, task))
        found[at] = max(found[at], ceil(need / cycle))
    return found


def count_workers(product, schedule, cycle=None):
    schedule = list(schedule)
    copies = copies_needed(product, {e[0]: e[1] for e in schedule}, cycle or product.cycle)
    staffed = {(e[1], side) for e in schedule for side in (e[2].replace("B", "LR") or [""])}
    return sum(copies[at] for at, _ in staffed)


def _timing_faults(product, schedule, workers, copies, cycle):
    position, start, finish = ({entry[0]: entry[i] for entry in schedule} for i in (1, 3, 4))
    found = []
    for task, at in position.items():
        if finish[task] - start[task] != product.tasks[task].time:
            found.append(f"{task} has the wrong time")
        if start[task] < 0 or finish[task] > cycle * copies[at]:
            found.append(f"{task} is outside the cycle")
        if task in product.locks and product.locks[task].start not in (None, start[task]):
            found.append(f"{task} is not at its lock")
    for a, b in combinations(product.tasks, 2):
        if workers[a] & workers[b] and start[a] < finish[b] and start[b] < finish[a]:
            found.append(f"{a} and {b} overlap")
    for a, b in product.precedences:
        if (position[a], finish[a]) > (position[b], start[b]):
            found.append(f"{b} starts before {a} finishes")
    return found


def _model_faults(product, schedule, workers, copies, cycle):
    """The entries' starts only give the order. Each model runs it as early as it can."""
    turn = {entry[0]: (entry[1], *entry[3:]) for entry in schedule}
    before = {task: [a for a, b in product.precedences if b == task] for task in product.tasks}
    found = [f"{b} comes before {a}" for a, b in product.precedences if turn[a] > turn[b]]
    order = list(TopologicalSorter(before).static_order())
    order.sort(key=turn.__getitem__)
    busy = dict.fromkeys(set().union(*workers.values()), 0)
    for model, share in shares(product).items() if not found else ():
        clock, done = dict.fromkeys(busy, 0), {}
        for task in order:
            time, lock = time_in(product, task, model), product.locks.get(task)
            done[task] = max([0, *(done[a] for a in before[task] if turn[a][0] == turn[task][0])])
            if time or not model:
                start = max(done[task], *(clock[each] for each in workers[task]))
                if lock and lock.start is not None:
                    found += [f"{task} is not at its lock"] * (start > lock.start)
                    start = lock.start
                done[task] = start + time
                for each in workers[task]:
                    clock[each] = done[task]
                    busy[each] -= share * time * (1 - Fraction(product.tasks[task].rate))
        for each, finish in clock.items():
            busy[each] += share * finish
            if finish > Fraction(product.peak) * cycle * copies[each[0]]:
                found.append(f"{each} breaks the peak rule in {model}")
    over = (each for each, time in busy.items() if time > cycle * copies[each[0]])
    return found + [f"{each} breaks the mean rule" for each in over]


def _equipment_faults(product, workers, copies):
    found, users = [], {}
    for station in set().union(*workers.values()):
        tasks = [task for task in product.tasks.values() if station in workers[task.id]]
        for name, most in product.caps.items():
            if sum(task.attributes.get(name, 0) for task in tasks) > most:
                found.append(f"{station} is over the cap on {name}")
        kinds = {need for task in tasks for need in task.needs}
        if len(kinds) > (product.most_equipment or len(kinds)):
            found.append(f"{station} needs too many kinds of equipment")
        for kind in kinds:
            users.setdefault(kind, set()).add(station)
    for kind, (stations, most) in product.equipment.items():
        used = users.get(kind, set())
        if stations and not used <= set(stations):
            found.append(f"{kind} is needed where it is not")
        if most is not None and sum(copies[at] for at, _ in used) > most:
            found.append(f"too many workers need {kind}")
    return found


def _floor_faults(product, position, workers):
    found = []
    staffed = sorted(set(position.values()))
    marks = [(0, 0)]
    if product.floor:
        marks.append((product.floor + 1, len(staffed) + 1))
    for (location, side), group in product.fixtures.items():
        shared = set.intersection(*(workers[task] for task in group))
        if not any(side in ("", each) for _, each in shared):
            found.append(f"{group} is not at its fixture")
        marks.append((location, staffed.index(position[group[0]]) + 1))
    for (i, rank_i), (j, rank_j) in combinations(sorted(marks), 2):
        if not min(1, j - i) <= rank_j - rank_i <= j - i:
            found.append(f"locations {i} and {j} are {rank_j - rank_i} positions apart")
    return found
