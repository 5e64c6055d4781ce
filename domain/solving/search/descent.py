"""A descent that sends tasks home, or to their neighbours in the list, where there is room."""

from collections.abc import Iterator, Mapping

from ..instance.question import BOTH, Line, Spot
from .homes import Homes
from .space import Space
from .spaces import layout_of


class Descent:
    def __init__(self, space: Space, homes: Homes, line: Line) -> None:
        self._instance, self._homes, self._layout = space.instance, homes, layout_of(space, line)
        self._places = self._layout.places

    def line(self) -> Line:
        return self._layout.line()

    def run(self) -> Iterator[None]:
        """Yields beats until no move or swap helps."""
        improved = True
        while improved:
            improved = False
            for task, home in enumerate(self._homes.stations):
                if self._places[task] != home:
                    wanted = [home, *(self._places[t] for t in self._homes.neighbours[task])]
                    improved |= any(self._send(task, at) for at in dict.fromkeys(wanted) if at)
                    yield

    def _send(self, task: int, there: Spot) -> bool:
        """Move a task, alone or in exchange for another, if that lessens the disruption."""
        layout, places, times = self._layout, self._places, self._instance.times
        here = places[task]
        if here == there or not layout.may_go(task, there) or not self._helps({task: there}):
            return False
        if layout.apply({task: there}):
            return True
        if here[1] == BOTH:
            return False
        shortest = times[task] - layout.room(there)
        return any(
            layout.may_go(other, here)
            and self._helps({task: there, other: here})
            and layout.apply({task: there, other: here})
            for other in layout.orders[there[0]]
            if places[other] == there
            and shortest <= times[other] <= times[task] + layout.room(here)
        )

    def _helps(self, moves: Mapping[int, Spot]) -> bool:
        before = self._homes.disruption_of(moves, self._places)
        back = {task: self._places[task] for task in moves}
        self._places.update(moves)
        after = self._homes.disruption_of(moves, self._places)
        self._places.update(back)
        return after < before
