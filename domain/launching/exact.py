"""The best order of a few units, by Russian doll search.

It is a branch and bound whose bounds are the answers to smaller problems. Being late never helps,
so the units that remain need at least as much help as they would if their forerunner had met a
line at rest.
"""

from math import inf
from typing import TypeAlias

from .conveyor import REST, Conveyor
from .heijunka import Batch, Order

_Suffix: TypeAlias = tuple[float, tuple[int, ...]]

_BRANCH_EFFORT = 12


class _ExhaustedError(Exception):
    pass


def best_order(conveyor: Conveyor, counts: Batch, effort: int) -> Order | None:
    """None if that takes more than the effort."""
    try:
        return _RussianDollSearch(conveyor, effort).solve(REST, counts, inf)[1]
    except _ExhaustedError:
        return None


class _RussianDollSearch:
    def __init__(self, conveyor: Conveyor, effort: int) -> None:
        self._conveyor, self._limit = conveyor, conveyor.effort + effort
        self._solved: dict[tuple[int, Batch], _Suffix] = {}
        self._at_least: dict[tuple[int, Batch], float] = {}
        self._branches: dict[Batch, list[tuple[int, Batch, float]]] = {}

    def solve(self, state: int, counts: Batch, below: float) -> _Suffix:
        """The least overload and its order. If it is not below `below`, only a bound on it."""
        key = state, counts
        if not any(counts):
            return 0, ()
        if key in self._solved:
            return self._solved[key]
        if self._at_least.get(key, 0) >= below:
            return below, ()
        if self._conveyor.effort > self._limit:
            raise _ExhaustedError
        children = []
        for model, rest, bound in self._branches.get(counts) or self._branch(counts):
            after, overload = self._conveyor.launch(state, model)
            children.append((overload + bound, overload, model, after, rest))
        self._conveyor.effort += _BRANCH_EFFORT * len(children)
        best: tuple[int, ...] = ()
        for bound, overload, model, after, rest in sorted(children):
            if bound >= below:
                break
            further, order = self.solve(after, rest, below - overload)
            if overload + further < below:
                below, best = overload + further, (model, *order)
        if best:
            self._solved[key] = below, best
        else:
            self._at_least[key] = below
        return below, best

    def _branch(self, counts: Batch) -> list[tuple[int, Batch, float]]:
        """Each model that can go next, with the units after it and a bound on their overload."""
        found = []
        for model, number in enumerate(counts):
            if number:
                rest = (*counts[:model], number - 1, *counts[model + 1 :])
                after, _ = self._conveyor.launch(REST, model)
                found.append((model, rest, self.solve(after, rest, inf)[0]))
        self._branches[counts] = found
        return found
