"""Every load worth trying at the next position."""

from collections.abc import Iterator

from ...instance.bitset import mask_of
from ...instance.question import LEFT, RIGHT, WORKERS
from ..space import Load, Node, Opening
from .filling import Filling
from .space import PlantSpace

_MOST_REMEMBERED = 100_000
"""The partial loads that one listing remembers, in about 80 MB. Past that it repeats work."""


class PlantLoads:
    """A load is left out if a staffed side could add a task that no later position can miss.

    A later position may need a long task for its copies. And where workers wait, it may need an
    option, which is done in the waiting and yet counts against the mean rule as time saved.
    """

    def __init__(self, space: PlantSpace) -> None:
        self._space, instance = space, space.instance
        options = mask_of(task for task, saved in enumerate(space.models.unfitted) if saved)
        can_wait = instance.sides == 2 or bool(instance.rules.starts)
        self._missed = instance.rules.held | space.long | (options if can_wait else 0)

    def footprint(self, node: Node, beats: int) -> int:
        """The bytes, roughly, that a listing holds after so many beats."""
        return 50_000 + min(beats, _MOST_REMEMBERED) * (800 + len(self._space.instance.ids) // 2)

    def __call__(self, node: Node, opening: Opening) -> Iterator[Load | None]:
        for copies in self._space.copies_of(opening.allowed):
            if copies <= node.stations:
                window = self._space.window(opening, copies)
                yield from self._loads(Filling(self._space, node, opening, window), opening.idle)

    def _loads(self, empty: Filling, idle: int) -> Iterator[Load | None]:
        stack, seen = [empty], set[object]()
        while stack:
            filling, full = stack.pop(), True
            for task, side in filling.choices():
                if timing := filling.timing(task, side):
                    full = full and not self._is_free(filling, task, side)
                    longer = filling.copy()
                    longer.add(task, side, *timing)
                    if (state := longer.state()) not in seen and self._lost(longer) <= idle:
                        stack.append(longer)
                        if len(seen) < _MOST_REMEMBERED:
                            seen.add(state)
                    yield None
            if full and (load := filling.load()):
                yield load

    def _is_free(self, filling: Filling, task: int, side: int) -> bool:
        return (
            not self._missed >> task & 1
            and all(filling.crews[worker] for worker in WORKERS[side])
            and not filling.newly_scarce(task, side)
        )

    def _lost(self, filling: Filling) -> int:
        """The idle time that the staffed sides can no longer avoid."""
        window = filling.window
        return sum(
            window.copies * self._space.capacity
            - (window.rooms[worker] - filling.rooms[worker] + filling.room(worker))
            for worker in (LEFT, RIGHT)
            if filling.crews[worker]
        )
