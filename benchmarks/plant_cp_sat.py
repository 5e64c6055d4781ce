"""The baseline for `benchmarks.plant`: a textbook CP-SAT model of the fewest workers.

It knows what those lines have: sides, precedences, models, take rates, parallel positions, groups,
keeping apart, caps and equipment. On two sides each pair of tasks has a variable for its order.
"""

from collections.abc import Iterable
from itertools import combinations
from time import monotonic

from ortools.sat.python.cp_model import FEASIBLE, OPTIMAL, CpModel, CpSolver, IntVar, LinearExpr

from linewright.domain.model.assignment import Assignment
from linewright.domain.model.places import stations_at
from linewright.domain.model.product import Product
from linewright.domain.model.station import Station
from linewright.domain.projection.balance import balance
from linewright.domain.solving.goal import Budget, Goal, Solution


def optimize(product: Product, goal: Goal, budget: Budget) -> Solution:
    began, line, solver = monotonic(), _Line(product), CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = max(budget.time_limit - (monotonic() - began), 0.1)
    solver.parameters.random_seed = budget.seed
    if solver.solve(line.model) not in (OPTIMAL, FEASIBLE):
        return Solution(None)
    turns = {task: solver.value(turn) for task, turn in line.turns.items()}
    schedule = tuple(
        Assignment(task, *station, turns[task], turns[task])
        for station, tasks in line.at.items()
        for task, chosen in tasks.items()
        if solver.value(chosen)
    )
    return Solution(schedule, round(solver.best_objective_bound))


class _Line:
    def __init__(self, product: Product) -> None:
        self.product, self.model = product, (model := CpModel())
        mix, step, cycle = product.mix, product.time_step, product.cycle or 0
        tasks = product.tasks
        self.times = {t: [time // step for time in mix.times(tasks[t])] for t in tasks}
        fixed = [at.position for rule in product.equipment.values() for at in rule.stations]
        positions = range(1, max([balance(product).positions, *fixed]) + 1)
        self.at = {
            station: {
                task: model.new_bool_var("")
                for task in tasks
                if not station.side or tasks[task].side in ("E", station.side)
            }
            for position in positions
            for station in stations_at(product, position)
        }
        self.where = {task: model.new_int_var(1, len(positions), "") for task in tasks}
        self.index = {task: model.new_int_var(0, len(self.at), "") for task in tasks}
        self.turns = {task: model.new_int_var(0, len(tasks), "") for task in tasks}
        for task in tasks:
            options = [(n, s, at[task]) for n, (s, at) in enumerate(self.at.items()) if task in at]
            model.add_exactly_one(chosen for _, _, chosen in options)
            model.add(self.where[task] == sum(s.position * chosen for _, s, chosen in options))
            model.add(self.index[task] == sum(n * chosen for n, _, chosen in options))

        needs = {t: mix.copies(tasks[t], cycle) if product.parallel else 1 for t in tasks}
        self.most = max(needs.values())
        self.copies = {position: model.new_int_var(1, self.most, "") for position in positions}
        for position, copies in self.copies.items():
            here = [self.at[station] for station in stations_at(product, position)]
            long = [needs[t] * at[t] for at in here for t in at if needs[t] > 1]
            model.add_max_equality(copies, [1, *long])

        self.latest = mix.deadline(self.most * cycle) // step
        self.starts = {
            task: [model.new_int_var(0, self.latest, "") for _ in mix.names] for task in tasks
        }
        self._order()
        workers = {station: self._workers(station, tasks) for station in self.at}
        for station, staff in workers.items():
            self._keep_time(station, staff)
        self._keep_rules()
        model.minimize(sum(workers.values()))

    def _workers(self, station: Station, tasks: Iterable[str]) -> IntVar:
        """The station's copies, if it has any of the tasks."""
        workers, used = self.model.new_int_var(0, self.most, ""), self._has(station, tasks)
        self.model.add(workers == self.copies[station.position]).only_enforce_if(used)
        return workers

    def _has(self, station: Station, tasks: Iterable[str]) -> IntVar:
        used = self.model.new_bool_var("")
        for task in filter(self.at[station].__contains__, tasks):
            self.model.add_implication(self.at[station][task], used)
        return used

    def _order(self) -> None:
        model, product = self.model, self.product
        for before, after in sorted(product.precedences):
            later = model.new_bool_var("")
            model.add(self.where[after] >= self.where[before] + later)
            model.add(self.turns[after] > self.turns[before])
            for each in range(len(product.mix.names)) if product.sides == 2 else ():
                finish = self.starts[before][each] + self.times[before][each]
                model.add(self.starts[after][each] >= finish).only_enforce_if(~later)
        for pair in combinations(product.tasks, 2) if product.sides == 2 else ():
            if {product.tasks[task].side for task in pair} == {"L", "R"}:
                continue
            orders = model.new_bool_var(""), model.new_bool_var("")
            elsewhere = self.index[pair[0]] != self.index[pair[1]]
            model.add(elsewhere).only_enforce_if(~orders[0], ~orders[1])
            for (first, second), order in zip((pair, pair[::-1]), orders, strict=True):
                model.add(self.turns[first] < self.turns[second]).only_enforce_if(order)
                for each, time in enumerate(self.times[first]):
                    if time and self.times[second][each]:
                        finish = self.starts[first][each] + time
                        model.add(self.starts[second][each] >= finish).only_enforce_if(order)

    def _keep_time(self, station: Station, workers: IntVar) -> None:
        model, product, mix, at = self.model, self.product, self.product.mix, self.at[station]
        step, cycle = product.time_step, product.cycle or 0
        ends = [model.new_int_var(0, self.latest, "") for _ in mix.names]
        for each, end in enumerate(ends):
            model.add(end >= sum(self.times[task][each] * chosen for task, chosen in at.items()))
            model.add(end * step * mix.peak[1] <= workers * cycle * mix.peak[0])
            for task, chosen in at.items() if product.sides == 2 else ():
                if time := self.times[task][each]:
                    model.add(end >= self.starts[task][each] + time).only_enforce_if(chosen)
        saved = sum(
            (mix.weighted(self.times[task]) - mix.weighted_load(product.tasks[task]) // step) * on
            for task, on in at.items()
        )
        busy = LinearExpr.weighted_sum(ends, mix.weights) * mix.rate_scale - saved
        model.add(busy * step <= workers * cycle * mix.scale)

    def _keep_rules(self) -> None:
        model, product = self.model, self.product
        for group in sorted(product.groups):
            for task in group[1:]:
                model.add(self.index[task] == self.index[group[0]])
        for group, scope in product.apart.items():
            places = self.where if scope == "position" else self.index
            model.add_all_different(places[task] for task in group)
        for station, at in self.at.items():
            for name, most in product.caps.items():
                amounts = [int(product.tasks[task].attributes.get(name, 0)) for task in at]
                model.add(LinearExpr.weighted_sum([*at.values()], amounts) <= int(most))
            if product.most_equipment:
                kinds = [self._has(station, tasks) for tasks in product.needing.values()]
                model.add(sum(kinds) <= product.most_equipment)
        for kind, (stations, most_workers) in product.equipment.items():
            tasks = product.needing.get(kind, ())
            for station in self.at.keys() - stations if stations else ():
                model.add(self._has(station, tasks) == 0)
            if most_workers is not None:
                model.add(sum(self._workers(station, tasks) for station in self.at) <= most_workers)
