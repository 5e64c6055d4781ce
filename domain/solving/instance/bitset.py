"""Sets of tasks as integers: task `n` is in the set when bit `n` is on."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import accumulate
from operator import or_


def members(tasks: int) -> Iterator[int]:
    """Highest first, which is the quicker way."""
    while tasks:
        task = tasks.bit_length() - 1
        tasks ^= 1 << task
        yield task


def ascending(tasks: int) -> Iterator[int]:
    while tasks:
        lowest = tasks & -tasks
        yield lowest.bit_length() - 1
        tasks ^= lowest


def union(masks: Iterable[int]) -> int:
    return reduce(or_, masks, 0)


def mask_of(tasks: Iterable[int]) -> int:
    return union(1 << task for task in tasks)


class Ranking:
    """Tasks in order of a key. Its questions cost a bisection, however large the set."""

    def __init__(self, keys: Sequence[float]) -> None:
        self._key = keys.__getitem__
        self._order = sorted(range(len(keys)), key=self._key)
        self._keys = sorted(keys)
        self._prefixes = [0, *accumulate([1 << task for task in self._order], or_)]

    def first(self, tasks: int) -> int:
        """The task with the least key, in a set that is not empty."""
        return self._order[bisect_left(self._prefixes, 1, key=tasks.__and__) - 1]

    def leading(self, tasks: int, most: int) -> int:
        """So many of the tasks, with the least keys."""
        if tasks.bit_count() <= most:
            return tasks
        index = bisect_left(self._prefixes, most, key=lambda prefix: (tasks & prefix).bit_count())
        return tasks & self._prefixes[index]

    def sorted(self, tasks: int) -> list[int]:
        found = []
        while tasks:  # As in `members`, but this is the busiest loop of the search.
            found.append(task := tasks.bit_length() - 1)
            tasks ^= 1 << task
        found.sort(key=self._key)
        return found

    def up_to(self, key: float) -> int:
        """The tasks whose key is no greater."""
        return self._prefixes[bisect_right(self._keys, key)]


class Totals:
    """Adds up a number over a set, one binary digit at a time instead of one task at a time."""

    def __init__(self, numbers: Sequence[int]) -> None:
        self._digits = [
            (digit, mask_of(task for task, number in enumerate(numbers) if number >> digit & 1))
            for digit in range(max(numbers, default=0).bit_length())
        ]

    def __call__(self, tasks: int) -> int:
        return sum([(tasks & having).bit_count() << digit for digit, having in self._digits])
