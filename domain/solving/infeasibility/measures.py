"""The ways in which work is measured against the cycle. Any one of them can rule a line out.

Where no time varies there is one. Otherwise the mean rule gives one, and the peak rule one for each
model. Each ignores the others, so what it proves impossible is.
"""

from collections.abc import Collection, Mapping, Sequence

from attrs import frozen

from ...model.product import Product
from ...model.station import Station
from ..instance.instance import Instance
from ..instance.places import long_tasks


@frozen
class WorkMeasure:
    product: Product
    times: Sequence[int]
    long: Mapping[int, int]
    """The tasks that make their position parallel, each with its copies."""
    model: str | None = None
    """The one that the peak rule is applied to. None for loads."""
    scale: int = 1
    """So many of its units make a tick."""

    @property
    def is_timed(self) -> bool:
        """Whether its times are some unit's, so that a task starts after those before it."""
        return self.model is not None or not self.product.varies

    @property
    def holds_limits(self) -> bool:
        """They are on loads, and grow with the copies, which are unknown without a cycle time."""
        return self.model is None and bool(self.product.cycle or not self.product.parallel)

    @property
    def most_copies(self) -> int:
        return max(self.long.values(), default=1)

    def start(self, task: int, locked: int | None) -> int | None:
        """A locked start holds only in the models that have the task."""
        is_skipped = bool(self.model) and not self.times[task]
        return locked if self.is_timed and not is_skipped else None

    def total(self, tasks: Collection[int]) -> int:
        return sum(map(self.times.__getitem__, tasks))

    def room(self, copies: int) -> int:
        """What so many workers can do. It is 0 without a cycle time, when nothing `exceeds` it."""
        window = (self.product.cycle or 0) * copies
        return window * self.scale if self.model is None else self.product.mix.deadline(window)

    def room_at(self, station: Station) -> int:
        """The most that it can do within its limit, however many times over it is built."""
        limit, full = self.product.limits.get(station), self.room(self.most_copies)
        if limit is None or (limit and not self.holds_limits):
            return full
        return min(limit * self.most_copies * self.scale, full)

    def cycles(self, time: int) -> int:
        """The fewest workers who have room for so much, or 0 without a cycle time."""
        most, least = (1, 1) if self.model is None else self.product.mix.peak
        each = (self.product.cycle or 0) * self.scale * most
        return -(-time * least // each) if each else 0

    def exceeds(self, time: int, copies: int) -> bool:
        return bool(self.product.cycle) and time > self.room(copies)

    def copies(self, tasks: Collection[int]) -> int:
        """The most that can be of use to tasks which share a position.

        A longer task may join them and bring more. On one side it mostly takes the room it brings.
        """
        own = max((self.long.get(task, 1) for task in tasks), default=1)
        is_own_enough = self.product.sides == 1 and all(
            copies <= own or self.room(copies) - self.times[task] <= self.room(own)
            for task, copies in self.long.items()
        )
        return own if is_own_enough else self.most_copies

    def spell(self, time: int, *unlike: int) -> str:
        return self.product.spell(self._ticks(time), *map(self._ticks, unlike))

    @property
    def whose(self) -> str:
        """What follows a time in a sentence."""
        if self.model is None:
            return " on average" * self.product.varies
        return f" in {self.model}" if self.model else " with every option fitted"

    def spell_room(self, copies: int, unlike: int, cycle: str = "the cycle time") -> str:
        room = self.spell(self.room(copies), unlike)
        if copies > 1:
            return f"the {room} of {copies} parallel workers"
        return (
            f"{'the peak' if self.model is not None and self.product.peak > 1 else cycle} of {room}"
        )

    def too_long(self, time: int, copies: int) -> str:
        spelt = self.spell(time, self.room(copies))
        return f"{spelt}{self.whose}, more than {self.spell_room(copies, time)}"

    def _ticks(self, time: int) -> int:
        # Upwards, so that a mean which is just too long does not look as if it fitted.
        return -(-time // self.scale)


def measures_of(instance: Instance) -> list[WorkMeasure]:
    """For an instance in ticks."""
    product, long = instance.product, long_tasks(instance)
    if not product.varies:
        return [WorkMeasure(product, instance.times, long)]
    mix, tasks = product.mix, [product.tasks[task] for task in instance.ids]
    mean = WorkMeasure(product, [*map(mix.weighted_load, tasks)], long, scale=mix.scale)
    by_model = zip(zip(*map(mix.times, tasks), strict=True), mix.names, strict=True)
    return [mean, *(WorkMeasure(product, times, long, model) for times, model in by_model)]
