"""Which method works on which question, and for how long."""

from collections.abc import Callable, Generator, Iterator
from functools import lru_cache
from itertools import islice
from random import Random

from ..bounds.quick import overworked, ruled_out
from ..instance.instance import Instance
from ..instance.question import Question, Search
from .beam import beam_search
from .branch_and_bound import OutOfRoomError, exact_search
from .incumbent import Record, Score
from .priority_rules import Taste
from .space import Space
from .target_selection import Aim

_BEAM_BEATS = 300


def search(record: Record, seed: int, stop: Callable[[], bool], *, second: bool = False) -> None:
    """Improve the record until nothing is left to prove, or `stop` says so.

    Turns are counted in beats and not in seconds, so one seed always takes the same path.
    `stop` is asked at every beat, and may itself improve the record. A `second` search runs
    beside another, and shares out its time differently.
    """
    methods = _Methods(record, Random(seed))
    rota = [(methods.raise_floor(), 100), (methods.find(), _BEAM_BEATS)]
    exact_beats = _exact_beats(record.instance, second)
    rota += [(methods.prove(end), exact_beats) for end in record.instance.directions]
    while not (stop() or record.settled):
        for method, beats in rota:
            for _ in islice(method, beats):
                if stop() or record.settled:
                    return


def _exact_beats(instance: Instance, second: bool) -> int:
    """The exact search gets more of each round where it stands a chance of finishing."""
    tasks = len(instance.ids)
    if instance.simple and tasks <= 400:
        return 300 if second else 60
    if tasks <= 40:
        return 1000
    return 0 if second else 30


class _Methods:
    """Each yields beats, and may count on the record being unsettled whenever it resumes."""

    def __init__(self, record: Record, random: Random) -> None:
        self._record, self._random = record, random
        self._ruled_out = lru_cache(64)(ruled_out)
        self._space: Callable[[Instance, Question], Space] = lru_cache(2)(Space)

    def raise_floor(self) -> Iterator[None]:
        """Gallop up to the greatest first objective that the quick bounds rule out."""
        record = self._record
        for bound in (overworked, self._ruled_out):
            stride = 1
            while stride:
                target = Score(record.floor.first + stride - 1, record.ceiling.second)
                if target.first > record.ceiling.first or not record.is_open(target):
                    stride //= 2
                elif bound(record.instance, record.question(target)):
                    record.refute(target)
                    stride *= 2
                else:
                    stride //= 2
                if bound is not overworked:
                    yield
            yield

    def find(self) -> Iterator[None]:
        """Beams from each end in turn, with an extra one for an end that does much better."""
        record, random = self._record, self._random
        aim = Aim(record, random)
        successes = dict.fromkeys(record.instance.directions, 0)
        while True:
            ends = sorted(successes, key=lambda end: -successes[end])
            if successes[ends[0]] > 2 * successes[ends[-1]] + 1:
                ends.append(ends[0])
            for end in ends:
                target, before = aim.next(), record.best
                if space := self._open(end, target):
                    beam = beam_search(space, Taste(space, random, aim.rent()), *aim.shape())
                    if (yield from self._pursue(target, beam)):
                        aim.missed(target)
                    elif record.best != before and aim.failures:
                        successes[end] += 1
                else:
                    aim.missed(target)
                yield

    def prove(self, end: Instance) -> Iterator[None]:
        """Exact search for the least improvement. Out of memory, it starts anew in a new order."""
        while True:
            target = self._record.targets[0]
            if space := self._open(end, target):
                try:
                    exact = exact_search(space, Taste(space, self._random))
                    if (yield from self._pursue(target, exact)):
                        self._record.refute(target)
                except OutOfRoomError:
                    pass
            yield

    def _open(self, end: Instance, target: Score) -> Space | None:
        """The space to search for a target, unless the quick bounds refute it."""
        question = self._record.question(target)
        if self._ruled_out(self._record.instance, question):
            self._record.refute(target)
            return None
        return self._space(end, question)

    def _pursue(self, target: Score, method: Search) -> Generator[None, None, bool]:
        """Run a search while its target is open. True if it ran to its end and found nothing."""
        while self._record.is_open(target):
            try:
                next(method)
            except StopIteration as end:
                if end.value is not None:
                    self._record.offer(end.value)
                return end.value is None
            yield
        return False
