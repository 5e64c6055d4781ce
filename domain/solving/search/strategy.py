"""Which method works on which question, and for how long."""

from collections import Counter
from collections.abc import Callable, Generator, Iterator
from functools import lru_cache
from itertools import count, cycle, islice
from math import inf
from random import Random

from ..bounds import patterns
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
from .two_ended import TwoEndedSpace

# The beats of each round. The bounds are done within the first, and beams find most lines.
_BOUND_BEATS = 100
_BEAM_BEATS = 300
_SMOOTHING_BEATS = 300
_FIRST_PATIENCE = 1000
"""In beats, about a tenth of a second: most questions that are settled at all take less."""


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
    if _is_textbook(incumbent.instance):
        rota.append((methods.prove(incumbent.instance, from_both_ends=True), 2 * exact_beats))
    if incumbent.timed and is_plant(incumbent.instance):
        rota.insert(2, (methods.smooth(), _SMOOTHING_BEATS))
    while not (stop() or incumbent.settled):
        for method, beats in rota:
            for _ in islice(method, beats):
                if stop() or incumbent.settled:
                    return


def _is_textbook(instance: Instance) -> bool:
    return JACKSON(instance) and len(instance.ids) <= 400


def _exact_beats(instance: Instance, second: bool) -> int:
    """The exact search gets more of each round where it stands a chance of finishing.

    That is up to about 400 tasks with Jackson's rules to prune it, and 40 without.
    """
    tasks = len(instance.ids)
    if _is_textbook(instance):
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
        descents: dict[str, tuple[Score, Line]] = {}
        for objective in cycle(filter(None, (incumbent.objective, incumbent.tie_break))):
            if incumbent.line and (best := incumbent.best):
                # Until there is a better line, each descent goes on from where the last one ended.
                began, line = descents.get(objective, (best, incumbent.line))
                line = line if began == best else incumbent.line
                question = incumbent.question(Score(best.first, incumbent.upper.second))
                for other in smoothed(instance, question, line, objective, self._random):
                    if other:
                        incumbent.offer(other)
                        descents[objective] = best, other
                    yield
            yield

    def prove(self, end: Instance, *, from_both_ends: bool = False) -> Iterator[None]:
        """Exact search for the least improvement. Out of memory, it starts anew in a new order.

        Where it is quick, it bisects a time, since improving by one step can take thousands. A
        question that is too hard gives way to a tighter one, and patience grows.
        """
        incumbent, too_hard, patience = self._incumbent, inf, _FIRST_PATIENCE
        while True:
            target, beats = incumbent.provable(incumbent.targets[0]), None
            if incumbent.timed and incumbent.best and _is_textbook(end):
                lowest = incumbent.lower.first
                highest = min(target.first, too_hard - 1) if too_hard > lowest else target.first
                target, beats = target._replace(first=int(lowest + highest) // 2), patience
                beats = None if lowest + 1 == incumbent.best.first else beats
            if space := self._open(end, target):
                search = self._exact(space, from_both_ends)
                try:
                    if (yield from self._pursue(target, search, beats)):
                        incumbent.refute(target)
                except OutOfRoomError:
                    pass
                if incumbent.is_open(target):
                    too_hard, patience = target.first, patience * 6 // 5
            yield

    def _exact(self, space: Space, from_both_ends: bool) -> Search:
        if from_both_ends:
            counts, question = Counter(filter(None, space.instance.times)), space.question
            measure = None
            if patterns.is_affordable(counts, question.load):
                measure = yield from patterns.best_measure(counts, question.load)
            space = TwoEndedSpace(space.instance, question, measure)
            root = space.root
            if not space.packing.holds(root.weight, root.stations, root.positions):
                return None
        return (yield from branch_and_bound(space, PriorityRule(space, self._random)))

    def _open(self, end: Instance, target: Score) -> Space | None:
        """The space to search for a target, unless the quick bounds refute it."""
        question = self._incumbent.question(target)
        if self._ruled_out(self._incumbent.instance, question):
            self._incumbent.refute(target)
            return None
        return self._space(end, question)

    def _pursue(
        self, target: Score, method: Search, beats: int | None = None
    ) -> Generator[None, None, bool]:
        """Run a search while its target is open. True if it ran to its end and found nothing."""
        for _ in islice(count(), beats):
            if not self._incumbent.is_open(target):
                break
            try:
                next(method)
            except StopIteration as end:
                if end.value is not None:
                    self._incumbent.offer(end.value)
                return end.value is None
            yield
        return False
