"""Whatever adds up over a station's tasks and has a ceiling, other than its load.

That is each model's time, each resource, and the kinds of equipment. A *reading* is one integer
with a field for each, so that a move costs one addition, and one test says that nothing is over.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from ...constraints.requirements import Variety
from ..instance.bitset import mask_of, members, union
from ..instance.instance import Instance


class _Gauge(NamedTuple):
    shift: int
    full: int
    """The most that its field can hold. The bit above is a guard, which rises when it is over."""
    capacity: int
    usual: int
    """About what one task that leaves takes with it."""
    users: int

    def read(self, reading: int) -> int:
        return reading >> self.shift & self.full

    @property
    def guard(self) -> int:
        return self.full + 1 << self.shift


class Gauges:
    def __init__(self, instance: Instance) -> None:
        self.usage: dict[int, int] = {}
        """Task → what it adds to the reading of each of its stations, if anything."""
        self._instance, self._width = instance, 0
        self._gauges: dict[int, _Gauge] = {}
        """By the bit length of their guards."""
        self._biases: dict[int, int] = {}
        self._shared = self._own = self._peaks = 0
        """The guards of the resources of a position, of those of a station, and of the models."""
        for resource in instance.rules.resources.all:
            amounts, capacity = resource.amounts, resource.capacity
            if resource.scope == "station":
                self._own |= self._add(amounts, capacity)
            else:
                # Both stations' readings are added, and a B task is in each.
                doubled = {t: 2 * each // instance.workers[t] for t, each in amounts.items()}
                self._shared |= self._add(doubled, 2 * capacity)
        self._kinds = [
            (union(self._add(dict.fromkeys(tasks, 1), 0) for tasks in rule.kinds), rule.most)
            for rule in instance.rules.every(Variety)
        ]
        product = instance.product
        for times in zip(*instance.models.times, strict=True) if product.varies else ():
            self._peaks |= self._add(dict(enumerate(times)), 0, 2 * sum(times) // len(times))

    def overuse(self, reading: int, opposite: int, copies: int) -> float:
        """About how many tasks have to leave a station. `opposite` is the other side's reading."""
        bias = self._biases.get(copies) or self._bias(copies)
        raised, price = reading + bias, 0.0
        if raised & self._peaks:
            # The task that leaves relieves every model.
            price += 1 + max(g.read(raised) / g.usual for g in self._each(raised & self._peaks))
        if raised & self._own:
            price += sum([1 + g.read(raised) / g.usual for g in self._each(raised & self._own)])
        if raised + opposite & self._shared:
            for gauge in self._each(raised + opposite & self._shared):
                if gauge.read(reading):
                    price += 1 + gauge.read(raised + opposite) // 2
        for kinds, most in self._kinds:
            if (extra := (raised & kinds).bit_count() - most) > 0:
                price += sum(sorted(g.read(reading) for g in self._each(raised & kinds))[:extra])
        return price

    def test(self, copies: int) -> Callable[[int], bool]:
        """Whether a reading is within every capacity, at a position with one station."""
        bias, guards = self._bias(copies), self._peaks | self._own | self._shared
        if self._kinds:
            return lambda reading: not (reading + bias & guards or self.overuse(reading, 0, copies))
        return lambda reading: not reading + bias & guards

    def culprits(self, reading: int, opposite: int) -> int:
        """The tasks, here or not, that use a resource which is over, or one of too many kinds."""
        raised = reading + self._bias(1)
        over = raised & self._own | raised + opposite & self._shared
        over |= union(
            raised & each for each, most in self._kinds if (raised & each).bit_count() > most
        )
        return union(gauge.users for gauge in self._each(over))

    def _add(self, amounts: Mapping[int, int], capacity: int, usual: int | None = None) -> int:
        """Returns the guard of the new field, which has room for both stations of a position."""
        bits = (2 * sum(amounts.values())).bit_length()
        usual = max(amounts.values()) if usual is None else usual
        gauge = _Gauge(self._width, (1 << bits) - 1, capacity, max(usual, 1), mask_of(amounts))
        for task, amount in amounts.items():
            self.usage[task] = self.usage.get(task, 0) + (amount << gauge.shift)
        self._width += bits + 1
        self._gauges[self._width] = gauge
        return gauge.guard

    def _bias(self, copies: int) -> int:
        """Added to a reading, it fills each field just when that is at its capacity."""
        if copies not in self._biases:
            product, bias = self._instance.product, 0
            peak = product.mix.deadline(copies * (product.cycle or 0)) // product.time_step
            for gauge in self._gauges.values():
                capacity = peak if gauge.guard & self._peaks else gauge.capacity
                bias += max(gauge.full - capacity, 0) << gauge.shift
            self._biases[copies] = bias
        return self._biases[copies]

    def _each(self, guards: int) -> Iterator[_Gauge]:
        return (self._gauges[bit + 1] for bit in members(guards))
