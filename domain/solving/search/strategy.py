"""Which method works on which question, and for how long."""

from collections.abc import Callable, Generator, Iterator
from functools import lru_cache
from itertools import cycle, islice
from random import Random

from ..bounds.quick import overworked, ruled_out
from ..instance.instance import Instance
from ..instance.question import Line, Question, Search
from .beam import beam_search
from .branch_and_bound import OutOfRoomError, branch_and_bound
from .incumbent import Incumbent, Score
from .loads.station import JACKSON
from .priority_rules import PriorityRule
from .space import Space
from .spaces import SUPPORTS, directions, is_plant, space_of
from .target_selection import TargetSelector

# The beats of each round. The bounds are done within the first, and beams find most lines.
_BOUND_BEATS = 100
_BEAM_BEATS = 300
_SMOOTHING_BEATS = 300


def search(
    incumbent: Incumbent, seed: int, stop: Callable[[], bool], *, second: bool = False
) -> None:
    """Improve the incumbent until nothing is left to prove, or `stop` says so.

    Turns are counted in beats and not in seconds, so one seed always takes the same path.
    `stop` is asked at every beat, and may itself improve the incumbent. A `second` search runs
    beside another, and shares out its time differently.
    """
    methods = _Methods(incumbent, Random(seed))
    if not SUPPORTS(incumbent.instance):
        for _ in methods.raise_bound():
            if stop():
                break
        return
    rota = [(methods.raise_bound(), _BOUND_BEATS), (methods.find(), _BEAM_BEATS)]
    exact_beats = _exact_beats(incumbent.instance, second)
    rota += [(methods.prove(end), exact_beats) for end in directions(incumbent.instance)]
    if incumbent.timed and is_plant(incumbent.instance):
        rota.insert(2, (methods.smooth(), _SMOOTHING_BEATS))
    while not (stop() or incumbent.settled):
        for method, beats in rota:
            for _ in islice(method, beats):
                if stop() or incumbent.settled:
                    return


def _exact_beats(instance: Instance, second: bool) -> int:
    """The exact search gets more of each round where it stands a chance of finishing.

    That is up to about 400 tasks with Jackson's rules to prune it, and 40 without.
    """
    tasks = len(instance.ids)
    if JACKSON(instance) and tasks <= 400:
        return 300 if second else 60
    if tasks <= 40:
        return 1000
    return 0 if second else 30


class _Methods:
    """Each yields beats, and may count on the incumbent being unsettled whenever it resumes."""

    def __init__(self, incumbent: Incumbent, random: Random) -> None:
        self._incumbent, self._random = incumbent, random
        self._ruled_out = lru_cache(64)(ruled_out)
        self._space: Callable[[Instance, Question], Space] = lru_cache(2)(space_of)

    def raise_bound(self) -> Iterator[None]:
        """Gallop up to the greatest first objective that the quick bounds rule out."""
        incumbent = self._incumbent
        for bound in (overworked, self._ruled_out):
            stride = 1
            while stride:
                target = Score(incumbent.lower.first + stride - 1, incumbent.upper.second)
                target = target if bound is overworked else incumbent.provable(target)
                if target.first > incumbent.upper.first or not incumbent.is_open(target):
                    stride //= 2
                elif bound(incumbent.instance, incumbent.question(target)):
                    incumbent.refute(target, at_any_cycle=bound is overworked)
                    stride *= 2
                else:
                    stride //= 2
                if bound is not overworked:
                    yield
            yield

    def find(self) -> Iterator[None]:
        """Beams from each end in turn, with an extra one for an end that does much better."""
        incumbent, random = self._incumbent, self._random
        selector = TargetSelector(incumbent, random)
        successes = dict.fromkeys(directions(incumbent.instance), 0)
        while True:
            ends = sorted(successes, key=lambda end: -successes[end])
            if successes[ends[0]] > 2 * successes[ends[-1]] + 1:
                ends.append(ends[0])
            for end in ends:
                target, before = selector.next(), incumbent.best
                if space := self._open(end, target):
                    beam = beam_search(
                        space,
                        PriorityRule(space, random, selector.position_cost()),
                        *selector.shape(),
                        selector.retreats(),
                    )
                    if (yield from self._pursue(target, beam)):
                        selector.missed(target)
                    elif incumbent.best != before and selector.failures:
                        successes[end] += 1
                else:
                    selector.missed(target)
                yield

    def smooth(self) -> Iterator[None]:
        """Exchanges on the best line. A mean has no steps, so beams seldom hit its last digits."""
        from .plant.smoothing import smoothed

        incumbent, instance = self._incumbent, self._incumbent.instance
        walks: dict[str, tuple[Score, Line]] = {}
        for objective in cycle(filter(None, (incumbent.objective, incumbent.tie_break))):
            if incumbent.line and (best := incumbent.best):
                # Until there is a better line, each descent goes on from where the last one ended.
                began, line = walks.get(objective, (best, incumbent.line))
                line = line if began == best else incumbent.line
                question = incumbent.question(Score(best.first, incumbent.upper.second))
                for other in smoothed(instance, question, line, objective, self._random):
                    if other:
                        incumbent.offer(other)
                        walks[objective] = best, other
                    yield
            yield

    def prove(self, end: Instance) -> Iterator[None]:
        """Exact search for the least improvement. Out of memory, it starts anew in a new order."""
        while True:
            target = self._incumbent.provable(self._incumbent.targets[0])
            if space := self._open(end, target):
                try:
                    exact = branch_and_bound(space, PriorityRule(space, self._random))
                    if (yield from self._pursue(target, exact)):
                        self._incumbent.refute(target)
                except OutOfRoomError:
                    pass
            yield

    def _open(self, end: Instance, target: Score) -> Space | None:
        """The space to search for a target, unless the quick bounds refute it."""
        question = self._incumbent.question(target)
        if self._ruled_out(self._incumbent.instance, question):
            self._incumbent.refute(target)
            return None
        return self._space(end, question)

    def _pursue(self, target: Score, method: Search) -> Generator[None, None, bool]:
        """Run a search while its target is open. True if it ran to its end and found nothing."""
        while self._incumbent.is_open(target):
            try:
                next(method)
            except StopIteration as end:
                if end.value is not None:
                    self._incumbent.offer(end.value)
                return end.value is None
            yield
        return False
