"""One position while it is filled, with a clock for each model at each station.

Beside the models runs the *mean unit*, which has every task, and takes the task's load for it. Its
schedule is the one that is drawn, and it gives the one order that all models keep.
"""

from collections.abc import Iterable, Sequence
from operator import add, le
from typing import NamedTuple, TypeAlias

from ..model.mix import Mix
from ..model.task import Task

Clocks: TypeAlias = Sequence[int]
"""A time for each model, and last one for the mean unit."""

_NEVER = 1 << 62


class Job(NamedTuple):
    """What a task asks of a station."""

    times: Clocks
    present: Sequence[bool]
    """Whether each model has the task."""
    load: int
    """Weighted, as is the next."""
    unfitted: int
    """What the units that lack the option save."""
    start: int | None
    """If it is locked."""


def job_of(mix: Mix, task: Task, start: int | None) -> Job:
    times, load = mix.times(task), mix.weighted_load(task)
    # Any task that a model has takes a tick of the mean unit, so that their order is never a tie.
    mean = max(mix.ticks(load), 1) if any(times) else 0
    present = [*(bool(time) or not mix.skips for time in times), True]
    return Job((*times, mean), present, load, mix.weighted(times) - load, start)


def latest(clocks: Iterable[Clocks]) -> Clocks:
    first, *others = clocks
    return list(map(max, first, *others)) if others else first


class Gap(NamedTuple):
    """When a worker is idle between two tasks, in each model."""

    opens: Clocks
    closes: Clocks


class Worker:
    __slots__ = ("clocks", "gaps", "is_staffed", "load", "unfitted")

    def __init__(self, zero: Clocks) -> None:
        self.clocks = zero
        self.gaps: list[Gap] = []
        """In the order of the sequence. In a model that skips what lies between, they overlap."""
        self.load = self.unfitted = 0
        self.is_staffed = False

    def append(self, job: Job, starts: Clocks) -> None:
        if starts[-1] > self.clocks[-1]:
            self.gaps.append(Gap(self.clocks, [_NEVER] * len(starts)))
        self._close(self.gaps, job, starts)
        self.clocks = self.after(job, starts)
        self._count(job)

    def insert(self, index: int, job: Job, starts: Clocks) -> None:
        """Do the job in a gap that holds it."""
        gaps = self.gaps
        gaps.insert(index, gaps[index])
        before = gaps[: index + 1]
        self._close(before, job, starts)
        after = [Gap(_busy(gap.opens, job, starts), gap.closes) for gap in gaps[index + 1 :]]
        self.gaps = [gap for gap in before + after if gap.opens[-1] < gap.closes[-1]]
        self.clocks = self.after(job, starts)
        self._count(job)

    def after(self, job: Job, starts: Clocks) -> Clocks:
        """When the worker would be done."""
        return _busy(self.clocks, job, starts)

    def _count(self, job: Job) -> None:
        self.load += job.load
        self.unfitted += job.unfitted
        self.is_staffed = True

    @staticmethod
    def _close(gaps: list[Gap], job: Job, starts: Clocks) -> None:
        for index, (opens, closes) in enumerate(gaps):
            ends = zip(closes, starts, job.present, strict=True)
            gaps[index] = Gap(opens, [min(end, at) if has else end for end, at, has in ends])


def starts_after(job: Job, ready: Clocks, free: Clocks) -> Clocks:
    """A model that skips the task passes on the order, and does not wait for the worker."""
    locked = job.start or 0
    each = zip(ready, free, job.present, strict=True)
    return [max(at, worker, locked) if has else at for at, worker, has in each]


def fits_gap(job: Job, starts: Clocks, gap: Gap) -> bool:
    finishes = map(add, starts, job.times)
    return all(map(le, (f * has for f, has in zip(finishes, job.present, strict=True)), gap.closes))


def _busy(clocks: Clocks, job: Job, starts: Clocks) -> Clocks:
    each = zip(clocks, starts, job.times, job.present, strict=True)
    return [max(clock, start + time) if has else clock for clock, start, time, has in each]
