"""A good order of many units, by bounded dynamic programming, after Bautista and Cano.

Prefixes of the order compete only if they hold the same units, or those that put off the hard
models would win. Of all such sets, only the few that lie nearest to the mix go on.
"""

from collections.abc import Sequence
from heapq import nsmallest
from typing import NamedTuple, TypeAlias

from .conveyor import REST, Conveyor
from .heijunka import Batch, Order

_Trail: TypeAlias = "tuple[int, _Trail] | None"
"""The models launched so far, latest first."""

_SETS_PER_MODEL, _MOST_MODELS = 1.5, 8
"""On the benchmark lines, more sets with fewer prefixes in each gave worse orders."""
_LATENESS_WEIGHT = 0.3
"""The share of the workers' lateness that is expected to end as overload. From the same trials."""
_WIDEST = 1200
_PREFIX_EFFORT, _SET_EFFORT = 25, 15


class _Prefix(NamedTuple):
    outlook: float
    state: int
    overload: int
    trail: _Trail


def beam_order(conveyor: Conveyor, counts: Sequence[int], effort: int) -> Order:
    """The beam is as wide as the effort allows."""
    units, limit, width = sum(counts), conveyor.effort + effort, 1
    most_sets = int(_SETS_PER_MODEL * min(len(counts), _MOST_MODELS))
    layer = {(0,) * len(counts): [_Prefix(0, REST, 0, None)]}
    for launched in range(1, units + 1):
        began, grown = conveyor.effort, {}
        sets = min(width, most_sets)
        for held in _nearest_sets(list(layer), counts, launched / units, sets):
            grown[held] = nsmallest(width // sets, _arrivals(conveyor, layer, held))
            conveyor.effort += _SET_EFFORT * len(counts)
        layer = grown
        allowed = (limit - conveyor.effort) / max(units - launched, 1)
        is_lean = conveyor.effort - began < allowed
        width = min(width + 1 + width // 2, _WIDEST) if is_lean else max(width * 3 // 4, 1)
    trail, order = min(layer[tuple(counts)], key=lambda each: each.overload).trail, []
    while trail:
        model, trail = trail
        order.append(model)
    return order[::-1]


def _nearest_sets(
    sets: Sequence[Batch], counts: Sequence[int], progress: float, most: int
) -> list[Batch]:
    """Of the sets that have one more unit, those with the least squared distance from the mix."""
    steps = []
    for held in sets:
        ahead = [has - wanted * progress for has, wanted in zip(held, counts, strict=True)]
        distance = sum(each * each for each in ahead)
        steps += [(distance + 2 * by, held, m) for m, by in enumerate(ahead) if held[m] < counts[m]]
    found: dict[Batch, None] = {}
    for _, held, model in sorted(steps):
        found[_with(held, model, 1)] = None
        if len(found) >= most:
            break
    return list(found)


def _arrivals(conveyor: Conveyor, layer: dict[Batch, list[_Prefix]], held: Batch) -> list[_Prefix]:
    """The best prefix with these units for each state that one can end in."""
    best: dict[int, _Prefix] = {}
    for model in range(len(held)):
        for _, state, overload, trail in layer.get(_with(held, model, -1), ()):
            conveyor.effort += _PREFIX_EFFORT
            after, more = conveyor.launch(state, model)
            if after not in best or overload + more < best[after].overload:
                outlook = overload + more + _LATENESS_WEIGHT * conveyor.lateness(after)
                best[after] = _Prefix(outlook, after, overload + more, (model, trail))
    return list(best.values())


def _with(held: Batch, model: int, more: int) -> Batch:
    return (*held[:model], held[model] + more, *held[model + 1 :])
