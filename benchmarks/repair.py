"""How few tasks a repair moves, and how soon it answers.

usage: python -m benchmarks.repair [CHECKER [FIXTURES]] [--large FILE]... [--seeds N] [--orders N]

CHECKER is the independent check_balance.py, which sees every result. Without it the run is shorter,
adds a generated line, and uses the project's own checker. Exits 1 on a missed target.
"""

import argparse
import csv
import runpy
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from random import Random
from statistics import mean
from time import perf_counter
from typing import NamedTuple

from attrs import evolve

from linewright.application.editing.repair import repair
from linewright.domain.model.product import Product
from linewright.domain.model.station import Station, parse_station
from linewright.domain.model.times import parse_time, to_number
from linewright.domain.projection.balance import Balance, balance
from linewright.domain.projection.plan import with_plan
from linewright.domain.solving.goal import Budget, Goal
from linewright.infrastructure.importers import read_product
from linewright.infrastructure.solver import optimize

from .checking import check
from .instances import FIXTURES, FLOOR, VEHICLE, planted
from .processes import verdict


class Outcome(NamedTuple):
    line: Balance
    moves: int
    seconds: float


class Checker:
    """An outside script, which reads the tasks for itself; or else the project's own checker."""

    def __init__(self, script: Path | None = None, tasks: Path = VEHICLE) -> None:
        self._script = runpy.run_path(str(script)) if script else {}
        self._product = self._script["read_product"](tasks) if script else None

    def check(self, line: Balance, fixtures: Path | None = None) -> None:
        if not self._script:
            check(line.product, line.assignments.values())
            return
        unit = line.product.unit
        times = {task.id: to_number(task.time, unit) for task in line.product.tasks.values()}
        document = {
            "cycle": to_number(line.product.cycle or 0, unit),
            "sides": line.product.sides,
            "stations": line.stations,
            "positions": line.positions,
            "assignments": [
                {
                    "task": task,
                    "position": position,
                    "side": side or None,
                    "start": to_number(start, unit),
                    "finish": to_number(finish, unit),
                }
                for task, position, side, start, finish in line.assignments.values()
            ],
        }
        faults = self._script["faults"](self._product._replace(times=times), document)
        if fixtures:
            faults += self._script["fixture_faults"](fixtures, document, FLOOR)
        if faults or line.problems:
            sys.exit(f"A wrong line: {faults or line.problems}")


def minutes(text: str) -> int:
    return parse_time(text, "min")


def vehicle(cycle: str) -> Product:
    return evolve(read_product(VEHICLE).product, sides=2, cycle=minutes(cycle))


def optimised(product: Product, seed: int = 0, seconds: float = 3) -> Balance:
    """Each seed shuffles the list too, so that the plans differ however the optimiser works."""
    if seed:
        order = Random(seed).sample(product.order, len(product.order))
        product = evolve(product, order=tuple(order))
    schedule = optimize(product, Goal(), Budget(seconds, seed)).schedule
    return balance(with_plan(product, schedule or sys.exit("The optimiser found no line.")))


def longer(product: Product, task: str, extra: int) -> Product:
    changed = evolve(product.tasks[task], time=product.tasks[task].time + extra)
    return evolve(product, tasks={**product.tasks, task: changed})


def repaired(product: Product, before: Balance, pinned: Mapping[str, Station]) -> Outcome | None:
    began = perf_counter()
    schedule = repair(product, before, pinned, optimize, Budget()).schedule
    seconds = perf_counter() - began
    if schedule is None:
        return None
    line = balance(with_plan(product, schedule))
    return Outcome(line, len(line.moves_since(before)), seconds)


def reflowed(product: Product, before: Balance) -> Outcome:
    began = perf_counter()
    line = balance(product)
    return Outcome(line, len(line.moves_since(before)), perf_counter() - began)


def slack_last(line: Balance) -> Balance:
    """The hardest line to mend: its last station limited to as little work as can be repaired."""
    station = min(list(line.loads)[-2:], key=line.loads.__getitem__)
    while True:
        limits = {station: max(line.loads[station] - minutes("0.05"), 1)}
        outcome = repaired(evolve(line.product, limits=limits), line, {})
        if not outcome or outcome.line.schedules.keys() != line.schedules.keys():
            return balance(evolve(line.product, limits={}))
        line = outcome.line


def percentile(values: Sequence[float], share: float) -> float:
    return sorted(values)[min(int(share * len(values)), len(values) - 1)]


def show(label: str, attempts: Sequence[Outcome | None], checker: Checker) -> list[Outcome]:
    outcomes = [outcome for outcome in attempts if outcome]
    for outcome in outcomes:
        checker.check(outcome.line)
    moves, seconds = [each.moves for each in outcomes], [each.seconds for each in outcomes]
    stations = [each.line.stations for each in outcomes]
    print(
        f"{label:<40} {len(outcomes):>3}/{len(attempts):<3} "
        f"stations {min(stations):>3} to {max(stations):<3} "
        f"moves: mean {mean(moves):5.2f}, most {max(moves):>3}   "
        f"95% in {percentile(seconds, 0.95):.3f} s, slowest {max(seconds):.3f} s",
        flush=True,
    )
    return outcomes


