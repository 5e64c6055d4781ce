"""The repair on optimised lines with models, parallel positions and the rules of the floor.

usage: python -m benchmarks.repair_plant [BENCHMARKS [CHECKER]] [--edits N] [--seed N]

BENCHMARKS holds plant/. CHECKER is the independent check_line.py, which sees every result. Without
them it runs on generated lines of the same shapes, with the project's own checker. Exits 1 on a
missed target.
"""

import argparse
import json
import runpy
import sys
from collections.abc import Iterator, Sequence
from itertools import permutations
from pathlib import Path
from random import Random
from statistics import mean
from time import perf_counter, process_time
from typing import NamedTuple

from linewright.application.editing.settling import settle
from linewright.domain.commands.base import Command
from linewright.domain.commands.models import SetMix
from linewright.domain.commands.tasks import EditTask
from linewright.domain.model.product import Product
from linewright.domain.projection.balance import Balance
from linewright.infrastructure.documents.balance import balance_document
from linewright.infrastructure.exporters.exporting import export_product
from linewright.infrastructure.importers import read_product
from linewright.infrastructure.solver import optimize

from .checking import check
from .plant_lines import SHAPES, planted_plant
from .processes import verdict
from .repair import optimised, percentile

_MIX_SECONDS, _RETIMING_SECONDS, _MOVES = 0.5, 0.3, 3


class Edited(NamedTuple):
    moves: int
    workers_added: int
    is_sound: bool
    seconds: float
    cpu_seconds: float


class Trial:
    """Each edit is made to the optimised line, and timed from its command to its new balance."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._folder, self._seed, self._edits = (
            arguments.benchmarks,
            arguments.seed,
            arguments.edits,
        )
        self._script = runpy.run_path(str(arguments.checker)) if arguments.checker else {}

    def new_mixes(self) -> Iterator[bool]:
        print("10 points of demand moved, between every two models that allow it")
        runs = [
            self._edit(line, edit)
            for line in self._lines("mixed")
            for edit in _shifts_of_demand(line.product)
        ]
        _show("mixed", runs)
        sound, slowest = sum(run.is_sound for run in runs), max(run.seconds for run in runs)
        yield verdict("Repaired", sound, str(len(runs)), sound == len(runs))
        yield verdict("Slowest", f"{slowest:.2f} s", "0.5 s", slowest <= _MIX_SECONDS)

    def retimings(self) -> Iterator[bool]:
        print(f"\n4% of the cycle more for one task, for {self._edits} tasks of each line in turn")
        runs, random = [], Random(self._seed)
        for family in "parallel", "floor", "all":
            own = [
                self._edit(line, _longer(line.product, task))
                for line in self._lines(family)
                for task in random.sample(sorted(line.product.tasks), self._edits)
            ]
            _show(family, own)
            runs += own
        broken, usual = sum(not run.is_sound for run in runs), mean(run.moves for run in runs)
        seconds = percentile([run.seconds for run in runs], 0.95)
        yield verdict("Edits that leave a rule broken", broken, "0", not broken)
        yield verdict("Tasks moved on average", f"{usual:.2f}", str(_MOVES), usual <= _MOVES)
        yield verdict("95% within", f"{seconds:.3f} s", "0.3 s", seconds <= _RETIMING_SECONDS)

    def _lines(self, family: str) -> Iterator[Balance]:
        if self._folder:
            files = sorted((self._folder / "plant").glob(f"{family}-*.json"))
            products = [read_product(file).product for file in files]
        else:
            seeds = self._seed, self._seed + 1
            products = [planted_plant(family, *s, seed).product for s in SHAPES for seed in seeds]
        return (optimised(product, seconds=10) for product in products)

    def _edit(self, line: Balance, edit: Command) -> Edited:
        began, cpu = perf_counter(), process_time()
        proposal = settle(line, edit.decide(line.product), "edit", optimize)
        seconds, cpu, after = perf_counter() - began, process_time() - cpu, proposal.after
        if after.problems:
            print(f"  {proposal.summary}: {' '.join(proposal.notices)}")
        else:
            self._check(after)
        moves = len(after.moves_since(line))
        return Edited(moves, after.workers - line.workers, not after.problems, seconds, cpu)

    def _check(self, line: Balance) -> None:
        if not self._script:
            check(line.product, line.assignments.values())
            return
        product = json.loads(export_product(line, "json", {}).data)
        if faults := self._script["Check"](product, balance_document(line)).faults():
            sys.exit(f"A wrong line: {faults}")


def _shifts_of_demand(product: Product) -> Iterator[SetMix]:
    demands = product.models
    points = sum(demands.values()) / 10
    for loser, winner in permutations(demands, 2):
        if demands[loser] >= points:
            yield SetMix({loser: demands[loser] - points, winner: demands[winner] + points})


def _longer(product: Product, task_id: str) -> EditTask:
    """In every model that has it."""
    task, extra = product.tasks[task_id], (product.cycle or 0) // 25
    times = {model: product.number(time + extra) for model, time in task.times.items() if time}
    return EditTask(task_id, time=product.number(task.time + extra), times=times)


def _show(family: str, runs: Sequence[Edited]) -> None:
    moves, cpu = [run.moves for run in runs], [run.cpu_seconds for run in runs]
    print(
        f"{family:<9} {len(runs)} edits, {sum(run.workers_added > 0 for run in runs)} add workers  "
        f"moves: mean {mean(moves):.2f}, most {max(moves)}   "
        f"processor: 95% in {percentile(cpu, 0.95):.3f} s, slowest {max(cpu):.3f} s",
        flush=True,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("benchmarks", type=Path, nargs="?")
    parser.add_argument("checker", type=Path, nargs="?")
    parser.add_argument("--edits", type=int, default=20, help="tasks to retime on each line")
    parser.add_argument("--seed", type=int, default=1, help="of those, and of generated lines")
    trial = Trial(parser.parse_args())
    return 0 if all([*trial.new_mixes(), *trial.retimings()]) else 1


if __name__ == "__main__":
    sys.exit(main())
