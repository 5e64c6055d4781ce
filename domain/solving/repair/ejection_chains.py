"""Best-first search for the fewest moves, each making room for the one before it."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from heapq import heappop, heappush, nsmallest
from itertools import count
from math import inf
from random import Random
from typing import NamedTuple

from .effort import Effort
from .layout import Changes, Layout
from .neighbourhood import Move, Neighbourhood, shift

_BRANCHES = 30
_REVISIT = 0.25
"""What each visit to a station adds to the rank of chains that end there, to spread the search."""
_PATIENCE = 12_000
"""The effort that goes to bettering the first line found."""
_PULLS = (0, 1_000, 4_000)
"""The effort for each task that is sent home, round by round."""
_MOST_FOLLOWERS = 12


class _Chain(NamedTuple):
    rank: float
    serial: int
    moved: int
    strain: float
    """A hopeful guess, until the chain has been tried."""
    changes: Changes
    frozen: frozenset[int]
    """The tasks that it has moved, and does not move again."""
    focus: int | None = None
    """The most strained seat, once it has been tried."""


def mend_by_chain(
    layout: Layout,
    roots: Iterable[Changes],
    effort: Effort,
    random: Random,
    below: float = inf,
    frozen: Collection[int] = (),
) -> bool:
    """Leave the layout feasible with fewer than `below` tasks moved, or else as it was.

    Every chain begins with one of the `roots`, which are tried whatever the effort.
    """
    serials = count()
    heap = [_Chain(-inf, next(serials), 0, 0, root, frozenset(frozen)) for root in roots]
    visits: Counter[int] = Counter()
    seen: set[frozenset[tuple[int, int]]] = set()
    best = None
    while heap and (heap[0].rank == -inf or not effort.is_spent()):
        chain = heappop(heap)
        if chain.moved + (chain.strain > 0 and not layout.moved) >= below:
            continue
        if chain.focus is None:
            if (key := frozenset(chain.changes.items())) in seen:
                continue
            seen.add(key)
        elif (rank := chain.moved + chain.strain + _REVISIT * visits[chain.focus]) > chain.rank:
            heappush(heap, chain._replace(rank=rank))
            continue

        undo = layout.apply(chain.changes)
        strain, moved = layout.strain(), len(layout.moved)
        if not strain:
            if moved < below:
                best, below, effort = chain.changes, moved, effort.part(_PATIENCE)
        elif chain.focus is None:
            focus, total = max(strain, key=strain.__getitem__), sum(strain.values())
            rank = moved + total + _REVISIT * visits[focus]
            heappush(heap, chain._replace(rank=rank, moved=moved, strain=total, focus=focus))
        else:
            visits[chain.focus] += 1
            moves = Neighbourhood(layout, strain, {}, chain.frozen).moves(chain.focus, random)
            hopeful = [move for move in moves if moved + move[1] < below]
            for move in nsmallest(_BRANCHES, hopeful, key=lambda move: move[0] + move[1]):
                heappush(heap, _extended(chain, move, next(serials)))
        layout.apply(undo)
    if best is not None:
        layout.apply(best)
    return best is not None


def pull_back(layout: Layout, effort: Effort, random: Random) -> None:
    """Send moved tasks home, one at a time, wherever the line can be mended for fewer moves."""
    for amount in _PULLS:
        before = inf
        while len(layout.moved) < before:
            before = len(layout.moved)
            for task in random.sample(sorted(layout.moved), len(layout.moved)):
                if effort.is_spent():
                    return
                roots, mates = list(_ways_home(layout, task)), layout.rules.mates[task]
                mend_by_chain(layout, roots, effort.part(amount), random, len(layout.moved), mates)


def _extended(chain: _Chain, move: Move, serial: int) -> _Chain:
    relief, more, changes = move
    moved, strain = chain.moved + more, round(chain.strain + relief, 9)
    frozen = chain.frozen | {next(iter(changes))}
    return _Chain(moved + strain, serial, moved, strain, {**chain.changes, **changes}, frozen)


def _ways_home(layout: Layout, task: int) -> Iterator[Changes]:
    rules = layout.rules
    for home in rules.homes[task] if task in layout.moved else ():
        is_allowed = home & 1 in rules.sides[task] and rules.may_take(task, home >> 1)
        if is_allowed and (changes := shift(layout, task, home, _MOST_FOLLOWERS)):
            yield changes
