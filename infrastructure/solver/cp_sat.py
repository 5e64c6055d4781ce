"""A question as a CP-SAT model. `prover.SUPPORTS` lists the requirements that it covers."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ortools.sat.python.cp_model import (
    FEASIBLE,
    INFEASIBLE,
    OPTIMAL,
    CpModel,
    CpSolver,
    IntervalVar,
    IntVar,
    LinearExpr,
)

from ...domain.solving.bounds.precedence import positions_worth_using
from ...domain.solving.bounds.relaxations import least_positions_to_end
from ...domain.solving.instance.bitset import members
from ...domain.solving.instance.instance import Instance
from ...domain.solving.instance.question import (
    LEFT,
    WORKERS,
    Line,
    Placement,
    Question,
    Spot,
)
from ...domain.solving.instance.rules import CLOSED


class Verdict(NamedTuple):
    line: Line | None
    refuted: bool


class Model:
    """One clock runs along the whole line, a cycle and a step for each position that may be used.

    Each side is then one machine, and each precedence one inequality.
    """

    def __init__(self, instance: Instance, question: Question, seed: int) -> None:
        self._instance, self._question = instance, question
        self._positions = self._worth_using()
        self._span = question.cycle + 1
        self._model, self._solver = CpModel(), CpSolver()
        parameters = self._solver.parameters
        parameters.num_workers = 1
        parameters.random_seed = seed % 2**31
        parameters.catch_sigint_signal = False
        # The symmetry presolve of ortools 9.15 raises IndexError on some of these models.
        parameters.symmetry_level = 0

        self._choices: list[dict[Spot, IntVar]] = []
        """By task, then by slot and side."""
        self._slots: list[IntVar] = []
        self._clocks: list[IntVar] = []
        self._place_tasks()
        self._candidates: dict[Spot, dict[int, IntVar]] = defaultdict(dict)
        """By slot and worker, then by task."""
        for task, choices in enumerate(self._choices):
            for (slot, side), chosen in choices.items():
                for worker in WORKERS[side]:
                    self._candidates[slot, worker][task] = chosen
        self._schedule()
        self._keep_together()
        self._share_resources()
        self._keep_to_floor(self._staff())
        self._equip()

    def solve(self) -> Verdict:
        status = self._solver.solve(self._model)
        if status not in (OPTIMAL, FEASIBLE):
            return Verdict(None, status == INFEASIBLE)
        value = self._solver.value
        line = [
            Placement(self._positions[slot], side, self._start(task))
            for task, choices in enumerate(self._choices)
            for (slot, side), chosen in choices.items()
            if value(chosen)
        ]
        return Verdict(tuple(line), False)

    def stop(self) -> None:
        """From any thread."""
        self._solver.stop_search()

    def _worth_using(self) -> list[int]:
        return positions_worth_using(self._instance, self._question)

    def _marked(self) -> frozenset[int]:
        """The positions that differ from the others."""
        return self._instance.rules.marked

    def _may_take(self, task: int, position: int) -> bool:
        return True

    def _start(self, task: int) -> int:
        return self._solver.value(self._clocks[task]) % self._span

    def _place_tasks(self) -> None:
        instance, model, rules = self._instance, self._model, self._instance.rules
        count = len(self._positions)
        before = least_positions_to_end(instance.reversed, self._question)
        after = least_positions_to_end(instance, self._question)
        locks = {task: at for at, tasks in rules.locked.items() for task in members(tasks)}
        for task in instance.network.order:
            choices = {
                (slot, side): model.new_bool_var("")
                for slot in range(before[task] - 1, count + 1 - after[task])
                if locks.get(task) in (None, self._positions[slot])
                and self._may_take(task, self._positions[slot])
                for side in rules.allowed_sides[task]
                if rules.equipment.allows(task, (self._positions[slot], side))
            }
            model.add_exactly_one(choices.values())
            slot = model.new_int_var(0, count, "")
            model.add(slot == LinearExpr.weighted_sum([*choices.values()], [s for s, _ in choices]))
            self._choices.append(choices)
            self._slots.append(slot)

    def _schedule(self) -> None:
        instance, model = self._instance, self._model
        machines: tuple[list[IntervalVar], ...] = [], []
        for task, time in enumerate(instance.times):
            clock = model.new_int_var(0, len(self._positions) * self._span, "")
            start = clock - self._span * self._slots[task]
            model.add(start >= 0)
            model.add(start + time <= self._question.cycle)
            if task in instance.rules.starts:
                model.add(start == instance.rules.starts[task])
            for worker, machine in enumerate(machines[: instance.sides]):
                busy = model.new_bool_var("")
                model.add(busy == self._takes(task, worker))
                machine.append(model.new_optional_fixed_size_interval_var(clock, time, busy, ""))
            for other in instance.network.predecessors[task]:
                model.add(clock >= self._clocks[other] + instance.times[other])
                model.add(self._slots[task] >= self._slots[other])
            self._clocks.append(clock)
        for machine in machines:
            model.add_no_overlap(machine)

    def _takes(self, task: int, worker: int) -> LinearExpr:
        """1 if the task takes that side's worker."""
        choices = self._choices[task].items()
        return LinearExpr.sum([chosen for (_, side), chosen in choices if worker in WORKERS[side]])

    def _keep_together(self) -> None:
        rules, model = self._instance.rules, self._model
        for block in sorted(set(rules.position_masks.values())):
            for first, second in pairwise(members(block)):
                model.add(self._slots[first] == self._slots[second])
        for mates in sorted(set(rules.station_masks.values())):
            for first, second in pairwise(members(mates)):
                model.add(self._takes(first, LEFT) == self._takes(second, LEFT))

    def _share_resources(self) -> None:
        for resource in self._instance.rules.resources.all:
            uses: dict[Spot, list[LinearExpr]] = defaultdict(list)
            for task, amount in resource.amounts.items():
                for (slot, side), chosen in self._choices[task].items():
                    for worker in WORKERS[side] if resource.scope == "station" else (LEFT,):
                        uses[slot, worker].append(amount * chosen)
            for amounts in uses.values():
                self._model.add(LinearExpr.sum(amounts) <= resource.capacity)

    def _staff(self) -> list[IntVar]:
        """Limit the loads and the staff. Returns, for each slot, whether it is staffed."""
        instance, model, question = self._instance, self._model, self._question
        positions, stations = [model.new_bool_var("") for _ in self._positions], []
        for (slot, worker), tasks in self._candidates.items():
            limit = instance.rules.limits.get((self._positions[slot], worker), question.cycle)
            staffed = model.new_int_var(0, limit != CLOSED, "")
            stations.append(self._limit((slot, worker), limit, staffed))
            for chosen in tasks.values():
                model.add_implication(chosen, staffed)
            model.add_implication(staffed, positions[slot])
        model.add(LinearExpr.sum(stations) <= question.stations)
        model.add(LinearExpr.sum(positions) <= question.positions)

        # Positions that no rule names are alike, so a run of them may as well fill in order.
        for slot, (first, second) in enumerate(pairwise(self._positions)):
            if not self._marked() & {first, second} and second == first + 1:
                model.add_implication(positions[slot + 1], positions[slot])
        return positions

    def _limit(self, station: Spot, limit: int, staffed: IntVar) -> LinearExpr:
        """Hold a station's load to its limit. Returns its workers."""
        load = self._total(station, self._instance.times)
        self._model.add(load <= min(limit, self._question.load) * staffed)
        return staffed

    def _total(self, station: Spot, sizes: Sequence[int]) -> LinearExpr:
        tasks = self._candidates[station]
        return LinearExpr.weighted_sum([*tasks.values()], [sizes[task] for task in tasks])

    def _equip(self) -> None:
        equipment, model = self._instance.rules.equipment, self._model
        for tasks, workers in equipment.scarce:
            users = (self._workers(at, self._has_any(at, tasks)) for at in self._candidates)
            model.add(LinearExpr.sum([*users]) <= workers)
        for kinds, most in equipment.varieties:
            for station in self._candidates:
                model.add(LinearExpr.sum([self._has_any(station, each) for each in kinds]) <= most)

    def _has_any(self, station: Spot, tasks: int) -> IntVar:
        """True at least if the station has one of the tasks."""
        found, candidates = self._model.new_bool_var(""), self._candidates[station]
        for task in members(tasks):
            if task in candidates:
                self._model.add_implication(candidates[task], found)
        return found

    def _workers(self, station: Spot, counted: IntVar) -> LinearExpr:
        """At least the station's workers, if it is `counted`."""
        return counted

    def _keep_to_floor(self, staffed: list[IntVar]) -> None:
        rules, model = self._instance.rules, self._model
        tasks = [next(members(fixture)) for fixture in self._instance.fixtures]
        ranks = [model.new_int_var(1, len(staffed) + 1, "") for _ in tasks]
        for task, rank in zip(tasks, ranks, strict=True):
            for (slot, _), chosen in self._choices[task].items():
                model.add(rank == LinearExpr.sum(staffed[: slot + 1])).only_enforce_if(chosen)
        for first, second in pairwise(tasks):
            model.add(self._slots[first] < self._slots[second])
        marks = [LinearExpr.constant(0), *ranks, LinearExpr.sum(staffed) + 1]
        for (before, after), gap in zip(pairwise(marks), rules.gaps, strict=True):
            model.add(after - before <= gap + 1)
