"""First Fit for tasks whose times vary by model or by option, and for parallel positions.

Like `first_fit.py`, this rule projects stored states for ever, and must never change. A task takes
the first station at which the peak rule, the mean rule and the limit hold. There it takes the first
gap that holds it in every model, or else goes last.
"""

from collections import defaultdict
from collections.abc import Iterator
from operator import add
from typing import NamedTuple

from ..model.assignment import Assignment
from ..model.places import side_at
from ..model.precedence import placing_order
from ..model.product import Product
from ..model.station import Station
from ..model.task import Task
from .position import Clocks, Job, Worker, fits_gap, job_of, latest, starts_after
from .timetable import RoomIndex


class _Slot(NamedTuple):
    position: int
    side: str
    starts: Clocks
    gap: int | None = None


def mixed_fit(product: Product, cycle: int) -> tuple[dict[str, Assignment], dict[str, Clocks]]:
    """Where each task is, with the mean unit's times; and its start in each model."""
    line = _Placer(product, cycle)
    for task in placing_order(product):
        line.place(product.tasks[task])
    return line.placed, line.starts


class _Placer:
    def __init__(self, product: Product, cycle: int) -> None:
        self.placed: dict[str, Assignment] = {}
        self.starts: dict[str, Clocks] = {}
        self._product, self._mix, self._cycle = product, product.mix, cycle
        self._zero = [0] * (len(self._mix.names) + 1)
        self._finishes: dict[str, Clocks] = {}
        self._workers: dict[Station, Worker] = defaultdict(lambda: Worker(self._zero))
        self._room = {side: RoomIndex(cycle) for side in ("", "L", "R")}
        self._wanted = {**product.homes, **{t: lock.station for t, lock in product.locks.items()}}
        # A long task widens its home from the start, since those before it may need the room.
        self._copies: dict[int, int] = defaultdict(lambda: 1)
        for task, at in self._wanted.items() if product.parallel else ():
            needed = self._mix.copies(product.tasks[task], cycle)
            self._copies[at.position] = max(self._copies[at.position], needed)

    def place(self, task: Task) -> None:
        product = self._product
        before = [self.placed[each] for each in product.predecessors[task.id]]
        first = max((each.position for each in before), default=1)
        before = [each for each in before if each.position == first]
        ready = latest([self._finishes[each.task] for each in before] or [self._zero])
        lock, copies = product.locks.get(task.id), self._mix.copies(task, self._cycle)
        job = job_of(self._mix, task, lock.start if lock else None)

        slot, wanted = None, self._wanted.get(task.id)
        side = side_at(product, task, wanted) if wanted else None
        if wanted and wanted.position >= first and side is not None:
            here = ready if wanted.position == first else self._zero
            slot = self._slot(job, copies, wanted.position, side, here)
        job = job if slot else job._replace(start=None)
        position, sides = first, self._sides(task, before)
        while slot is None:
            slots = (self._slot(job, copies, position, each, ready) for each in sides)
            slot = next(filter(None, slots), None)
            position, ready = self._next(position + 1, sides, job, copies), self._zero
        self._book(task.id, job, copies, slot)

    def _sides(self, task: Task, before: list[Assignment]) -> tuple[str, ...]:
        if self._product.sides == 1 or task.side != "E":
            return (task.side if self._product.sides == 2 else "",)
        last = max(before, key=lambda each: (each.finish, each.side != "R"), default=None)
        return ("R", "L") if last and last.side == "R" else ("L", "R")

    def _next(self, position: int, sides: tuple[str, ...], job: Job, copies: int) -> int:
        """Skip positions that are too full. A task that could widen them has to try each."""
        if copies > 1 and self._product.parallel:
            return position
        load = min(job.load // self._mix.scale, self._cycle)
        return min(self._room[side.replace("B", "L")].next(position, load) for side in sides)

    def _slot(self, job: Job, copies: int, position: int, side: str, ready: Clocks) -> _Slot | None:
        mix, limits = self._mix, self._product.limits
        stations = Assignment("", position, side, 0, 0).stations
        workers = [self._workers[station] for station in stations]
        if copies > 1 and not self._product.parallel:
            # A task that is too long takes a station to itself, and overruns.
            is_free = not any(ready) and not any(worker.is_staffed for worker in workers)
            if is_free and all(limits.get(at, self._cycle) >= self._cycle for at in stations):
                return _Slot(position, side, starts_after(job, ready, ready))
            return None
        copies = max(copies, self._copies[position])
        window = copies * self._cycle
        for station, worker in zip(stations, workers, strict=True):
            allowance = min(limits.get(station, window) * copies, window) * mix.scale
            if worker.load + job.load > allowance or not allowance:
                return None
        for gap, starts in _chances(job, ready, workers):
            times = zip(starts[:-1], job.present, strict=False)
            is_on_time = job.start is None or all(at == job.start for at, has in times if has)
            if is_on_time and all(self._window(each, job, starts) <= window for each in workers):
                return _Slot(position, side, starts, gap)
        return None

    def _window(self, worker: Worker, job: Job, starts: Clocks) -> int:
        finishes = worker.after(job, starts)[:-1]
        busy = self._mix.weighted(finishes) - worker.unfitted - job.unfitted
        return self._mix.least_window(busy, max(finishes))

    def _book(self, task: str, job: Job, copies: int, slot: _Slot) -> None:
        position, side, starts, gap = slot
        finishes = self._finishes[task] = list(map(add, starts, job.times))
        here = self.placed[task] = Assignment(task, position, side, starts[-1], finishes[-1])
        self.starts[task] = starts[:-1]
        for station in here.stations:
            if gap is None:
                self._workers[station].append(job, starts)
            else:
                self._workers[station].insert(gap, job, starts)
        if self._product.parallel:
            self._copies[position] = max(self._copies[position], copies)
        for each in ("L", "R") if side else ("",):
            load = self._workers[Station(position, each)].load // self._mix.scale
            self._room[each].set(position, self._copies[position] * self._cycle - load)


def _chances(job: Job, ready: Clocks, workers: list[Worker]) -> Iterator[tuple[int | None, Clocks]]:
    """The gaps that hold the job, and then the end, each with its starts. A B task takes no gap."""
    for index, gap in enumerate(workers[0].gaps if len(workers) == 1 else ()):
        if fits_gap(job, starts := starts_after(job, ready, gap.opens), gap):
            yield index, starts
    yield None, starts_after(job, ready, latest(worker.clocks for worker in workers))