def longer_tasks(checker: Checker, seeds: int) -> Iterator[bool]:
    print("0.15 min more for one task of the vehicle at 4.00, for each in turn")
    product, extra = vehicle("4.00"), minutes("0.15")
    plain = balance(product)
    show("First Fit", [reflowed(longer(product, t, extra), plain) for t in product.order], checker)
    lines = {f"seed {seed}": optimised(product, seed) for seed in range(seeds)}
    packed = slack_last(lines["seed 0"])
    lines[f"only {product.format(min(packed.loads.values()))} at the last station"] = packed
    runs = []
    for label, line in lines.items():
        attempts = [repaired(longer(line.product, t, extra), line, {}) for t in product.order]
        runs.append(show(f"Repair, {label}", attempts, checker))

    print("\nFrom the worst of those plans, for each figure")
    # About twice the moves that the repair makes, and far below First Fit's 12 and 56.
    kept = min(sum(each.line.stations == 15 for each in run) for run in runs)
    usual = max(mean(each.moves for each in run) for run in runs)
    most = max(each.moves for run in runs for each in run)
    seconds = max(percentile([each.seconds for each in run], 0.95) for run in runs)
    yield verdict("Edits that leave 15 stations", kept, "148", kept == 148)
    yield verdict("Tasks moved on average", f"{usual:.2f}", "2.5", usual <= 2.5)
    yield verdict("Tasks moved at most", most, "10", most <= 10)
    yield verdict("95% within", f"{seconds:.3f} s", "0.2 s", seconds <= 0.2)


def fixtures_in_any_order(checker: Checker, path: Path, orders: int) -> bool:
    print(f"\nThe fixtures one at a time, in {orders} random orders, on a floor of {FLOOR}")
    rows = list(csv.reader(path.read_text(encoding="utf-8").splitlines()))[1:]
    fixtures = [(parse_station(row[0]), tuple(sorted(row[1].split(",")))) for row in rows]
    refused = 0
    for cycle in ("4.59", "4.70", "5.00"):
        product = evolve(vehicle(cycle), floor=FLOOR)
        origins = {"First Fit": balance(product), "optimised": optimised(product)}
        for label, origin in origins.items():
            attempts = []
            for seed in range(orders):
                line = origin
                for location, tasks in Random(seed).sample(fixtures, len(fixtures)):
                    added = {**line.product.fixtures, location: tasks}
                    attempts.append(repaired(evolve(line.product, fixtures=added), line, {}))
                    if (outcome := attempts[-1]) is None:
                        break
                    line = outcome.line
                else:
                    checker.check(line, path)
            show(f"{cycle}, from {label} with {origin.stations}", attempts, checker)
            refused += attempts.count(None)
    return verdict("Fixtures refused", refused, "0", not refused)


def everyday_edits(checker: Checker, name: str, product: Product) -> list[Outcome]:
    """Gives the repairs of the commonest edit, a longer task."""
    print(f"\nOther edits to {name}, optimised")
    line, random = optimised(product), Random(0)
    product, cycle, stations = line.product, product.cycle or 0, list(line.schedules)
    tasks = random.sample(product.order, 20)
    extra = {task: min(cycle // 25, cycle - product.tasks[task].time) for task in tasks}
    edits = [longer(product, task, extra[task]) for task in tasks]
    retimed = show(
        "A task longer by 4% of the cycle", [repaired(p, line, {}) for p in edits], checker
    )
    for label, reach in (("to the next position", 1), ("up to 5 positions", 5)):
        pins = []
        for task in tasks:
            here = line.assignments[task].position
            near = [each.position for each in stations if 0 < abs(each.position - here) <= reach]
            pins.append({task: Station(random.choice(near))})
        show(f"A task moved {label}", [repaired(product, line, pin) for pin in pins], checker)
    edits = [evolve(product, limits={station: 0}) for station in random.sample(stations, 5)]
    show("A station closed", [repaired(each, line, {}) for each in edits], checker)
    longest = max(task.time for task in product.tasks.values())
    for percent in (2, 15):
        shorter = evolve(product, cycle=max(cycle * (100 - percent) // 100, longest))
        label = f"The cycle {percent}% shorter, from {line.stations}"
        show(label, [repaired(shorter, line, {})], checker)
    return retimed


def generated_line() -> Iterator[bool]:
    """Two-sided, of about 200 tasks, and as full as the vehicle. So are its targets."""
    retimed = everyday_edits(Checker(), "a generated line", planted(30, 2, seed=0, idle=33))
    usual = mean(each.moves for each in retimed)
    yield verdict("Longer tasks repaired", len(retimed), "20", len(retimed) == 20)
    yield verdict("Tasks that they moved on average", f"{usual:.2f}", "2.5", usual <= 2.5)


def main() -> int:
    parser = argparse.ArgumentParser(description="Measure the fewest-moves repair.")
    parser.add_argument("checker", type=Path, nargs="?")
    parser.add_argument("fixtures", type=Path, nargs="?", default=FIXTURES)
    parser.add_argument("--large", type=Path, action="append", default=[], metavar="FILE")
    parser.add_argument("--seeds", type=int, help="plans to repair: 5 with CHECKER, or else 1")
    parser.add_argument("--orders", type=int, help="of the fixtures: 10 with CHECKER, or else 1")
    arguments = parser.parse_args()

    checker = Checker(arguments.checker)
    seeds, orders = (5, 10) if arguments.checker else (1, 1)
    met = [*longer_tasks(checker, arguments.seeds or seeds)]
    met.append(fixtures_in_any_order(checker, arguments.fixtures, arguments.orders or orders))
    everyday_edits(checker, "the vehicle", vehicle("4.00"))
    if not arguments.checker:
        met += generated_line()
    for path in arguments.large:
        everyday_edits(Checker(arguments.checker, path), path.name, read_product(path).product)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
