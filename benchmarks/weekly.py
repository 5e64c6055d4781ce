"""How few tasks the weekly rebalance moves, and how soon it answers.

usage: python -m benchmarks.weekly [--sets weekly alternatives repairs] [--seed N] [--edits N]

Exits 1 on a missed target.
"""

import argparse
import csv
import sys
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path
from random import Random
from time import perf_counter

from attrs import evolve

from linewright.application.optimizing.alternatives import find_alternatives
from linewright.application.optimizing.optimum import Optimum, improve_on
from linewright.domain.model.product import Product
from linewright.domain.model.task import Task
from linewright.domain.projection.balance import Balance, balance
from linewright.domain.projection.plan import with_plan
from linewright.domain.solving.goal import Budget, Goal
from linewright.infrastructure.importers import read_product
from linewright.infrastructure.solver import optimize

from .checking import check
from .processes import verdict
from .repair import longer, minutes, percentile, repaired

PLANS = Path(__file__).with_name("weekly_plans")


def plan(name: str) -> Balance:
    return balance(read_product(PLANS / name).product)


def fewest_moves(before: Balance, workers: int, cycle: int | None, budget: Budget) -> Optimum:
    found = improve_on(before, Goal("moves", workers), cycle, budget, optimize)
    check(found.balance.product, found.balance.assignments.values())
    return found


def weekly(seed: int, _: int) -> Iterator[bool]:
    rows = list(csv.DictReader((PLANS / "weekly.csv").read_text(encoding="utf-8").splitlines()))
    known = sum(int(row["moves_best_known"]) for row in rows)
    for seconds, most in (2, known * 115 // 100), (10, known):
        print(f"\nThe fewest moves, in {seconds} s each")
        total, slowest = 0, 0.0
        for row in rows:
            before, workers, began = plan(row["file"]), int(row["workers"]), perf_counter()
            found = fewest_moves(before, workers, minutes(row["cycle"]), Budget(seconds, seed))
            taken = perf_counter() - began
            total, slowest = total + len(found.balance.moves_since(before)), max(slowest, taken)
            print(
                f"{row['file']} at {row['cycle']:<5} with {workers}: {found.value:>2} moves, "
                f"lower bound {found.lower_bound:>2}, reference {row['moves_best_known']:>2}, "
                f"{taken:.1f} s",
                flush=True,
            )
        yield verdict("Moves in all", total, str(most), total <= most)
        yield verdict("The slowest", f"{slowest:.2f} s", f"{seconds} s", slowest <= seconds)


def alternatives(seed: int, _: int) -> Iterator[bool]:
    print("\nAlternatives at 4.40, from the plan for 4.00")
    before, began, times = plan("vehicle-4.00.json"), perf_counter(), list[float]()
    found = find_alternatives(
        before,
        minutes("4.40"),
        Budget(10, seed),
        optimize,
        lambda rows: times.extend([perf_counter() - began] * (len(rows) > 1)),
    )
    taken = perf_counter() - began
    for each in found:
        check(each.balance.product, each.balance.assignments.values())
        print(f"{each.workers} workers: {each.tasks_moved} moves, lower bound {each.lower_bound}")
    yield verdict("The first two rows", f"{times[0]:.2f} s", "1 s", times[0] <= 1)
    yield verdict("All results", f"{taken:.2f} s", "10 s", taken <= 10)


def small_line(random: Random) -> Balance:
    """Of 20 to 40 tasks, optimised at a cycle time that leaves little idle time."""
    ids, sides = [str(n) for n in range(random.randint(20, 40))], random.choice((1, 2))
    tasks = {
        name: Task(name, random.randint(3, 45), random.choice("LREE") if sides == 2 else "E")
        for name in ids
    }
    reach = random.choice((4, 8, 20))
    arcs = {
        (ids[random.randrange(max(index - reach, 0), index)], task)
        for index, task in enumerate(ids)
        for _ in range(random.choice((0, 1, 1, 2)) if index else 0)
    }
    product = Product(tasks=tasks, order=tuple(ids), precedences=frozenset(arcs), sides=sides)
    work = sum(task.time for task in tasks.values())
    cycle = max(int(work / random.randint(4, 10) / random.uniform(0.9, 0.98)), 55)
    product = evolve(product, cycle=cycle)
    return balance(with_plan(product, optimize(product, Goal(), Budget(0.4)).schedule or ()))


def edited(line: Balance, random: Random) -> Product:
    """A longer task, a shorter cycle time or a new precedence."""
    product, cycle = line.product, line.product.cycle or 0
    first, second = sorted(random.sample(product.order, 2), key=int)
    match random.choice(("time", "time", "cycle", "link")):
        case "time":
            return longer(
                product, first, min(random.randint(3, 20), cycle - product.tasks[first].time)
            )
        case "cycle":
            return evolve(product, cycle=cycle * random.randint(90, 98) // 100)
    return evolve(product, precedences=product.precedences | {(first, second)})


def broken_plans(seed: int) -> Iterator[tuple[Balance, Product]]:
    for number in count():
        random = Random(f"{seed} {number}")
        line = small_line(random)
        edits = (edited(line, random) for _ in range(20))
        yield from islice(((line, each) for each in edits if balance(each).displaced), 4)


def repairs(seed: int, edits: int) -> Iterator[bool]:
    print(f"\nRepairs of {edits} edits to lines of 20 to 40 tasks")
    over, unproven, seconds = list[int](), list[int](), []
    for before, product in islice(broken_plans(seed), edits):
        outcome = repaired(product, before, {}) or sys.exit("An edit was not repaired.")
        check(product, outcome.line.assignments.values())
        goal = Goal("moves", max(outcome.line.workers, before.workers), None, outcome.moves - 1)
        found = optimize(product, goal, Budget(20))
        line = balance(with_plan(product, found.schedule)) if found.schedule else outcome.line
        best = len(line.moves_since(before))
        (over if best <= found.least_moves else unproven).append(outcome.moves - best)
        seconds.append(outcome.seconds)
    print(f"95% in {percentile(seconds, 0.95):.2f} s.")
    print(f"Left out, with no proven minimum: {len(unproven)}; over the best found by {unproven}.")
    share = over.count(0) / len(over)
    yield verdict("At the proven minimum", f"{share:.1%}", "97%", share >= 0.97)
    yield verdict("Most moves over it", max(over), "2", max(over) <= 2)


def main() -> int:
    sets = {"weekly": weekly, "alternatives": alternatives, "repairs": repairs}
    parser = argparse.ArgumentParser(description="Measure the search for the fewest moves.")
    parser.add_argument("--sets", nargs="+", choices=sets, default=sets)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--edits", type=int, default=200, help="that the repairs are measured on")
    arguments = parser.parse_args()
    met = [each for name in arguments.sets for each in sets[name](arguments.seed, arguments.edits)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
