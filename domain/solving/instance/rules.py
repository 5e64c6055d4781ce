"""What a product's requirements come to, worked out once for every proof, search and repair.

Everything is worked out on first use. Lists cost time in proportion to the line; the bit masks,
which only the searches ask for, cost its square.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeAlias, TypeVar

from attrs import evolve, frozen

from ...constraints.base import Constraint
from ...constraints.requirements import (
    Allowance,
    Anchor,
    Confinement,
    FloorLength,
    Requirement,
    Resource,
    Scarcity,
    Tie,
    TwoSides,
    Variety,
)
from ...model.station import MAX_POSITION
from ...model.task import Side
from .bitset import mask_of
from .equipment import EquipmentRules
from .network import Network, strong_components
from .question import BOTH, LEFT, RIGHT, WORKERS, Spot
from .resources import Resources

CLOSED = -1
"""The limit of a station that takes nothing, not even a task of zero time."""

SIDE_LETTERS = {1: ("",), 2: ("L", "R", "B")}
"""By the number of sides that the line has, then by side."""

_OWN_SIDES: dict[int, dict[Side, tuple[int, ...]]] = {
    1: {"L": (LEFT,), "R": (LEFT,), "E": (LEFT,), "B": ()},
    2: {"L": (LEFT,), "R": (RIGHT,), "E": (LEFT, RIGHT), "B": (BOTH,)},
}

Lag: TypeAlias = tuple[int, int, int]
"""Two tasks, and how many positions the second must at least come after the first."""
Need = TypeVar("Need", bound=Requirement)


class StationSet(NamedTuple):
    """Ties that overlap, and so fall to one worker."""

    ties: tuple[Tie, ...]
    tasks: tuple[int, ...]


@frozen(eq=False, slots=False)
class Rules:
    sources: Mapping[Requirement, Constraint]
    """Every requirement, with the constraint that it comes from."""
    line_features: frozenset[type[Requirement]]
    """What kind of line it is, whatever its constraints."""
    sides: int
    task_sides: Sequence[Side]
    network: Network
    step: int

    @cached_property
    def features(self) -> frozenset[type[Requirement]]:
        return self.line_features.union(map(type, self.sources))

    def every(self, kind: type[Need]) -> list[Need]:
        return [need for need in self.sources if isinstance(need, kind)]

    def without_times(self) -> "Rules":
        """Those that hold for any measure of the tasks, on a line with no models or copies."""
        sources = {
            evolve(need, start=None) if isinstance(need, Anchor) else need: source
            for need, source in self.sources.items()
            if not isinstance(need, Allowance)
        }
        return evolve(self, sources=sources, line_features=self.line_features & {TwoSides})

    @cached_property
    def anchors(self) -> Sequence[Anchor]:
        return self.every(Anchor)

    @cached_property
    def ties(self) -> Sequence[Tie]:
        """The fixtures along the floor, then the groups."""
        return sorted(self.every(Tie), key=lambda tie: (not tie.location, tie.location))

    @cached_property
    def fixtures(self) -> Sequence[Tie]:
        return [tie for tie in self.ties if tie.location]

    @cached_property
    def floor(self) -> FloorLength | None:
        return min(self.every(FloorLength), key=lambda each: each.locations, default=None)

    @cached_property
    def resources(self) -> Resources:
        return Resources(self.every(Resource))

    @cached_property
    def equipment(self) -> EquipmentRules:
        needs = self.every(Confinement), self.every(Scarcity), self.every(Variety)
        return EquipmentRules(*needs, SIDE_LETTERS[self.sides])

    @cached_property
    def limits(self) -> Mapping[Spot, int]:
        letters, found = SIDE_LETTERS[self.sides], dict[Spot, int]()
        for each in sorted(self.every(Allowance), key=lambda each: -each.time):
            if each.station.side in letters:
                spot = each.station.position, letters.index(each.station.side)
                found[spot] = each.time // self.step if each.time else CLOSED
        return found

    @cached_property
    def starts(self) -> Mapping[int, int]:
        """Task → its locked start."""
        return {a.task: a.start // self.step for a in self.anchors if a.start is not None}

    @cached_property
    def station_sets(self) -> Sequence[StationSet]:
        # A B task is at both stations, so ties that share only B tasks may take a side each.
        first_of: dict[int, Tie] = {}
        united: dict[Tie, list[Tie]] = {}
        for tie in self.ties:
            met = dict.fromkeys(first_of[task] for task in tie.tasks if task in first_of)
            ties = [*(other for first in met for other in united.pop(first)), tie]
            united[ties[0]] = ties
            first_of.update({task: ties[0] for each in ties for task in self._single(each.tasks)})
        return [
            StationSet(tuple(ties), tuple(dict.fromkeys(t for tie in ties for t in tie.tasks)))
            for ties in united.values()
        ]

    @cached_property
    def mates(self) -> Sequence[tuple[int, ...]]:
        """For each task, those that take a side with it, itself included. A B task takes none."""
        found: list[tuple[int, ...]] = [(task,) for task in self.network.order]
        for mates in (self._single(each.tasks) for each in self.station_sets):
            for task in mates:
                found[task] = mates
        return found

    @cached_property
    def allowed_sides(self) -> Sequence[tuple[int, ...]]:
        """For each task, the sides that its own side, its lock and its ties leave it."""
        found = [_OWN_SIDES[self.sides][side] for side in self.task_sides]
        letters = SIDE_LETTERS[self.sides]
        named = [(a.task, a.side) for a in self.anchors if a.side or not a.either_side]
        named += [(task, tie.side) for tie in self.ties if tie.side for task in tie.tasks]
        for task, letter in named:
            found[task] = tuple(side for side in found[task] if letters[side] in (letter, "B"))
        for mates in (self._single(each.tasks) for each in self.station_sets):
            shared = tuple(s for s in (LEFT, RIGHT) if all(s in found[task] for task in mates))
            for task in mates:
                found[task] = shared
        return found

    @cached_property
    def lags(self) -> Sequence[Lag]:
        """What the ties add to the precedences, as far as positions go."""
        together, later = [pair for tie in self.ties for pair in pairwise(tie.tasks)], []
        for first, second in pairwise(self.fixtures):
            if first.location == second.location:
                together.append((first.tasks[0], second.tasks[0]))
            else:
                later.append((first.tasks[0], second.tasks[0], 1))
        return [*later, *(lag for a, b in together for lag in ((a, b, 0), (b, a, 0)))]

    @cached_property
    def blocks(self) -> Sequence[tuple[int, ...]]:
        """Every task, with those that the ties bring to its position; all in precedence order."""
        return strong_components(self.network, [lag[:2] for lag in self.lags])

    @cached_property
    def suits(self) -> tuple[int, ...]:
        """For each worker, the tasks that may keep it busy."""
        takers = {sides: {w for s in sides for w in WORKERS[s]} for sides in {*self.allowed_sides}}
        return tuple(
            mask_of(t for t, sides in enumerate(self.allowed_sides) if worker in takers[sides])
            for worker in WORKERS[BOTH]
        )

    @cached_property
    def both(self) -> int:
        """The B tasks."""
        return mask_of(task for task, side in enumerate(self.task_sides) if side == "B")

    @cached_property
    def locked(self) -> Mapping[int, int]:
        """Position → the tasks anchored there, along the line."""
        return _collected((anchor.position, anchor.task) for anchor in self.anchors)

    @cached_property
    def located(self) -> Mapping[int, int]:
        """Location → the tasks of its fixtures, along the floor."""
        return _collected((tie.location, task) for tie in self.fixtures for task in tie.tasks)

    @cached_property
    def gaps(self) -> Sequence[int]:
        """The most staffed positions before each location, since the last; then after them all."""
        last = max(self.located, default=0)
        end = self.floor.locations + 1 if self.floor else last + 2 * MAX_POSITION
        return [after - before - 1 for before, after in pairwise([0, *self.located, end])]

    @cached_property
    def station_masks(self) -> Mapping[int, int]:
        """Task → its `mates`, for each task in a tie."""
        return _masks(self._single(each.tasks) for each in self.station_sets)

    @cached_property
    def position_masks(self) -> Mapping[int, int]:
        """Task → the tasks that share its position, for each task that is not free."""
        first: dict[int, int] = {}
        pairs = [(first.setdefault(a.position, a.task), a.task) for a in self.anchors]
        arcs = [*(lag[:2] for lag in self.lags), *pairs, *(pair[::-1] for pair in pairs)]
        named = {*first.values(), *(tie.tasks[0] for tie in self.ties)}
        blocks = strong_components(self.network, arcs) if named else ()
        return _masks(block for block in blocks if not named.isdisjoint(block))

    @cached_property
    def held(self) -> int:
        """The tasks that an anchor or a tie has a hold on. The others are *free*."""
        return mask_of(self.position_masks)

    @cached_property
    def marked(self) -> frozenset[int]:
        """The positions with an anchor, a limit or fixed equipment. The others are all alike."""
        limited = (position for position, _ in self.limits)
        return frozenset([*self.locked, *limited, *self.equipment.positions])

    @cached_property
    def horizon(self) -> int:
        return max(self.marked, default=0)

    def ties_in(self, block: Iterable[int]) -> list[Tie]:
        return [tie for task in block for tie in self._ties_by_first_task.get(task, ())]

    @cached_property
    def _ties_by_first_task(self) -> Mapping[int, Sequence[Tie]]:
        found: dict[int, list[Tie]] = {}
        for tie in self.ties:
            found.setdefault(tie.tasks[0], []).append(tie)
        return found

    def _single(self, tasks: Iterable[int]) -> tuple[int, ...]:
        return tuple(task for task in tasks if self.task_sides[task] != "B")


def _collected(pairs: Iterable[tuple[int, int]]) -> dict[int, int]:
    found: dict[int, int] = {}
    for key, task in sorted(pairs):
        found[key] = found.get(key, 0) | 1 << task
    return found


def _masks(sets: Iterable[Sequence[int]]) -> dict[int, int]:
    return {task: mask for tasks in sets for mask in [mask_of(tasks)] for task in tasks}
