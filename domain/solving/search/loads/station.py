"""Every load worth trying at the next station of a plain one-sided line."""

from collections.abc import Iterator
from typing import NamedTuple

from ....constraints.requirements import FloorLength
from ...instance.bitset import Ranking
from ...instance.question import LEFT
from ...instance.support import Support
from ..space import Booking, Load, Node, Opening, Space

JACKSON = Support(FloorLength)
"""The textbook problem. Under any other rule, swapping a task for its dominator may break one."""

_NODES_PER_BEAT = 50
"""About as long as one greedy load takes, so that the methods get even turns."""
_MOST_BITS = 2**15
"""In a table of subset sums. A longer cycle is counted in coarser grains, to keep shifts quick."""


class _CandidateList(NamedTuple):
    """The tasks that could be at a station. Each comes after its predecessors."""

    tasks: list[int]
    skips: list[int]
    """For each index, the next one that is not a descendant."""
    sums: list[int]
    """For each index, a bit for each time (in grains) that the tasks from there on might total."""


class StationLoads:
    """Two rules leave out loads that another is at least as good as (Jackson, 1956).

    A load with room for a ready task is no better than the load with that task added. Nor is it
    better than the load that swaps a task for a ready dominator, where that fits. Both rules cap
    the idle time, and a table of subset sums tells at once whether a branch can get under the cap.
    """

    def __init__(self, space: Space, priority: Ranking, tolerance: float) -> None:
        self._instance, self._priority, self._tolerance = space.instance, priority, tolerance
        self._load = space.question.load
        self._grain = self._load // _MOST_BITS + 1

    def footprint(self, node: Node, beats: int) -> int:
        """The bytes, roughly, that a listing holds after so many beats."""
        return 2000 + 3 * node.ready.bit_count() * (self._load // self._grain // 8 + 100)

    def __call__(self, node: Node, opening: Opening) -> Iterator[Load | None]:
        yield from self.listing(node, opening, self.candidates(node))

    def breadth(self, candidates: _CandidateList, idle: int) -> int:
        """A guess at how many of their loads leave no more than so much idle time."""
        if (candidates.sums[0].bit_length() - 1) * self._grain < self._load - idle:
            return 0
        ways = [1] * (len(candidates.tasks) + 1)
        for index in reversed(range(len(candidates.tasks))):
            ways[index] = ways[candidates.skips[index]] + ways[index + 1]
        return ways[0]

    def listing(
        self, node: Node, opening: Opening, candidates: _CandidateList
    ) -> Iterator[Load | None]:
        """The loads in bands of idle time, the fullest first."""
        for _ in range(len(candidates.tasks) // 25):
            yield None
        unavoidable = self._load - (candidates.sums[0].bit_length() - 1) * self._grain
        least, most = 0, max(unavoidable, int(opening.idle / node.stations * self._tolerance))
        while least <= min(opening.idle, self._load):
            yield from self._band(
                node, opening.required, candidates, least, min(most, opening.idle)
            )
            least, most = most + 1, 3 * most + 2

    def candidates(self, node: Node) -> _CandidateList:
        times, network = self._instance.times, self._instance.network
        ancestors, tasks, reached = network.ancestors, [], node.done
        stack = [(task, times[task]) for task in self._priority.sorted(node.ready)[::-1]]
        while stack:
            task, finish = stack.pop()
            if finish <= self._load and not reached >> task & 1:
                tasks.append(task)
                reached |= 1 << task
                for after in network.successors[task]:
                    if ancestors[after] & reached == ancestors[after]:
                        stack.append((after, finish + times[after]))

        end, within = len(tasks), (2 << self._load // self._grain) - 1
        skips, sums = [end] * end, [1] * (end + 1)
        for index in reversed(range(end)):
            task, skip = tasks[index], index + 1
            while skip < end and ancestors[tasks[skip]] >> task & 1:
                skip = skips[skip]
            skips[index] = skip
            sums[index] = sums[skip] | sums[index + 1] << times[task] // self._grain & within
        return _CandidateList(tasks, skips, sums)

    def _band(
        self, node: Node, required: int, candidates: _CandidateList, least: int, most: int
    ) -> Iterator[Load | None]:
        """The loads that leave from `least` to `most` idle time."""
        instance, grain = self._instance, self._grain
        times, dominators, released = instance.times, instance.dominators, instance.network.released
        fitting, shortest = instance.by_time.up_to, instance.by_time.first
        tasks, skips, sums = candidates
        # Rounding to grains loses less than one for each task.
        rounding = len(tasks) if grain > 1 else 0
        bookings: list[Booking] = []
        stack: list[tuple[int, int, int, int, int, int, int]] = []
        done, ready, room, end = node.done, node.ready, self._load, len(tasks)
        # `passed` are the ready tasks left out; `beating`, the dominators of those put in.
        index = passed = beating = nodes = 0
        while True:
            nodes += 1
            if not nodes % _NODES_PER_BEAT:
                yield None
            low = (room - most) // grain - rounding
            if low < 0:
                low = 0
            if (
                index == end
                or most < least
                or room < least
                or not sums[index] >> low & (2 << (room - least) // grain - low) - 1
            ):
                if not stack:
                    return
                index, done, ready, passed, beating, room, most = stack.pop()
                task = bookings.pop()[0]
                if beating >> task & 1:
                    longest = max([times[t] for t, _, _ in bookings if dominators[t] >> task & 1])
                    most = min(most, times[task] - longest - 1)
                continue
            task = tasks[index]
            bit, time = 1 << task, times[task]
            if time > room or not ready & bit:
                index = end if required & bit else skips[index]
                continue
            without = end if required & bit else skips[index]
            stack.append((without, done, ready, passed | bit, beating, room, min(most, time - 1)))
            bookings.append((task, LEFT, self._load - room))
            beating |= dominators[task]
            if dominators[task] & passed:
                most = min(most, times[shortest(dominators[task] & passed)] - time - 1)
            index, done, room = index + 1, done | bit, room - time
            ready ^= bit | released(task, done)
            if least <= room <= most and not ready & fitting(room):
                index = end
                if not beating & ready or not any(
                    dominators[t] & ready & fitting(room + times[t]) for t, _, _ in bookings
                ):
                    yield Load(tuple(bookings), 1, done, ready)
