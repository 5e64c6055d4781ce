"""Among equally good lines, look for the one that is nearest to today's."""

from collections.abc import Callable, Iterator
from itertools import count, islice
from random import Random

from ..instance.bitset import Ranking
from ..instance.question import LEFT, RIGHT, Line
from .beam import beam_search
from .descent import Descent
from .homes import Homes
from .incumbent import Incumbent
from .loads.greedy import Dispatch
from .priority_rules import PriorityRule
from .space import Node, Opening, Space
from .spaces import SUPPORTS, space_of

# Enough for about one narrow beam, and with a plan for several wider ones.
_BEATS_PER_TASK = 4
_BEATS_PER_TASK_WITH_PLAN = 40


def move_nearer(incumbent: Incumbent, homes: Homes, seed: int, stop: Callable[[], bool]) -> None:
    """Swap the incumbent's line for one that is no worse, and disrupts the workers less.

    Workers have learnt a plan, so it is worth a wait to move less of it. With no plan, the first
    line that a beam from home finds will do. Either way, the nearest line then gets a descent.
    """
    if incumbent.line is None or incumbent.best is None or homes.kept_by(incumbent.line):
        return
    sizes = incumbent.sizes(incumbent.line)
    if not (sizes and SUPPORTS(incumbent.instance)):
        return
    question = incumbent.question(incumbent.best)
    question = question._replace(stations=sizes.stations, positions=sizes.positions)
    space, nearest = space_of(incumbent.instance, question), incumbent.line
    pace = _BEATS_PER_TASK_WITH_PLAN if homes.planned else _BEATS_PER_TASK
    beats = pace * max(len(nearest), 100)
    for line in islice(_beams_from_home(space, homes, Random(seed)), beats):
        if stop():
            break
        if line:
            nearest = min(nearest, line, key=homes.disruption)
            if not homes.planned:
                break
    nearer = Descent(space, homes, nearest)
    for _ in nearer.run():
        if stop():
            break
    incumbent.offer(nearer.line(), even_if_equal=True)


def _beams_from_home(space: Space, homes: Homes, random: Random) -> Iterator[Line | None]:
    """The lines that ever wider beams find. None stands for a beat."""
    for attempt in count():
        yield (
            yield from beam_search(space, _StayingPut(space, random, homes), 1 + attempt // 2, 4)
        )


class _StayingPut(PriorityRule):
    """A priority rule for leaving tasks where they are."""

    def __init__(self, space: Space, random: Random, homes: Homes) -> None:
        super().__init__(space, random)
        self._homes = homes
        self.lists_loads &= random.random() < 0.3
        per_station = len(space.instance.ids) / space.question.stations
        self._reward: float = 0.05 ** random.random() / per_station

    def gain(self, node: Node) -> float:
        stations, position = self._homes.stations, node.position
        kept = sum([stations[task] == (position, side) for task, side, _ in node.bookings])
        return super().gain(node) + self._reward * kept

    def priority(self, noise: float) -> Ranking:
        random = self.random.random
        noise *= random() * len(self._homes.order) / 4
        return Ranking([rank + noise * random() for rank in self._homes.order])

    def dispatch(self, node: Node, opening: Opening) -> Dispatch:
        dispatch, random = super().dispatch(node, opening), self.random.random
        own = self._homes.at(opening.position)
        later = self._homes.after(opening.position)
        shunned = [
            (own[1 - side] & ~own[side] if random() < 0.7 else 0) | (later if random() < 0.3 else 0)
            for side in (LEFT, RIGHT)
        ]
        urgent = own if random() < 0.7 else (~later, ~later)
        return dispatch._replace(urgent=urgent, shunned=(shunned[LEFT], shunned[RIGHT]))
