"""The second step in drawing a network: an order in each row with few crossings, and room."""

from bisect import bisect_right, insort
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from random import Random
from statistics import fmean

from .layering import Layers, Vertex

# A lane holds only an arc, so it needs just the room to tell that from its neighbours.
LANE_WIDTH = 9
_SWEEPS = 8
"""Barycentre sweeps soon repeat themselves, so further time goes to fresh attempts."""
_EFFORT, _MOST_ATTEMPTS = 6000, 24
"""Attempts times nodes: a small network gets many attempts, and a large one few."""
_RELAXATIONS = 40
"""A pass moves a node only as far as its neighbours, so long lanes need many to straighten."""
_UNHURRIED = 50
"""The sheets that get every pass, which takes some seconds. More sheets share as many passes."""


def row_width(row: Sequence[Vertex], task_width: float) -> float:
    return sum(LANE_WIDTH if node.lane else task_width for node in row)


def place(layers: Layers, task_width: float, width: float, hurry: int = 1) -> dict[Vertex, float]:
    """The middle of each node, from 0 to `width`. A network always gets the same places."""
    nodes = [node for row in layers.rows for node in row]
    graph = _Graph(nodes, layers)
    attempts = max(1, min(_EFFORT // hurry // len(nodes), _MOST_ATTEMPTS))
    _, rows = min(order for seed in range(attempts) for order in graph.orders(Random(seed)))
    sizes = [LANE_WIDTH if node.lane else task_width for node in nodes]
    passes = max(_RELAXATIONS * _UNHURRIED // max(hurry, _UNHURRIED), 2)
    return dict(zip(nodes, graph.spread(rows, sizes, width, passes), strict=True))


class _Graph:
    """Nodes are indices here, since this is where the time goes."""

    def __init__(self, nodes: list[Vertex], layers: Layers) -> None:
        index = {node: number for number, node in enumerate(nodes)}
        self._nodes = nodes
        self._rows = [[index[node] for node in row] for row in layers.rows]
        self._above: list[list[int]] = [[] for _ in nodes]
        self._below: list[list[int]] = [[] for _ in nodes]
        for upper, lower in layers.links:
            self._above[index[lower]].append(index[upper])
            self._below[index[upper]].append(index[lower])
        self._rank = [0] * len(nodes)

    def orders(self, random: Random) -> Iterator[tuple[int, list[list[int]]]]:
        """Barycentre sweeps, down and up, each with the number of crossings that it leaves."""
        visit = self._walk(random)
        rows = [self._ranked(sorted(row, key=visit.__getitem__)) for row in self._rows]
        for sweep in range(_SWEEPS):
            fixed = self._below if sweep % 2 else self._above
            for row in reversed(rows) if sweep % 2 else rows:
                self._follow(row, fixed)
            for row in rows:
                self._swap_neighbours(row)
            crossings = sum(map(self._crossings, rows))
            yield crossings, [list(row) for row in rows]
            if not crossings:
                return

    def spread(
        self, rows: list[list[int]], sizes: list[float], width: float, passes: int
    ) -> list[float]:
        """Again and again, move each row's nodes as near to their neighbours as room allows."""
        x = [width / 2] * len(sizes)
        for row in (rows + rows[::-1]) * passes:
            pulls = [self._pull(node, x) for node in row]
            spaced = _space(pulls, [sizes[node] for node in row], width)
            for node, middle in zip(row, spaced, strict=True):
                x[node] = middle
        return x

    def _walk(self, random: Random) -> dict[int, int]:
        """A depth-first order, which starts connected tasks off side by side."""
        visit: dict[int, int] = {}
        waiting = random.sample(range(len(self._nodes)), len(self._nodes))
        while waiting:
            if (node := waiting.pop()) not in visit:
                visit[node] = len(visit)
                near = self._above[node] + self._below[node]
                waiting += random.sample(near, len(near))
        return visit

    def _ranked(self, row: list[int]) -> list[int]:
        for rank, node in enumerate(row):
            self._rank[node] = rank
        return row

    def _follow(self, row: list[int], fixed: list[list[int]]) -> None:
        """Sort by the neighbours in the fixed row. A node that has none keeps its place."""
        rank = self._rank.__getitem__
        linked = [node for node in row if fixed[node]]
        linked.sort(key=lambda node: sum(map(rank, fixed[node])) / len(fixed[node]), reverse=True)
        row[:] = [linked.pop() if fixed[node] else node for node in row]
        self._ranked(row)

    def _swap_neighbours(self, row: list[int]) -> None:
        """Slide each node to the place in its row where it makes the fewest crossings."""
        rank = self._rank
        ends = {
            node: [[rank[near] for near in side[node]] for side in (self._above, self._below)]
            for node in row
        }
        for node in list(row):
            row.remove(node)
            up, down = ends[node]
            cost = least = best = 0
            for passed, other in enumerate(row, 1):
                for ours, theirs in ((up, ends[other][0]), (down, ends[other][1])):
                    for a in ours:
                        for b in theirs:
                            cost += (a < b) - (a > b)
                if cost < least:
                    least, best = cost, passed
            row.insert(best, node)
        self._ranked(row)

    def _crossings(self, row: list[int]) -> int:
        seen: list[int] = []
        total = 0
        for node in row:
            for end in sorted(self._rank[lower] for lower in self._below[node]):
                total += len(seen) - bisect_right(seen, end)
                insort(seen, end)
        return total

    def _pull(self, node: int, x: list[float]) -> tuple[float, float]:
        """Where a node wants to be, and how much. Lanes pull hardest, to run straight."""
        near = self._above[node] + self._below[node]
        if not near:
            return x[node], 0.01
        lane = self._nodes[node].lane
        weights = [12 if lane and self._nodes[other].lane else 1 for other in near]
        return fmean([x[other] for other in near], weights), sum(weights)


def _space(pulls: list[tuple[float, float]], sizes: list[float], width: float) -> list[float]:
    """The nearest places that keep the order and do not overlap: pool adjacent violators."""
    packed = [(left + right) / 2 for left, right in pairwise(accumulate(sizes, initial=0.0))]
    pools: list[tuple[float, float, int]] = []
    for (wanted, weight), offset in zip(pulls, packed, strict=True):
        shift, members = wanted - offset, 1
        while pools and pools[-1][0] > shift:
            other, other_weight, others = pools.pop()
            shift = (shift * weight + other * other_weight) / (weight + other_weight)
            weight, members = weight + other_weight, members + others
        pools.append((shift, weight, members))
    slack = width - sum(sizes)
    shifts = (min(max(shift, 0), slack) for shift, _, members in pools for _ in range(members))
    return [offset + shift for offset, shift in zip(packed, shifts, strict=True)]
