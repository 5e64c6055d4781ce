"""The overload model: what becomes of one unit at one position. docs/sequencing.md states it.

These are the closed stations of Yano and Rachamadugu, with the waiting of a two-sided line. Times
count from the unit's arrival.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ..errors import RefusedError
from ..model.assignment import Assignment
from ..model.station import Station
from ..model.task import Task
from ..projection.balance import Balance
from ..projection.problems import NO_CYCLE

Lateness: TypeAlias = tuple[int, ...]
"""For each worker of a position, how long after a unit's arrival the one before it is let go."""

_MOST_COPIES = 1000
"""More come from a slip in a time or its unit, and every state would hold them all."""


class _Duty(NamedTuple):
    worker: int
    mate: int
    """The same worker, unless the task takes both."""
    after: tuple[int, ...]
    """The earlier duties that have to be over."""
    locked: int


class Zone(NamedTuple):
    """A position, as the stretch of line in which its workers can reach a unit."""

    stations: tuple[Station, ...]
    tasks: tuple[Task, ...]
    """In the one order that all models keep."""
    duties: tuple[_Duty, ...]
    copies: int
    window: int
    """The time from one unit to the next, at one copy."""
    deadline: int
    may_wait: bool
    """False for a lone worker with no locked start, whose times simply add up."""

    @property
    def rest(self) -> Lateness:
        return (0,) * len(self.stations)

    def work(self, late: Lateness, times: Iterable[int | None]) -> tuple[list[int], list[int]]:
        """When each worker would finish, and the work that is left at the deadline.

        A time of None skips its task. No result falls as `late` rises, which proofs rely on.
        """
        if not self.may_wait:
            finish = late[0] + sum(filter(None, times))
            return [finish], [max(finish - self.deadline, 0)]
        # A simulation spends its time here, and comparing is twice as quick as calling `max`.
        clocks, left, deadline = list(late), [0] * len(late), self.deadline
        ends: list[int] = []
        for (worker, mate, after, locked), time in zip(self.duties, times, strict=True):
            clock = 0 if time is None else locked
            for duty in after:
                if ends[duty] > clock:
                    clock = ends[duty]
            if time is not None:
                if clocks[worker] > clock:
                    clock = clocks[worker]
                if clocks[mate] > clock:
                    clock = clocks[mate]
                clocks[worker] = clocks[mate] = clock = clock + time
                if clock > deadline:
                    for each in {worker, mate}:
                        left[each] += min(time, clock - deadline)
            ends.append(clock)
        return clocks, left

    def lateness(self, finishes: Sequence[int]) -> Lateness:
        """For the next unit of the same copy."""
        window, deadline = self.window, self.deadline
        return tuple([min(each, deadline) - window if each > window else 0 for each in finishes])


def check_line(line: Balance) -> None:
    if not line.product.tasks:
        raise RefusedError("There are no tasks, so there is no line to launch units on.")
    if line.product.cycle is None:
        raise RefusedError(NO_CYCLE.message)


def zones_of(line: Balance) -> list[Zone]:
    """Along the line."""
    check_line(line)
    positions = defaultdict(list)
    for here in line.assignments.values():
        positions[here.position].append(here)
    return [_zone(line, positions[position]) for position in sorted(positions)]


def _zone(line: Balance, placed: Sequence[Assignment]) -> Zone:
    product = line.product
    stations = tuple(sorted({station for here in placed for station in here.stations}))
    done = sorted(placed, key=lambda here: (here.start, here.finish))
    turn = {here.task: index for index, here in enumerate(done)}
    rank = {here.task: index for index, here in enumerate(placed)}

    def duties() -> Iterator[_Duty]:
        for here in done:
            # A lone worker never waits, and nor does one whose manual line breaks the precedence.
            before = product.predecessors[here.task] if stations[1:] else ()
            after = (turn[each] for each in before if rank.get(each, len(rank)) < rank[here.task])
            crew = [stations.index(station) for station in here.stations]
            lock = product.locks.get(here.task)
            locked = (lock and lock.start) or 0
            yield _Duty(crew[0], crew[-1], tuple(after), locked)

    copies = line.copies_at(stations[0])
    if copies > _MOST_COPIES:
        raise RefusedError(
            f"Station {product.label(stations[0])} is built {copies:,} times over, and units can "
            f"be followed through at most {_MOST_COPIES:,} copies. Check its times and the cycle."
        )
    tasks, window = tuple(product.tasks[here.task] for here in done), copies * (product.cycle or 0)
    listed = tuple(duties())
    may_wait = len(stations) > 1 or any(duty.locked for duty in listed)
    return Zone(stations, tasks, listed, copies, window, product.mix.deadline(window), may_wait)
