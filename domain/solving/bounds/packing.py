"""Bin-packing bounds: what the stations can hold, whatever the precedences."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from heapq import nlargest
from itertools import accumulate, count
from operator import attrgetter
from typing import NamedTuple

from ..instance.instance import Instance

_MOST_PARTS = 12
"""Finer cuts come close to time itself, and add little."""
_MEASURES_KEPT = 4
"""The strongest so many functions, and resources. Each widens every node's weight."""


class Measure(NamedTuple):
    """A size for each task time, such that no station's sizes add up to more than `station`."""

    sizes: Mapping[int, int]
    station: int


def fewest_bins(times: Sequence[int], load: int) -> int:
    """A lower bound on the stations that hold these times, none of which exceeds the load."""
    counts = Counter(times)
    totals = (-(-_total(m, counts) // m.station) for m in _measures(counts, max(load, 1)))
    return max(min(len(times), 1), *totals)


def station_times(instance: Instance, tasks: int) -> list[int]:
    """The times of some tasks, with a B task once for each worker."""
    both = instance.rules.both
    return [
        time
        for task, time in enumerate(instance.times)
        if tasks >> task & 1
        for _ in range(1 + (both >> task & 1))
    ]


class Dimension(NamedTuple):
    """A size for each task, and how much of it each station, or each position, holds."""

    sizes: Sequence[int]
    station: int = 0
    position: int = 0


class Weights:
    """Weighs the tasks that remain in several dimensions at once, of which the first is work.

    A weight is one integer with a field for each dimension, so one subtraction takes a task off
    all the totals. A guard bit tops each field, and survives only if that total fits.
    """

    def __init__(self, dimensions: Sequence[Dimension], stations: int) -> None:
        most = (max(sum(sizes), (a + b) * stations) for sizes, a, b in dimensions)
        self._width = max(most).bit_length() + 2
        self._guards = self._station = self._position = 0
        self.weights = [0] * len(dimensions[0].sizes)
        for shift, (sizes, station, position) in zip(count(0, self._width), dimensions):
            self.weights = [old | n << shift for old, n in zip(self.weights, sizes, strict=True)]
            self._station |= station << shift
            self._position |= position << shift
            self._guards |= 1 << shift + self._width - 1

    def work(self, weight: int) -> int:
        return weight & (1 << self._width) - 1

    def holds(self, weight: int, stations: int, positions: int) -> bool:
        room = stations * self._station + positions * self._position
        return (self._guards + room - weight) & self._guards == self._guards


def packing_dimensions(instance: Instance, load: int) -> list[Dimension]:
    """Work, the strongest other measures of it, that of each side, and the scarcest resources."""
    times, both = instance.times, instance.rules.both
    counts = Counter(station_times(instance, instance.everything))
    work, *others = _measures(counts, load)
    others.sort(key=lambda measure: -_total(measure, counts) / measure.station)
    found = [
        Dimension([sizes[time] << (both >> task & 1) for task, time in enumerate(times)], station)
        for sizes, station in (work, *others[:_MEASURES_KEPT])
    ]
    for bound in instance.needing if instance.sides == 2 else ():
        found.append(Dimension([time * (bound >> t & 1) for t, time in enumerate(times)], 0, load))
    return found + resource_dimensions(instance)


def resource_dimensions(instance: Instance) -> list[Dimension]:
    found = []
    for each in nlargest(_MEASURES_KEPT, instance.rules.resources.all, attrgetter("fewest_places")):
        amounts = instance.use_of(each)
        sizes = [amounts.get(task, 0) for task in range(len(instance.ids))]
        found.append(Dimension(sizes, **{each.scope: each.capacity}))
    return found


def _total(measure: Measure, counts: Mapping[int, int]) -> int:
    return sum([measure.sizes[time] * many for time, many in counts.items()])


def _measures(counts: Counter[int], load: int) -> Iterator[Measure]:
    """Time itself, and then the dual feasible functions of Fekete and Schepers."""
    yield Measure({time: time for time in counts}, load)
    yield _threshold_measure(counts, load)
    for parts in range(2, _MOST_PARTS + 1):
        if max(counts, default=0) * parts > load:
            yield _staircase_measure(counts, load, parts)


def _staircase_measure(counts: Counter[int], load: int, parts: int) -> Measure:
    """Cut a station into equal parts: tasks that overrun whole parts fill all but one at most."""
    sizes = {}
    for time in counts:
        whole, over = divmod(time * parts, load)
        sizes[time] = whole * (parts if over else parts - 1)
    return Measure(sizes, parts * (parts - 1))


def _threshold_measure(counts: Counter[int], load: int) -> Measure:
    """Ignore the tasks below some size: a task that leaves less than that fills its station.

    It gives Martello and Toth's bound L2.
    """
    times = sorted(counts.elements())
    sums = [0, *accumulate(times)]

    def total(least: int) -> int:
        small, large = bisect_left(times, least), bisect_right(times, load - least)
        return sums[large] - sums[small] + (len(times) - large) * load

    thresholds = [load - time + 1 for time in counts if 2 * (load - time + 1) <= load + 1]
    least = max(thresholds, key=total, default=0)
    return Measure({t: 0 if t < least else load if t > load - least else t for t in counts}, load)
