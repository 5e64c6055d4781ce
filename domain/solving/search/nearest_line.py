"""Among equally good lines, look for the one that is nearest to today's."""

from collections.abc import Callable, Iterator
from itertools import count, islice
from random import Random

from ..instance.bitset import Ranking
from ..instance.question import LEFT, RIGHT, Line
from .beam import beam_search
from .descent import Tidier
from .homes import Homes
from .incumbent import Record, sizes_of
from .loads.greedy import Habit
from .priority_rules import Taste
from .space import Opening, Space, State

_BEATS_PER_TASK = 4
_BEATS_PER_TASK_WITH_PLAN = 40


def steady(record: Record, homes: Homes, seed: int, stop: Callable[[], bool]) -> None:
    """Swap the record's line for one that is no worse, and upsets the workers less.

    Workers have learnt a plan, so it is worth a wait to move less of it. With no plan, the first
    line that a loyal beam finds will do. Either way, the nearest line is then tidied.
    """
    if record.line is None or record.best is None or homes.kept_by(record.line):
        return
    sizes = sizes_of(record.instance, record.line)
    question = record.question(record.best)
    question = question._replace(stations=sizes.stations, positions=sizes.positions)
    space, nearest = Space(record.instance, question), record.line
    pace = _BEATS_PER_TASK_WITH_PLAN if homes.planned else _BEATS_PER_TASK
    beats = pace * max(len(nearest), 100)
    for line in islice(_loyal_beams(space, homes, Random(seed)), beats):
        if stop():
            break
        if line:
            nearest = min(nearest, line, key=homes.upset)
            if not homes.planned:
                break
    tidier = Tidier(space, homes, nearest)
    for _ in tidier.run():
        if stop():
            break
    record.offer(tidier.line(), even_if_equal=True)


def _loyal_beams(space: Space, homes: Homes, random: Random) -> Iterator[Line | None]:
    """The lines that ever wider beams find. None stands for a beat."""
    for attempt in count():
        yield (yield from beam_search(space, _Loyalty(space, random, homes), 1 + attempt // 2, 4))


class _Loyalty(Taste):
    """A taste for leaving tasks where they are."""

    def __init__(self, space: Space, random: Random, homes: Homes) -> None:
        super().__init__(space, random)
        self._homes = homes
        self.lists_loads &= random.random() < 0.3
        per_station = len(space.instance.ids) / space.question.stations
        self._reward: float = 0.05 ** random.random() / per_station

    def gain(self, state: State) -> float:
        stations, position = self._homes.stations, state.position
        kept = sum([stations[task] == (position, side) for task, side, _ in state.steps])
        return super().gain(state) + self._reward * kept

    def priority(self, noise: float) -> Ranking:
        random = self.random.random
        noise *= random() * len(self._homes.order) / 4
        return Ranking([rank + noise * random() for rank in self._homes.order])

    def habit(self, state: State, opening: Opening) -> Habit:
        habit, random = super().habit(state, opening), self.random.random
        own = self._homes.at(opening.position)
        later = self._homes.after(opening.position)
        shunned = [
            (own[1 - side] & ~own[side] if random() < 0.7 else 0) | (later if random() < 0.3 else 0)
            for side in (LEFT, RIGHT)
        ]
        urgent = own if random() < 0.7 else (~later, ~later)
        return habit._replace(urgent=urgent, shunned=(shunned[LEFT], shunned[RIGHT]))
