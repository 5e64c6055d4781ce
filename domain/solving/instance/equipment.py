"""Where tasks may go for their equipment, and how much of it they may take up."""

from collections.abc import Sequence
from typing import NamedTuple

from ...constraints.requirements import Confinement, Scarcity, Variety
from .bitset import mask_of, members, union
from .question import WORKERS, Spot


class Confined(NamedTuple):
    tasks: int
    stations: frozenset[Spot]


class Scarce(NamedTuple):
    tasks: int
    workers: int


class EquipmentRules:
    """Sets of tasks, and of kinds, are bit masks."""

    def __init__(
        self,
        confinements: Sequence[Confinement],
        scarcities: Sequence[Scarcity],
        varieties: Sequence[Variety],
        letters: Sequence[str],
    ) -> None:
        self.confined = [
            Confined(
                mask_of(each.tasks),
                frozenset((at, letters.index(s)) for at, s in each.stations if s in letters),
            )
            for each in confinements
        ]
        self.confined_tasks = union(each.tasks for each in self.confined)
        self.positions = sorted({at for each in self.confined for at, _ in each.stations})
        """Those that any task is confined to."""
        self.scarce = [Scarce(mask_of(each.tasks), each.workers) for each in scarcities]
        self.scarce_tasks = union(each.tasks for each in self.scarce)
        self.varieties = [([*map(mask_of, each.kinds)], each.most) for each in varieties]
        """The tasks of each kind, and the most kinds at a station."""
        self.varied_tasks = union(tasks for kinds, _ in self.varieties for tasks in kinds)
        self._kinds_of: dict[int, int] = {}
        self._kinds: list[tuple[list[int], int, int]] = []
        for kinds, most in self.varieties:
            first = sum(len(earlier) for earlier, _, _ in self._kinds)
            self._kinds.append((kinds, first, most))
            for kind, tasks in enumerate(kinds, first):
                for task in members(tasks):
                    self._kinds_of[task] = self.kinds_of(task) | 1 << kind
        self._clashes: dict[int, int] = {}

    def barred_from(self, station: Spot) -> int:
        """The tasks whose equipment is elsewhere."""
        return union([each.tasks for each in self.confined if station not in each.stations])

    def allows(self, task: int, place: Spot) -> bool:
        """Whether a task's equipment is at a position and side, which may be both."""
        return not self.confined_tasks >> task & 1 or not any(
            self.barred_from((place[0], worker)) >> task & 1 for worker in WORKERS[place[1]]
        )

    def kinds_of(self, task: int) -> int:
        return self._kinds_of.get(task, 0)

    def too_varied(self, kinds: int) -> int:
        """The tasks that would bring too many kinds to a station that has these."""
        if kinds not in self._clashes:
            self._clashes[kinds] = mask_of(
                task
                for task, own in self._kinds_of.items()
                for each, first, most in self._kinds
                if ((kinds | own) >> first & (1 << len(each)) - 1).bit_count() > most
            )
        return self._clashes[kinds]
