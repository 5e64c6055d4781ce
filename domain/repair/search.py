"""Three searches over the same moves: one thorough, one persistent, and one that tidies up."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from heapq import heapify, heappop, heappush, nsmallest
from itertools import count
from math import inf
from random import Random
from typing import NamedTuple

from .layout import Changes, Layout
from .moves import Move, Neighbourhood, shift

_BRANCHES = 30
_REVISIT = 0.25
_PATIENCE = 12_000
_TRIALS = 12
_MOVE_PRICE = 0.5


class _Chain(NamedTuple):
    rank: float
    serial: int
    moved: int
    hope: float
    """The strain: a guess until `focus` is known."""
    changes: Changes
    frozen: frozenset[int]
    focus: int | None = None


class Search:
    """Effort is counted in the layout's `work`, so that a seed always gives the same answer."""

    def __init__(self, layout: Layout, seed: int, stopped: Callable[[], bool]) -> None:
        self.layout = layout
        self.random = Random(seed)
        self.stopped = stopped

    def chain(
        self,
        roots: Sequence[Changes],
        effort: int,
        below: float = inf,
        frozen: Collection[int] = (),
    ) -> bool:
        """Best-first search for the fewest moves, each making room for the one before it.

        Leaves the layout feasible with fewer than `below` tasks moved, or else as it was.
        """
        layout, serials = self.layout, count()
        end = layout.work + effort
        heap = [_Chain(-inf, next(serials), 0, 0, root, frozenset(frozen)) for root in roots]
        visits: Counter[int] = Counter()
        seen: set[frozenset[tuple[int, int]]] = set()
        best = None
        while heap and (heap[0].rank == -inf or (layout.work < end and not self.stopped())):
            chain = heappop(heap)
            if chain.moved + (chain.hope > 0 and not layout.moved) >= below:
                continue
            if chain.focus is None:
                if (key := frozenset(chain.changes.items())) in seen:
                    continue
                seen.add(key)
            elif (rank := chain.moved + chain.hope + _REVISIT * visits[chain.focus]) > chain.rank:
                heappush(heap, chain._replace(rank=rank))
                continue
            undo = layout.apply(chain.changes)
            strain, moved = layout.strain(), len(layout.moved)
            if not strain:
                if moved < below:
                    best, below, end = chain.changes, moved, min(end, layout.work + _PATIENCE)
            elif chain.focus is None:
                focus, hope = max(strain, key=strain.__getitem__), sum(strain.values())
                rank = moved + hope + _REVISIT * visits[focus]
                heappush(
                    heap,
                    _Chain(rank, chain.serial, moved, hope, chain.changes, chain.frozen, focus),
                )
            else:
                visits[chain.focus] += 1
                moves = Neighbourhood(layout, strain, {}, chain.frozen).moves(
                    chain.focus, self.random
                )
                hopeful = [move for move in moves if moved + move[1] < below]
                for change, more, changes in nsmallest(
                    _BRANCHES, hopeful, key=lambda m: m[0] + m[1]
                ):
                    hope = round(chain.hope + change, 9)
                    leader = next(iter(changes))
                    heappush(
                        heap,
                        _Chain(
                            moved + more + hope,
                            next(serials),
                            moved + more,
                            hope,
                            {**chain.changes, **changes},
                            chain.frozen | {leader},
                        ),
                    )
            layout.apply(undo)
        if best is not None:
            layout.apply(best)
        return best is not None

    def walk(self, effort: int, downhill: bool = False) -> bool:
        """Tabu search for any feasible line. Stations that stay strained weigh more and more.

        `downhill` sheds work towards the end of the line, where stations can be added.
        """
        layout, random = self.layout, self.random
        end = layout.work + effort
        weights: dict[int, float] = {}
        barred: dict[tuple[int, int], int] = {}
        step = 0
        while strain := layout.strain():
            if layout.work >= end or self.stopped():
                return False
            step += 1
            focus = min(strain) if downhill else random.choice(list(strain))
            if downhill:
                weights[focus] = weights.get(focus, 1) + 1
            moves = Neighbourhood(layout, strain, weights, ()).moves(focus, random)
            gain, changes = self._best(
                moves, strain, weights, lambda c: any(barred.get(i, 0) > step for i in c.items())
            )
            if gain >= 0:
                weights[focus] = weights.get(focus, 1) + 0.3
            for left in layout.apply(changes).items():
                barred[left] = step + random.randint(3, 10)
        return True

    def pull_back(self, effort: int) -> None:
        """Send moved tasks home, one at a time, wherever the line can be mended for less."""
        layout, rules = self.layout, self.layout.rules
        end = layout.work + effort
        for each in (0, 1_000, 4_000):
            improved = True
            while improved:
                improved = False
                tasks = sorted(layout.moved)
                self.random.shuffle(tasks)
                for task in tasks:
                    if layout.work >= end or self.stopped():
                        return
                    roots = [
                        shift(layout, task, home, 12) or {}
                        for home in rules.homes[task]
                        if task in layout.moved
                        and home & 1 in rules.sides[task]
                        and rules.first[task] <= home >> 1 <= rules.last[task]
                    ]
                    if any(roots):
                        improved |= self.chain(roots, each, len(layout.moved), rules.mates[task])

    def _best(
        self,
        moves: list[Move],
        strain: Mapping[int, float],
        weights: Mapping[int, float],
        barred: Callable[[Changes], bool],
    ) -> tuple[float, Changes]:
        """Try the most hopeful moves until no other can beat the best of them."""
        layout, noise = self.layout, self.random.random

        def weighted(strain: Mapping[int, float]) -> float:
            return sum(weights.get(seat, 1) * price for seat, price in strain.items())

        heap = [
            (change + _MOVE_PRICE * more + 0.1 * noise(), index)
            for index, (change, more, _) in enumerate(moves)
        ]
        heapify(heap)
        now, trials = weighted(strain), 0
        best: tuple[float, Changes] = inf, {}
        while heap and heap[0][0] < best[0] and trials < _TRIALS:
            hope, index = heappop(heap)
            change, _, changes = moves[index]
            if not barred(changes):
                trials += 1
                undo = layout.apply(changes)
                score = hope - change + weighted(layout.strain()) - now
                layout.apply(undo)
                if score < best[0]:
                    best = score, changes
        return best
