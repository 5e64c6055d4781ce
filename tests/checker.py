"""Feasibility by brute force. It imports nothing from Linewright, so shares no mistake with it."""

from itertools import combinations


def faults(product, schedule, cycle=None):
    """Every rule that a schedule breaks. Entries are (task, position, side, start, finish)."""
    cycle = cycle or product.cycle
    schedule = list(schedule)
    if sorted(entry[0] for entry in schedule) != sorted(product.tasks):
        return ["not every task is placed exactly once"]
    position = {entry[0]: entry[1] for entry in schedule}
    start = {entry[0]: entry[3] for entry in schedule}
    finish = {entry[0]: entry[4] for entry in schedule}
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
        if finish[task] - start[task] != product.tasks[task].time:
            found.append(f"{task} has the wrong time")
        if start[task] < 0 or finish[task] > cycle:
            found.append(f"{task} is outside the cycle")
    for a, b in combinations(product.tasks, 2):
        if workers[a] & workers[b] and start[a] < finish[b] and start[b] < finish[a]:
            found.append(f"{a} and {b} overlap")
    for a, b in product.precedences:
        if (position[a], finish[a]) > (position[b], start[b]):
            found.append(f"{b} starts before {a} finishes")
    for station, limit in product.limits.items():
        times = [task.time for task in product.tasks.values() if station in workers[task.id]]
        if sum(times) > limit or (times and limit == 0):
            found.append(f"{station} is over its limit")
    for task, lock in product.locks.items():
        is_both = len(workers[task]) == 2 and position[task] == lock.station[0]
        if not (is_both or lock.station in workers[task]) or lock.start not in (None, start[task]):
            found.append(f"{task} is not at its lock")
    for group in product.groups:
        if not set.intersection(*(workers[task] for task in group)):
            found.append(f"{group} is split")
    for group, scope in product.apart.items():
        for a, b in combinations(group, 2):
            if position[a] == position[b] if scope == "position" else workers[a] & workers[b]:
                found.append(f"{a} and {b} are not apart")
    return found + _floor_faults(product, position, workers)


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
