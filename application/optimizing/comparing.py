"""Several states side by side."""

from collections.abc import Mapping
from typing import NamedTuple

from attrs import evolve

from ...domain.commands.arguments import cycle_time
from ...domain.model.times import TimeInput
from ...domain.projection.balance import Balance
from ...domain.solving.goal import Budget, Goal, Optimizer
from ..history.timeline import State
from .optimum import find_optimum


class Candidate(NamedTuple):
    label: str
    state: State
    balance: Balance
    """As issued, or as optimised for the comparison."""
    lower_bound: int
    optimal: bool


def compare(
    states: Mapping[str, State], cycle: TimeInput | None, budget: Budget, optimizer: Optimizer
) -> list[Candidate]:
    """With a cycle time, each state keeps its constraints but has its plan made afresh."""
    found = []
    for label, state in states.items():
        if cycle is None:
            line = state.balance
            found.append(Candidate(label, state, line, line.lower_bound, line.optimal))
        else:
            product = evolve(
                state.product, cycle=cycle_time(state.product, cycle), homes={}, manual=False
            )
            best = find_optimum(product, Goal(), budget, optimizer)
            found.append(Candidate(label, state, best.balance, best.lower_bound, best.optimal))
    return found
