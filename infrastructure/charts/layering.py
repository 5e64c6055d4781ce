"""The first step in drawing a network: rows that every arc runs down through."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from ...domain.model.product import Arc


class Vertex(NamedTuple):
    """A task; or a lane, which carries arcs `from` or `to` that task past a row."""

    task: str
    row: int
    lane: str = ""


class Layers(NamedTuple):
    rows: list[list[Vertex]]
    routes: dict[Arc, list[Vertex]]
    """Each arc's node in every row that it touches."""

    @property
    def links(self) -> list[tuple[Vertex, Vertex]]:
        return list(
            dict.fromkeys(pair for route in self.routes.values() for pair in pairwise(route))
        )


def layers(tasks: Sequence[str], arcs: Sequence[Arc], per_row: int) -> Layers:
    """`tasks` come in precedence order. No row gets more than `per_row` of them."""
    before: dict[str, list[str]] = {task: [] for task in tasks}
    after: dict[str, list[str]] = {task: [] for task in tasks}
    for first, second in arcs:
        before[second].append(first)
        after[first].append(second)
    row = _fill_rows(tasks, before, after, per_row)
    _shorten_arcs(row, before, after, per_row)

    routes = {}
    for first, second in arcs:
        # Long arcs share a lane when they share an end, which keeps a fan from filling the sheet.
        task, lane = (first, "from") if len(after[first]) >= len(before[second]) else (second, "to")
        lanes = (Vertex(task, passed, lane) for passed in range(row[first] + 1, row[second]))
        routes[first, second] = [Vertex(first, row[first]), *lanes, Vertex(second, row[second])]
    rows = defaultdict(list)
    nodes = [Vertex(task, row[task]) for task in tasks]
    for node in dict.fromkeys([*nodes, *(node for route in routes.values() for node in route)]):
        rows[node.row].append(node)
    return Layers([rows[index] for index in sorted(rows)], routes)


def _fill_rows(
    tasks: Sequence[str], before: dict[str, list[str]], after: dict[str, list[str]], per_row: int
) -> dict[str, int]:
    """Row by row, the ready tasks that have the longest chains below them."""
    depth: dict[str, int] = {}
    for task in reversed(tasks):
        depth[task] = 1 + max((depth[later] for later in after[task]), default=0)
    key = {task: (-depth[task], index, task) for index, task in enumerate(tasks)}
    waiting = {task: len(before[task]) for task in tasks}
    ready = sorted(key[task] for task in tasks if not waiting[task])
    row: dict[str, int] = {}
    number = 0
    while ready:
        for *_, task in [heappop(ready) for _ in range(min(per_row, len(ready)))]:
            row[task] = number
            for later in after[task]:
                waiting[later] -= 1
                if not waiting[later]:
                    heappush(ready, key[later])
        number += 1
    return row


def _shorten_arcs(
    row: dict[str, int], before: dict[str, list[str]], after: dict[str, list[str]], per_row: int
) -> None:
    """Let tasks sink towards their successors, where that makes their arcs no longer."""
    taken = Counter(row.values())
    for task in reversed(list(row)):
        if after[task] and len(after[task]) >= len(before[task]):
            lowest = min(row[later] for later in after[task]) - 1
            free = (at for at in range(lowest, row[task], -1) if taken[at] < per_row)
            taken[row[task]] -= 1
            row[task] = next(free, row[task])
            taken[row[task]] += 1
