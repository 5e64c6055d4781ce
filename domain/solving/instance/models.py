"""Each task's time in every model, in the form that a search can add and compare quickest.

*Clocks* are one integer with a field for each model, so that one addition advances them all. A
guard bit tops each field, and shows after a subtraction which of two clocks is the later. They
count in *grains*, the product's time step. A *weighted* time is in grains × `scale`.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from heapq import nlargest

from ...model.product import Product
from .bitset import Ranking, Totals
from .question import Question

_MODELS_KEPT = 3
"""For the bounds. A lighter model seldom rules out what the heaviest allow."""


class Models:
    """Where no time varies there is one model, which skips nothing."""

    def __init__(self, product: Product, ids: Sequence[str], step: int = 1) -> None:
        mix, tasks = product.mix, [product.tasks[task] for task in ids]
        if not product.varies:
            mix = mix._replace(names=("",), weights=(1,))
        self.mix, self.scale, self.parallel = mix, mix.scale, product.parallel
        self._varies = product.varies
        grain = product.time_step
        self.grain = grain // step
        """In the instance's steps, as are cycles, spans, loads of a question and locked starts."""
        self.times = [tuple([time // grain for time in mix.times(task)]) for task in tasks]
        """By task, then by model, with the option fitted."""
        self.loads = [mix.weighted_load(task) // grain for task in tasks]
        """Weighted, as is the next."""
        self.unfitted = [mix.weighted(self.times[t]) - load for t, load in enumerate(self.loads)]
        """What the units that lack the option save."""
        self.spans = [max(mix.span(task) // step, 1) for task in tasks]
        """The shortest cycle in which one worker can do each task alone."""

        start = max((lock.start or 0 for lock in product.locks.values()), default=0) // grain
        self.never = 2 * (sum(map(max, self.times)) + start) + 1
        """Later than any clock."""
        self._bits = (self.never * self.scale).bit_length()
        self._field = (1 << self._bits) - 1
        self._shifts = range(0, len(mix.names) * (self._bits + 1), self._bits + 1)
        self._ones = self.pack([1] * len(mix.names))
        self._weights = self.pack([weight * mix.rate_scale for weight in reversed(mix.weights)])
        self.guards = self._ones << self._bits
        self.clocks = [self.pack(times) for times in self.times]
        """Each task's times."""
        self.skipped = [
            self.pack([self._field * (mix.skips and not time) for time in times])
            for times in self.times
        ]
        """For each task, a mask of the fields of the models that skip it."""

    def pack(self, times: Iterable[int]) -> int:
        return sum([time << shift for time, shift in zip(times, self._shifts, strict=True)])

    def unpack(self, clocks: int) -> list[int]:
        return [clocks >> shift & self._field for shift in self._shifts]

    def at(self, time: int) -> int:
        """Clocks that all show one time, rounded down to a grain."""
        return min(time // self.grain, self.never) * self._ones

    def later(self, first: int, second: int) -> int:
        """In each model, the later of two times."""
        ahead = (first | self.guards) - second & self.guards
        return second ^ (first ^ second) & ahead - (ahead >> self._bits)

    def within(self, clocks: int, deadlines: int) -> bool:
        return (deadlines | self.guards) - clocks & self.guards == self.guards

    def weighted(self, clocks: int) -> int:
        """The mean of the clocks. The multiplication adds all the fields up in the last one."""
        return clocks * self._weights >> self._shifts[-1] & self._field

    def finish(self, task: int, arrival: int, free: int, locked: int | None = None) -> int | None:
        """When a task ends, given when its predecessors do and when its workers are free.

        A model that skips it passes the arrival on. None if another misses the locked start.
        """
        start, skipped = self.later(arrival, free), self.skipped[task]
        if locked is not None:
            if not self.within(start & ~skipped, self.at(locked)):
                return None
            start = self.at(locked)
        finish = start + self.clocks[task]
        return finish ^ (finish ^ arrival) & skipped

    def moved_on(self, clocks: int, task: int, finish: int) -> int:
        """A worker's clocks after the task."""
        return finish ^ (finish ^ clocks) & self.skipped[task]

    def copies(self, task: int, cycle: int) -> int:
        """How many times over the task's position has to be built."""
        return -(-self.spans[task] // cycle) if self.parallel else 1

    def most_copies(self, cycle: int) -> int:
        return self.copies(self._longest, cycle)

    def steady_until(self, cycle: int) -> int | None:
        """The longest cycle at which every task needs as many copies as at this one, if any is."""
        long = ((span, -(-span // cycle)) for span in self.spans if self.parallel and span > cycle)
        return min((-(-span // (copies - 1)) - 1 for span, copies in long), default=None)

    def deadline(self, question: Question, copies: int) -> int:
        """By when every model must finish."""
        return min(self.mix.deadline(copies * question.cycle), copies * question.peak)

    def room(self, question: Question, copies: int, limit: int) -> int:
        """A station's greatest load, weighted. The question's is a load to the nearest tick."""
        most = (2 * copies * question.load * self.scale + self.scale - 1) // (2 * self.grain)
        return min(most, self.most_busy(copies * min(limit, question.cycle)))

    def most_busy(self, window: int) -> int:
        """The greatest weighted time that a window holds."""
        return window * self.scale // self.grain

    @cached_property
    def dimensions(self) -> Sequence[Sequence[int]]:
        """The loads, and then the times of the heaviest models, if they differ."""
        by_model = zip(*self.times, strict=True) if self._varies else ()
        return [self.loads, *nlargest(_MODELS_KEPT, by_model, key=sum)]

    @cached_property
    def by_load(self) -> Ranking:
        return Ranking(self.loads)

    @cached_property
    def by_span(self) -> Ranking:
        return Ranking(self.spans)

    @cached_property
    def load_of(self) -> Totals:
        return Totals(self.loads)

    @cached_property
    def _longest(self) -> int:
        return self.spans.index(max(self.spans))
