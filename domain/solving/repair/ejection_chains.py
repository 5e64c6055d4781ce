"""Ejection chains (Glover, 1996): best-first search for the fewest moves.

Each move makes room for the one before it.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from heapq import heappop, heappush
from itertools import count
from math import inf
from random import Random
from typing import NamedTuple

from .effort import Effort
from .neighbourhood import Neighbourhood, shift
from .seating import Changes, Neighbour, Seating

_BRANCHES = 30
"""The most hopeful moves that extend a chain. The rest would seldom get their turn."""
_REVISIT = 0.25
"""What each visit to a station adds to the rank of chains that end there, to spread the search."""
_PATIENCE = 12_000
"""The effort for bettering the first line found. Most edits end here, so it sets their delay."""
_PULLS = (0, 1_000, 4_000)
"""The effort for each task that is sent home, round by round: the cheap gains come first."""
_MOST_FOLLOWERS = 12
"""More than other moves may drag along, as these may be on their own way home."""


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


def ejection_chain(
    seating: Seating,
    roots: Iterable[Changes],
    effort: Effort,
    random: Random,
    below: float = inf,
    frozen: Collection[int] = (),
) -> bool:
    """Leave the seating feasible with fewer than `below` tasks moved, or else as it was.

    Every chain begins with one of the `roots`, which are tried whatever the effort.
    """
    serials = count()
    heap = [_Chain(-inf, next(serials), 0, 0, root, frozenset(frozen)) for root in roots]
    visits: Counter[int] = Counter()
    seen: set[frozenset[tuple[int, int]]] = set()
    best = None
    while heap and (heap[0].rank == -inf or not effort.is_spent()):
        chain = heappop(heap)
        if chain.moved + (chain.strain > 0 and not seating.moved) >= below:
            continue
        if chain.focus is None:
            if (key := frozenset(chain.changes.items())) in seen:
                continue
            seen.add(key)
        elif (rank := chain.moved + chain.strain + _REVISIT * visits[chain.focus]) > chain.rank:
            heappush(heap, chain._replace(rank=rank))
            continue

        undo = seating.apply(chain.changes)
        strain, moved = seating.strain(), len(seating.moved)
        if not strain:
            if moved < below:
                best, below, effort = chain.changes, moved, effort.part(_PATIENCE)
        elif chain.focus is None:
            focus, total = max(strain, key=strain.__getitem__), sum(strain.values())
            rank = moved + total + _REVISIT * visits[focus]
            heappush(heap, chain._replace(rank=rank, moved=moved, strain=total, focus=focus))
        else:
            visits[chain.focus] += 1
            around = Neighbourhood(seating, strain, {}, chain.frozen)
            hopeful = around.moves(chain.focus, random, below - moved)
            for move in sorted(hopeful, key=lambda move: move[0] + move[1])[:_BRANCHES]:
                heappush(heap, _extended(chain, move, next(serials)))
        seating.apply(undo)
    if best is not None:
        seating.apply(best)
    return best is not None


def pull_back(seating: Seating, effort: Effort, random: Random) -> None:
    """Send moved tasks home, one at a time, wherever the line can be mended for fewer moves."""
    for amount in _PULLS:
        before = inf
        while len(seating.moved) < before:
            before = len(seating.moved)
            for task in random.sample(sorted(seating.moved), len(seating.moved)):
                if effort.is_spent():
                    return
                roots, mates = list(_ways_home(seating, task)), seating.rules.mates[task]
                ejection_chain(
                    seating, roots, effort.part(amount), random, len(seating.moved), mates
                )


def _extended(chain: _Chain, move: Neighbour, serial: int) -> _Chain:
    relief, more, changes = move
    moved, strain = chain.moved + more, round(chain.strain + relief, 9)
    frozen = chain.frozen | {next(iter(changes))}
    return _Chain(moved + strain, serial, moved, strain, {**chain.changes, **changes}, frozen)


def _ways_home(seating: Seating, task: int) -> Iterator[Changes]:
    rules = seating.rules
    for home in rules.homes[task] if task in seating.moved else ():
        is_allowed = home % rules.width in rules.sides[task] and rules.may_take(task, home)
        if is_allowed and (changes := shift(seating, task, home, _MOST_FOLLOWERS)):
            yield changes
