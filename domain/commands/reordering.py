"""Giving tasks their turn at a station of a line that is not manual, where no rule may break."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from attrs import evolve

from ..errors import RefusedError
from ..model.station import Station
from ..projection.balance import Balance, balance
from ..projection.plan import with_plan
from .placing import put_at


def reordered(line: Balance, stations: Mapping[str, Station], before: str) -> Balance:
    """The plan with these tasks put as by `put_at`, and with every other at its station still.

    It is tried on a manual copy of the line, which keeps any order and shows what that breaks.
    """
    held = evolve(with_plan(line.product, line.assignments.values()), manual=True)
    tried = balance(put_at(held, stations, before))
    known = {(each.kind, frozenset(each.tasks)) for each in balance(held).problems}
    broken = [each for each in tried.problems if (each.kind, frozenset(each.tasks)) not in known]
    for kind, tasks, _ in broken:
        if kind == "precedence":
            raise RefusedError(f"Task {tasks[1]} must follow task {tasks[0]}.")
    if broken:
        fault = broken[0].message
        raise RefusedError(f"In that order, {fault[0].lower()}{fault[1:]}")

    planned = balance(with_plan(line.product, tried.assignments.values()))
    if planned.moves_since(tried) or len(planned.problems) > len(line.problems):
        raise RefusedError("That order does not fit unless other tasks change station.")
    for first, second in _lost_turns(tried, planned):
        if first in stations or second in stations:
            raise RefusedError(
                f"Task {second} would still start before task {first}, since a task takes the "
                "first free time that holds it. Lock its start, or make the line manual."
            )
    return planned


def _lost_turns(wanted: Balance, got: Balance) -> Iterator[tuple[str, str]]:
    """Neighbours at a station that have changed places."""
    for station, schedule in wanted.schedules.items():
        turn = {each.task: index for index, each in enumerate(got.schedules[station])}
        for first, second in pairwise(each.task for each in schedule):
            if turn[first] > turn[second]:
                yield first, second
