"""A whole line in which tasks can be moved, where they have models, copies or equipment."""

from ...instance.bitset import members
from ...instance.question import LEFT, RIGHT, WORKERS, Line, Placement, Spot
from ..layout import Layout, Orders
from ..space import Opening
from .filling import Filling
from .space import PlantSpace


class PlantLayout(Layout):
    """Long tasks stay where they are, and so every position keeps its copies."""

    _space: PlantSpace

    def __init__(self, space: PlantSpace, line: Line) -> None:
        super().__init__(space, line)
        self.copies = {
            position: max(space.models.copies(task, space.question.cycle) for task in tasks)
            for position, tasks in self.orders.items()
        }

    def line(self) -> Line:
        turns = {task: turn for tasks in self.orders.values() for turn, task in enumerate(tasks)}
        return tuple(Placement(*self.places[task], turns[task]) for task in range(len(turns)))

    def may_go(self, task: int, place: Spot) -> bool:
        return not self._space.long >> task & 1 and super().may_go(task, place)

    def room(self, station: Spot) -> int:
        """Roughly, as the mean unit's times are rounded."""
        limit = min(self._space.limit(*station), self._space.question.load)
        return self.copies[station[0]] * limit + self._counts[station] - self.loads[station]

    def filled(self, order: list[int]) -> Filling | None:
        """The position of these tasks, if they can be done there in this order."""
        space, position = self._space, self.places[order[0]][0]
        limits = space.limit(position, LEFT), space.limit(position, RIGHT)
        opening = Opening(position, limits, self._instance.everything, 0, 0)
        filling = Filling(space, space.root, opening, space.window(opening, self.copies[position]))
        for task in order:
            side = self.places[task][1]
            if not (timing := filling.timing(task, side)):
                return None
            filling.add(task, side, *timing)
        return filling

    def _in_time(self, order: list[int]) -> bool:
        return self.filled(order) is not None

    def _are_allowed(self, orders: Orders) -> bool:
        for tasks, workers in self._space.equipment.scarce:
            places = map(self.places.__getitem__, members(tasks))
            stations = {(at, worker) for at, side in places for worker in WORKERS[side]}
            if sum(self.copies[at] for at, _ in stations) > workers:
                return False
        return all(map(self._in_time, orders.values()))
