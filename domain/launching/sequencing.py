"""The launch order that needs the least help, beside the level one."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..errors import RefusedError
from ..hints import Option
from ..model.product import Product
from ..model.station import Station
from ..projection.balance import Balance
from ..wording import count
from .beam import beam_order
from .conveyor import Conveyor
from .exact import best_order
from .heijunka import Order, apportion, level_order
from .local_search import descend
from .zone import Zone, zones_of

MAX_UNITS = 100_000
MAX_TASKS_DONE = 20_000_000
"""Units × tasks. So many take some tens of seconds to simulate."""

_USUAL_UNITS = 100
_LONGEST_RUN = 500
"""A longer order repeats a run of at most so many units, since its beam would be too narrow."""
_ALWAYS_EXACT, _SOMETIMES_EXACT = 10, 30
"""Units. The exact search settles the first on any usual line, and the second with few models."""
# In the conveyor's measure: about 20 s, and 0.5, 0.8 and 0.2 s.
_EXACT_EFFORT, _TRIAL_EFFORT, _BEAM_EFFORT, _DESCENT_EFFORT = 200e6, 5e6, 8e6, 2e6


class LaunchOrder(NamedTuple):
    """An order of units, and the help that it needs. Times are in ticks."""

    models: tuple[str, ...]
    """One for each unit. A product with no models has one, whose name is empty."""
    overloads: Mapping[Station, int]
    """For each station that has any."""

    @property
    def overload(self) -> int:
        return sum(self.overloads.values())


class Sequencing(NamedTuple):
    """The best order that was found for a line, and the level order of the same units."""

    balance: Balance
    best: LaunchOrder
    level: LaunchOrder
    optimal: bool
    """True only with a proof that no order has less overload."""


def sequence(line: Balance, units: int | None = None) -> Sequencing:
    """The same line and units always give the same order."""
    zones, mix = zones_of(line), line.product.mix
    counts = count_units(line.product, units, _usual_units(line.product))
    conveyor = Conveyor(zones, mix)
    best, is_proven = _search(conveyor, counts)

    def named(order: Order) -> LaunchOrder:
        return LaunchOrder(tuple(mix.names[model] for model in order), conveyor.by_station(order))

    return Sequencing(line, named(best), named(level_order(counts)), is_proven)


def launch_order(zones: Sequence[Zone], product: Product, counts: Sequence[int]) -> Order:
    """The order that `sequence` gives, without its figures."""
    return _search(Conveyor(zones, product.mix), counts)[0]


def count_units(product: Product, units: int | None, usual: int) -> list[int]:
    """How many of each model."""
    most = min(MAX_UNITS, MAX_TASKS_DONE // len(product.tasks))
    if units is None:
        units = min(usual, most)
    if type(units) is not int or not 1 <= units <= most:
        size = f" With {count(len(product.tasks), 'task')}, more would take too long."
        is_size = most < MAX_UNITS and isinstance(units, int) and units > most
        raise RefusedError(
            f"Cannot launch {units!r} units. ",
            Option("units"),
            f" takes a whole number from 1 to {most:,}." + size * is_size,
        )
    return apportion(product.mix.weights, units)


def _usual_units(product: Product) -> int:
    """The line's demand; or the models' demands, where they read as numbers of units."""
    demands = product.models.values()
    is_count = all(each % 1 == 0 for each in demands) and sum(demands) <= 2 * _LONGEST_RUN
    return product.demand or (is_count and int(sum(demands))) or _USUAL_UNITS


def _search(conveyor: Conveyor, counts: Sequence[int]) -> tuple[Order, bool]:
    """An order that is the level one unless it is better, and whether it is proven."""
    units, level = sum(counts), level_order(counts)
    if max(counts) == units:
        return level, True
    bound, to_beat = conveyor.lower_bound(counts), conveyor.overload(level)
    if to_beat <= bound:
        return level, True
    exact = None
    if units <= _SOMETIMES_EXACT:
        effort = _EXACT_EFFORT if units <= _ALWAYS_EXACT else _TRIAL_EFFORT
        exact = best_order(conveyor, tuple(counts), int(effort))
    found = exact or _repeated_run(conveyor, counts, bound)
    overload = conveyor.overload(found)
    return found if overload < to_beat else level, bool(exact) or overload <= bound


def _repeated_run(conveyor: Conveyor, counts: Sequence[int], bound: int) -> Order:
    """The units that do not divide among the runs go evenly between them."""
    fewest = -(-sum(counts) // _LONGEST_RUN)
    runs = min(range(fewest, 2 * fewest), key=lambda runs: sum(each % runs for each in counts))
    shares, spare = [each // runs for each in counts], level_order([each % runs for each in counts])
    start = min(
        level_order(shares), beam_order(conveyor, shares, int(_BEAM_EFFORT)), key=conveyor.overload
    )
    run = descend(conveyor, start, bound if runs == 1 else 0, int(_DESCENT_EFFORT))
    cuts = [len(spare) * turn // runs for turn in range(runs + 1)]
    return [model for first, last in pairwise(cuts) for model in (*run, *spare[first:last])]
