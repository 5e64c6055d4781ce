"""Where a line has more positions than the floor has room for, between its fixtures."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .seats import Seats


class CrampedStretch(NamedTuple):
    positions: Sequence[int]
    """The staffed ones between two fixtures, or between a fixture and an end of the floor."""
    extra: int
    """How many of them are too many."""
    ends: tuple[int, ...]
    """A task of each of those fixtures."""


def cramped_stretches(
    rules: Seats, seats: Sequence[int], staffed: Sequence[int]
) -> Iterator[CrampedStretch]:
    """`seats` are by task, and `staffed` are positions, in order."""
    fixtures, floor = rules.instance.rules.fixtures, rules.instance.rules.floor
    marks: list[tuple[int, int, tuple[int, ...]]] = [(0, -1, ())]
    for tie in fixtures:
        rank = bisect_left(staffed, seats[tie.tasks[0]] // rules.width)
        marks.append((tie.location, rank, tie.tasks[:1]))
    if floor:
        marks.append((floor.locations + 1, len(staffed), ()))
    for (i, rank_i, first), (j, rank_j, second) in pairwise(marks):
        if (extra := rank_j - rank_i - (j - i)) > 0:
            yield CrampedStretch(staffed[rank_i + 1 : rank_j], extra, first + second)
