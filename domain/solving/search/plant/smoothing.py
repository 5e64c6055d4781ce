"""A descent that relieves the worst stations, by moving a task or swapping two."""

from collections.abc import Callable, Iterator
from random import Random
from typing import TypeAlias

from ...instance.instance import Instance
from ...instance.question import BOTH, ENDLESS, WORKERS, Line, Question, Spot
from ..layout import Orders
from .filling import Filling
from .layout import PlantLayout
from .space import PlantSpace

Strain: TypeAlias = Callable[[int, int, int], float]
"""How badly off a station is, from its load, its load with the waiting, and its clocks."""

_MOST_TRIED = 12
"""Of the exchanges that promise to relieve one station. The later ones promise little."""
_SHAKES = 0.5
"""The random exchanges for each station that lead out of a local optimum."""


def smoothed(
    instance: Instance, question: Question, line: Line, objective: str, random: Random
) -> Iterator[Line | None]:
    """Lines that answer the question, and mostly get better. None stands for a beat.

    `objective` is the size to bring down: the `cycle`, the `load` or the `peak`.
    """
    smoothing = _Smoothing(PlantSpace(instance, question), line, objective)
    if len(smoothing.strains) > 1:
        yield from smoothing.shake(random)
        yield from smoothing.descend()


class _Smoothing:
    def __init__(self, space: PlantSpace, line: Line, objective: str) -> None:
        self._space, self._models = space, space.models
        self._layout = PlantLayout(space, line)
        self._strain: Strain = getattr(self, f"_{objective}")
        self.strains: dict[Spot, float] = {}
        """For each worker, and so shared among a station's copies."""
        self._work: dict[Spot, tuple[int, int, int]] = {}
        """A station's load, its clocks if it never waited, and the load that it has room for."""
        for position, order in self._layout.orders.items():
            if filling := self._layout.filled(order):
                self._note(position, filling)

    def shake(self, random: Random) -> Iterator[None]:
        stations = sorted(self.strains)
        for station in random.choices(stations, k=int(len(stations) * _SHAKES * random.random())):
            if exchanges := [moves for _, moves in self._exchanges(station, ENDLESS)]:
                self._apply(random.choice(exchanges), ENDLESS)
            yield None

    def descend(self) -> Iterator[Line | None]:
        """Until no station can be relieved without making another as bad."""
        improved = True
        while improved:
            improved = False
            for station in sorted(self.strains, key=self.strains.__getitem__, reverse=True):
                worst = self.strains[station]
                exchanges = sorted(self._exchanges(station, worst), key=lambda each: each[0])
                for _, moves in exchanges[:_MOST_TRIED]:
                    yield None
                    if self._apply(moves, worst):
                        improved = True
                        break
                yield None
            yield self._layout.line()

    def _exchanges(self, here: Spot, worst: float) -> Iterator[tuple[float, dict[int, Spot]]]:
        """Those that might leave both stations better off than `worst`, with the worse's strain."""
        layout, models, network = self._layout, self._models, self._space.instance.network
        places, copies, strain = layout.places, layout.copies, self._strain
        load, clocks, room = self._work[here]
        for task in (task for task in layout.orders[here[0]] if places[task] == here):
            first = max([places[other][0] for other in network.predecessors[task]], default=0)
            last = min([places[other][0] for other in network.successors[task]], default=ENDLESS)
            for there, (other_load, other_clocks, other_room) in self._work.items():
                if not first <= there[0] <= last or there == here or not layout.may_go(task, there):
                    continue
                others = [other for other in layout.orders[there[0]] if places[other] == there]
                for other in (None, *others):
                    less = models.loads[task] - (0 if other is None else models.loads[other])
                    if not -room <= less <= other_room:
                        continue
                    sooner = models.clocks[task] - (0 if other is None else models.clocks[other])
                    own, far = load - less, other_load + less
                    after = max(
                        strain(own, own, clocks - sooner) / copies[here[0]],
                        strain(far, far, other_clocks + sooner) / copies[there[0]],
                    )
                    if after < worst and (other is None or layout.may_go(other, here)):
                        yield after, {task: there} if other is None else {task: there, other: here}

    def _apply(self, moves: dict[int, Spot], worst: float) -> bool:
        """Make the moves, if the worst station that they change is then better off."""
        fillings: dict[int, Filling] = {}

        def is_better(orders: Orders) -> bool:
            fillings.update(
                {at: f for at, order in orders.items() if (f := self._layout.filled(order))}
            )
            after = {s: n for at, each in fillings.items() for s, n in self._strains(at, each)}
            before = map(self.strains.__getitem__, after)
            is_lower = sorted(after.values(), reverse=True) < sorted(before, reverse=True)
            return is_lower or worst == ENDLESS

        if not self._layout.apply(moves, is_better):
            return False
        for position, filling in fillings.items():
            self._note(position, filling)
        return True

    def _strains(self, position: int, filling: Filling) -> Iterator[tuple[Spot, float]]:
        window = filling.window
        for worker in (worker for worker in WORKERS[BOTH] if filling.crews[worker]):
            load = window.rooms[worker] - filling.rooms[worker]
            strain = self._strain(load, filling.busy[worker], filling.clocks[worker])
            yield (position, worker), strain / window.copies

    def _note(self, position: int, filling: Filling) -> None:
        for station, strain in self._strains(position, filling):
            worker = station[1]
            tasks = [task for task, side, _ in filling.bookings if worker in WORKERS[side]]
            load, clocks = (
                sum(map(each.__getitem__, tasks))
                for each in (self._models.loads, self._models.clocks)
            )
            self.strains[station], self._work[station] = (
                strain,
                (load, clocks, filling.rooms[worker]),
            )

    def _load(self, load: int, busy: int, clocks: int) -> float:
        return load

    def _peak(self, load: int, busy: int, clocks: int) -> float:
        return max(self._models.unpack(clocks))

    def _cycle(self, load: int, busy: int, clocks: int) -> float:
        most, least = self._models.mix.peak
        return max(busy / self._models.scale, max(self._models.unpack(clocks)) * least / most)
