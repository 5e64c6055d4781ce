"""The fewest moves as a CP-SAT model: a question's model, with an objective."""

from collections.abc import Mapping
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar, LinearExpr

from ...domain.solving.instance.bitset import mask_of
from ...domain.solving.instance.instance import Instance
from ...domain.solving.instance.question import Question, Spot
from ...domain.solving.instance.support import ONE_CLOCK
from .cp_sat import Model, Verdict
from .cp_sat_plant import PlantModel


class MoveScope(NamedTuple):
    """The lines that a model is about."""

    homes: Mapping[int, Spot]
    positions: list[int]
    least: int
    """Moves that are known to be needed."""
    most: int
    is_timed: bool
    """If not, no worker waits for another. That gives a bound, in a tenth of the time."""


def move_model(instance: Instance, question: Question, seed: int, scope: MoveScope) -> "MoveModel":
    return (MoveModel if ONE_CLOCK(instance) else PlantMoveModel)(instance, question, seed, scope)


class MoveModel(Model):
    def __init__(self, instance: Instance, question: Question, seed: int, scope: MoveScope) -> None:
        self._scope = scope
        self.bound = scope.least
        """No line moves fewer. It rises while the model is solved."""
        homes = {position for position, _ in scope.homes.values()}
        self._earlier = {
            position: mask_of(task for task, (at, _) in scope.homes.items() if at < position)
            for position in scope.positions
        }
        self._later = {
            position: mask_of(task for task, (at, _) in scope.homes.items() if at > position)
            for position in scope.positions
        }
        self._homes = instance.rules.marked | homes
        super().__init__(instance, question, seed)
        self._order_positions()
        slots = {position: slot for slot, position in enumerate(self._positions)}
        staying = [
            chosen
            for task, (position, side) in scope.homes.items()
            if (chosen := self._choices[task].get((slots[position], side))) is not None
        ]
        moves = len(scope.homes) - LinearExpr.sum(staying)
        self._model.add_linear_constraint(moves, scope.least, scope.most)
        self._model.minimize(moves)
        # The linear relaxation makes the proof here, and probing only delays it.
        self._solver.parameters.linearization_level = 2
        self._solver.parameters.cp_model_probing_level = 0
        self._solver.best_bound_callback = self._raise_bound

    def solve(self) -> Verdict:
        verdict = super().solve()
        if verdict.refuted:
            self.bound = self._scope.most + 1
        elif verdict.line:
            self._raise_bound(self._solver.best_objective_bound)
        return verdict

    def _raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, min(ceil(bound - 1e-6), self._scope.most + 1))

    def _worth_using(self) -> list[int]:
        return self._scope.positions

    def _marked(self) -> frozenset[int]:
        return self._homes

    def _may_take(self, task: int, position: int) -> bool:
        """Not if that alone pushes too many others from their homes."""
        network = self._instance.network
        pushed = network.descendants[task] & self._earlier[position]
        pushed |= network.ancestors[task] & self._later[position]
        leaves = (self._earlier[position] | self._later[position]) >> task & 1
        return pushed.bit_count() + leaves <= self._scope.most

    def _schedule(self) -> None:
        if self._scope.is_timed or not ONE_CLOCK(self._instance):
            super()._schedule()

    def _start(self, task: int) -> int:
        return super()._start(task) if self._scope.is_timed else 0

    def _order_positions(self) -> None:
        """Precedence as "done by this slot", whose relaxation is far tighter than one of sums."""
        model, done = self._model, list[list[IntVar]]()
        for task, choices in enumerate(self._choices):
            by_slot = [model.new_bool_var("") for _ in self._positions]
            here: list[list[IntVar]] = [[] for _ in self._positions]
            for (slot, _), chosen in choices.items():
                here[slot].append(chosen)
            for (before, by), chosen_here in zip(pairwise([0, *by_slot]), here, strict=True):
                model.add(LinearExpr.sum([before, *chosen_here]) == by)
            for other in self._instance.network.predecessors[task]:
                for own, others in zip(by_slot, done[other], strict=True):
                    model.add_implication(own, others)
            done.append(by_slot)


class PlantMoveModel(MoveModel, PlantModel):
    def _time_tasks(self) -> None:
        if self._scope.is_timed:
            super()._time_tasks()

    def _take_turns(self) -> None:
        if self._scope.is_timed:
            super()._take_turns()
