"""Which times are free at which stations, while First Fit fills the line."""

from bisect import bisect_left, insort
from collections.abc import Mapping

from ..model.station import Station

# A search scans the blocks and then one of them, so the best size is near √positions.
_BLOCK = 48


class _WorkerTime:
    """The time of one worker."""

    __slots__ = ("allowance", "cycle", "gaps", "spans")

    def __init__(self, cycle: int, limit: int | None) -> None:
        self.cycle = cycle
        # A closed station takes nothing, not even a task of zero time.
        self.allowance = cycle if limit is None else min(limit, cycle) or -1
        self.gaps = [(0, cycle)]
        self.spans: list[tuple[int, int]] = []

    def earliest(self, ready: int, time: int) -> int | None:
        if time > self.allowance:
            return None
        if time == 0:
            # It needs no gap, but it cannot interrupt another task.
            index = bisect_left(self.spans, (ready,))
            start = max(ready, self.spans[index - 1][1]) if index else ready
            return start if start <= self.cycle else None
        for opens, closes in self.gaps:
            start = opens if opens > ready else ready
            if start + time <= closes:
                return start
        return None

    def book(self, start: int, finish: int) -> int:
        """Take the time, and return the longest task that still fits."""
        insort(self.spans, (start, finish))
        self.allowance -= finish - start
        gaps, longest = [], 0
        for opens, closes in self.gaps:
            touched = opens <= start < closes
            for gap in ((opens, start), (finish, closes)) if touched else ((opens, closes),):
                if (length := gap[1] - gap[0]) > 0:
                    gaps.append(gap)
                    if length > longest:
                        longest = length
        self.gaps = gaps
        return longest if longest < self.allowance else self.allowance


class RoomIndex:
    """The room along one side, indexed so that a search skips full stations a block at a time."""

    def __init__(self, cycle: int) -> None:
        self.cycle = cycle
        self.room: list[int] = []
        self.block_room: list[int] = []

    def set(self, position: int, room: int) -> None:
        while len(self.room) <= position:
            self.room += [self.cycle] * _BLOCK
            self.block_room.append(self.cycle)
        self.room[position] = room
        if room > self.block_room[position // _BLOCK]:
            self.block_room[position // _BLOCK] = room

    def next(self, position: int, time: int) -> int:
        room, block_room = self.room, self.block_room
        for block in range(position // _BLOCK, len(block_room)):
            if block_room[block] >= time:
                first = block * _BLOCK
                for found in range(max(position, first), first + _BLOCK):
                    if room[found] >= time:
                        return found
                block_room[block] = max(room[first : first + _BLOCK])
        return max(position, len(room))


class _SideOfLine(RoomIndex):
    def __init__(self, cycle: int, limits: Mapping[int, int]) -> None:
        super().__init__(cycle)
        self.limits = limits
        self.workers: dict[int, _WorkerTime] = {}

    def open(self, position: int) -> _WorkerTime:
        worker = self.workers[position] = _WorkerTime(self.cycle, self.limits.get(position))
        self.set(position, worker.allowance)
        return worker


class Timetable:
    """A side is `L`, `R`, `B` for both at once, or empty on a one-sided line."""

    def __init__(self, cycle: int, sides: int, limits: Mapping[Station, int]) -> None:
        self._rows: dict[str, tuple[_SideOfLine, ...]] = {
            side: (
                _SideOfLine(cycle, {at.position: limits[at] for at in limits if at.side == side}),
            )
            for side in (("L", "R") if sides == 2 else ("",))
        }
        if sides == 2:
            self._rows["B"] = self._rows["L"] + self._rows["R"]

    def earliest(self, position: int, side: str, ready: int, time: int) -> int | None:
        """The first start from `ready` on at which the task fits the cycle and the limit."""
        rows = self._rows[side]
        while True:
            start: int | None = ready
            for row in rows:
                worker = row.workers.get(position) or row.open(position)
                start = worker.earliest(ready if start is None else start, time)
                if start is None:
                    return None
            if start is None or start == ready or len(rows) == 1:
                return start
            ready = start

    def next_with_room(self, position: int, side: str, time: int) -> int:
        """Skip positions that cannot hold the task. The one returned still might not."""
        for row in self._rows[side]:
            position = row.next(position, time)
        return position

    def book(self, position: int, side: str, start: int, finish: int) -> None:
        """Take time that `earliest` has offered."""
        for row in self._rows[side]:
            row.room[position] = row.workers[position].book(start, finish)
