"""The baseline: the textbook CP-SAT model, on two workers, for the first objective alone.

It knows sides and precedences, which is all that the benchmark files have.
"""

from collections import defaultdict

from ortools.sat.python.cp_model import FEASIBLE, OPTIMAL, CpModel, CpSolver

from linewright.domain.model.assignment import Assignment
from linewright.domain.model.product import Product
from linewright.domain.projection.balance import balance
from linewright.domain.solving.goal import Budget, Goal, Solution


def optimize(product: Product, goal: Goal, budget: Budget) -> Solution:
    model, step = CpModel(), product.time_step
    times = {task.id: task.time // step for task in product.tasks.values()}
    longest = sum(times.values()) if goal.minimize == "cycle" else (product.cycle or 0) // step
    cycle = model.new_int_var(0 if goal.minimize == "cycle" else longest, longest, "")
    positions = range(1, (goal.positions or balance(product).positions) + 1)

    starts = {task: model.new_int_var(0, longest, "") for task in times}
    where = {task: model.new_int_var(1, len(positions), "") for task in times}
    stations, choices = defaultdict(list), {}
    for task, time in times.items():
        sides = product.tasks[task].side.replace("E", "LR") if product.sides == 2 else [""]
        options = {(at, side): model.new_bool_var("") for at in positions for side in sides}
        model.add_exactly_one(options.values())
        model.add(where[task] == sum(at * chosen for (at, _), chosen in options.items()))
        model.add(starts[task] + time <= cycle)
        for station, chosen in options.items():
            stations[station].append((task, chosen))
            choices[task, *station] = chosen

    for before, after in sorted(product.precedences):
        later = model.new_bool_var("")
        model.add(where[after] >= where[before] + later)
        model.add(starts[after] >= starts[before] + times[before]).only_enforce_if(~later)

    staffed = {station: model.new_bool_var("") for station in stations}
    used = {at: model.new_bool_var("") for at in positions}
    for station, tasks in stations.items():
        load = sum(times[task] * chosen for task, chosen in tasks)
        model.add(load <= cycle)
        model.add(load <= longest * staffed[station])
        model.add_implication(staffed[station], used[station[0]])
        model.add_no_overlap(
            model.new_optional_fixed_size_interval_var(starts[task], times[task], chosen, "")
            for task, chosen in tasks
        )
    objectives = {
        "stations": sum(staffed.values()),
        "positions": sum(used.values()),
        "cycle": cycle,
    }
    model.minimize(objectives[goal.minimize])

    solver = CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = budget.time_limit
    solver.parameters.random_seed = budget.seed
    if solver.solve(model) not in (OPTIMAL, FEASIBLE):
        return Solution(None)
    begin = {task: solver.value(start) * step for task, start in starts.items()}
    schedule = tuple(
        Assignment(task, at, side, begin[task], begin[task] + times[task] * step)
        for (task, at, side), chosen in choices.items()
        if solver.value(chosen)
    )
    unit = step if goal.minimize == "cycle" else 1
    return Solution(schedule, round(solver.best_objective_bound) * unit)
